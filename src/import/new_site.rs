//! What the site holds before the import: its names, its URLs, and which files are still the scaffold's.

use std::fs;
use std::path::{Path, PathBuf};

use jiff::Timestamp;

use super::extra_file::{ASSETS_DIR, FileContent};
use super::keys::Keys;
use super::names::{TakenPaths, within};
use crate::authoring::Starter;
use crate::content::{Config, DATA_DIR, OutputPath, asset_output, folded, split_date};
use crate::diagnostic::{Diagnostic, Faults, Origin};
use crate::digest::{Digest, HashMap, HashSet};
use crate::formats::{DataMap, Document};
use crate::markup::MathMode;
use crate::query::Now;
use crate::source::{SOURCE_DIR, Source, below_source, extension, file_name, folders_above, parent, stem};

/// The header key by which a later import knows a post, wherever it has been moved.
pub const IMPORTED_FROM: &str = "imported_from";
pub const CONFIG_FILE: &str = "config.yml";

/// Where a post is, for links to it.
#[derive(Clone)]
pub struct PostLocation {
    /// Under `data/`.
    pub file: String,
    /// Whether some builds lack it, so that `url_for` would fail there.
    pub may_be_withheld: bool,
}

/// The site that is imported into.
#[derive(Default)]
pub struct NewSite {
    /// Without links in it.
    pub root: PathBuf,
    /// Scaffold files that are as `init` wrote them, by their path under `_src`.
    pub untouched: HashSet<String>,
    /// The sample posts that can go. They count as gone in all that follows.
    pub samples: Vec<String>,
    pub files: TakenPaths,
    pub outputs: TakenPaths,
    /// Whether it has posts that are neither samples nor from an import.
    pub has_own_posts: bool,
    pub has_maths: bool,
    /// Whether its config has `future: true`.
    pub shows_future_posts: bool,
    /// The time that a build would take for the present.
    pub now: Timestamp,
    /// What the URLs of each language but the default one start with, by its code.
    pub language_folders: HashMap<String, String>,
    /// Folded.
    pub data_ids: HashSet<Digest>,
    /// By their `imported_from`.
    pub imported: HashMap<String, PostLocation>,
}

impl NewSite {
    /// Looks at the site at `root`, without changing it.
    pub fn read(root: &Path) -> Result<Self, Faults> {
        let source = Source::scan(root)?;
        let config = Config::load(&source, None)?;
        let root = dunce::canonicalize(root).map_err(|error| Diagnostic::io("read", root, error))?;
        let later_languages = config.languages.all().iter().skip(1);
        let language_folders = later_languages.map(|it| (it.code.to_string(), it.folder.clone())).collect();
        let mut new_site = Self {
            root,
            language_folders,
            has_maths: config.markdown.options.math != MathMode::Off,
            shows_future_posts: !config.holds_future_posts,
            now: Now::default().moment(&config.zone)?,
            ..Self::default()
        };
        for (name, text) in Starter::Blog.files() {
            let path = name[SOURCE_DIR.len() + 1..].to_owned();
            let is_same =
                new_site.may_write(&path) && fs::read(new_site.disk(&path)).is_ok_and(|old| old == text.as_bytes());
            if is_same {
                new_site.untouched.insert(path);
            }
        }
        new_site.samples = new_site.untouched.iter().filter(|path| path.starts_with(DATA_DIR)).cloned().collect();
        new_site.samples.sort();
        let is_post = |path: &str| path.starts_with(DATA_DIR) && config.content_type(&extension(path)).is_some();
        for file in source.under("").iter().filter(|file| !new_site.untouched.contains(&*file.path)) {
            if is_post(&file.path) || file.path.starts_with("templates/") || extension(&file.path) == "rhai" {
                let text = source.text(file).unwrap_or_default();
                new_site.samples.retain(|sample| !refers_to(&text, &sample[DATA_DIR.len()..]));
            }
        }
        for file in source.under("") {
            if new_site.is_leaving(&file.path) {
                continue;
            }
            new_site.files.insert(&file.path);
            if let Some(output) = file.path.strip_prefix(ASSETS_DIR).and_then(asset_output) {
                new_site.outputs.insert(&output);
            } else if is_post(&file.path) {
                let text = source.text(file).unwrap_or_default();
                let meta = Document::parse(Origin { file: "", text: &text }).map(|document| document.meta);
                new_site.add_post(&file.path[DATA_DIR.len()..], &meta.unwrap_or_default());
            }
        }
        Ok(new_site)
    }

