//! File operations that the standard library lacks.

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::Path;

#[cfg(target_os = "linux")]
use rustix::fs::{CWD, RenameFlags, renameat_with};

use crate::diagnostic::{Diagnostic, Result};

/// Swaps two files in one step, and says whether the system could.
#[cfg(target_os = "linux")]
pub(super) fn exchange(one: &Path, other: &Path) -> bool {
    renameat_with(CWD, one, CWD, other, RenameFlags::EXCHANGE).is_ok()
}

/// Other systems cannot swap two files in one step.
#[cfg(not(target_os = "linux"))]
pub(super) fn exchange(_: &Path, _: &Path) -> bool {
    false
}

/// Renames a file or folder, but fails with `AlreadyExists` rather than replace anything.
pub(super) fn rename_new(from: &Path, to: &Path) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    match renameat_with(CWD, from, CWD, to, RenameFlags::NOREPLACE) {
        Ok(()) => return Ok(()),
        Err(rustix::io::Errno::EXIST) => return Err(ErrorKind::AlreadyExists.into()),
        // Not every file system can do that. A real fault shows again below.
        Err(_) => {}
    }
    match fs::hard_link(from, to) {
        Ok(()) => fs::remove_file(from),
        // A folder, or a file system without hard links. One last look is all that can be done.
        Err(_) if fs::symlink_metadata(to).is_ok() => Err(ErrorKind::AlreadyExists.into()),
        Err(_) => fs::rename(from, to),
    }
}

/// Puts `from` in the place of `to` in one step. Only for files that cannot be the user's.
pub(super) fn move_over(from: &Path, to: &Path) -> io::Result<()> {
    // ext4 flushes a file that is renamed over another, which costs several times as much as swapping the two.
    if cfg!(target_os = "linux") && fs::symlink_metadata(to).is_ok_and(|old| old.is_file()) && exchange(from, to) {
        return fs::remove_file(from);
    }
    fs::rename(from, to)
}

/// Writes a file whole or not at all, and never through a link.
pub fn replace_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace_file_by(path, |file| file.write_all(bytes))
}

/// As `replace_file`, for content that `write` streams.
pub(super) fn replace_file_by(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let scratch = path.with_extension(format!("{}.new", std::process::id()));
    let result = write_anew(&scratch, write).and_then(|()| move_over(&scratch, path));
    if result.is_err() {
        let _ = fs::remove_file(&scratch);
    }
    result
}

fn write_anew(path: &Path, write: impl FnOnce(&mut File) -> io::Result<()>) -> io::Result<()> {
    let mut file = match File::create_new(path) {
        Err(error) if error.kind() == ErrorKind::AlreadyExists => {
            fs::remove_file(path)?;
            File::create_new(path)?
        }
        created => created?,
    };
    write(&mut file)
}

/// Removes a file, a link or a whole folder, if there is one.
pub(super) fn remove_any(path: &Path) -> io::Result<()> {
    match fs::symlink_metadata(path) {
        Ok(found) if found.is_dir() => fs::remove_dir_all(path),
        Ok(_) => fs::remove_file(path),
        Err(_) => Ok(()),
    }
}

/// Removes a folder that holds nothing but folders, and fails on anything else.
pub(super) fn remove_hollow(dir: &Path) -> io::Result<()> {
    if fs::symlink_metadata(dir)?.is_dir() {
        for entry in fs::read_dir(dir)? {
            remove_hollow(&entry?.path())?;
        }
        return fs::remove_dir(dir);
    }
    Err(ErrorKind::NotADirectory.into())
}

/// Makes a folder of ours, which git ignores. A link in its place could lead anywhere, and is refused.
pub(super) fn private_folder(dir: &Path) -> Result<()> {
    if fs::symlink_metadata(dir).is_ok_and(|found| !found.is_dir()) {
        let fault = format!("{} is a link or a file, but plainsite needs a folder there", dir.display());
        return Err(Diagnostic::new(fault).help("move it away"));
    }
    let failed = |error| Diagnostic::io("create", dir, error);
    fs::create_dir_all(dir).map_err(failed)?;
    let ignore = dir.join(".gitignore");
    if !fs::read(&ignore).is_ok_and(|rules| rules == b"*\n") {
        replace_file(&ignore, b"*\n").map_err(failed)?;
    }
    Ok(())
}
