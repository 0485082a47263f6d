//! Gives each imported thing a file and a URL that nothing else has.

use std::fs;

use super::body::quoted;
use super::haul::{Content, Entry, Extra, Haul, Original, UNTRANSLATED_DIR};
use super::names::{folder_path, numbered, safe_name};
use super::present::{ASSETS_DIR, CONFIG_FILE, Home, MARK, Present};
use super::sass::{Stylesheets, as_partial, is_sass};
use super::{header, settings};
use crate::content::{DATA_DIR, Map, OutputPath, asset_output, encode_path, folded};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{HashMap, HashSet};
use crate::markup::Dialect;
use crate::source::{SOURCE_DIR, file_name};

/// Every path is under `_src`.
#[derive(Default)]
pub struct Arrangement {
    pub removed: Vec<String>,
    pub replaced: Vec<(String, Content)>,
    pub posts: Vec<(String, Content)>,
    pub files: Vec<(String, Content)>,
    /// How many posts and files an earlier import has brought already.
    pub already_here: usize,
    pub warnings: Vec<Diagnostic>,
    present: Present,
    /// The paths under `assets/` that links can name.
    assets: HashSet<String>,
}

/// A decoded URL as `permalink` and `aliases` take it.
fn as_link(url: &str) -> String {
    format!("/{}", url.trim_start_matches('/').replace('%', "%25"))
}

impl Arrangement {
    pub fn of(haul: Haul, present: Present) -> Result<Self> {
        let Haul { label, mut entries, mut extras, settings, settings_original, warnings } = haul;
        if !present.may_write("data") || present.files.blocks_way_to(DATA_DIR) {
            return Err(Diagnostic::new(format!("{SOURCE_DIR}/data is a link or a file"))
                .help("an import writes only into real folders: make it one"));
        }
        let mut this = Self { removed: present.samples.clone(), present, warnings, ..Self::default() };
        this.add_settings(settings, &settings_original);

        // What was public has the first claim on names and URLs.
        entries.sort_by_key(|entry| entry.is_draft);
        let (mut homes, mut new) = (HashMap::default(), Vec::new());
        for mut entry in entries {
            let mark = format!("{label} {}", entry.key);
            if let Some(home) = this.present.imported.get(&mark) {
                this.already_here += 1;
                homes.insert(entry.key, home.clone());
                continue;
            }
            let home = this.house(&mut entry);
            entry.header.insert(MARK.into(), mark.into());
            homes.insert(entry.key.clone(), home.clone());
            new.push((entry, home));
        }
        let stylesheets = Stylesheets::among(&extras);
        // A ready stylesheet wins over the Sass that it was made from.
        extras.sort_by_key(|extra| is_sass(&extra.path));
        extras.into_iter().for_each(|extra| this.add_extra(extra, &stylesheets));
        for (mut entry, home) in new {
            this.add_aliases(&mut entry, &home);
            this.add_post(entry, &home, &homes);
        }
        Ok(this)
    }

    fn add_settings(&mut self, settings: Map, original: &Original) {
        if settings.is_empty() {
            return;
        }
        let text = settings::config_text(settings, original, &mut self.warnings);
        let extra = Extra { shown: original.file.to_string(), path: CONFIG_FILE.into(), content: Content::Text(text) };
        self.put(extra);
    }

    /// Chooses the entry's file and URL, and brings its header into line.
    fn house(&mut self, entry: &mut Entry) -> Home {
        header::tame(&mut entry.header, &entry.original, &mut self.warnings);
        let permalink = entry.url.as_deref().and_then(|url| self.claim_url(url, &entry.original));
        let present = &mut self.present;
        let mut folder = folder_path(&entry.folders) + "/";
        let in_folder = format!("{DATA_DIR}{folder}post");
        let is_blocked = present.files.blocks_way_to(&in_folder) || present.outputs.blocks_way_to(&folder);
        if is_blocked || !present.may_write(&in_folder) {
            folder.clear();
        }
        let day = header::date(&entry.header, "date").map(|date| format!("{date}-")).unwrap_or_default();
        let ending = if entry.is_markdown { "md" } else { "html" };
        let (data_id, file) = numbered(&safe_name(&entry.slug))
            .map(|slug| (format!("{folder}{slug}"), format!("{folder}{day}{slug}.{ending}")))
            .find(|(data_id, file)| {
                !present.data_ids.contains(&folded(data_id))
                    && present.is_vacant(&format!("{DATA_DIR}{file}"))
                    && (permalink.is_some() || present.outputs.claim(&format!("{data_id}.html")))
            })
            .unwrap_or_default();
        present.data_ids.insert(folded(&data_id));
        present.files.insert(&format!("{DATA_DIR}{file}"));
        entry.header.extend(permalink.as_deref().map(|url| ("permalink".into(), as_link(url).into())));
        entry.header.extend(entry.is_draft.then(|| ("draft".into(), true.into())));
        Home { file, url: permalink.unwrap_or_else(|| format!("/{data_id}.html")), is_draft: entry.is_draft }
    }

