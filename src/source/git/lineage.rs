//! Follows every file of a folder back through all commits at once, as `git log --follow` does for one.
//!
//! Git keeps one name for the whole walk, and so loses edits made on one branch to a file that was renamed on another.
//! Here each line of history has the names of its own.

use std::rc::Rc;

use git2::{Oid, Repository, Sort};
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::renames::{Blobs, Deletions};
use super::trees;
use crate::digest::HashMap;

/// When a commit was made, and in which time zone.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct CommitTime {
    pub seconds: i64,
    pub offset_minutes: i32,
}

/// The oldest and the newest commit that changed a file.
#[derive(Clone, Copy)]
pub struct Span {
    pub first: Oid,
    pub last: Oid,
}

/// The first and last commit of each file in a folder.
pub struct Lineages {
    /// By the path from the top of the repository.
    pub files: Vec<(String, Span)>,
    /// Whether a rename or an edit may have been missed, for want of a blob.
    pub is_doubtful: bool,
}

/// A file's position among those at the head.
type FileNumber = usize;

/// The files that go by another name in some commit than at the head.
#[derive(Clone, Default)]
struct FormerNames {
    of_file: HashMap<FileNumber, String>,
    files: HashMap<String, Vec<FileNumber>>,
    any_outside_folder: bool,
}

impl FormerNames {
    fn set(&mut self, file: FileNumber, name: &str, folder: &str) {
        if let Some(later) = self.of_file.insert(file, name.to_owned()) {
            self.files.entry(later).or_default().retain(|other| *other != file);
        }
        self.files.entry(name.to_owned()).or_default().push(file);
        self.any_outside_folder |= !name.starts_with(folder);
    }
}

/// A file that differs between a commit and one of its parents.
struct Difference {
    file: FileNumber,
    old: Option<Oid>,
    new: Oid,
}

struct Walk<'a> {
    repository: &'a Repository,
    folder: &'a str,
    at_head: IndexSet<String>,
    blobs: Blobs<'a>,
}

/// Walks the history from `head`, and follows each file in `folder` through its renames.
pub fn follow(repository: &Repository, head: &git2::Commit, folder: &str) -> Result<Lineages, git2::Error> {
    let at_head = trees::changes(repository, None, head.tree_id(), folder)?.into_iter().map(|file| file.path).collect();
    let walk = Walk { repository, folder, at_head, blobs: Blobs::new(repository) };
    let mut commits = repository.revwalk()?;
    commits.set_sorting(Sort::TOPOLOGICAL | Sort::TIME)?;
    commits.push(head.id())?;
    let mut spans: Vec<Option<Span>> = vec![None; walk.at_head.len()];
    let mut names_ahead = HashMap::default();
    for id in commits {
        let id = id?;
        let names = names_ahead.remove(&id).unwrap_or_default();
        for file in walk.visit(&repository.find_commit(id)?, names, &mut names_ahead)? {
            spans[file] = Some(Span { first: id, last: spans[file].map_or(id, |span| span.last) });
        }
    }
    let files = walk.at_head.into_iter().zip(spans).filter_map(|(path, span)| Some((path, span?))).collect();
    Ok(Lineages { files, is_doubtful: walk.blobs.any_missing.get() })
}

impl Walk<'_> {
    /// The files that a commit changed. Leaves the names for its parents in `names_ahead`.
    fn visit(
        &self,
        commit: &git2::Commit,
        names: Rc<FormerNames>,
        names_ahead: &mut HashMap<Oid, Rc<FormerNames>>,
    ) -> Result<Vec<FileNumber>, git2::Error> {
        let count = commit.parent_count();
        if count == 0 {
            let added = self.differences(None, commit.tree_id(), &mut names.clone())?;
            return Ok(added.iter().map(|difference| difference.file).collect());
        }
        let mut by_file = HashMap::<FileNumber, Vec<Difference>>::default();
        for (parent, mut names) in commit.parent_ids().zip(std::iter::repeat_n(names, count)) {
            let tree = self.repository.find_commit(parent)?.tree_id();
            for difference in self.differences(Some(tree), commit.tree_id(), &mut names)? {
                by_file.entry(difference.file).or_default().push(difference);
            }
            if let Some(other) = names_ahead.get(&parent) {
                self.reconcile(&mut names, other, tree)?;
            }
            names_ahead.insert(parent, names);
        }
        // A merge repeats what its branches did, and counts only for what it does besides.
        let is_own = |differences: &[Difference]| {
            let olds: Vec<_> = differences.iter().filter_map(|difference| difference.old).collect();
            count == 1 || (differences.len() == count && self.blobs.has_own_edit(differences[0].new, &olds))
        };
        Ok(by_file.into_iter().filter(|(_, differences)| is_own(differences)).map(|(file, _)| file).collect())
    }

    /// Turns `names` into those of the old tree.
    fn differences(
        &self,
        old: Option<Oid>,
        new: Oid,
        names: &mut Rc<FormerNames>,
    ) -> Result<Vec<Difference>, git2::Error> {
        let watched = if names.any_outside_folder { "" } else { self.folder };
        let mut changed = Vec::new();
        for change in trees::changes(self.repository, old, new, watched)? {
            let Some(blob) = change.new else { continue };
            let unmoved = self.at_head.get_index_of(&change.path).filter(|file| !names.of_file.contains_key(file));
            for file in names.files.get(&change.path).into_iter().flatten().copied().chain(unmoved) {
                changed.push((change.path.clone(), Difference { file, old: change.old, new: blob }));
            }
        }
        let added: Vec<_> = changed.iter().filter(|(_, file)| file.old.is_none()).map(|(_, file)| file.new).collect();
        if old.is_some() && !added.is_empty() {
            let deletions = Deletions::among(&self.blobs, trees::changes(self.repository, old, new, "")?, added);
            for (path, added) in changed.iter_mut().filter(|(_, difference)| difference.old.is_none()) {
                if let Some(origin) = deletions.origin_of(path, added.new) {
                    added.old = Some(origin.blob);
                    Rc::make_mut(names).set(added.file, &origin.path, self.folder);
                }
            }
        }
        Ok(changed.into_iter().map(|(_, difference)| difference).collect())
    }

    /// Where two branches start from one commit and disagree on a name, the name that is in its tree counts.
    fn reconcile(&self, names: &mut Rc<FormerNames>, other: &Rc<FormerNames>, tree: Oid) -> Result<(), git2::Error> {
        if Rc::ptr_eq(names, other) {
            return Ok(());
        }
        let renamed: Vec<_> = names.of_file.keys().chain(other.of_file.keys()).copied().collect();
        for file in renamed {
            let own = names.of_file.get(&file).unwrap_or(&self.at_head[file]);
            let theirs = other.of_file.get(&file).unwrap_or(&self.at_head[file]);
            if own != theirs && trees::find(self.repository, tree, theirs)?.is_some() {
                Rc::make_mut(names).set(file, theirs, self.folder);
            }
        }
        Ok(())
    }
}
