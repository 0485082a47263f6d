//! From names to posts, categories, files and URLs. Misses are recorded like hits.

use super::tree::CategoryId;
use super::{
    DATA_DIR, FileRef, Object, OutputPath, Site, Value, asset_output, decode_url, encode_path, is_external,
    split_suffix,
};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::{Digest, Name};
use crate::ledger::{self, Topic};
use crate::source::{join, nfc};

impl Site {
    pub(super) fn find(&self, from: CategoryId, typed: &str) -> Option<Value> {
        let path = join(&self.tree.category(from).data_id, typed)?;
        let category = |id: &str| self.tree.category_named(Digest::of(id));
        match path.rsplit_once('/').unwrap_or(("", &path)) {
            (folder, stars @ ("*" | "**")) => {
                self.category_list(category(folder)?, stars == "**").ok().map(Value::from)
            }
            _ => category(&path).map(Value::from).or_else(|| {
                let in_data = [DATA_DIR, &path].concat();
                let by_file = || self.tree.post_in(&in_data).or_else(|| *self.tree.post_folders.get(&in_data)?);
                let by_stem = || {
                    ["md", "markdown", "html", "htm"]
                        .iter()
                        .find_map(|ending| self.tree.post_in(&format!("{in_data}.{ending}")))
                };
                self.tree.post_named(Digest::of(&path)).or_else(by_file).or_else(by_stem).map(Value::from)
            }),
        }
    }

    /// A post, a category or a list, by its path from a category.
    pub fn lookup(&self, from: CategoryId, path: &str) -> Option<Value> {
        let found = self.find(from, path);
        ledger::record(Topic::Lookup, &self.tree.category(from).data_id, path, self.digest_found(found.as_ref()));
        found
    }

    pub fn lookup_from_root(&self, path: &str) -> Option<Value> {
        self.lookup(CategoryId::ROOT, path)
    }

    pub fn require(&self, path: &str) -> Result<Value> {
        self.lookup_from_root(path).ok_or_else(|| self.lookup_miss(CategoryId::ROOT, path))
    }

    pub fn lookup_miss(&self, from: CategoryId, path: &str) -> Diagnostic {
        let sought = join(&self.tree.category(from).data_id, path).unwrap_or_else(|| path.to_owned());
        let ids = self
            .tree
            .posts()
            .map(|(_, post)| &post.data_id)
            .chain(self.tree.categories().iter().map(|category| &category.data_id));
        Diagnostic::new(format!("no post or category is named `{sought}`"))
            .maybe_help(did_you_mean(sought.trim_end_matches(['*', '/']), ids.map(|id| &**id)))
            .help("check the name under _src/data; drafts count only with --drafts, and `.get(name)` allows a miss")
    }

    /// `value[key]`: on a category a lookup comes before a field, and a miss is an error.
    pub fn index(&self, value: &Value, key: &str) -> Result<Option<Value>> {
        let Value::Object(Object::Category(id)) = value else { return self.field(value, key) };
        match self.lookup(*id, key) {
            Some(found) => Ok(Some(found)),
            None => self.field(value, key)?.map(Some).ok_or_else(|| self.lookup_miss(*id, key)),
        }
    }

    pub(super) fn output_answer(&self, path: Digest) -> Digest {
        Digest::of([u8::from(self.with_atlas(|atlas| atlas.output(path).is_some()))])
    }

    /// The output at exactly this path, if a route or an asset makes one.
    pub fn output(&self, path: &str) -> Option<OutputPath> {
        let name = Name::new(path);
        ledger::record(Topic::Output, &name, "", self.output_answer(name.digest()));
        self.with_atlas(|atlas| Some(atlas.output(name.digest())?.path.clone()))
    }

    /// The output that GitHub Pages would serve for a decoded path without its leading slash.
    pub fn served(&self, path: &str) -> Option<OutputPath> {
        OutputPath::candidates(path).iter().find_map(|path| self.output(path))
    }

    pub(super) fn find_group_url(&self, key: &str, name: &str) -> Option<String> {
        self.with_atlas(|atlas| atlas.group(key, name).map(|path| self.config.url.of(path)))
    }

