//! What the text of files tells about a commit: which it renamed, and whether a merge edited one.

use std::cell::{Cell, OnceCell};
use std::cmp::Reverse;
use std::collections::BTreeSet;

use git2::{Blob, Oid, Repository};

use super::trees::Change;
use crate::digest::{HashMap, HashSet};
use crate::limits;
use crate::source::similarity::{LineIndex, Lines, common_ending, sizes_like};

/// Reads blobs, and notes when a partial clone lacks one.
pub struct Blobs<'a> {
    repository: &'a Repository,
    /// Whether one was needed that the clone does not have.
    pub any_missing: Cell<bool>,
}

impl<'a> Blobs<'a> {
    /// For a repository of which no blob has been missed yet.
    pub fn new(repository: &'a Repository) -> Self {
        Self { repository, any_missing: Cell::new(false) }
    }

    /// None also for one that is too large to be a post.
    fn size(&self, id: Oid) -> Option<usize> {
        let header = self.repository.odb().and_then(|objects| objects.read_header(id));
        let (size, _) = header.inspect_err(|_| self.any_missing.set(true)).ok()?;
        Some(size).filter(|&size| size <= limits::TEXT_BYTES)
    }

    fn read(&self, id: Oid) -> Option<Blob<'a>> {
        self.size(id)?;
        self.repository.find_blob(id).ok()
    }

    /// Whether a merge's version of a file has a line that no parent has, or lacks one that all have.
    pub fn has_own_edit(&self, merged: Oid, parents: &[Oid]) -> bool {
        fn lines<'b>(blob: &'b Blob) -> HashSet<&'b [u8]> {
            blob.content().split(|&byte| byte == b'\n').collect()
        }
        if parents.contains(&merged) {
            return false;
        }
        let blobs: Option<Vec<_>> = [merged].iter().chain(parents).map(|&id| self.read(id)).collect();
        let versions: Vec<_> = blobs.iter().flatten().map(lines).collect();
        let [merged, parents @ ..] = &versions[..] else { return true };
        let Some(first) = parents.first() else { return true };
        merged.iter().any(|line| !parents.iter().any(|parent| parent.contains(line)))
            || first.iter().any(|line| !merged.contains(line) && parents.iter().all(|parent| parent.contains(line)))
    }
}

/// A file that a commit deleted, with its last content.
pub struct Deleted {
    pub path: String,
    pub blob: Oid,
}

/// The files that a commit deleted, any of which it may have renamed.
pub struct Deletions<'a> {
    blobs: &'a Blobs<'a>,
    files: Vec<Deleted>,
    by_blob: HashMap<Oid, Vec<usize>>,
    /// The files whose origins are sought.
    added: Vec<Oid>,
    texts: OnceCell<LineIndex>,
}

impl<'a> Deletions<'a> {
    /// Picks the deletions out of a commit's changes. `added` are the blobs whose origins will be sought.
    pub fn among(blobs: &'a Blobs<'a>, changes: Vec<Change>, added: Vec<Oid>) -> Self {
        let mut files = Vec::new();
        let mut by_blob = HashMap::<Oid, Vec<usize>>::default();
        for Change { path, old, new } in changes {
            if let (Some(blob), None) = (old, new) {
                by_blob.entry(blob).or_default().push(files.len());
                files.push(Deleted { path, blob });
            }
        }
        Self { blobs, files, by_blob, added, texts: OnceCell::new() }
    }

    /// The deleted file that an added one is most like, if any is alike enough.
    pub fn origin_of(&self, path: &str, blob: Oid) -> Option<&Deleted> {
        if let Some(same) = self.by_blob.get(&blob) {
            return same.iter().map(|&at| &self.files[at]).min_by_key(|old| Reverse(common_ending(&old.path, path)));
        }
        if self.files.is_empty() {
            return None;
        }
        let lines = Lines::of(self.blobs.read(blob)?.content());
        let alike = self.texts.get_or_init(|| self.read_texts()).similar_to(&lines);
        let rank = |&(at, likeness): &(usize, usize)| Reverse((likeness, common_ending(&self.files[at].path, path)));
        alike.into_iter().min_by_key(rank).map(|(at, _)| &self.files[at])
    }

    /// Leaves unread what is too large or too small to be like an added file.
    fn read_texts(&self) -> LineIndex {
        let edited = self.added.iter().filter(|blob| !self.by_blob.contains_key(*blob));
        let sizes: BTreeSet<_> = edited.filter_map(|&blob| self.blobs.size(blob)).collect();
        let may_be_alike = |size: usize| sizes.range(sizes_like(size)).next().is_some();
        let mut index = LineIndex::default();
        for (at, old) in self.files.iter().enumerate() {
            if self.blobs.size(old.blob).is_some_and(may_be_alike)
                && let Some(blob) = self.blobs.read(old.blob)
            {
                index.add(at, Lines::of(blob.content()));
            }
        }
        index
    }
}
