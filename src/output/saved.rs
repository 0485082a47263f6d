//! `.plainsite-saved/`: a copy of whatever of the user's a command replaces or removes.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use super::workspace::{private_folder, remove_any};
use crate::diagnostic::{Diagnostic, Result};

pub const SAVED_DIR: &str = ".plainsite-saved";

/// One command's folder there, made on first use.
pub struct Saved {
    top: PathBuf,
    dir: Option<PathBuf>,
}

fn copy_tree(from: &Path, to: &Path) -> io::Result<()> {
    let kind = fs::symlink_metadata(from)?.file_type();
    if kind.is_dir() {
        fs::create_dir(to)?;
        fs::read_dir(from)?
            .try_for_each(|entry| entry.and_then(|entry| copy_tree(&entry.path(), &to.join(entry.file_name()))))
    } else if kind.is_symlink() {
        // All that a link holds is where it leads.
        fs::write(to, fs::read_link(from)?.as_os_str().as_encoded_bytes())
    } else {
        fs::copy(from, to)
            .and_then(|_| fs::File::options().append(true).open(to).map_or(Ok(()), |copy| copy.sync_all()))
    }
}

impl Saved {
    pub fn new(root: &Path) -> Self {
        Self { top: root.join(SAVED_DIR), dir: None }
    }

    /// Keeps a copy of `file` as `name`.
    pub fn copy(&mut self, file: &Path, name: &str) -> Result<()> {
        copy_tree(file, &self.place_for(name)?).map_err(|error| Diagnostic::io("save a copy of", file, error))
    }

    /// Moves a file, link or folder away.
    pub fn take(&mut self, file: &Path, name: &str) -> Result<()> {
        let to = self.place_for(name)?;
        let moved = fs::rename(file, &to).or_else(|error| match error.kind() {
            ErrorKind::CrossesDevices => copy_tree(file, &to).and_then(|()| remove_any(file)),
            _ => Err(error),
        });
        moved.map_err(|error| Diagnostic::io("move aside", file, error))
    }

    /// The folder, if anything was saved.
    pub fn folder(&self) -> Option<String> {
        Some(format!("{SAVED_DIR}/{}", self.dir.as_ref()?.file_name()?.to_string_lossy()))
    }

    fn place_for(&mut self, name: &str) -> Result<PathBuf> {
        let mut attempt = 0;
        let dir = loop {
            if let Some(dir) = &self.dir {
                break dir;
            }
            private_folder(&self.top)?;
            attempt += 1;
            let dir = self.top.join(format!("{}-{attempt}", jiff::Timestamp::now().strftime("%Y-%m-%d-%H%M%S")));
            match fs::create_dir(&dir) {
                Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
                made => self.dir = Some(made.map_err(|error| Diagnostic::io("create", &dir, error)).map(|()| dir)?),
            }
        };
        let place = dir.join(name);
        fs::create_dir_all(place.parent().unwrap_or(dir))
            .map_err(|error| Diagnostic::io("create", &place, error))
            .map(|()| place)
    }
}
