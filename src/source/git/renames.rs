//! What the text of files tells about a commit: which it renamed, and whether a merge edited one.

use std::cell::{Cell, OnceCell};
use std::cmp::Reverse;

use git2::{Blob, Oid, Repository};

use super::trees::Change;
use crate::digest::{HashMap, HashSet};
use crate::limits;
use crate::source::similarity::{Lines, common_ending, sizes_allow};

pub struct Blobs<'a> {
    repository: &'a Repository,
    /// Whether one was needed that the clone does not have.
    pub any_missing: Cell<bool>,
}

impl<'a> Blobs<'a> {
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

pub struct Deleted {
    pub path: String,
    pub blob: Oid,
    size: OnceCell<Option<usize>>,
    lines: OnceCell<Option<Lines>>,
}

/// The files that a commit deleted, any of which it may have renamed.
pub struct Deletions {
    files: Vec<Deleted>,
    by_blob: HashMap<Oid, Vec<usize>>,
}

impl Deletions {
    pub fn among(changes: Vec<Change>) -> Self {
        let mut deletions = Self { files: Vec::new(), by_blob: HashMap::default() };
        for Change { path, old, new } in changes {
            if let (Some(blob), None) = (old, new) {
                deletions.by_blob.entry(blob).or_default().push(deletions.files.len());
                deletions.files.push(Deleted { path, blob, size: OnceCell::new(), lines: OnceCell::new() });
            }
        }
        deletions
    }

    /// The one that an added file is most like.
    pub fn origin_of(&self, blobs: &Blobs, path: &str, blob: Oid) -> Option<&Deleted> {
        if let Some(same) = self.by_blob.get(&blob) {
            return same.iter().map(|&at| &self.files[at]).min_by_key(|old| Reverse(common_ending(&old.path, path)));
        }
        self.files.first()?;
        let added = blobs.read(blob)?;
        let lines = Lines::of(added.content());
        let likeness = |old: &Deleted| {
            old.size.get_or_init(|| blobs.size(old.blob)).filter(|&size| sizes_allow(size, added.size()))?;
            let read = || blobs.read(old.blob).map(|blob| Lines::of(blob.content()));
            lines.likeness(old.lines.get_or_init(read).as_ref()?)
        };
        let alike = self.files.iter().filter_map(|old| Some((likeness(old)?, old)));
        alike.min_by_key(|(likeness, old)| Reverse((*likeness, common_ending(&old.path, path)))).map(|(_, old)| old)
    }
}
