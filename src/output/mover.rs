//! Puts single files in and takes them out, while other programs may be writing to the destination too.
//!
//! No file is overwritten or deleted where it stands. It is first renamed into the stage, where nothing else
//! looks for it, and is deleted there if it is still the file that the review saw.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use parking_lot::Mutex;

use super::destination::{Destination, OnDisk};
use super::disk::{exchange, remove_hollow, rename_new};
use super::hashes::Hashes;
use super::saved::Saved;
use super::stage::Stage;
use super::warnings;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::source::Stamp;

/// How often a path is cleared before the build gives up on it.
const ATTEMPTS: usize = 8;

/// Moves files between the stage, the destination and the saved files.
pub(super) struct Mover<'a> {
    destination: &'a Destination,
    stage: &'a Stage,
    saved: Mutex<&'a mut Saved>,
    surprises: Mutex<Surprises>,
}

/// The files that turned out to have changed since the review.
#[derive(Default)]
pub(super) struct Surprises {
    /// By path, so that their order does not depend on the threads.
    pub warnings: BTreeMap<String, Diagnostic>,
    /// The files that were to be pruned, and are still there.
    pub kept: BTreeSet<String>,
}

/// A last look at a path before its file is moved.
enum Look {
    Gone,
    Changed,
    Expected(Expected),
}

/// How to know a file again once it has been moved.
struct Expected {
    hashes: Hashes,
    /// If its stamp vouched for it.
    metadata: Option<Metadata>,
}

fn holds(file: &Path, hashes: Hashes) -> bool {
    Hashes::of_file(file).is_ok_and(|found| found == hashes)
}

fn look(file: &Path, reviewed: OnDisk) -> Look {
    let Ok(metadata) = fs::symlink_metadata(file) else { return Look::Gone };
    match reviewed {
        OnDisk::File(hashes, stamp) if metadata.is_file() => match stamp {
            Some(stamp) if stamp == Stamp::of(&metadata) => {
                Look::Expected(Expected { hashes, metadata: Some(metadata) })
            }
            Some(_) if !holds(file, hashes) => Look::Changed,
            _ => Look::Expected(Expected { hashes, metadata: None }),
        },
        _ => Look::Changed,
    }
}

/// All of a stamp but the change time, which the rename itself moves.
fn is_same_file(before: &Metadata, after: &Metadata) -> bool {
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::ino(before) != std::os::unix::fs::MetadataExt::ino(after) {
        return false;
    }
    before.len() == after.len() && before.modified().ok() == after.modified().ok()
}

impl Expected {
    fn is_at(&self, file: &Path) -> bool {
        let Ok(after) = fs::symlink_metadata(file) else { return false };
        let is_vouched_for = self.metadata.as_ref().is_some_and(|before| is_same_file(before, &after));
        after.is_file() && (is_vouched_for || holds(file, self.hashes))
    }
}

impl<'a> Mover<'a> {
    /// A mover that puts whatever of the user's is in the way into `saved`.
    pub fn new(destination: &'a Destination, stage: &'a Stage, saved: &'a mut Saved) -> Self {
        Self { destination, stage, saved: Mutex::new(saved), surprises: Mutex::default() }
    }

    /// Ends the moves, and returns the files that had changed since the review.
    pub fn finish(self) -> Surprises {
        self.surprises.into_inner()
    }

    /// Moves whatever is at a path to the saved files, as the review decided.
    pub fn move_to_saved(&self, path: &str) -> Result<()> {
        if self.destination.metadata(path).is_none() {
            return Ok(());
        }
        self.saved.lock().take(&self.destination.dir.join(path), path)
    }

    /// Deletes a file, unless it has changed since the review.
    pub fn delete(&self, path: &str, reviewed: OnDisk) -> Result<()> {
        let file = self.destination.dir.join(path);
        let failed = |error| Diagnostic::io("remove", &file, error);
        let expected = match look(&file, reviewed) {
            Look::Gone => return Ok(()),
            Look::Changed => {
                self.note_kept(path);
                return Ok(());
            }
            Look::Expected(expected) => expected,
        };
        let old = self.place_for_old(path);
        match fs::rename(&file, &old) {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::NotFound && !file.exists() => return Ok(()),
            Err(error) if error.kind() == ErrorKind::CrossesDevices => return self.delete_in_place(path, &expected),
            Err(error) => return Err(failed(error)),
        }
        if expected.is_at(&old) {
            self.stage.discard(&old).map_err(failed)
        } else if rename_new(&old, &file).is_ok() {
            self.note_kept(path);
            Ok(())
        } else {
            self.rescue(&old, path)
        }
    }

    /// In a folder that is mounted from elsewhere, a file can only be checked where it stands.
    fn delete_in_place(&self, path: &str, expected: &Expected) -> Result<()> {
        let file = self.destination.dir.join(path);
        if !expected.is_at(&file) {
            self.note_kept(path);
            return Ok(());
        }
        fs::remove_file(&file).map_err(|error| Diagnostic::io("remove", &file, error))
    }

    /// Moves a staged file in.
    pub fn write(&self, path: &str, reviewed: OnDisk) -> Result<()> {
        let staged = self.stage.dir.join(path);
        let file = self.destination.dir.join(path);
        match reviewed {
            OnDisk::Nothing => {}
            // If the folder turns out to hold files, it is saved below.
            OnDisk::Other => _ = remove_hollow(&file),
            OnDisk::File(..) if self.destination.is_private => {
                let moved =
                    if exchange(&staged, &file) { self.stage.discard(&staged) } else { fs::rename(&staged, &file) };
                return moved.map_err(|error| Diagnostic::io("write", &file, error));
            }
            OnDisk::File(..) => {
                if let Look::Expected(expected) = look(&file, reviewed) {
                    return self.replace(path, &staged, &file, &expected);
                }
            }
        }
        self.create(path, &staged, &file)
    }

