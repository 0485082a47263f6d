//! Finds each file a place under `_src` without touching any of the user's.

use crate::content::{OutputPath, asset_output};
use crate::digest::HashSet;
use crate::import::extra_file::{ASSETS_DIR, ExtraFile, FileContent, UNTRANSLATED_DIR};
use crate::import::findings::{Concern, Findings};
use crate::import::new_site::NewSite;
use crate::import::original::Spot;
use crate::import::sass::{Stylesheets, as_partial, is_sass};
use crate::source::{SOURCE_DIR, file_name};

/// What an import does to the site's files. Every path is under `_src`.
#[derive(Default)]
pub struct FileChanges {
    pub removed: Vec<String>,
    pub replaced: Vec<(String, FileContent)>,
    pub posts: Vec<(String, FileContent)>,
    pub files: Vec<(String, FileContent)>,
    /// How many posts and files an earlier import has brought already.
    pub already_here: usize,
}

/// Plans where files go, and notes each clash.
pub struct Files<'a> {
    pub new_site: &'a mut NewSite,
    pub changes: &'a mut FileChanges,
    pub findings: &'a mut Findings,
}

impl Files<'_> {
    /// Places all the files that are not posts. Returns the paths under `assets/` that links can name.
    pub fn add_all(&mut self, mut extras: Vec<ExtraFile>) -> HashSet<String> {
        let stylesheets = Stylesheets::among(&extras);
        // A ready stylesheet wins over the Sass that it was made from.
        extras.sort_by_key(|extra| is_sass(&extra.path));
        let mut seen = HashSet::default();
        extras.retain(|extra| seen.insert(extra.path.clone()));
        extras.into_iter().filter_map(|extra| self.add(extra, &stylesheets)).collect()
    }

    fn add(&mut self, mut extra: ExtraFile, stylesheets: &Stylesheets) -> Option<String> {
        let mut output = extra.path.strip_prefix(ASSETS_DIR).and_then(asset_output);
        if let Some(path) = output.as_ref().filter(|_| self.new_site.is_vacant(&extra.path))
            && let Err(why) = self.claim(path, &extra, stylesheets)
        {
            extra.path = match is_sass(&extra.path) {
                true => as_partial(&extra.path),
                false => spare_path(&extra.path),
            };
            let detail = format!("{why}; kept as {SOURCE_DIR}/{}", extra.path);
            self.findings.add(Concern::UnpublishedFile, Spot::file(&extra.shown), detail);
            output = None;
        }
        self.put(extra);
        output
    }

    /// Fails with the reason why an asset cannot be published.
    fn claim(&mut self, output: &str, extra: &ExtraFile, stylesheets: &Stylesheets) -> Result<(), String> {
        if let Some(fault) = is_sass(&extra.path).then(|| stylesheets.fault_in(&extra.path)).flatten() {
            return Err(format!("it does not compile: {fault}"));
        }
        let scaffold_file = format!("{ASSETS_DIR}{output}");
        if OutputPath::parse(output).is_err() || !self.new_site.outputs.is_free(output) {
            if !self.new_site.untouched.remove(&scaffold_file) {
                return Err(format!("the path /{output} is taken or unusable"));
            }
            self.changes.removed.push(scaffold_file);
        }
        self.new_site.outputs.insert(output);
        Ok(())
    }

    /// Places one file. Where the user has another file, the imported one is kept out of the way.
    pub fn put(&mut self, extra: ExtraFile) {
        let ExtraFile { path, content, .. } = &extra;
        if self.new_site.has_same(path, content) {
            self.new_site.untouched.remove(path);
            self.changes.already_here += 1;
        } else if self.new_site.has_same(&spare_path(path), content) || !self.new_site.accepts(path) {
            self.put_out_of_the_way(extra);
        } else if self.new_site.untouched.remove(path) {
            self.changes.replaced.push((extra.path, extra.content));
        } else {
            self.new_site.files.insert(path);
            self.changes.files.push((extra.path, extra.content));
        }
    }

    /// Places a file that clashes with one of the user's out of the way.
    pub fn put_out_of_the_way(&mut self, ExtraFile { shown, path, content }: ExtraFile) {
        let spare = spare_path(&path);
        if self.new_site.has_same(&spare, &content) {
            self.changes.already_here += 1;
            return;
        }
        // A second `_meta.yml` would be of no use.
        let has_room = file_name(&path) != "_meta.yml" && self.new_site.is_vacant(&spare);
        let other = if has_room { format!("{SOURCE_DIR}/{spare}") } else { shown };
        self.findings.add(Concern::TakenName, Spot::file(&format!("{SOURCE_DIR}/{path}")), format!("see {other}"));
        if has_room {
            self.new_site.files.insert(&spare);
            self.changes.files.push((spare, content));
        }
    }
}

fn spare_path(path: &str) -> String {
    format!("{UNTRANSLATED_DIR}/{}", path.strip_prefix(ASSETS_DIR).unwrap_or(path))
}
