//! What `plainsite clean` finds and removes.

use super::{Destination, MANIFEST, Saved, Stage, Workspace};
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::HashSet;
use crate::source::{SOURCE_DIR, file_name, nfc};

impl Destination {
    /// The files that no build owns, bar `_src`, dot files, READMEs, licences, and other repositories and sites.
    pub fn unowned_files(&self, workspace: &Workspace) -> Result<Vec<String>> {
        if !self.dir.is_dir() {
            return Ok(Vec::new());
        }
        let manifests = self.manifests(workspace)?;
        let owned: HashSet<_> =
            manifests.iter().flat_map(|manifest| manifest.entries()).map(|(path, _)| path).collect();
        let is_spared = |path: &str| {
            let name = file_name(path).to_lowercase();
            let is_elsewhere =
                || [".git", MANIFEST, SOURCE_DIR].iter().any(|mark| self.metadata(&format!("{path}/{mark}")).is_some());
            name == SOURCE_DIR
                || [".", "readme", "license", "licence"].iter().any(|start| name.starts_with(start))
                || self.is_source(path)
                || is_elsewhere()
        };
        let files = self.files_under("", &|folder| !is_spared(folder))?;
        Ok(files.into_iter().filter(|path| !owned.contains(&*nfc(path)) && !is_spared(path)).collect())
    }

    /// Moves files to `.plainsite-saved/`, and returns the folder that they went to.
    pub fn move_aside(&self, files: &[String]) -> Result<Option<String>> {
        let mut saved = Saved::new(&self.root);
        files.iter().try_for_each(|file| saved.take(&self.dir.join(file), file))?;
        self.remove_empty(files.iter().map(String::as_str));
        Ok(saved.folder())
    }

    /// Removes what builds own, as a build of an empty site would; returns those files, and warnings.
    pub fn remove_owned(&self, workspace: &Workspace) -> Result<(Vec<OutputPath>, Vec<Diagnostic>), Faults> {
        if !self.dir.is_dir() {
            return Ok(Default::default());
        }
        let changes = self.review(workspace, &[], false)?;
        changes.commit(&Stage::new(workspace)?)?;
        let manifest = self.dir.join(MANIFEST);
        std::fs::remove_file(&manifest).map_err(|error| Diagnostic::io("remove", &manifest, error))?;
        Ok((changes.pruned, changes.warnings))
    }
}
