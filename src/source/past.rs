//! A site's sources as they were in a commit.

use std::path::Path;
use std::sync::OnceLock;

use super::file::SourceFile;
use super::git::{self, PastFiles, Revision};
use super::kept::KeptTexts;
use super::mounts::Mounts;
use super::sources::Source;
use crate::diagnostic::Result;

/// Which of two sources gives the file at a path.
#[derive(Clone, Copy, PartialEq)]
pub enum Taken {
    Past,
    Present,
    /// The past one, if that has the file.
    PastElsePresent,
}

impl Source {
    /// The same site in a commit, if that has it. The files that differ are copied to the folder `scratch`.
    pub fn at(&self, revision: &Revision, scratch: &Path) -> Result<Option<Self>> {
        self.read_commit(revision, scratch, &Mounts::default())
    }

    /// The same for a commit that may be older than `_src`, and then has its pages where they are now.
    pub fn pages_at(&self, revision: &Revision, scratch: &Path) -> Result<Option<Self>> {
        self.read_commit(revision, scratch, &self.mounts)
    }

    fn read_commit(&self, revision: &Revision, scratch: &Path, usual: &Mounts) -> Result<Option<Self>> {
        let present = |path: &str| self.file(path).map(|file| self.pinned(file));
        let found = git::files_at(revision, self.root(), &present, scratch, usual)?;
        Ok(found.map(|PastFiles { files, history, mounts }| Self {
            dir: self.dir.clone(),
            files,
            withheld: Vec::new(),
            encoding: OnceLock::new(),
            history,
            kept: KeptTexts::default(),
            mounts,
            revision: Some(revision.clone()),
            repository: OnceLock::new(),
            real_places: self.real_places.clone(),
            warnings: Vec::new(),
            git_changes: None,
        }))
    }

    /// One of its files, such that another source reads it from where it is.
    fn pinned(&self, file: &SourceFile) -> SourceFile {
        let mut pinned = file.clone();
        pinned.copy = Some(self.disk_path(file).into());
        pinned
    }

    /// These past sources, with some from the `present` in their place.
    pub fn mixed_with(mut self, present: &Self, taken: impl Fn(&str) -> Taken) -> Self {
        self.files.retain(|file| taken(&file.path) != Taken::Present);
        let is_added = |file: &&SourceFile| taken(&file.path) != Taken::Past && self.file(&file.path).is_none();
        let added: Vec<_> = present.files.iter().filter(is_added).map(|file| present.pinned(file)).collect();
        self.files.extend(added);
        self.files.sort_by(|a, b| a.path.cmp(&b.path));
        self
    }
}
