//! Which files the manifests say that builds wrote.

use std::cell::OnceCell;
use std::collections::BTreeMap;
use std::fs::File;
use std::path::PathBuf;

use super::changes::{Output, position};
use super::destination::Destination;
use super::git::WorkTree;
use super::letter_case::{Case, widely_folded};
use super::manifest::{JOURNAL, MANIFEST, Manifest};
use super::workspace::Workspace;
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap, HashSet};
use crate::source::hash_file;

/// The manifests that earlier builds left: in the destination, in the cache, and of a build that was cut short.
pub(super) struct Manifests {
    pub in_destination: Manifest,
    /// The workspace's copy, which knows better when git has put an older manifest back.
    pub copy: Manifest,
    pub copy_file: PathBuf,
    /// From a build that was cut short.
    pub journal: Manifest,
}

fn copy_file(destination: &Destination, workspace: &Workspace) -> PathBuf {
    workspace.path(&format!("manifest-{}", destination.key().short()))
}

/// Stands for the manifest and its copy; none while a build that was cut short has work left.
pub fn manifests_digest(destination: &Destination, workspace: &Workspace) -> Option<Digest> {
    if !destination.metadata(MANIFEST)?.is_file() || destination.metadata(JOURNAL).is_some() {
        return None;
    }
    let digest_of = |path: PathBuf| File::open(path).and_then(hash_file).ok();
    let copy = digest_of(copy_file(destination, workspace)).unwrap_or_default();
    Some(digest_of(destination.dir.join(MANIFEST))?.with(copy))
}

impl Manifests {
    /// Reads all three. A missing one lists nothing.
    pub fn load(destination: &Destination, workspace: &Workspace) -> Result<Self> {
        let copy_file = copy_file(destination, workspace);
        Ok(Self {
            in_destination: Manifest::load(&destination.dir.join(MANIFEST))?,
            copy: Manifest::load(&copy_file).unwrap_or_default(),
            copy_file,
            journal: Manifest::load(&destination.dir.join(JOURNAL))?,
        })
    }

    /// Each path with its hash, from all three. A path may come more than once.
    pub fn entries(&self) -> impl Iterator<Item = (&str, Digest)> {
        let copy = (self.copy != self.in_destination).then(|| self.copy.entries());
        self.in_destination.entries().chain(copy.into_iter().flatten()).chain(self.journal.entries())
    }
}

/// What the manifests say of one output's path.
#[derive(Clone, Copy, Default)]
pub(super) struct Listing {
    pub is_listed: bool,
    /// With the hash that it is to have.
    pub is_current: bool,
    /// In another letter case, which leads to the same file.
    pub is_respelled: bool,
}

/// The manifests' lines, sorted out against the outputs of this build. An output goes by its position.
pub(super) struct Claims<'a> {
    destination: &'a Destination,
    outputs: &'a [Output<'a>],
    pub of_outputs: Vec<Listing>,
    older_hashes: HashSet<(usize, Digest)>,
    /// The listed paths that the site no longer has, with their hashes.
    pub orphans: BTreeMap<OutputPath, Vec<Digest>>,
    by_folded_path: OnceCell<HashMap<Digest, usize>>,
    in_git: OnceCell<HashSet<Digest>>,
}

impl<'a> Claims<'a> {
    /// Matches each line of the manifests with an output, or notes that it has none.
    pub fn new(destination: &'a Destination, case: Case, manifests: &Manifests, outputs: &'a [Output<'a>]) -> Self {
        let mut claims = Self {
            destination,
            outputs,
            of_outputs: vec![Listing::default(); outputs.len()],
            older_hashes: HashSet::default(),
            orphans: BTreeMap::new(),
            by_folded_path: OnceCell::new(),
            in_git: OnceCell::new(),
        };
        let mut orphan_spellings = HashMap::default();
        let mut next = 0;
        for (listed, hash) in manifests.entries() {
            // Both lists are sorted, so most lines need no search.
            let is_next = outputs.get(next).is_some_and(|output| **output.path == *listed);
            if let Some(index) = if is_next { Some(next) } else { position(outputs, listed) } {
                claims.add(index, hash);
                next = index + 1;
                continue;
            }
            let Some(path) = destination.output_path(listed) else { continue };
            if let Some(index) = claims.output_at(&path) {
                claims.add(index, hash);
                claims.of_outputs[index].is_respelled = true;
                continue;
            }
            let path = orphan_spellings.entry(case.key(&path)).or_insert(path);
            let hashes = claims.orphans.entry(path.clone()).or_default();
            if !hashes.contains(&hash) {
                hashes.push(hash);
            }
        }
        claims
    }

    fn add(&mut self, index: usize, hash: Digest) {
        self.of_outputs[index].is_listed = true;
        if hash == self.outputs[index].hashes.loose {
            self.of_outputs[index].is_current = true;
        } else {
            self.older_hashes.insert((index, hash));
        }
    }

    /// The output whose file is at this path too, because letter case is ignored.
    pub fn output_at(&self, path: &str) -> Option<usize> {
        let fold_all = || self.outputs.iter().map(|output| widely_folded(output.path)).zip(0..).collect();
        let index = *self.by_folded_path.get_or_init(fold_all).get(&widely_folded(path))?;
        let stamp = self.destination.present_stamp(path)?;
        (self.destination.present_stamp(self.outputs[index].path) == Some(stamp)).then_some(index)
    }

    /// Whether a manifest has this hash for the output at `index`.
    pub fn lists(&self, index: usize, hash: Digest) -> bool {
        let is_current = self.of_outputs[index].is_current && hash == self.outputs[index].hashes.loose;
        is_current || self.older_hashes.contains(&(index, hash))
    }

    /// Whether a manifest in git has this line. That is slow to find out, so ask it last.
    pub fn git_lists(&self, path: &str, hash: Digest) -> bool {
        let read = || {
            let committed = WorkTree::around(self.destination).map(|tree| tree.committed(&[])).unwrap_or_default();
            let entries = committed.manifests.iter().flat_map(Manifest::entries);
            entries.map(|(path, hash)| hash.and(path)).collect()
        };
        self.in_git.get_or_init(read).contains(&hash.and(path))
    }
}
