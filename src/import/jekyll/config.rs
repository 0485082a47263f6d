//! Jekyll's `_config.yml`: which files it read, and what it gave them.

use encoding_rs::Encoding;
use globset::{Glob, GlobSet, GlobSetBuilder};
use jiff::tz::TimeZone;

use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, DataMap, zone_named};
use crate::import::header;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::sass::is_sass;
use crate::source::{extension, file_name, join};

/// Settings that told Jekyll how to build, and that say nothing about the site.
const BUILD_KEYS: &str = "baseurl collections collections_dir data_dir defaults destination dest encoding \
    excerpt_separator exclude future gems highlighter host include includes_dir incremental keep_files kramdown \
    layouts_dir limit_posts liquid livereload lsi markdown markdown_ext paginate paginate_path permalink plugins \
    plugins_dir port pygments quiet rdiscount redcarpet remote_theme safe sass show_drafts source theme title \
    unpublished verbose whitelist code_highlight";
const ALWAYS_EXCLUDED: [&str; 8] = [
    "Gemfile",
    "Gemfile.lock",
    "gemfiles",
    "node_modules",
    "vendor/bundle",
    "vendor/cache",
    "vendor/gems",
    "vendor/ruby",
];

pub struct JekyllConfig {
    /// Nameless if the site has no config.
    pub original: Original,
    pub keys: DataMap,
    pub zone: TimeZone,
    pub encoding: Option<&'static Encoding>,
    /// These three are empty or end in a slash.
    pub source_dir: String,
    pub collections_dir: String,
    pub sass_dir: String,
    excluded: GlobSet,
    included: GlobSet,
}

fn globs(patterns: impl IntoIterator<Item = String>) -> GlobSet {
    let mut set = GlobSetBuilder::new();
    for pattern in patterns {
        if let Ok(glob) = Glob::new(pattern.trim_start_matches("./").trim_matches('/')) {
            set.add(glob);
        }
    }
    set.build().unwrap_or_default()
}

fn folder(typed: Option<String>) -> Option<String> {
    Some(join("", &typed?).filter(|path| !path.is_empty())? + "/")
}

fn section<'a>(map: &'a DataMap, key: &str) -> Option<&'a DataMap> {
    map.get(key)?.as_map().map(|section| &**section)
}

impl JekyllConfig {
    pub fn read(site: &OldSite, warnings: &mut Vec<Diagnostic>) -> Result<Self> {
        let file = site.file("_config.yml").or_else(|| site.file("_config.yaml"));
        let original = file.map(|file| file.read(None, warnings)).transpose()?.unwrap_or_default();
        if let Some(toml) = site.file("_config.toml") {
            warnings.push(toml.warning("this config is not read").help("write it as _config.yml and import again"));
        }
        let keys = header::read_yaml(&original, 0..original.text.len(), warnings);
        let text = |key: &str| header::text(&keys, key);
        let excluded = ALWAYS_EXCLUDED.map(str::to_owned).into_iter().chain(text("destination"));
        let sass_dir = folder(section(&keys, "sass").and_then(|sass| header::text(sass, "sass_dir")));
        Ok(Self {
            zone: text("timezone").and_then(|name| zone_named(&name)).unwrap_or(TimeZone::UTC),
            encoding: text("encoding").and_then(|label| Encoding::for_label_no_replacement(label.as_bytes())),
            source_dir: folder(text("source")).unwrap_or_default(),
            collections_dir: folder(text("collections_dir")).unwrap_or_default(),
            sass_dir: sass_dir.unwrap_or_else(|| "_sass/".to_owned()),
            excluded: globs(excluded.chain(header::texts(&keys, "exclude"))),
            included: globs(header::texts(&keys, "include").into_iter().chain([".htaccess".to_owned()])),
            original,
            keys,
        })
    }

    /// Whether Jekyll looked at a file or folder, given that it looked at the folder above.
    pub fn reads(&self, path: &str) -> bool {
        const SPECIAL: [&str; 6] = ["_posts", "_drafts", "_data", "_layouts", "_includes", "_plugins"];
        let Some(path) = path.strip_prefix(&self.source_dir) else {
            return self.source_dir.starts_with(&format!("{path}/"));
        };
        let name = file_name(path);
        let as_folder = format!("{path}/");
        let is_special = SPECIAL.contains(&name)
            || [&self.sass_dir, &self.collections_dir].iter().any(|folder| folder.starts_with(&as_folder))
            || path.starts_with(&self.sass_dir)
            || name.strip_prefix('_').is_some_and(|label| self.has_collection(label));
        // Stylesheets import partials, and a folder under `_posts` may have any name.
        let is_needed = is_sass(name) || (path.contains("_posts/") && !name.starts_with('.'));
        let is_hidden = name.starts_with(['.', '_', '#', '~']) && !is_special && !is_needed;
        self.included.is_match(path) || self.included.is_match(name) || !(is_hidden || self.excluded.is_match(path))
    }

