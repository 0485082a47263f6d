//! Carries reviewed changes out. Each step leaves every file whole and the next build able to finish the job.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, ErrorKind};
use std::path::Path;

use rayon::prelude::*;

use super::review::JOURNAL;
use super::workspace::remove_any;
use super::{Changes, Content, MANIFEST, OnDisk, Saved, Stage};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::parent;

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

/// Freeing a file's blocks mostly waits on the disk, so for many files more threads than cores pay off.
fn each_waiting_on_disk<T: Sync>(items: &[T], work: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    let wide = (items.len() >= 256).then(|| rayon::ThreadPoolBuilder::new().num_threads(12).build().ok()).flatten();
    match wide {
        Some(pool) => pool.install(|| items.par_iter().try_for_each(&work)),
        None => items.iter().try_for_each(work),
    }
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
            stage.put(MANIFEST, Content::Bytes(manifest.as_bytes()))?;
            stage.put(JOURNAL, Content::Bytes(self.journal.as_bytes()))?;
            attempt("create", dir, |dir| fs::create_dir_all(dir))?;
            let bring = |stage: &Stage, name: &str| {
                attempt("write", &dir.join(name), |to| move_over(&stage.dir.join(name), to))
            };
            let stage = match move_over(&stage.dir.join(JOURNAL), &dir.join(JOURNAL)) {
                Err(error) if error.kind() == ErrorKind::CrossesDevices => {
                    let names = self.writes.par_iter().map(|output| &**output.path).chain([MANIFEST, JOURNAL]);
                    names.try_for_each(|name| {
                        let far = stage.dir.join(name);
                        near_stage.put(
                            name,
                            Content::File(File::open(&far).map_err(|error| Diagnostic::io("read", &far, error))?),
                        )
                    })?;
                    bring(&near_stage, JOURNAL).map(|()| &near_stage)
                }
                moved => attempt("write", &dir.join(JOURNAL), |_| moved).map(|()| stage),
            }?;
            self.make_room()?;
            self.move_in(stage)?;
            if !in_destination {
                bring(stage, MANIFEST)?;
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
        each_waiting_on_disk(&self.pruned, |path| attempt("remove", &dir.join(&**path), |file| fs::remove_file(file)))?;
        for name in self.to_move.iter().filter(|name| self.destination.metadata(name).is_some()) {
            saved.take(&dir.join(name), name)?;
        }
        for (old, new) in &self.recased {
            attempt("rename", &dir.join(&**old), |old| fs::rename(old, dir.join(&***new)))?;
        }
        self.destination.remove_empty(self.orphans.iter().map(|path| &**path));
        Ok(())
    }

    fn move_in(&self, stage: &Stage) -> Result<()> {
        let dir = &self.destination.dir;
        let folders: BTreeSet<_> = self.writes.iter().flat_map(|output| output.path.folders()).collect();
        let mut moved = BTreeSet::new();
        // Outer folders sort first, and bring all that is in them.
        for folder in folders {
            if moved.contains(parent(folder)) {
                moved.insert(folder);
            } else if self.destination.metadata(folder).is_none() {
                attempt("create", &dir.join(folder), |to| fs::rename(stage.dir.join(folder), to))?;
                moved.insert(folder);
            }
        }
        let one_by_one: Vec<_> = self.writes.iter().filter(|output| !moved.contains(parent(output.path))).collect();
        each_waiting_on_disk(&one_by_one, |output| {
            let staged = stage.dir.join(&**output.path);
            attempt("write", &dir.join(&**output.path), |to| match output.replaces {
                Some(OnDisk::File(..)) => move_over(&staged, to),
                Some(OnDisk::Other) if to.is_dir() => remove_hollow(to).and_then(|()| fs::rename(&staged, to)),
                _ => fs::rename(&staged, to),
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
