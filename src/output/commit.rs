//! Carries reviewed changes out. Each step leaves every file whole and the next build able to finish the job.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::review::JOURNAL;
use super::workspace::remove_any;
use super::{Changes, Content, MANIFEST, OnDisk, Saved, Stage};
use crate::diagnostic::{Diagnostic, Result};

/// In the destination, when that is on another file system than the workspace.
const NEAR_STAGE: &str = ".plainsite-stage";

/// Puts `from` in the place of `to` in one step.
pub(super) fn move_over(from: &Path, to: &Path) -> io::Result<()> {
    // ext4 flushes a file that is renamed over another, which costs several times as much as swapping the two.
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if fs::symlink_metadata(to).is_ok_and(|old| old.is_file())
            && renameat_with(CWD, from, CWD, to, RenameFlags::EXCHANGE).is_ok()
        {
            return fs::remove_file(from);
        }
    }
    fs::rename(from, to)
}

/// Removes a folder that holds nothing but folders.
fn remove_hollow(dir: &Path) -> io::Result<()> {
    for entry in fs::read_dir(dir)? {
        let entry = entry?;
        if entry.file_type()?.is_dir() {
            remove_hollow(&entry.path())?;
        }
    }
    fs::remove_dir(dir)
}

fn attempt(action: &str, path: &Path, work: impl FnOnce(&Path) -> io::Result<()>) -> Result<()> {
    work(path).map_err(|error| Diagnostic::io(action, path, error))
}

impl Changes<'_> {
    pub fn commit(&self, stage: &Stage) -> Result<()> {
        let (dir, (manifest, [in_destination, in_workspace])) = (&self.destination.dir, &self.manifest);
        let near_stage = Stage::at(dir.join(NEAR_STAGE))?;
        if !(self.writes.is_empty() && self.orphans.is_empty() && self.recased.is_empty() && *in_destination) {
            // Everything that needs room on the disk comes before anything is replaced.
            let mut staged: Vec<_> = self.writes.iter().filter_map(|output| output.pending?.staged.clone()).collect();
            staged.push(stage.put(Content::Bytes(manifest.as_bytes()))?);
            let journal = stage.put(Content::Bytes(self.journal.as_bytes()))?;
            attempt("create", dir, |dir| fs::create_dir_all(dir))?;
            match move_over(&journal, &dir.join(JOURNAL)) {
                Err(error) if error.kind() == ErrorKind::CrossesDevices => {
                    let bring = |far: &PathBuf| {
                        near_stage
                            .put(Content::File(File::open(far).map_err(|error| Diagnostic::io("read", far, error))?))
                    };
                    staged = staged.par_iter().map(bring).collect::<Result<_>>()?;
                    let journal = bring(&journal)?;
                    attempt("write", &dir.join(JOURNAL), |to| move_over(&journal, to))?;
                }
                moved => attempt("write", &dir.join(JOURNAL), |_| moved)?,
            }
            self.make_room()?;
            self.move_in(&staged)?;
            if let Some(staged) = staged.last().filter(|_| !in_destination) {
                attempt("write", &dir.join(MANIFEST), |to| move_over(staged, to))?;
            }
        }
        if !in_workspace {
            attempt("write", &self.record, |record| super::replace_file(record, manifest.as_bytes()))?;
        }
        attempt("remove", &dir.join(JOURNAL), remove_any)
    }

    fn make_room(&self) -> Result<()> {
        let (dir, mut saved) = (&self.destination.dir, Saved::new(&self.destination.root));
        for path in &self.to_copy {
            saved.copy(&dir.join(&***path), path)?;
        }
        self.pruned
            .par_iter()
            .try_for_each(|path| attempt("remove", &dir.join(&**path), |file| fs::remove_file(file)))?;
        for name in self.to_move.iter().filter(|name| self.destination.metadata(name).is_some()) {
            saved.take(&dir.join(name), name)?;
        }
        for (old, new) in &self.recased {
            attempt("rename", &dir.join(&**old), |old| fs::rename(old, dir.join(&***new)))?;
        }
        self.destination.remove_empty(self.orphans.iter().map(|path| &**path));
        Ok(())
    }

    fn move_in(&self, staged: &[PathBuf]) -> Result<()> {
        let dir = &self.destination.dir;
        let folders: BTreeSet<_> = self.writes.iter().filter_map(|output| output.path.folders().next()).collect();
        folders
            .par_iter()
            .try_for_each(|folder| attempt("create", &dir.join(folder), |folder| fs::create_dir_all(folder)))?;
        self.writes.par_iter().zip(staged).try_for_each(|(output, staged)| {
            attempt("write", &dir.join(&**output.path), |to| match output.pending.map(|pending| pending.replaces) {
                Some(OnDisk::File(..)) => move_over(staged, to),
                Some(OnDisk::Other) if to.is_dir() => remove_hollow(to).and_then(|()| fs::rename(staged, to)),
                _ => fs::rename(staged, to),
            })
        })
    }
}

impl super::Destination {
    /// Removes those folders of these files that are empty.
    pub(super) fn remove_empty<'p>(&self, files: impl Iterator<Item = &'p str>) {
        let folders: BTreeSet<_> =
            files.flat_map(|file| file.match_indices('/').map(|(slash, _)| &file[..slash])).collect();
        folders.iter().rev().for_each(|folder| _ = fs::remove_dir(self.dir.join(folder)));
    }
}
