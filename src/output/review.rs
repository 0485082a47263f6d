//! Decides what a build may replace and remove, without changing the destination.

use std::cell::OnceCell;
use std::collections::BTreeSet;

use indexmap::IndexMap;

use super::changes::{Bookkeeping, Changes, Output, Steps, position};
use super::claims::{Claims, Manifests};
use super::destination::{Destination, OnDisk};
use super::git::WorkTree;
use super::letter_case::{Case, Respelling, misspelled};
use super::manifest::Manifest;
use super::owner::{SiteMark, is_another_sites};
use super::retired::{Retired, Watch};
use super::saved::Adopted;
use super::warnings;
use super::workspace::Workspace;
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::{Digest, HashMap, HashSet};
use crate::source::{file_name, folders_above, is_litter, nfc, parent};

/// Plans the changes that make the destination hold `outputs`, which are in path order. With `force`, a file of the
/// user's that is in the way is saved and is no fault.
pub fn review<'a>(
    destination: &'a Destination,
    workspace: &Workspace,
    site: SiteMark,
    outputs: &'a [Output<'a>],
    force: bool,
) -> Result<Changes<'a>, Faults> {
    refuse_sources(destination, outputs)?;
    let mut old = Manifests::load(destination, workspace)?;
    let mut warnings = Vec::new();
    if is_another_sites(destination, &old, site, outputs) {
        if !force {
            return Err(warnings::another_sites_folder(&destination.dir).into());
        }
        // Its files then count as the user's, and none is pruned.
        old.in_destination = Manifest::default();
        old.journal = Manifest::default();
        warnings.push(warnings::taken_over(&destination.dir));
    }
    let case = Case::of(destination);
    let mut review = Review {
        destination,
        outputs,
        force,
        case,
        claims: Claims::new(destination, case, &old, outputs),
        retired: Retired::load(destination, workspace, |path| position(outputs, path).is_some()),
        adopted: OnceCell::new(),
        folders: HashMap::default(),
        steps: Steps::default(),
        pruned: Vec::new(),
        pruned_keys: HashSet::default(),
        warnings,
        faults: Vec::new(),
    };
    review.strays()?;
    review.orphans()?;
    review.outputs();
    review.spellings();
    review.lfs();

    let Review { steps, mut retired, mut pruned, warnings, faults, .. } = review;
    Faults::check(faults)?;
    pruned.sort();
    retired.forget(|path| position(outputs, path).is_some());
    let records = records(old, site, outputs, &steps, retired);
    Ok(Changes { pruned, warnings, destination, steps, records })
}

/// Even an output with the right bytes: the source would be taken for it, and one day pruned.
fn refuse_sources(destination: &Destination, outputs: &[Output]) -> Result<(), Faults> {
    let fault = |output: &Output| {
        Diagnostic::new(format!("the output {} would go into _src, or into what a link there leads to", output.path))
            .help("change its route or the destination, or move the linked files into _src")
    };
    Faults::check(outputs.iter().filter(|output| destination.is_source(output.path)).map(fault).collect())
}

fn records(old: Manifests, site: SiteMark, outputs: &[Output], steps: &Steps, retired: Retired) -> Bookkeeping {
    let manifest = Manifest::of(site.digest, outputs.iter().map(|output| (&**output.path, output.hashes.loose)));
    // The new journal replaces the old, whose lines may be in no manifest yet.
    let written = steps.write.iter().map(|output| (&**output.path, output.hashes.loose));
    let unlisted: BTreeSet<_> = written.chain(old.journal.entries()).collect();
    Bookkeeping {
        journal: Manifest::of(site.digest, unlisted.into_iter()),
        is_manifest_stale: old.in_destination != manifest,
        stale_copy: (old.copy != manifest).then_some(old.copy_file),
        manifest,
        retired,
    }
}

/// What stands where a folder is needed.
#[derive(Clone, Copy, PartialEq)]
enum FolderState {
    Missing,
    Present,
    /// A file or a link.
    Blocked,
}

struct Review<'a> {
    destination: &'a Destination,
    outputs: &'a [Output<'a>],
    force: bool,
    case: Case,
    claims: Claims<'a>,
    retired: Retired,
    adopted: OnceCell<Adopted>,
    folders: HashMap<Digest, FolderState>,
    steps: Steps<'a>,
    pruned: Vec<OutputPath>,
    pruned_keys: HashSet<Digest>,
    warnings: Vec<Diagnostic>,
    faults: Vec<Diagnostic>,
}

