//! A commit that the user named.

use std::path::Path;

use git2::{ErrorCode, Oid};

use super::checkout::{FORMAT_HELP, discover, repository_top};
use crate::diagnostic::{Diagnostic, Result};

/// A commit, with the name that it was asked for by.
pub struct Revision {
    pub commit: Oid,
    /// As it was typed.
    pub name: String,
}

impl Revision {
    /// Looks a branch, tag or commit up in the repository around `root`.
    pub fn find(root: &Path, name: &str) -> Result<Self> {
        let (repository, _) = discover(root).map_err(|error| {
            if repository_top(root).is_some() {
                Diagnostic::new(format!("cannot read the git repository: {}", error.message())).help(FORMAT_HELP)
            } else {
                Diagnostic::new("this site is in no git repository").help("run `git init`, and commit it")
            }
        })?;
        let commit = repository.revparse_single(name).and_then(|object| object.peel_to_commit()).map_err(|error| {
            let help = if repository.head().is_err_and(|error| error.code() == ErrorCode::UnbornBranch) {
                "commit the site first"
            } else if repository.is_shallow() {
                "this clone is shallow: run `git fetch --unshallow`; in GitHub Actions, check out with `fetch-depth: 0`"
            } else {
                "name a branch, a tag or a commit, like main or HEAD~3"
            };
            Diagnostic::new(format!("`{name}` names no commit: {}", error.message())).help(help)
        })?;
        Ok(Self { commit: commit.id(), name: name.to_owned() })
    }
}
