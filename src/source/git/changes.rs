//! Asks git what has changed where the stamps are new, as after a clone or a switch of branch.
//!
//! A file is left unread only if the diff from the last build's commit does not name it, the index describes it as it
//! is now, and the last build saw that same blob. The last rule covers what was uncommitted then, and does alone when
//! the commit is gone, as in a shallow clone.

use std::collections::BTreeMap;
use std::path::Path;

use git2::{AttrCheckFlags, AttrValue, Delta, DiffOptions, Oid, Repository};
use serde::{Deserialize, Serialize};

use super::checkout::{Staged, discover};
use crate::digest::Digest;
use crate::source::file::{BlobId, Contents, SourceFile};
use crate::source::lfs;
use crate::source::path::{SourcePath, file_name, is_litter, nfc};

/// Git hashes each touched file more slowly than a build does. Past this many, its diff stops at the index.
const MOST_TOUCHED: usize = 200;

/// A commit's id, in hex.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct CommitId(String);

/// The commit that is checked out around `dir`, if there is one.
pub fn head_of(dir: &Path) -> Option<CommitId> {
    Some(CommitId(Repository::discover(dir).ok()?.refname_to_id("HEAD").ok()?.to_string()))
}

/// A file whose stamp is new, with what the last build knew of it.
pub struct Unsure<'a> {
    pub file: &'a mut SourceFile,
    pub earlier: Option<(BlobId, Contents)>,
}

/// What git reported.
pub struct GitChanges {
    since: CommitId,
    /// None if the repository lacks that commit.
    named: Option<BTreeMap<SourcePath, &'static str>>,
    unsure: usize,
    spared: usize,
}

impl GitChanges {
    /// The report in words, for `--explain`.
    pub fn lines(&self) -> Vec<String> {
        let Self { since: CommitId(since), named, unsure, spared } = self;
        let mut lines = vec![match named.as_ref().map(BTreeMap::len) {
            None => format!("{since:.7}, the commit of the last build, is not in this repository"),
            Some(0) => format!("no source has changed since {since:.7}"),
            Some(1) => format!("1 source has changed since {since:.7}"),
            Some(count) => format!("{count} sources have changed since {since:.7}"),
        }];
        lines.extend(named.iter().flatten().map(|(path, how)| format!("{how} {}", path.shown())));
        lines.push(format!("vouched for {spared} of {unsure} sources with new stamps; the others are read"));
        lines
    }
}

fn note_blob(file: &SourceFile, id: Oid) -> BlobId {
    *file.blob.get_or_init(|| BlobId(Digest::of(id.as_bytes()).and_number(file.size)))
}

/// Sets the blob of each file that the index describes.
pub fn note_blobs(dir: &Path, files: &[SourceFile]) {
    let Ok((repository, prefix)) = discover(dir) else { return };
    let Some(staged) = Staged::read(&repository) else { return };
    for file in files {
        let entry = staged.entry(&[&prefix, file.name_on_disk()].concat());
        if let Some(entry) = entry.filter(|entry| staged.describes(entry, file)) {
            note_blob(file, entry.id);
        }
    }
}

/// Sets each file's blob, and its contents where git vouches for them. There is a report only if git may spare some
/// reading, or one is wanted.
pub fn identify(
    dir: &Path,
    since: Option<&CommitId>,
    files: Vec<Unsure>,
    is_report_wanted: bool,
) -> Option<GitChanges> {
    let (repository, prefix) = discover(dir).ok()?;
    let staged = Staged::read(&repository)?;
    let unsure = files.len();
    let mut touched = 0;
    let mut candidates = Vec::new();
    for Unsure { file, earlier } in files {
        let path = [&prefix, file.name_on_disk()].concat();
        let Some(entry) = staged.entry(&path) else { continue };
        if !staged.describes(&entry, file) {
            touched += 1;
            continue;
        }
        let blob = note_blob(file, entry.id);
        if let Some((_, contents)) = earlier.filter(|(old, _)| *old == blob) {
            candidates.push((file, path, entry.id, contents));
        }
    }
    let since = since.filter(|_| is_report_wanted || !candidates.is_empty())?;
    // Where the index describes every file, a look at the working tree could add only to the report.
    let stops_at_index = touched > MOST_TOUCHED || (touched == 0 && !is_report_wanted);
    let named = diff(&repository, &staged, &prefix, since, stops_at_index).ok();

    let objects = repository.odb().ok()?;
    let filters = Filters::of(&repository);
    let mut spared = 0;
    for (file, path, blob, contents) in candidates {
        let is_named = named.as_ref().is_some_and(|named| named.contains_key(&file.path));
        // After a filter or a change of line ends, an equal blob does not prove that the file is equal.
        let is_whole = || objects.read_header(blob).is_ok_and(|(size, _)| size as u64 == file.size);
        if !is_named && is_whole() && !filters.may_apply(&path, file.size) {
            file.contents = contents.into();
            spared += 1;
        }
    }
    Some(GitChanges { since: since.clone(), named, unsure, spared })
}

fn diff(
    repository: &Repository,
    staged: &Staged,
    prefix: &str,
    since: &CommitId,
    stops_at_index: bool,
) -> Result<BTreeMap<SourcePath, &'static str>, git2::Error> {
    let tree = repository.find_commit(Oid::from_str(&since.0)?)?.tree()?;
    let mut options = DiffOptions::new();
    options.pathspec(prefix).disable_pathspec_match(true).ignore_submodules(true).ignore_filemode(true);
    options.include_untracked(true).recurse_untracked_dirs(true);
    let diff = if stops_at_index {
        repository.diff_tree_to_index(Some(&tree), Some(&staged.index), Some(&mut options))?
    } else {
        repository.diff_tree_to_workdir_with_index(Some(&tree), Some(&mut options))?
    };
    let name = |delta: git2::DiffDelta| {
        let path = str::from_utf8(delta.new_file().path_bytes()?).ok()?.strip_prefix(prefix)?;
        let how = match delta.status() {
            Delta::Added => "added",
            Delta::Deleted => "deleted",
            Delta::Untracked => "untracked",
            _ => "modified",
        };
        (!is_litter(file_name(path))).then(|| (SourcePath::new(&nfc(path)), how))
    };
    Ok(diff.deltas().filter_map(name).collect())
}

/// Finds the files that a filter may have changed without changing their size.
struct Filters<'a> {
    repository: &'a Repository,
    /// Besides that of Git LFS, which many machines have.
    has_drivers: bool,
}

impl<'a> Filters<'a> {
    fn of(repository: &'a Repository) -> Self {
        let find = || -> Result<bool, git2::Error> {
            let mut found = false;
            repository.config()?.entries(Some(r"^filter\."))?.for_each(|entry| {
                found |= !entry.name_bytes().starts_with(b"filter.lfs.");
            })?;
            Ok(found)
        };
        Self { repository, has_drivers: find().unwrap_or(true) }
    }

    /// Looking up an attribute is slow, so it comes last.
    fn may_apply(&self, path: &str, size: u64) -> bool {
        let has_filter = || {
            let value = self.repository.get_attr_bytes(Path::new(path), "filter", AttrCheckFlags::FILE_THEN_INDEX);
            !value.is_ok_and(|value| AttrValue::from_bytes(value) == AttrValue::Unspecified)
        };
        (self.has_drivers || lfs::USUAL_POINTER_SIZES.contains(&size)) && has_filter()
    }
}
