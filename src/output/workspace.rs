//! A folder under `.plainsite/` for one kind of build, held by one process at a time.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use super::disk::{private_folder, remove_any};
use crate::diagnostic::{Diagnostic, Result};

pub const WORKSPACE_DIR: &str = ".plainsite";

/// One kind of build's folder, locked until this is dropped.
pub struct Workspace {
    dir: PathBuf,
    _lock: File,
}

/// Makes the folder if need be, and waits for its lock.
fn lock(dir: &Path, on_wait: impl FnOnce()) -> io::Result<File> {
    if fs::symlink_metadata(dir).is_ok_and(|found| !found.is_dir()) {
        fs::remove_file(dir)?;
    }
    fs::create_dir_all(dir)?;
    let path = dir.join("lock");
    if fs::symlink_metadata(&path).is_ok_and(|found| !found.is_file()) {
        remove_any(&path)?;
    }
    let lock = File::options().write(true).create(true).truncate(false).open(path)?;
    // Any other error means a file system without locks, where building is better than refusing to.
    if let Err(TryLockError::WouldBlock) = lock.try_lock() {
        on_wait();
        lock.lock()?;
    }
    Ok(lock)
}

/// Nothing in a workspace is ever a link, and a half-written file is from a build that was killed.
fn remove_leftovers(dir: &Path) -> io::Result<()> {
    for entry in fs::read_dir(dir)? {
        let entry = entry?;
        if entry.file_type()?.is_symlink() || entry.path().extension().is_some_and(|ending| ending == "new") {
            remove_any(&entry.path())?;
        }
    }
    Ok(())
}

impl Workspace {
    /// Makes the folder and locks it. If another process has it, calls `on_wait` and waits.
    pub fn open(root: &Path, name: &str, on_wait: impl FnOnce()) -> Result<Self> {
        private_folder(&root.join(WORKSPACE_DIR))?;
        let dir = Self::folder(root, name);
        let failed = |error| Diagnostic::io("prepare", &dir, error);
        let lock = lock(&dir, on_wait).map_err(failed)?;
        remove_leftovers(&dir).map_err(failed)?;
        Ok(Self { dir, _lock: lock })
    }

    /// A folder in it for a site within the site. It is under the same lock.
    pub fn inside(&self, folder: &str) -> Result<Self> {
        let dir = self.dir.join(folder);
        let failed = |error| Diagnostic::io("prepare", &dir, error);
        fs::create_dir_all(&dir).and_then(|()| remove_leftovers(&dir)).map_err(failed)?;
        Ok(Self { _lock: self._lock.try_clone().map_err(failed)?, dir })
    }

    /// Removes what is in one of its folders, but for the names that are kept.
    pub fn keep_only(&self, folder: &str, is_kept: impl Fn(&str) -> bool) {
        let entries = fs::read_dir(self.path(folder)).into_iter().flatten().flatten();
        entries.filter(|it| !is_kept(&it.file_name().to_string_lossy())).for_each(|it| _ = remove_any(&it.path()));
    }

    /// Where the workspace of this name is, without making or locking it.
    pub fn folder(root: &Path, name: &str) -> PathBuf {
        root.join(WORKSPACE_DIR).join(name)
    }

    /// The path of a file inside it.
    pub fn path(&self, name: &str) -> PathBuf {
        self.dir.join(name)
    }

    /// Removes every workspace of the site, once no other command is at work in one.
    pub fn remove_all(self) -> Result<()> {
        let top = self.dir.parent().unwrap_or(&self.dir).to_owned();
        let failed = |error| Diagnostic::io("remove", &top, error);
        let mut locks = vec![self._lock];
        for entry in fs::read_dir(&top).map_err(failed)?.flatten() {
            if entry.path() != self.dir && entry.file_type().is_ok_and(|kind| kind.is_dir()) {
                locks.push(lock(&entry.path(), || {}).map_err(failed)?);
            }
        }
        // Windows keeps a folder for as long as a file in it is open.
        if cfg!(windows) {
            locks.clear();
        }
        remove_any(&top).map_err(failed)
    }
}