    fn add_post(&mut self, file: &str, meta: &DataMap) {
        let is_folder_post = split_date(file_name(parent(file))).0.is_some();
        let (category, name) =
            if is_folder_post { (parent(parent(file)), file_name(parent(file))) } else { (parent(file), stem(file)) };
        let slug = meta.text("slug").unwrap_or_else(|| split_date(name).1.to_owned());
        let data_id = within(category, &slug);
        self.data_ids.insert(folded(&data_id));
        let url = meta.text("permalink").unwrap_or_else(|| format!("/{data_id}.html"));
        let links = meta.texts("aliases").into_iter().chain([url]);
        for path in links.filter_map(|link| OutputPath::from_link(&link).ok()) {
            self.outputs.insert(&path);
        }
        self.has_own_posts |= meta.text(IMPORTED_FROM).is_none();
        if let Some(mark) = meta.text(IMPORTED_FROM) {
            let is_early = meta.date("date").is_some_and(|date| date.moment() > self.now) && !self.shows_future_posts;
            let may_be_withheld = meta.is_on("draft") || meta.at("expires").is_some() || is_early;
            self.imported.insert(mark, PostLocation { file: file.to_owned(), may_be_withheld });
        }
    }

    /// Keeps imported things off a path that the site's routes need, unless it is for a sample that will go.
    pub fn reserve(&mut self, output: &str, source: Option<&str>) {
        if !source.and_then(below_source).is_some_and(|path| self.is_leaving(path)) {
            self.outputs.insert(output);
        }
    }

    fn is_leaving(&self, path: &str) -> bool {
        self.samples.iter().any(|sample| sample == path)
    }

    /// Where a path under `_src` is on disk.
    pub fn disk(&self, path: &str) -> PathBuf {
        self.root.join(SOURCE_DIR).join(path)
    }

    /// Whether an imported file may stand at this path.
    pub fn accepts(&self, path: &str) -> bool {
        self.untouched.contains(path) || self.is_vacant(path)
    }

    /// Whether the site has this very file already, as after an earlier import.
    pub fn has_same(&self, path: &str, content: &FileContent) -> bool {
        let is_same = |here: Vec<u8>| content.bytes().is_ok_and(|bytes| bytes == here);
        self.may_write(path) && fs::read(self.disk(path)).is_ok_and(is_same)
    }

    /// Whether `path` is under `_src` by way of real folders, and is no link itself.
    pub fn may_write(&self, path: &str) -> bool {
        let is_plain = |name: &str| {
            !(matches!(name, "" | "." | "..") || name.contains('\\') || (cfg!(windows) && name.contains(':')))
        };
        let mut steps = folders_above(path).chain([path]);
        path.split('/').all(is_plain) && steps.all(|step| !self.disk(step).is_symlink())
    }

    /// Whether a new file can be written here without replacing anything of the user's.
    pub fn is_vacant(&self, path: &str) -> bool {
        self.files.is_free(path) && self.may_write(path) && (self.is_leaving(path) || !self.disk(path).exists())
    }
}

/// Whether a post, template or script names a sample post or its category, and so needs it to stay.
fn refers_to(text: &str, sample: &str) -> bool {
    let category = parent(sample);
    let data_id = within(category, split_date(stem(sample)).1);
    let mut names = vec![format!("\"{data_id}\""), format!("[[{data_id}"), file_name(sample).to_owned()];
    if !category.is_empty() {
        names.push(format!("\"{category}\""));
        names.push(format!("\"{category}/*"));
    }
    names.iter().any(|name| text.contains(name))
}
