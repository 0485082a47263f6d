//! The manifests that git holds. They tell what builds wrote in other clones, on other branches and before the cache.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};

use git2::{AttrCheckFlags, Oid, Repository};

use super::destination::{Destination, with_slashes};
use super::manifest::{MANIFEST, Manifest};
use crate::digest::{Digest, HashSet};
use crate::source::{Stamp, repository_top};

/// However long the history, no more than this is read.
const MOST_TIPS: usize = 64;
const MOST_COMMITS: usize = 500;
const MOST_BYTES: usize = 16 << 20;

/// The work tree that holds a destination.
pub(super) struct WorkTree {
    top: PathBuf,
    /// From the top.
    manifest: PathBuf,
}

/// What was read of the history.
#[derive(Default)]
pub(super) struct Committed {
    /// Roughly from the newest.
    pub manifests: Vec<Manifest>,
    /// The commits that the reading began at.
    pub tips: Vec<Digest>,
}

impl WorkTree {
    /// The work tree that the destination lies in, if there is one and the destination is the user's.
    pub fn around(destination: &Destination) -> Option<Self> {
        if destination.is_private {
            return None;
        }
        let top = repository_top(&destination.dir)?;
        let manifest = with_slashes(&destination.dir.strip_prefix(top).ok()?.join(MANIFEST));
        Some(Self { top: top.to_owned(), manifest: manifest.into() })
    }

    /// The stamp of git's index, which changes whenever git puts files in the work tree. It costs far less than opening
    /// the repository.
    pub fn index_stamp(&self) -> Option<Stamp> {
        let dot_git = self.top.join(".git");
        // In a linked work tree or a submodule, `.git` is a file that names the real folder.
        let git_dir = match fs::read_to_string(&dot_git) {
            Ok(text) => self.top.join(text.strip_prefix("gitdir:")?.trim()),
            Err(_) => dot_git,
        };
        fs::metadata(git_dir.join("index")).ok().map(|index| Stamp::of(&index))
    }

    /// Those of these outputs that git would commit as Git LFS pointers, if the output is committed.
    pub fn bound_for_lfs<'p>(&self, is_beside_sources: bool, outputs: impl Iterator<Item = &'p str>) -> Vec<&'p str> {
        // Looking up attributes is slow, and `git lfs track` writes to this file.
        let uses_lfs =
            fs::read_to_string(self.top.join(".gitattributes")).is_ok_and(|text| text.contains("filter=lfs"));
        let Some(repository) = uses_lfs.then(|| Repository::open(&self.top).ok()).flatten() else { return Vec::new() };
        let is_committed = || repository.index().is_ok_and(|index| index.get_path(&self.manifest, 0).is_some());
        if !is_beside_sources && !is_committed() {
            return Vec::new();
        }
        let is_bound = |output: &&str| {
            let path = PathBuf::from(with_slashes(&self.manifest.with_file_name(output)));
            repository.get_attr(&path, "filter", AttrCheckFlags::FILE_THEN_INDEX) == Ok(Some("lfs"))
                && repository.is_path_ignored(&path) == Ok(false)
        };
        outputs.filter(is_bound).collect()
    }

    /// Reads the manifests in every branch and stash, back to the tips of an earlier reading.
    pub fn committed(&self, earlier_tips: &[Digest]) -> Committed {
        let Ok(repository) = Repository::open(&self.top) else { return Committed::default() };
        let tips = tips(&repository);
        let mut queue = VecDeque::from(tips.clone());
        let mut visited: HashSet<_> = earlier_tips.iter().copied().collect();
        let mut blobs = HashSet::default();
        let mut manifests = Vec::new();
        let mut bytes = 0;
        while let Some(id) = queue.pop_front()
            && visited.len() < MOST_COMMITS
            && bytes < MOST_BYTES
        {
            if !visited.insert(Digest::of(id)) {
                continue;
            }
            // A shallow clone lacks the older commits.
            let Ok(commit) = repository.find_commit(id) else { continue };
            queue.extend(commit.parent_ids());
            if let Some(id) = file_in(&commit, &self.manifest)
                && blobs.insert(id)
                && let Ok(blob) = repository.find_blob(id)
            {
                bytes += blob.size();
                manifests.extend(Manifest::read(blob.content().to_vec()).ok());
            }
        }
        Committed { manifests, tips: tips.into_iter().map(Digest::of).collect() }
    }
}

fn file_in(commit: &git2::Commit, path: &Path) -> Option<Oid> {
    Some(commit.tree().ok()?.get_path(path).ok()?.id())
}

fn tips(repository: &Repository) -> Vec<Oid> {
    let heads = ["HEAD", "MERGE_HEAD", "ORIG_HEAD"].into_iter();
    let mut tips: Vec<_> = heads.filter_map(|name| repository.refname_to_id(name).ok()).collect();
    // Asking for a log that is not there would create it.
    if repository.reference_has_log("refs/stash").unwrap_or(false)
        && let Ok(stashes) = repository.reflog("refs/stash")
    {
        tips.extend(stashes.iter().take(MOST_TIPS / 4).map(|stash| stash.id_new()));
    }
    for pattern in ["refs/heads/*", "refs/remotes/*"] {
        let branches = repository.references_glob(pattern).into_iter().flatten().flatten();
        tips.extend(branches.filter_map(|branch| branch.target()).take(MOST_TIPS));
    }
    tips.truncate(MOST_TIPS);
    tips
}
