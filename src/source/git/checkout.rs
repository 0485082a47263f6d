//! The repository around a site, and what its index can vouch for.

use std::path::Path;
use std::time::Duration;

use git2::{Index, IndexEntry, IndexTime, Repository};

use crate::source::file::SourceFile;
use crate::source::stamp::{Stamp, since_epoch};

pub const FORMAT_HELP: &str =
    "see if `git status` works. plainsite cannot read reftables or SHA-256; a new clone has no reftables";

/// The repository that holds `dir`, and `dir` as a prefix of that repository's paths.
pub fn discover(dir: &Path) -> Result<(Repository, String), git2::Error> {
    let repository = Repository::discover(dir)?;
    let prefix = || -> Option<String> {
        let top = dunce::canonicalize(repository.workdir()?).ok()?;
        let dir = dunce::canonicalize(dir).ok()?;
        dir.strip_prefix(top).ok()?.iter().map(|part| Some(format!("{}/", part.to_str()?))).collect()
    };
    let prefix = prefix().ok_or_else(|| git2::Error::from_str("the site is not in the repository's work tree"))?;
    Ok((repository, prefix))
}

/// The top folder of the repository around `dir`, even if that cannot be opened.
pub fn repository_top(dir: &Path) -> Option<&Path> {
    dir.ancestors().find(|folder| folder.join(".git").exists())
}

/// Those of these paths in `dir` that a clone would lack, although it would have the rest. A folder ends in a slash.
pub fn left_out_of_clones(dir: &Path, mut paths: Vec<String>) -> Option<Vec<String>> {
    paths.first()?;
    let (repository, prefix) = discover(dir).ok()?;
    let index = repository.index().ok()?;
    let is_tracked = |start: &str| index.find_prefix([&prefix, start].concat()).is_ok();
    let is_ignored = |path: &str| repository.is_path_ignored([&prefix, path].concat()).unwrap_or(false);
    let is_rest_tracked = is_tracked("");
    paths.retain(|path| !is_tracked(path) && (is_rest_tracked || (is_ignored(path) && !is_ignored("note.md"))));
    Some(paths)
}

/// Git's index, with the time at which it was written.
pub struct Staged {
    pub index: Index,
    written: Duration,
}

impl Staged {
    /// Opens the index; none if there is none or it cannot be read.
    pub fn read(repository: &Repository) -> Option<Self> {
        let index = repository.index().ok()?;
        let written = since_epoch(index.path()?.metadata().ok()?.modified());
        Some(Self { index, written })
    }

    /// The index's entry for a path, unless that has a merge conflict.
    pub fn entry(&self, path: &str) -> Option<IndexEntry> {
        self.index.get_path(Path::new(path), 0)
    }

    /// Whether git last saw the file just as it is now. Git itself is more trusting: `assume-unchanged`,
    /// `core.trustctime` and the like make it pass over edits.
    pub fn describes(&self, entry: &IndexEntry, file: &SourceFile) -> bool {
        let time = |time: IndexTime| Duration::new(time.seconds().max(0) as u64, time.nanoseconds());
        let changed = time(entry.ctime);
        file.is_stamp_trusted
            && changed < self.written
            && Stamp::from_parts(entry.file_size.into(), changed, time(entry.mtime), entry.ino) == file.stamp
    }
}