    /// Moves a staged folder in with all that it holds, and says so, unless the destination has that folder.
    pub fn write_folder(&self, path: &str) -> Result<bool> {
        let folder = self.destination.dir.join(path);
        for _ in 0..ATTEMPTS {
            match self.destination.metadata(path) {
                Some(found) if found.is_dir() => return Ok(false),
                Some(_) => self.rescue(&folder, path)?,
                None => match rename_new(&self.stage.dir.join(path), &folder) {
                    Ok(()) => return Ok(true),
                    Err(_) if self.destination.metadata(path).is_some() => {}
                    Err(error) => return Err(Diagnostic::io("create", &folder, error)),
                },
            }
        }
        Err(contested(&folder))
    }

    fn create(&self, path: &str, staged: &Path, file: &Path) -> Result<()> {
        for _ in 0..ATTEMPTS {
            match rename_new(staged, file) {
                Ok(()) => return Ok(()),
                Err(error) if error.kind() == ErrorKind::AlreadyExists => self.rescue(file, path)?,
                Err(error) => return Err(Diagnostic::io("write", file, error)),
            }
        }
        Err(contested(file))
    }

    fn replace(&self, path: &str, staged: &Path, file: &Path, expected: &Expected) -> Result<()> {
        if exchange(staged, file) {
            // On a fault the old file goes back, since the stage is about to be emptied.
            return self.dispose_of(staged, path, expected).inspect_err(|_| _ = exchange(staged, file));
        }
        // The path is empty for an instant, but a rename over it could destroy a file that was saved just now.
        let old = self.place_for_old(path);
        match fs::rename(file, &old) {
            Ok(()) => {}
            Err(error) if error.kind() == ErrorKind::NotFound => return self.create(path, staged, file),
            Err(error) => return Err(Diagnostic::io("write", file, error)),
        }
        let replaced = self.dispose_of(&old, path, expected).and_then(|()| self.create(path, staged, file));
        replaced.inspect_err(|_| _ = rename_new(&old, file))
    }

    fn dispose_of(&self, old: &Path, path: &str, expected: &Expected) -> Result<()> {
        if expected.is_at(old) {
            self.stage.discard(old).map_err(|error| Diagnostic::io("remove", old, error))
        } else {
            self.rescue(old, path)
        }
    }

    /// No output can have such a name.
    fn place_for_old(&self, path: &str) -> PathBuf {
        self.stage.dir.join(format!(".plainsite-old-{}", String::from_utf8_lossy(&Digest::of(path).hex())))
    }

    /// Saves something that the review did not see.
    fn rescue(&self, found: &Path, path: &str) -> Result<()> {
        let taken = self.saved.lock().take(found, path);
        // It may have been a temporary file, or an editor may be halfway through saving it.
        if taken.is_err() && fs::symlink_metadata(found).is_err() {
            return Ok(());
        }
        taken?;
        self.surprises.lock().warnings.insert(path.to_owned(), warnings::changed_during_build(path));
        Ok(())
    }

    fn note_kept(&self, path: &str) {
        let mut surprises = self.surprises.lock();
        surprises.kept.insert(path.to_owned());
        surprises.warnings.insert(path.to_owned(), warnings::edited_and_kept(path));
    }
}

fn contested(path: &Path) -> Diagnostic {
    Diagnostic::new(format!("another program keeps writing {}", path.display())).help("stop it, and build again")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::OutputPath;
    use crate::output::stage::Payload;

    /// Runs `work` with `page` reviewed and its successor staged; returns the page and its saved copy.
    fn after(work: impl FnOnce(&Mover, &Path, OnDisk)) -> [Option<String>; 2] {
        let root = tempfile::tempdir().unwrap();
        let mut destination = Destination::private(root.path(), root.path().to_owned());
        destination.is_private = false;
        let page = root.path().join("page");
        fs::write(&page, "old").unwrap();
        std::thread::sleep(std::time::Duration::from_millis(30));
        let reviewed = destination.inspect(&OutputPath::parse("page").unwrap()).unwrap();
        let stage = Stage::at(root.path().join("stage")).unwrap();
        stage.put("page", Payload::Bytes(b"new")).unwrap();
        let mut saved = Saved::new(root.path());
        work(&Mover::new(&destination, &stage, &mut saved), &page, reviewed);
        let copy = saved.folder().map(|folder| root.path().join(folder).join("page"));
        [Some(page), copy].map(|file| fs::read_to_string(file?).ok())
    }

    #[test]
    fn an_edit_after_the_last_look_is_saved() {
        let found = after(|mover, page, reviewed| {
            let Look::Expected(expected) = look(page, reviewed) else { panic!("the page is as reviewed") };
            fs::write(page, "own").unwrap();
            mover.replace("page", &mover.stage.dir.join("page"), page, &expected).unwrap();
        });
        assert_eq!(found, [Some("new".into()), Some("own".into())]);
    }

    #[test]
    fn an_edit_after_the_review_is_not_pruned() {
        for has_stamp in [true, false] {
            let found = after(|mover, page, reviewed| {
                let OnDisk::File(hashes, stamp) = reviewed else { panic!("the page is a file") };
                fs::write(page, "own").unwrap();
                mover.delete("page", OnDisk::File(hashes, stamp.filter(|_| has_stamp))).unwrap();
                assert!(mover.surprises.lock().kept.contains("page"));
            });
            assert_eq!(found, [Some("own".into()), None]);
        }
    }
}