impl<'a> Review<'a> {
    /// Files at retired paths that no manifest lists.
    fn strays(&mut self) -> Result<()> {
        let orphans: HashSet<_> = self.claims.orphans.keys().map(|path| self.case.key(path)).collect();
        let mut live = HashSet::default();
        let mut returned = Vec::new();
        for (path, stamp) in self.retired.disturbed(self.destination) {
            if position(self.outputs, &path).is_some() || orphans.contains(&self.case.key(&path)) {
                continue;
            }
            if self.claims.output_at(&path).is_some() {
                live.insert(path.digest());
                continue;
            }
            let must_go = match self.look_at(&path)? {
                OnDisk::File(found, _) => !self.is_pruned(&path) && self.must_stray_go(&path, found.loose),
                OnDisk::Nothing | OnDisk::Other => false,
            };
            self.retired.leave(&path, if must_go { None } else { stamp });
            if must_go {
                // The user may have put it there, so it is saved rather than deleted.
                self.steps.move_to_saved.insert(path.to_string());
                self.steps.vacate.push(path.clone());
                self.note_pruned(&path);
                returned.push(path);
            }
        }
        self.retired.forget(|path| live.contains(&Digest::of(path)));
        self.warnings.extend(warnings::returned(&returned));
        Ok(())
    }

    /// Warns of one that stays although it may be a page of ours.
    fn must_stray_go(&mut self, path: &str, hash: Digest) -> bool {
        let Some(watch) = self.retired.get(path) else { return false };
        let was_listed = self.was_ever_listed(path, hash);
        // Git alone cannot tell a page that came back from a file that the user took over long ago.
        let was_retired_here = !watch.hashes.is_empty();
        if was_listed && was_retired_here && !self.was_adopted(path, hash) {
            return true;
        }
        if was_listed || (was_retired_here && watch.left.is_none()) {
            self.warnings.push(warnings::returned_and_kept(path));
        }
        false
    }

    /// Files that a manifest lists and the site no longer has.
    fn orphans(&mut self) -> Result<()> {
        let mut newly_retired = IndexMap::new();
        let mut once_the_users = Vec::new();
        for (path, hashes) in self.claims.orphans.clone() {
            let mut left = None;
            match self.look_at(&path)? {
                on_disk @ OnDisk::File(found, _)
                    if self.destination.is_private
                        || hashes.contains(&found.loose)
                        || self.was_built(&path, found.loose) =>
                {
                    if self.was_adopted(&path, found.loose) {
                        once_the_users.push(path.clone());
                    }
                    self.note_pruned(&path);
                    self.steps.delete.push((path.clone(), on_disk));
                }
                OnDisk::File(..) => {
                    left = self.destination.present_stamp(&path);
                    self.warnings.push(warnings::edited_and_kept(&path));
                }
                OnDisk::Nothing | OnDisk::Other => {}
            }
            newly_retired.insert(path.to_string(), Watch { hashes, left });
            if self.blocked_at(&path).is_none() {
                self.steps.vacate.push(path);
            }
        }
        self.warnings.extend(warnings::adopted_and_pruned(&once_the_users));
        if !self.destination.is_private {
            self.retired.add(newly_retired);
        }
        Ok(())
    }

    fn outputs(&mut self) {
        for (index, output) in self.outputs.iter().enumerate() {
            let Some(replaces) = output.replaces else {
                self.judge_file(index, output.hashes.loose);
                continue;
            };
            self.steps.write.push(output);
            match (self.blocked_at(output.path), replaces) {
                (Some(folder), _) if self.is_pruned(folder) => {}
                (Some(folder), _) => self.clear_away(folder),
                (None, OnDisk::Nothing) => {}
                (None, OnDisk::Other) if self.holds_only(output.path, |file| self.is_pruned(file)) => {}
                (None, OnDisk::Other) => self.clear_away(output.path),
                (None, OnDisk::File(found, _)) => self.judge_file(index, found.loose),
            }
        }
        self.warnings.extend(warnings::adopted(&self.steps.adopt));
    }

    /// Sees to it that the file at an output's path is saved, unless a build wrote it.
    fn judge_file(&mut self, index: usize, found: Digest) {
        let Output { path, hashes, .. } = self.outputs[index];
        if self.destination.is_private || self.claims.lists(index, found) || self.was_built(path, found) {
            return;
        }
        if found == hashes.loose {
            // The manifest is the same whoever made the file, so now is the only time to tell that it is the user's.
            self.steps.adopt.push(path);
            return;
        }
        self.steps.copy.push(path);
        if self.claims.of_outputs[index].is_listed {
            self.warnings.push(warnings::edited_and_restored(path));
        } else {
            self.trespass(path);
        }
    }

