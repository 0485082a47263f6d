//! Carries reviewed changes out. Each step leaves every file whole and the next build able to finish the job.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::ErrorKind;

use rayon::prelude::*;

use super::changes::{Changes, Output, Steps};
use super::destination::{Destination, OnDisk};
use super::disk::{move_over, remove_any, replace_file};
use super::letter_case::respell;
use super::manifest::{JOURNAL, MANIFEST};
use super::mover::Mover;
use super::saved::Saved;
use super::stage::{Payload, Stage};
use crate::content::{OutputPath, folded};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashSet;
use crate::source::parent;

/// In the destination, when that is on another file system than the workspace.
const NEAR_STAGE: &str = ".plainsite-stage";

/// Brings `changes.pruned` and `changes.warnings` up to date with whatever has changed since the review.
pub fn commit(changes: &mut Changes, stage: &Stage) -> Result<()> {
    let mut saved = Saved::new(&changes.destination.root);
    carry_out(changes, stage, &mut saved).map_err(|fault| match saved.folder() {
        // The warnings that would say so are not shown after a fault.
        Some(folder) => fault.note(format!("files that were in the way are kept in {folder}")),
        None => fault,
    })
}

fn carry_out(changes: &mut Changes, stage: &Stage, saved: &mut Saved) -> Result<()> {
    let destination = changes.destination;
    let near_stage = Stage::at(destination.dir.join(NEAR_STAGE))?;
    let mut stage = stage;
    if !changes.steps.is_empty() || changes.records.is_manifest_stale {
        // Everything that needs room on the disk comes before anything is replaced.
        stage.put(MANIFEST, Payload::Bytes(changes.records.manifest.as_bytes()))?;
        stage.put(JOURNAL, Payload::Bytes(changes.records.journal.as_bytes()))?;
        save_copies(destination, &changes.steps.adopt, &mut Saved::for_adopted(&destination.root))?;
        save_copies(destination, &changes.steps.copy, saved)?;
        stage = move_journal_in(destination, &changes.steps, stage, &near_stage)?;

        let mover = Mover::new(destination, stage, saved);
        make_room(destination, &changes.steps, stage, &mover)?;
        move_in(&changes.steps.write, stage, &mover)?;
        respell(destination, &changes.steps.respell)?;
        let surprises = mover.finish();
        changes.pruned.retain(|path| !surprises.kept.contains(&**path));
        changes.warnings.extend(surprises.warnings.into_values());
        for path in &surprises.kept {
            changes.records.retired.leave(path, destination.present_stamp(path));
        }
    }

    // A path is noted as retired before the manifests let go of it.
    let records = &mut changes.records;
    records.retired.save().map_err(|error| Diagnostic::io("save the cache of", &destination.root, error))?;
    if records.is_manifest_stale {
        move_record_in(destination, stage, MANIFEST)?;
    }
    if let Some(copy) = &records.stale_copy {
        replace_file(copy, records.manifest.as_bytes()).map_err(|error| Diagnostic::io("write", copy, error))?;
    }
    let journal = destination.dir.join(JOURNAL);
    remove_any(&journal).map_err(|error| Diagnostic::io("remove", &journal, error))
}

fn save_copies(destination: &Destination, paths: &[&OutputPath], saved: &mut Saved) -> Result<()> {
    for &path in paths {
        // Anything else has come since the review, and is dealt with when it is found in the way.
        if destination.metadata(path).is_some_and(|found| found.is_file()) {
            saved.copy(&destination.dir.join(&**path), path)?;
        }
    }
    Ok(())
}

fn move_record_in(destination: &Destination, stage: &Stage, name: &str) -> Result<()> {
    let to = destination.dir.join(name);
    move_over(&stage.dir.join(name), &to).map_err(|error| Diagnostic::io("write", &to, error))
}

/// Returns the stage from which files can be renamed into the destination.
fn move_journal_in<'s>(destination: &Destination, steps: &Steps, far: &'s Stage, near: &'s Stage) -> Result<&'s Stage> {
    let dir = &destination.dir;
    fs::create_dir_all(dir).map_err(|error| Diagnostic::io("create", dir, error))?;
    let journal = dir.join(JOURNAL);
    match move_over(&far.dir.join(JOURNAL), &journal) {
        Ok(()) => return Ok(far),
        Err(error) if error.kind() == ErrorKind::CrossesDevices => {}
        Err(error) => return Err(Diagnostic::io("write", &journal, error)),
    }
    let names = steps.write.par_iter().map(|output| &**output.path).chain([MANIFEST, JOURNAL]);
    names.try_for_each(|name| {
        let staged = far.dir.join(name);
        let file = File::open(&staged).map_err(|error| Diagnostic::io("read", &staged, error))?;
        near.put(name, Payload::File(file)).map(drop)
    })?;
    move_record_in(destination, near, JOURNAL)?;
    Ok(near)
}

fn make_room(destination: &Destination, steps: &Steps, stage: &Stage, mover: &Mover) -> Result<()> {
    move_each(&steps.delete, stage, |(path, reviewed)| mover.delete(path, *reviewed))?;
    for name in &steps.move_to_saved {
        mover.move_to_saved(name)?;
    }
    destination.remove_empty_folders(steps.vacate.iter().map(|path| &**path));
    Ok(())
}

fn move_in(outputs: &[&Output], stage: &Stage, mover: &Mover) -> Result<()> {
    let folders: BTreeSet<_> = outputs.iter().flat_map(|output| output.path.folders()).collect();
    let mut moved = HashSet::default();
    let mut moved_folded = HashSet::default();
    // Outer folders sort first, and bring all that is in them.
    for folder in folders {
        // Where letter case is ignored, it may have left the stage under another spelling.
        let went_respelled = || moved_folded.contains(&folded(folder)) && !stage.dir.join(folder).exists();
        let has_left = moved.contains(parent(folder)) || went_respelled();
        let is_moved = if has_left { true } else { mover.write_folder(folder)? };
        if is_moved {
            moved.insert(folder);
            moved_folded.insert(folded(folder));
        }
    }
    let one_by_one: Vec<_> = outputs.iter().filter(|output| !moved.contains(parent(output.path))).collect();
    move_each(&one_by_one, stage, |output| mover.write(output.path, output.replaces.unwrap_or(OnDisk::Nothing)))
}

fn move_each<T: Sync>(items: &[T], stage: &Stage, work: impl Fn(&T) -> Result<()> + Sync) -> Result<()> {
    const MANY_FILES: usize = 256;
    if items.len() < MANY_FILES {
        return items.iter().try_for_each(work);
    }
    stage.expect_many_discards();
    items.par_iter().try_for_each(&work)
}