    pub(super) fn group_url(&self, key: &str, name: &str) -> Value {
        let url = self.find_group_url(key, name).into();
        ledger::record(Topic::GroupUrl, &Name::new(name), key, self.digest(&url));
        url
    }

    pub(super) fn find_linked(&self, path: &str) -> Option<Value> {
        if let Some(post) = self.tree.post_in(path) {
            return Some(post.into());
        }
        let file = self.source.file(path).filter(|_| path.starts_with(DATA_DIR))?;
        self.may_publish(path).then(|| FileRef::new(file.path.clone()).into())
    }

    /// The post or publishable file that a path under `_src` names.
    pub fn linked(&self, path: &str) -> Option<Value> {
        let found = self.find_linked(path);
        ledger::record(Topic::Link, &Name::new(path), "", self.digest_found(found.as_ref()));
        found
    }

    /// A URL from the host's root with the host before it, which makes the host a read.
    pub fn absolute(&self, url: &str) -> String {
        let _ = self.setting("url");
        self.config.url.absolute(url)
    }

    /// Reads text as a date, which makes the site's time zone a read.
    pub fn parse_date(&self, typed: &str) -> Result<super::Date> {
        self.setting("timezone").and_then(|_| super::Date::parse(typed, &self.config.zone))
    }

    /// The `url` field of a value, if it has one.
    pub fn url(&self, value: &Value) -> Result<Option<String>> {
        Ok(self.field(value, "url")?.and_then(|url| url.as_str().map(str::to_owned)))
    }

    /// What a link to a value says unless it is given a text.
    pub fn title_of(&self, value: &Value) -> Result<String> {
        let name = match value {
            Value::Object(Object::Post(_)) => self.field(value, "title")?,
            Value::Object(Object::Category(_)) => self.field(value, "display_name")?,
            _ => None,
        };
        Ok(self.key_text(name.as_ref().unwrap_or(value)).unwrap_or_default().into_owned())
    }

    pub fn url_for(&self, target: &Value) -> Result<String> {
        let (found, name) = match target {
            Value::Text(text) | Value::Html(text) => (self.url_for_name(text)?, text.to_string()),
            Value::Object(
                Object::Post(_) | Object::Category(_) | Object::Page(_) | Object::Group(_) | Object::File(_),
            ) => (self.url(target)?, self.key_text(target).unwrap_or_default().into_owned()),
            other => {
                let help = "give it a post, a category, a page, a file, a data id or a path";
                return Err(Diagnostic::new(format!("url_for cannot link to {}", other.kind())).help(help));
            }
        };
        found.map_or_else(
            || {
                self.stages()?.missing_target(&name)?;
                let (path, suffix) = split_suffix(name.trim_start_matches('/'));
                Ok(format!("{}/{}{suffix}", self.config.url.path, encode_path(path)))
            },
            Ok,
        )
    }

    fn url_for_name(&self, typed: &str) -> Result<Option<String>> {
        let (path, suffix) = split_suffix(typed);
        if let Some(url) = self.url_for_path(&nfc(typed))? {
            return Ok(Some(url));
        }
        if is_external(typed) || path.is_empty() {
            return Ok(Some(typed.to_owned()));
        }
        let inside = self.config.url.strip(path).into_iter();
        for path in [path].into_iter().chain(inside) {
            if let Some(url) = self.url_for_path(&decode_url(path))? {
                return Ok(Some(url + suffix));
            }
        }
        Ok(None)
    }

    fn url_for_path(&self, path: &str) -> Result<Option<String>> {
        let (base, path) = (&self.config.url, path.trim_start_matches('/'));
        if path.is_empty() {
            return Ok(Some(format!("{}/", base.path)));
        }
        if let Some(output) = self.output(path) {
            return Ok(Some(base.of(&output)));
        }
        if let Some(url) = self.lookup_from_root(path).map(|found| self.url(&found)).transpose()?.flatten() {
            return Ok(Some(url));
        }
        let asset = || self.output(&asset_output(path.strip_prefix("assets/").unwrap_or(path))?);
        Ok(self.served(path).or_else(asset).map(|output| base.of(&output)))
    }
}
