//! Which files the repository around a site has, whether or not they are sources.

use std::path::{Path, PathBuf};

use git2::{Oid, Repository};
use parking_lot::Mutex;

use super::checkout::{FORMAT_HELP, discover, repository_top};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::path::join;

/// The repository around a site.
pub struct Surroundings {
    repository: Mutex<Repository>,
    pub top: PathBuf,
    /// The site's folder, as a prefix.
    site: String,
    /// The paths in the index, in order. Looking there is far quicker than asking whether a file is ignored.
    tracked: Vec<Vec<u8>>,
}

impl Surroundings {
    /// None if the site is in no repository.
    pub fn of(root: &Path) -> Result<Option<Self>> {
        let Some(top) = repository_top(root) else { return Ok(None) };
        let open = || {
            let (repository, site) = discover(root)?;
            let mut tracked: Vec<_> = repository.index()?.iter().map(|entry| entry.path).collect();
            tracked.sort_unstable();
            Ok(Self { repository: repository.into(), top: top.to_owned(), site, tracked })
        };
        open().map(Some).map_err(|error: git2::Error| {
            Diagnostic::new(format!("cannot read the git repository: {}", error.message())).help(FORMAT_HELP)
        })
    }

    /// Whether git ignores a file or a folder below the top. One that it tracks is not ignored.
    pub fn ignores(&self, real: &Path, is_folder: bool) -> bool {
        let Ok(inside) = real.strip_prefix(&self.top) else { return true };
        let path = Vec::from_iter(inside.iter().map(|name| name.to_string_lossy())).join("/");
        let sought = if is_folder { path + "/" } else { path };
        let next = self.tracked.get(self.tracked.partition_point(|known| **known < *sought.as_bytes()));
        let is_tracked =
            next.is_some_and(|it| *it == sought.as_bytes() || (is_folder && it.starts_with(sought.as_bytes())));
        !is_tracked && self.repository.lock().is_path_ignored(sought).unwrap_or(true)
    }

    /// The path from the top of what is at a place, if the repository has that: in a commit, or else now.
    pub fn path_of(&self, place: &str, commit: Option<Oid>) -> Option<String> {
        let path = join(&self.site, place).filter(|path| !path.split('/').any(|it| it.eq_ignore_ascii_case(".git")))?;
        let is_there = match commit {
            _ if path.is_empty() => true,
            Some(commit) => {
                self.repository.lock().find_commit(commit).ok()?.tree().ok()?.get_path(path.as_ref()).is_ok()
            }
            None => !self.ignores(&self.top.join(&path), self.top.join(&path).symlink_metadata().ok()?.is_dir()),
        };
        is_there.then_some(path)
    }
}