    /// The old URL if it is free, else the nearest that is.
    fn claim_url(&mut self, url: &str, original: &Original) -> Option<String> {
        let outputs = &mut self.present.outputs;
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

    fn add_aliases(&mut self, entry: &mut Entry, home: &Home) {
        let mut own: Vec<_> = OutputPath::from_link(&as_link(&home.url)).into_iter().collect();
        let mut kept = Vec::new();
        for alias in &entry.aliases {
            match OutputPath::from_link(&as_link(alias)) {
                Ok(path) if own.contains(&path) => {}
                Ok(path) if self.present.outputs.claim(&path) => {
                    own.push(path);
                    kept.push(as_link(alias));
                }
                _ => self.warnings.push(
                    Diagnostic::new(format!("the redirect from {alias} is left out: that path is taken or unusable"))
                        .at(entry.original.find(alias))
                        .help("if it is needed, free the path and add it to `aliases` in the new file"),
                ),
            }
        }
        entry.header.extend((!kept.is_empty()).then(|| ("aliases".into(), kept.into_iter().collect())));
    }

    fn add_post(&mut self, entry: Entry, home: &Home, homes: &HashMap<String, Home>) {
        let url_for = |target: &str| format!("{{{{ url_for({}) }}}}", quoted(target));
        let link = |key: &str, path: &str| match homes.get(key) {
            Some(target) => ((!target.is_draft).then(|| url_for(&target.file)), encode_path(&target.url).into_owned()),
            None => (self.assets.contains(path).then(|| url_for(path)), format!("/{}", path.replace(' ', "%20"))),
        };
        let Entry { body, mut header, original, is_markdown, .. } = entry;
        let dialect = if is_markdown { Dialect::Markdown } else { Dialect::Html };
        let body = body.write(dialect, link, &original, &mut self.warnings);
        header.extend(body.must_not_run.then(|| ("template".into(), false.into())));
        let text = format!("---\n{}---\n{}", header::to_yaml(&header), body.text);
        self.posts.push((format!("{DATA_DIR}{}", home.file), Content::Text(text)));
    }

    fn add_extra(&mut self, mut extra: Extra, stylesheets: &Stylesheets) {
        let Some(output) = extra.path.strip_prefix(ASSETS_DIR).and_then(asset_output) else { return self.put(extra) };
        if self.present.is_vacant(&extra.path) {
            let is_free = OutputPath::parse(&output).is_ok() && self.present.outputs.is_free(&output);
            let yields = format!("{ASSETS_DIR}{output}");
            let fault = is_sass(&extra.path).then(|| stylesheets.fault_in(&extra.path)).flatten();
            if fault.is_none() && !is_free && self.present.untouched.remove(&yields) {
                self.removed.push(yields);
            } else if fault.is_some() || !is_free {
                let why = fault.map_or_else(
                    || format!("the path /{output} is taken or unusable"),
                    |fault| format!("it does not compile ({fault})"),
                );
                extra.path = match is_sass(&extra.path) {
                    true => as_partial(&extra.path),
                    false => format!("{UNTRANSLATED_DIR}/{}", &extra.path[ASSETS_DIR.len()..]),
                };
                let warning = Diagnostic::new(format!("this file is not published: {why}")).in_file(&extra.shown);
                self.warnings.push(warning.help(format!("mend or rename {SOURCE_DIR}/{}", extra.path)));
                return self.put(extra);
            }
            self.present.outputs.insert(&output);
        }
        self.assets.insert(output);
        self.put(extra);
    }

    /// Where the user has another file, the imported one is kept out of the way.
    fn put(&mut self, Extra { shown, path, content }: Extra) {
        let aside = format!("{UNTRANSLATED_DIR}/{}", path.strip_prefix(ASSETS_DIR).unwrap_or(&path));
        let present = &mut self.present;
        let is_here = |path: &str| {
            present.may_write(path)
                && fs::read(present.disk(path)).is_ok_and(|here| content.bytes().is_ok_and(|bytes| bytes == here))
        };
        if is_here(&path) || is_here(&aside) {
            self.already_here += 1;
        } else if present.untouched.remove(&path) {
            self.replaced.push((path, content));
        } else if present.is_vacant(&path) {
            present.files.insert(&path);
            self.files.push((path, content));
        } else {
            let warning = Diagnostic::new(format!("{SOURCE_DIR}/{path} is taken, and stays as it is")).in_file(shown);
            // A second `_meta.yml` would be of no use.
            if file_name(&path) != "_meta.yml" && present.is_vacant(&aside) {
                self.warnings.push(warning.help(format!("take what you need from {SOURCE_DIR}/{aside}")));
                present.files.insert(&aside);
                self.files.push((aside, content));
            } else {
                self.warnings.push(warning.help("compare the two, and copy what you need"));
            }
        }
    }
}
