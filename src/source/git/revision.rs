//! A commit that the user named.

use std::path::Path;

use git2::{Commit, ErrorCode, Oid, Repository};

use super::checkout::{FORMAT_HELP, discover, repository_top};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, HashSet};

/// A commit, with the name that it was asked for by.
#[derive(Clone)]
pub struct Revision {
    pub commit: Oid,
    /// Stands for all its files.
    pub tree: Digest,
    /// As it was typed.
    pub name: String,
}

fn open(root: &Path) -> Result<Repository> {
    let (repository, _) = discover(root).map_err(|error| {
        if repository_top(root).is_some() {
            Diagnostic::new(format!("cannot read the git repository: {}", error.message())).help(FORMAT_HELP)
        } else {
            Diagnostic::new("this site is in no git repository").help("run `git init`, and commit it")
        }
    })?;
    Ok(repository)
}

impl Revision {
    /// Looks a branch, tag or commit up in the repository around `root`.
    pub fn find(root: &Path, name: &str) -> Result<Self> {
        let repository = open(root)?;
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
        Ok(Self::of(&commit, name))
    }

    /// The tags and branches whose names are wanted. A branch may be only on a remote, as in a new clone.
    pub fn named(root: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<Self>> {
        let repository = open(root)?;
        let (mut found, mut names) = (Vec::new(), HashSet::default());
        for start in ["refs/tags/", "refs/heads/", "refs/remotes/origin/"] {
            for reference in repository.references_glob(&format!("{start}*")).into_iter().flatten().flatten() {
                let full = String::from_utf8_lossy(reference.name_bytes());
                let name = full.strip_prefix(start).filter(|name| *name != "HEAD" && is_wanted(name));
                if let Some((name, commit)) = name.and_then(|name| Some((name, reference.peel_to_commit().ok()?)))
                    && names.insert(name.to_owned())
                {
                    found.push(Self::of(&commit, name));
                }
            }
        }
        Ok(found)
    }

    fn of(commit: &Commit, name: &str) -> Self {
        Self { commit: commit.id(), tree: Digest::of(commit.tree_id().as_bytes()), name: name.to_owned() }
    }
}
