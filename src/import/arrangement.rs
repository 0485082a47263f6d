//! Gives each imported thing a file and a URL that nothing else has.

use std::fs;

use super::body::quoted;
use super::names::{folder_path, numbered, safe_name};
use super::new_site::{ASSETS_DIR, CONFIG_FILE, IMPORTED_FROM, NewSite, PostLocation};
use super::old_content::{ExtraFile, FileContent, OldContent, OldPost, UNTRANSLATED_DIR};
use super::original::Original;
use super::sass::{Stylesheets, as_partial, is_sass};
use super::{header, settings};
use crate::content::{DATA_DIR, OutputPath, asset_output, encode_path, folded};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{HashMap, HashSet};
use crate::formats::DataMap;
use crate::markup::Dialect;
use crate::source::{SOURCE_DIR, file_name};

/// Every path is under `_src`.
#[derive(Default)]
pub struct Arrangement {
    pub removed: Vec<String>,
    pub replaced: Vec<(String, FileContent)>,
    pub posts: Vec<(String, FileContent)>,
    pub files: Vec<(String, FileContent)>,
    /// How many posts and files an earlier import has brought already.
    pub already_here: usize,
    pub warnings: Vec<Diagnostic>,
    new_site: NewSite,
    /// The paths under `assets/` that links can name.
    assets: HashSet<String>,
}

/// A decoded URL as `permalink` and `aliases` take it.
fn as_link(url: &str) -> String {
    format!("/{}", url.trim_start_matches('/').replace('%', "%25"))
}

impl Arrangement {
    pub fn of(old_content: OldContent, new_site: NewSite) -> Result<Self> {
        let OldContent { label, mut posts, mut extras, settings, settings_original, warnings } = old_content;
        if !new_site.may_write("data") || new_site.files.blocks_way_to(DATA_DIR) {
            return Err(Diagnostic::new(format!("{SOURCE_DIR}/data is a link or a file"))
                .help("an import writes only into real folders: make it one"));
        }
        let mut this = Self { removed: new_site.samples.clone(), new_site, warnings, ..Self::default() };
        this.add_settings(settings, &settings_original);

        // What was public has the first claim on names and URLs.
        posts.sort_by_key(|post| post.is_draft);
        let mut locations = HashMap::default();
        let mut new = Vec::new();
        for mut post in posts {
            let mark = format!("{label} {}", post.key);
            if let Some(location) = this.new_site.imported.get(&mark) {
                this.already_here += 1;
                locations.insert(post.key, location.clone());
                continue;
            }
            let location = this.locate(&mut post);
            post.header.insert(IMPORTED_FROM.into(), mark.into());
            locations.insert(post.key.clone(), location.clone());
            new.push((post, location));
        }
        let stylesheets = Stylesheets::among(&extras);
        // A ready stylesheet wins over the Sass that it was made from.
        extras.sort_by_key(|extra| is_sass(&extra.path));
        for extra in extras {
            this.add_extra(extra, &stylesheets);
        }
        for (mut post, location) in new {
            this.add_aliases(&mut post, &location);
            this.add_post(post, &location, &locations);
        }
        Ok(this)
    }

    fn add_settings(&mut self, settings: DataMap, original: &Original) {
        if settings.is_empty() {
            return;
        }
        let text = settings::config_text(settings, original, &mut self.warnings);
        let extra =
            ExtraFile { shown: original.file.to_string(), path: CONFIG_FILE.into(), content: FileContent::Text(text) };
        self.put(extra);
    }

    /// Chooses the post's file and URL, and brings its header into line.
    fn locate(&mut self, post: &mut OldPost) -> PostLocation {
        header::set_aside_unfit_keys(&mut post.header, &post.original, &mut self.warnings);
        let permalink = post.url.as_deref().and_then(|url| self.claim_url(url, &post.original));
        let new_site = &mut self.new_site;
        let mut folder = folder_path(&post.folders) + "/";
        let in_folder = format!("{DATA_DIR}{folder}post");
        let is_blocked = new_site.files.blocks_way_to(&in_folder) || new_site.outputs.blocks_way_to(&folder);
        if is_blocked || !new_site.may_write(&in_folder) {
            folder.clear();
        }
        let day = header::date(&post.header, "date").map(|date| format!("{date}-")).unwrap_or_default();
        let ending = if post.is_markdown { "md" } else { "html" };
        let (data_id, file) = numbered(&safe_name(&post.slug))
            .map(|slug| (format!("{folder}{slug}"), format!("{folder}{day}{slug}.{ending}")))
            .find(|(data_id, file)| {
                !new_site.data_ids.contains(&folded(data_id))
                    && new_site.is_vacant(&format!("{DATA_DIR}{file}"))
                    && (permalink.is_some() || new_site.outputs.claim(&format!("{data_id}.html")))
            })
            .unwrap_or_default();
        new_site.data_ids.insert(folded(&data_id));
        new_site.files.insert(&format!("{DATA_DIR}{file}"));
        if let Some(url) = &permalink {
            post.header.insert("permalink".into(), as_link(url).into());
        }
        if post.is_draft {
            post.header.insert("draft".into(), true.into());
        }
        PostLocation { file, url: permalink.unwrap_or_else(|| format!("/{data_id}.html")), is_draft: post.is_draft }
    }

