//! When and by whom each file under `_src` was committed.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::OnceLock;

use git2::{Delta, ErrorCode, Repository, Sort, Tree};
use serde::{Deserialize, Serialize};

use super::git_index::discover;
use crate::diagnostic::Diagnostic;
use crate::digest::Digest;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Commit {
    pub seconds: i64,
    pub offset_minutes: i32,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct FileHistory {
    pub created: Commit,
    pub updated: Commit,
    /// Who created it.
    pub author: String,
}

#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct History {
    /// The head and folder that were walked.
    key: Digest,
    files: BTreeMap<String, FileHistory>,
    warning: Option<Diagnostic>,
}

impl History {
    pub fn of(&self, path: &str) -> Option<&FileHistory> {
        self.files.get(path)
    }
}

/// Walks the history only for a build that reads it, and only if the head has moved.
#[derive(Default)]
pub struct LazyHistory {
    pub earlier: Option<History>,
    current: OnceLock<History>,
}

impl LazyHistory {
    pub fn get(&self, dir: &Path) -> &History {
        self.current.get_or_init(|| {
            self.read(dir).unwrap_or_else(|error| {
                let no_history = matches!(error.code(), ErrorCode::NotFound | ErrorCode::UnbornBranch);
                let warning = Diagnostic::new(format!(
                    "cannot read the git history, so `git.*` fields are empty: {}",
                    error.message()
                ));
                History { warning: (!no_history).then_some(warning), ..History::default() }
            })
        })
    }

    pub fn was_read(&self) -> bool {
        self.current.get().is_some()
    }

    pub fn worth_keeping(&self) -> Option<History> {
        self.current.get().cloned()
    }

    pub fn warning(&self) -> Option<Diagnostic> {
        self.current.get()?.warning.clone()
    }

    fn read(&self, dir: &Path) -> Result<History, git2::Error> {
        let (repository, prefix) = discover(dir)?;
        let head = repository.head()?.peel_to_commit()?;
        let key = Digest::of(head.id().as_bytes()).and(&prefix);
        // A shallow clone can deepen while its head stays.
        let shallow = repository.is_shallow();
        if let Some(earlier) = &self.earlier
            && earlier.key == key
            && earlier.warning.is_none()
            && !shallow
        {
            return Ok(earlier.clone());
        }
        let mut files = walk(&repository, &prefix)?;
        let committed = subtree(&repository, &head, &prefix);
        files.retain(|path, _| committed.as_ref().is_some_and(|tree| tree.get_path(Path::new(path)).is_ok()));
        let warning =
            Diagnostic::new("this is a shallow clone, so `git.created`, `git.updated` and `git.author` may be wrong")
                .help("run `git fetch --unshallow`; in GitHub Actions, check out with `fetch-depth: 0`");
        Ok(History { key, files, warning: shallow.then_some(warning) })
    }
}

fn subtree<'r>(repository: &'r Repository, commit: &git2::Commit, prefix: &str) -> Option<Tree<'r>> {
    let top = commit.tree_id();
    let id = match prefix.trim_end_matches('/') {
        "" => top,
        folder => repository.find_tree(top).ok()?.get_path(Path::new(folder)).ok()?.id(),
    };
    repository.find_tree(id).ok()
}

/// Replays the commits from the oldest, following renames.
fn walk(repository: &Repository, prefix: &str) -> Result<BTreeMap<String, FileHistory>, git2::Error> {
    let mut commits = repository.revwalk()?;
    commits.set_sorting(Sort::TOPOLOGICAL | Sort::TIME | Sort::REVERSE)?;
    commits.push_head()?;
    let mut files = BTreeMap::<String, FileHistory>::new();
    for id in commits {
        let commit = repository.find_commit(id?)?;
        let after = subtree(repository, &commit, prefix);
        let before = commit.parent(0).ok().and_then(|parent| subtree(repository, &parent, prefix));
        if before.as_ref().map(Tree::id) == after.as_ref().map(Tree::id) {
            continue;
        }
        let mut diff = repository.diff_tree_to_tree(before.as_ref(), after.as_ref(), None)?;
        if diff.deltas().any(|delta| delta.status() == Delta::Deleted) {
            diff.find_similar(Some(git2::DiffFindOptions::new().renames(true)))?;
        }
        let author = commit.author();
        let when = Commit { seconds: author.when().seconds(), offset_minutes: author.when().offset_minutes() };
        for delta in diff.deltas().filter(|delta| delta.status() != Delta::Deleted) {
            let old = String::from_utf8_lossy(delta.old_file().path_bytes().unwrap_or_default());
            let new = String::from_utf8_lossy(delta.new_file().path_bytes().unwrap_or_default());
            // A merge repeats what its branch did, and counts only for files that it adds itself.
            if commit.parent_count() > 1 && files.contains_key(&*new) {
                continue;
            }
            let history = match files.get(&*old) {
                Some(earlier) => FileHistory { updated: when, ..earlier.clone() },
                None => FileHistory {
                    created: when,
                    updated: when,
                    author: String::from_utf8_lossy(author.name_bytes()).into_owned(),
                },
            };
            files.insert(new.into_owned(), history);
        }
    }
    Ok(files)
}