    pub fn is_markdown(&self, path: &str) -> bool {
        let listed = header::text(&self.keys, "markdown_ext").unwrap_or_else(|| "markdown,mkdown,mkdn,mkd,md".into());
        listed.split(',').any(|ending| ending.trim().eq_ignore_ascii_case(&extension(path)))
    }

    pub fn is_markup(&self, path: &str) -> bool {
        self.is_markdown(path) || matches!(&*extension(path), "html" | "htm" | "xhtml")
    }

    pub fn has_collection(&self, label: &str) -> bool {
        section(&self.keys, "collections").is_some_and(|all| all.contains_key(label))
            || header::texts(&self.keys, "collections").iter().any(|listed| listed == label)
    }

    pub fn collection(&self, label: &str) -> Option<&DataMap> {
        section(section(&self.keys, "collections")?, label)
    }

    pub fn publishes(&self, label: &str) -> bool {
        self.collection(label).and_then(|collection| header::flag(collection, "output")) == Some(true)
    }

    /// The header values that `defaults` gives a file. A longer path wins, then a scope with a type.
    pub fn defaults_for(&self, path: &str, collection: &str) -> DataMap {
        let path = path.strip_prefix(&self.collections_dir).unwrap_or(path);
        let sets = self.keys.get("defaults").map_or(&[][..], Data::items).iter().filter_map(Data::as_map);
        let mut matching = Vec::new();
        for set in sets {
            let scope = |key| section(set, "scope").and_then(|scope| header::text(scope, key));
            let Some(within) = join("", &scope("path").unwrap_or_default()) else { continue };
            let kind = scope("type");
            let within = within.strip_prefix(&self.collections_dir).unwrap_or(&within);
            let is_inside = match within.contains('*') {
                true => globs([within.to_owned(), format!("{within}/**")]).is_match(path),
                false => within.is_empty() || format!("{path}/").starts_with(&format!("{within}/")),
            };
            let is_of_kind = kind.as_ref().is_none_or(|kind| kind == collection || format!("{kind}s") == collection);
            if is_inside
                && is_of_kind
                && let Some(values) = section(set, "values")
            {
                let rank = (within.len(), kind.is_some());
                matching.push((rank, values));
            }
        }
        matching.sort_by_key(|(rank, _)| *rank);
        matching.into_iter().flat_map(|(_, values)| values.clone()).collect()
    }

    /// `https://me.github.io`, or empty.
    pub fn host(&self) -> String {
        header::text(&self.keys, "url").unwrap_or_default().trim_end_matches('/').to_owned()
    }

    /// `/blog`, or empty.
    pub fn base_path(&self) -> String {
        let typed = header::text(&self.keys, "baseurl").unwrap_or_default();
        let path = typed.trim_matches('/');
        if path.is_empty() || path.contains("://") { path.to_owned() } else { format!("/{path}") }
    }

    pub fn address(&self) -> String {
        [self.host(), self.base_path()].concat()
    }

    /// The settings under plainsite's names, then the user's own.
    pub fn settings(&self) -> DataMap {
        let text = |key: &str| header::text(&self.keys, key);
        let nested = |outer: &str, key: &str| header::text(section(&self.keys, outer)?, key);
        let known = [
            ("url", Some(self.address()).filter(|url| !url.is_empty())),
            ("name", text("title").or_else(|| text("name"))),
            ("author", text("author").or_else(|| nested("author", "name"))),
            (
                "disqus_id",
                nested("disqus", "shortname").or_else(|| text("disqus_shortname")).or_else(|| text("disqus")),
            ),
        ];
        let mut settings: DataMap =
            known.into_iter().filter_map(|(key, value)| Some((key.into(), value?.into()))).collect();
        for (key, value) in self.keys.iter().filter(|(key, _)| !BUILD_KEYS.split(' ').any(|known| known == &***key)) {
            settings.entry(key.clone()).or_insert_with(|| value.clone());
        }
        settings
    }
}