    /// The old URL if it is free, else the nearest that is.
    fn claim_url(&mut self, url: &str, original: &Original) -> Option<String> {
        let outputs = &mut self.new_site.outputs;
        let lost = |why: &str| {
            Diagnostic::new(format!("the old URL {url} {why}"))
                .at(original.key("permalink"))
                .help("choose the post's URL with `permalink` in the new file")
        };
        let Some(path) = OutputPath::from_link(&as_link(url)).ok().filter(|path| !outputs.blocks_way_to(path)) else {
            self.warnings.push(lost("cannot be a path in this site, so the post gets the usual one"));
            return None;
        };
        if outputs.claim(&path) {
            return Some(url.to_owned());
        }
        let (start, ending) = match path.strip_suffix("/index.html") {
            Some(folder) => (folder, "/"),
            None => (path.strip_suffix(".html").unwrap_or(&path), ".html"),
        };
        let mut others = numbered(start).skip(1).map(|start| format!("/{start}{ending}"));
        let other = others.find_map(|other| match OutputPath::from_link(&as_link(&other)) {
            Ok(path) => outputs.claim(&path).then_some(Some(other)),
            Err(_) => Some(None),
        })?;
        let instead = other.as_deref().unwrap_or("the usual one");
        self.warnings.push(lost(&format!("is taken, so the post gets {instead}")));
        other
    }

    fn add_aliases(&mut self, post: &mut OldPost, location: &PostLocation) {
        let mut own: Vec<_> = OutputPath::from_link(&as_link(&location.url)).into_iter().collect();
        let mut kept = Vec::new();
        for alias in &post.aliases {
            match OutputPath::from_link(&as_link(alias)) {
                Ok(path) if own.contains(&path) => {}
                Ok(path) if self.new_site.outputs.claim(&path) => {
                    own.push(path);
                    kept.push(as_link(alias));
                }
                _ => self.warnings.push(
                    Diagnostic::new(format!("the redirect from {alias} is left out: that path is taken or unusable"))
                        .at(post.original.find(alias))
                        .help("if it is needed, free the path and add it to `aliases` in the new file"),
                ),
            }
        }
        if !kept.is_empty() {
            post.header.insert("aliases".into(), kept.into_iter().collect());
        }
    }

    fn add_post(&mut self, post: OldPost, location: &PostLocation, locations: &HashMap<String, PostLocation>) {
        let url_for = |target: &str| format!("{{{{ url_for({}) }}}}", quoted(target));
        let link = |key: &str, path: &str| match locations.get(key) {
            Some(target) => ((!target.is_draft).then(|| url_for(&target.file)), encode_path(&target.url).into_owned()),
            None => (self.assets.contains(path).then(|| url_for(path)), format!("/{}", path.replace(' ', "%20"))),
        };
        let OldPost { body, mut header, original, is_markdown, .. } = post;
        let dialect = if is_markdown { Dialect::Markdown } else { Dialect::Html };
        let body = body.write(dialect, link, &original, &mut self.warnings);
        if body.must_not_run {
            header.insert("template".into(), false.into());
        }
        let text = format!("---\n{}---\n{}", header::to_yaml(&header), body.text);
        self.posts.push((format!("{DATA_DIR}{}", location.file), FileContent::Text(text)));
    }

    fn add_extra(&mut self, mut extra: ExtraFile, stylesheets: &Stylesheets) {
        let Some(output) = extra.path.strip_prefix(ASSETS_DIR).and_then(asset_output) else { return self.put(extra) };
        if self.new_site.is_vacant(&extra.path) {
            let is_free = OutputPath::parse(&output).is_ok() && self.new_site.outputs.is_free(&output);
            let scaffold_file = format!("{ASSETS_DIR}{output}");
            let fault = if is_sass(&extra.path) { stylesheets.fault_in(&extra.path) } else { None };
            if fault.is_none() && !is_free && self.new_site.untouched.remove(&scaffold_file) {
                self.removed.push(scaffold_file);
            } else if fault.is_some() || !is_free {
                let why = match fault {
                    Some(fault) => format!("it does not compile ({fault})"),
                    None => format!("the path /{output} is taken or unusable"),
                };
                extra.path = match is_sass(&extra.path) {
                    true => as_partial(&extra.path),
                    false => format!("{UNTRANSLATED_DIR}/{}", &extra.path[ASSETS_DIR.len()..]),
                };
                let warning = Diagnostic::new(format!("this file is not published: {why}")).in_file(&extra.shown);
                self.warnings.push(warning.help(format!("mend or rename {SOURCE_DIR}/{}", extra.path)));
                return self.put(extra);
            }
            self.new_site.outputs.insert(&output);
        }
        self.assets.insert(output);
        self.put(extra);
    }

    /// Where the user has another file, the imported one is kept out of the way.
    fn put(&mut self, ExtraFile { shown, path, content }: ExtraFile) {
        let aside = format!("{UNTRANSLATED_DIR}/{}", path.strip_prefix(ASSETS_DIR).unwrap_or(&path));
        let new_site = &mut self.new_site;
        let is_here = |path: &str| {
            new_site.may_write(path)
                && fs::read(new_site.disk(path)).is_ok_and(|here| content.bytes().is_ok_and(|bytes| bytes == here))
        };
        if is_here(&path) || is_here(&aside) {
            self.already_here += 1;
        } else if new_site.untouched.remove(&path) {
            self.replaced.push((path, content));
        } else if new_site.is_vacant(&path) {
            new_site.files.insert(&path);
            self.files.push((path, content));
        } else {
            let warning = Diagnostic::new(format!("{SOURCE_DIR}/{path} is taken, and stays as it is")).in_file(shown);
            // A second `_meta.yml` would be of no use.
            if file_name(&path) != "_meta.yml" && new_site.is_vacant(&aside) {
                self.warnings.push(warning.help(format!("take what you need from {SOURCE_DIR}/{aside}")));
                new_site.files.insert(&aside);
                self.files.push((aside, content));
            } else {
                self.warnings.push(warning.help("compare the two, and copy what you need"));
            }
        }
    }
}
