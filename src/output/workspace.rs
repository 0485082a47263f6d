//! A folder under `.plainsite/` for one kind of build, held by one process at a time.

use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Result};

pub const WORKSPACE_DIR: &str = ".plainsite";

pub struct Workspace {
    dir: PathBuf,
    _lock: File,
}

/// Makes a folder of ours, which git ignores. A link in its place could lead anywhere, and is refused.
pub(super) fn private_folder(dir: &Path) -> Result<()> {
    if fs::symlink_metadata(dir).is_ok_and(|found| !found.is_dir()) {
        return Err(Diagnostic::new(format!(
            "{} is a link or a file, but plainsite needs a folder there",
            dir.display()
        ))
        .help("move it away"));
    }
    let ignore = dir.join(".gitignore");
    let ignored =
        || if fs::read(&ignore).is_ok_and(|rules| rules == b"*\n") { Ok(()) } else { replace_file(&ignore, b"*\n") };
    fs::create_dir_all(dir).and_then(|()| ignored()).map_err(|error| Diagnostic::io("create", dir, error))
}

/// Writes a file whole or not at all, and never through a link.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let scratch = path.with_extension(format!("{}.new", std::process::id()));
    let written =
        File::create_new(&scratch).or_else(|_| fs::remove_file(&scratch).and_then(|()| File::create_new(&scratch)));
    let result = written
        .and_then(|mut file| io::Write::write_all(&mut file, bytes))
        .and_then(|()| super::commit::move_over(&scratch, path));
    result.inspect_err(|_| _ = fs::remove_file(&scratch))
}

pub(super) fn remove_any(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

impl Workspace {
    /// Waits for its turn, after calling `on_wait`.
    pub fn open(root: &Path, name: &str, on_wait: impl FnOnce()) -> Result<Self> {
        let top = root.join(WORKSPACE_DIR);
        private_folder(&top)?;
        let dir = top.join(name);
        let open = || {
            if fs::symlink_metadata(&dir).is_ok_and(|found| !found.is_dir()) {
                fs::remove_file(&dir)?;
            }
            fs::create_dir_all(&dir)?;
            let lock = dir.join("lock");
            if fs::symlink_metadata(&lock).is_ok_and(|found| !found.is_file()) {
                remove_any(&lock)?;
            }
            let lock = File::options().write(true).create(true).truncate(false).open(lock)?;
            if let Err(TryLockError::WouldBlock) = lock.try_lock() {
                on_wait();
                lock.lock()?;
            }
            // Nothing here is ever a link, and a half-written file is from a build that was killed.
            for entry in fs::read_dir(&dir)? {
                let entry = entry?;
                if entry.file_type()?.is_symlink() || entry.path().extension().is_some_and(|ending| ending == "new") {
                    remove_any(&entry.path())?;
                }
            }
            Ok(lock)
        };
        open()
            .map(|lock| Self { dir: dir.clone(), _lock: lock })
            .map_err(|error| Diagnostic::io("prepare", &dir, error))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.dir.join(name)
    }

    /// Removes every workspace of the site.
    pub fn remove_all(self) -> Result<()> {
        let top = self.dir.parent().unwrap_or(&self.dir).to_owned();
        drop(self);
        remove_any(&top).map_err(|error| Diagnostic::io("remove", &top, error))
    }
}
