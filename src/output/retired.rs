//! The paths that were outputs once. Git can bring a page back without its line in the manifest, so builds watch them.

use std::fs;
use std::io;
use std::path::PathBuf;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::destination::Destination;
use super::git::WorkTree;
use super::sealed::{read_sealed, write_sealed};
use super::workspace::Workspace;
use crate::content::OutputPath;
use crate::digest::{Digest, HashMap};
use crate::source::{Stamp, parent};

/// Beyond these, the oldest are forgotten.
const MOST_PATHS: usize = 10_000;
const MOST_HASHES: usize = 4;
/// Change it with the stored types. Unlike the rest of the cache, this file outlasts an upgrade.
const FORMAT: &str = "retired 1";

/// What is remembered of one path that is no longer an output.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Watch {
    /// What builds here last had at the path; empty if only git knows of it.
    pub hashes: Vec<Digest>,
    /// What the last build found there and left.
    pub left: Option<Stamp>,
}

/// The paths that are no longer outputs, as the workspace keeps them between builds.
#[derive(Default, Serialize, Deserialize)]
pub(super) struct Retired {
    /// From the oldest.
    paths: IndexMap<String, Watch>,
    /// How git stood when its manifests were last read.
    git_index: Option<Stamp>,
    git_tips: Vec<Digest>,
    #[serde(skip)]
    file: PathBuf,
    #[serde(skip)]
    has_changed: bool,
}

/// Whether a build must look at a retired path, though no source or output has changed.
pub fn may_have_strays(destination: &Destination, workspace: &Workspace, is_output: impl Fn(&str) -> bool) -> bool {
    let mut retired = Retired::load(destination, workspace, is_output);
    if !retired.disturbed(destination).is_empty() {
        return true;
    }
    // This only spares the next build from asking git again.
    let _ = retired.save();
    false
}

fn seal(payload: Digest) -> Digest {
    payload.and(FORMAT)
}

impl Retired {
    /// What the workspace remembers, and what git has come to hold since.
    pub fn load(destination: &Destination, workspace: &Workspace, is_output: impl Fn(&str) -> bool) -> Self {
        let file = workspace.path(&format!("retired-{}", destination.key().short()));
        let stored = read_sealed(&file, seal).map(|(stored, _)| stored);
        let mut retired = Self { file, ..stored.unwrap_or_default() };
        if let Some(work_tree) = WorkTree::around(destination) {
            retired.learn_from(&work_tree, is_output);
        }
        retired
    }

    fn learn_from(&mut self, work_tree: &WorkTree, is_output: impl Fn(&str) -> bool) {
        let git_index = work_tree.index_stamp();
        if git_index == self.git_index {
            return;
        }
        let committed = work_tree.committed(&self.git_tips);
        let mut learned = IndexMap::new();
        for (path, _) in committed.manifests.iter().flat_map(|manifest| manifest.entries()) {
            if learned.len() < MOST_PATHS && !is_output(path) && !self.paths.contains_key(path) {
                learned.insert(path, Watch::default());
            }
        }
        // They count as older than all that builds here retired.
        let learned = learned.into_iter().rev().map(|(path, watch)| (path.to_owned(), watch));
        self.paths = learned.chain(std::mem::take(&mut self.paths)).collect();
        self.git_index = git_index;
        self.git_tips = committed.tips;
        self.has_changed = true;
    }

    /// What is remembered of a path, if it is retired.
    pub fn get(&self, path: &str) -> Option<&Watch> {
        self.paths.get(path)
    }

    /// The paths that are not as the last build left them, in path order, each with the stamp of the file there.
    pub fn disturbed(&self, destination: &Destination) -> Vec<(OutputPath, Option<Stamp>)> {
        let mut folders = HashMap::default();
        let mut disturbed = Vec::new();
        for (path, watch) in &self.paths {
            // Pages are mostly removed a folder at a time, so one missing folder answers for all of them.
            let folder = parent(path);
            let has_folder = *folders.entry(folder).or_insert_with(|| destination.metadata(folder).is_some());
            let found = if has_folder { destination.metadata(path) } else { None };
            let stamp = found.filter(fs::Metadata::is_file).map(|file| Stamp::of(&file));
            if stamp != watch.left {
                disturbed.extend(destination.output_path(path).map(|path| (path, stamp)));
            }
        }
        disturbed.sort_by(|a, b| a.0.cmp(&b.0));
        disturbed
    }

    /// Notes what stays at a path, so that it is mentioned only once.
    pub fn leave(&mut self, path: &str, left: Option<Stamp>) {
        if let Some(watch) = self.paths.get_mut(path) {
            watch.left = left;
            self.has_changed = true;
        }
    }

    /// Retires these paths. The oldest are forgotten first when there are too many.
    pub fn add(&mut self, mut newest: IndexMap<String, Watch>) {
        for (path, watch) in &mut newest {
            for hash in self.paths.get(path).into_iter().flat_map(|earlier| &earlier.hashes) {
                if !watch.hashes.contains(hash) {
                    watch.hashes.push(*hash);
                }
            }
            watch.hashes.truncate(MOST_HASHES);
        }
        self.forget(|path| newest.contains_key(path));
        self.has_changed |= !newest.is_empty();
        self.paths.extend(newest);
    }

    /// Stops watching the paths for which `is_forgotten` holds.
    pub fn forget(&mut self, is_forgotten: impl Fn(&str) -> bool) {
        let count = self.paths.len();
        self.paths.retain(|path, _| !is_forgotten(path));
        self.has_changed |= self.paths.len() != count;
    }

    /// Writes the newest paths to the workspace, if anything has changed.
    pub fn save(&mut self) -> io::Result<()> {
        if !self.has_changed {
            return Ok(());
        }
        self.paths.drain(..self.paths.len().saturating_sub(MOST_PATHS));
        write_sealed(&self.file, seal, self)
    }
}
