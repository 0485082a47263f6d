//! What one build tells the next about the source files, so that it need not read them.

use std::path::Path;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::file::{BlobId, Contents, SourceFile};
use super::git::{self, CommitId, GitChanges, History, Unsure};
use super::stamp::Stamp;
use crate::digest::{Digest, HashMap};
use crate::limits;

/// Reading one file in so many again costs less than saving the memory.
const NEWS_SHARE: usize = 200;

/// The stamps and digests of the last build's source files, in path order.
#[derive(Default, Serialize, Deserialize)]
pub struct Memory {
    files: Vec<Remembered>,
    /// What `HEAD` was.
    commit: Option<CommitId>,
    pub(super) history: Vec<History>,
}

#[derive(Serialize, Deserialize)]
struct Remembered {
    path: Digest,
    stamp: Option<Stamp>,
    blob: Option<BlobId>,
    contents: Contents,
}

impl Memory {
    /// Whether no earlier build left anything.
    pub(super) fn is_empty(&self) -> bool {
        self.files.is_empty() && self.commit.is_none()
    }

    /// Gives each of the `files` in `dir` that is unchanged what is known of it, going by its stamp or else by git.
    pub(super) fn apply_to(&self, files: &mut [SourceFile], dir: &Path, must_ask_git: bool) -> Option<GitChanges> {
        if self.is_empty() {
            return None;
        }
        let known: HashMap<_, _> = self.files.iter().map(|file| (file.path, file)).collect();
        let count = files.len();
        let mut unsure = Vec::new();
        for file in files {
            match known.get(&file.path.digest()).copied() {
                Some(old) if old.stamp == Some(file.stamp) => {
                    file.contents = old.contents.into();
                    file.blob = old.blob.map(OnceLock::from).unwrap_or_default();
                    file.recalled = true;
                }
                old => unsure.push(Unsure { file, earlier: old.and_then(|old| Some((old.blob?, old.contents))) }),
            }
        }
        // For a few small files, hashing is quicker than opening git's index.
        let bytes: u64 = unsure.iter().map(|unsure| unsure.file.size).sum();
        if !must_ask_git && unsure.len() * 2 <= count && bytes < limits::MIB as u64 {
            return None;
        }
        git::identify(dir, self.commit.as_ref(), unsure, must_ask_git)
    }

    /// The memory to save for the next build; none if this one is still good enough.
    pub(super) fn renewed(&self, files: &[&SourceFile], dir: &Path, history: Vec<History>) -> Option<Self> {
        let mut count = 0;
        let mut bytes = 0;
        for learned in files.iter().filter(|file| !file.recalled && file.known_digest().is_some()) {
            count += 1;
            bytes += learned.size;
        }
        let is_news = count * NEWS_SHARE > files.len() || bytes > limits::MIB as u64 || history != self.history;
        let remember = |file: &&SourceFile| {
            let stamp = file.is_stamp_trusted.then_some(file.stamp);
            let blob = file.blob.get().copied();
            Some(Remembered { path: file.path.digest(), stamp, blob, contents: *file.contents.get()? })
        };
        is_news.then(|| Self { files: files.iter().filter_map(remember).collect(), commit: git::head_of(dir), history })
    }
}