    /// Files and folders whose names differ from the outputs' only in letter case.
    fn spellings(&mut self) {
        if self.case == Case::Heeded {
            return;
        }
        let claimed = self.outputs.iter().zip(&self.claims.of_outputs);
        let doubtful = claimed.filter(|(output, claim)| {
            claim.is_respelled || (!claim.is_listed && output.replaces != Some(OnDisk::Nothing))
        });
        let all = self.outputs.iter().map(|output| output.path);
        let written_folders: HashSet<_> = self.steps.write.iter().flat_map(|output| output.path.folders()).collect();
        for respelling in misspelled(self.destination, all, doubtful.map(|(output, _)| output.path)) {
            let Respelling { present, wanted } = &respelling;
            if self.blocked_at(wanted).is_some() || self.is_pruned(wanted) || self.steps.move_to_saved.contains(wanted)
            {
                continue;
            }
            if position(self.outputs, wanted).is_some() || self.is_built_folder(present) {
                self.steps.respell.push(respelling);
            } else if written_folders.contains(&**wanted) {
                self.warnings.push(warnings::folder_keeps_its_case(present, wanted));
            }
        }
    }

    fn lfs(&mut self) {
        let Some(work_tree) = WorkTree::around(self.destination) else { return };
        let written = self.steps.write.iter().map(|output| &**output.path);
        let bound = work_tree.bound_for_lfs(self.destination.dir == self.destination.root, written);
        self.warnings.extend(warnings::bound_for_lfs(&bound));
    }

    /// Whether builds gave a folder its present name, or nothing in it is the user's.
    fn is_built_folder(&self, folder: &str) -> bool {
        let is_inside = |path: &OutputPath| path.folders().any(|other| self.case.key(other) == self.case.key(folder));
        let claimed = self.outputs.iter().zip(&self.claims.of_outputs);
        let respelled = claimed.filter(|(_, claim)| claim.is_respelled).map(|(output, _)| output.path);
        let has_old_name = |path: &&OutputPath| path.folders().any(|other| file_name(other) == file_name(folder));
        let mut left_behind = self.claims.orphans.keys().filter(has_old_name).chain(respelled);
        let is_ours = |file: &str| is_litter(file_name(file)) || self.claims.output_at(file).is_some();
        left_behind.any(is_inside) || self.holds_only(folder, is_ours)
    }

    /// Whether a build wrote these bytes at this path, though the present manifests may not say so.
    fn was_built(&self, path: &str, hash: Digest) -> bool {
        self.was_ever_listed(path, hash) && !self.was_adopted(path, hash)
    }

    fn was_ever_listed(&self, path: &str, hash: Digest) -> bool {
        self.retired.get(path).is_some_and(|watch| watch.hashes.contains(&hash)) || self.claims.git_lists(path, hash)
    }

    fn was_adopted(&self, path: &str, hash: Digest) -> bool {
        let adopted = self.adopted.get_or_init(|| Adopted::find(&self.destination.root));
        !self.destination.is_private && adopted.has(path, hash)
    }

    /// What is behind a link is not in the destination.
    fn look_at(&mut self, path: &OutputPath) -> Result<OnDisk> {
        if self.blocked_at(path).is_some() { Ok(OnDisk::Nothing) } else { self.destination.inspect(path) }
    }

    /// The first of a path's folders that is a file or a link.
    fn blocked_at<'p>(&mut self, path: &'p str) -> Option<&'p str> {
        // A folder is noted only once all those around it were found present.
        if self.folders.get(&Digest::of(parent(path))) == Some(&FolderState::Present) {
            return None;
        }
        for folder in folders_above(path) {
            let look = || match self.destination.metadata(folder) {
                None => FolderState::Missing,
                Some(found) if found.is_dir() => FolderState::Present,
                Some(_) => FolderState::Blocked,
            };
            match self.folders.entry(Digest::of(folder)).or_insert_with(look) {
                FolderState::Missing => return None,
                FolderState::Present => {}
                FolderState::Blocked => return Some(folder),
            }
        }
        None
    }

    /// Whether a path is a folder, and every file in it passes the test.
    fn holds_only(&self, folder: &str, test: impl Fn(&str) -> bool) -> bool {
        if !self.destination.metadata(folder).is_some_and(|found| found.is_dir()) {
            return false;
        }
        let files = self.destination.files_under(&format!("{folder}/"), &|inner| file_name(inner) != ".git");
        files.is_ok_and(|files| files.iter().all(|file| test(&nfc(file))))
    }

    fn note_pruned(&mut self, path: &OutputPath) {
        self.pruned_keys.insert(self.case.key(path));
        self.pruned.push(path.clone());
    }

    fn is_pruned(&self, path: &str) -> bool {
        self.pruned_keys.contains(&self.case.key(path))
    }

    fn clear_away(&mut self, name: &str) {
        if self.steps.move_to_saved.insert(name.to_owned()) {
            self.trespass(name);
        }
    }

    /// Something that no build wrote stands where an output must go.
    fn trespass(&mut self, name: &str) {
        if self.force {
            self.warnings.push(warnings::replaced_by_force(name));
        } else {
            self.faults.push(warnings::not_owned(name));
        }
    }
}
