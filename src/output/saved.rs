//! `.plainsite-saved/`: a copy of whatever of the user's a command replaces, removes or takes over.

use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::disk::{private_folder, remove_any};
use super::hashes::Hashes;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;

pub const SAVED_DIR: &str = ".plainsite-saved";
/// Ends the name of a folder of files that were in the destination before a build made the same bytes.
const ADOPTED: &str = "-adopted";

/// One command's folder in `.plainsite-saved/`, made on first use.
pub struct Saved {
    top: PathBuf,
    ending: &'static str,
    dir: Option<PathBuf>,
}

fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    let kind = fs::symlink_metadata(from)?.file_type();
    if kind.is_dir() {
        fs::create_dir(to)?;
        for entry in fs::read_dir(from)? {
            let entry = entry?;
            copy_tree(&entry.path(), &to.join(entry.file_name()))?;
        }
        Ok(())
    } else if kind.is_symlink() {
        // All that a link holds is where it leads.
        fs::write(to, fs::read_link(from)?.as_os_str().as_encoded_bytes())
    } else {
        fs::copy(from, to).map(drop)
    }
}

/// A copy must be on the disk before its original goes.
fn flush_tree(path: &Path) -> io::Result<()> {
    if path.is_dir() {
        return fs::read_dir(path)?.try_for_each(|entry| flush_tree(&entry?.path()));
    }
    // A read-only copy cannot be opened for this.
    File::options().append(true).open(path).map_or(Ok(()), |copy| copy.sync_all())
}

impl Saved {
    /// For the site at `root`. Nothing is written until a file is saved.
    pub fn new(root: &Path) -> Self {
        Self { top: root.join(SAVED_DIR), ending: "", dir: None }
    }

    /// As `new`, for copies of adopted files, which `Adopted` finds again.
    pub(super) fn for_adopted(root: &Path) -> Self {
        Self { ending: ADOPTED, ..Self::new(root) }
    }

    /// Keeps a copy of `file` as `name`.
    pub fn copy(&mut self, file: &Path, name: &str) -> Result<()> {
        let to = self.place_for(name)?;
        let failed = |error| Diagnostic::io("save a copy of", file, error);
        copy_tree(file, &to).map_err(failed)?;
        // An adopted file stays where it is, and there can be a whole site of them.
        if self.ending != ADOPTED {
            flush_tree(&to).map_err(failed)?;
        }
        Ok(())
    }

    /// Moves a file, link or folder in, as `name`.
    pub fn take(&mut self, file: &Path, name: &str) -> Result<()> {
        let to = self.place_for(name)?;
        let failed = |error| Diagnostic::io("move", file, error);
        match fs::rename(file, &to) {
            Err(error) if error.kind() == ErrorKind::CrossesDevices => {
                copy_tree(file, &to).map_err(failed)?;
                flush_tree(&to).map_err(failed)?;
                remove_any(file).map_err(failed)
            }
            moved => moved.map_err(failed),
        }
    }

    /// The folder, if anything was saved.
    pub fn folder(&self) -> Option<String> {
        Some(format!("{SAVED_DIR}/{}", self.dir.as_ref()?.file_name()?.to_string_lossy()))
    }

    /// A free place. A name that is saved twice gets a second folder, so that no copy replaces another.
    fn place_for(&mut self, name: &str) -> Result<PathBuf> {
        let is_free = |dir: &PathBuf| {
            fs::symlink_metadata(dir.join(name)).is_err_and(|error| error.kind() == ErrorKind::NotFound)
        };
        let dir = match self.dir.take().filter(is_free) {
            Some(dir) => dir,
            None => self.new_folder()?,
        };
        let place = dir.join(name);
        fs::create_dir_all(place.parent().unwrap_or(&dir)).map_err(|error| Diagnostic::io("create", &place, error))?;
        self.dir = Some(dir);
        Ok(place)
    }

    fn new_folder(&self) -> Result<PathBuf> {
        private_folder(&self.top)?;
        let time = jiff::Timestamp::now().strftime("%Y-%m-%d-%H%M%S");
        let mut number = 1;
        loop {
            let dir = self.top.join(format!("{time}-{number}{}", self.ending));
            match fs::create_dir(&dir) {
                Ok(()) => return Ok(dir),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
                Err(error) => return Err(Diagnostic::io("create", &dir, error)),
            }
        }
    }
}

/// The folders of adopted files. The copies are the only record of adoption, so it outlasts the cache.
pub(super) struct Adopted(Vec<PathBuf>);

impl Adopted {
    /// Lists those folders for the site at `root`.
    pub fn find(root: &Path) -> Self {
        let entries = fs::read_dir(root.join(SAVED_DIR)).into_iter().flatten().flatten();
        let adopted = entries.filter(|entry| entry.file_name().to_string_lossy().ends_with(ADOPTED));
        Self(adopted.map(|entry| entry.path()).collect())
    }

    /// Whether a file with this path and content was adopted.
    pub fn has(&self, path: &str, hash: Digest) -> bool {
        let mut copies = self.0.iter().map(|dir| dir.join(path));
        copies.any(|copy| copy.is_file() && Hashes::of_file(&copy).is_ok_and(|found| found.loose == hash))
    }
}
