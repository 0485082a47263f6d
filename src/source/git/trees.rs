//! The files that differ between two trees. Unlike libgit2's diff, this does not go into a folder that is the same.

use std::path::Path;

use git2::{ErrorCode, ObjectType, Oid, Repository, TreeEntry};

use crate::limits;

/// A file's blob before and after a commit. One is missing if it was added or deleted.
pub struct Change {
    /// From the top of the repository.
    pub path: String,
    pub old: Option<Oid>,
    pub new: Option<Oid>,
}

/// The entry at a path, which may end in a slash or be empty.
pub fn find(repository: &Repository, top: Oid, path: &str) -> Result<Option<Oid>, git2::Error> {
    let mut id = top;
    for name in path.split_terminator('/') {
        if id != top && repository.find_object(id, None)?.kind() != Some(ObjectType::Tree) {
            return Ok(None);
        }
        // One name at a time, so that a tree which a partial clone lacks is not taken for a folder that is not there.
        match repository.find_tree(id)?.get_path(Path::new(name)) {
            Ok(entry) if entry.kind() == Some(ObjectType::Commit) => return Ok(None),
            Ok(entry) if path.ends_with('/') && entry.kind() != Some(ObjectType::Tree) => return Ok(None),
            Ok(entry) => id = entry.id(),
            Err(error) if error.code() == ErrorCode::NotFound => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    Ok(Some(id))
}

/// The changes in one folder, given the trees of two commits.
pub fn changes(repository: &Repository, old: Option<Oid>, new: Oid, folder: &str) -> Result<Vec<Change>, git2::Error> {
    let old = old.map(|old| find(repository, old, folder)).transpose()?.flatten();
    let mut found = Vec::new();
    compare(repository, old, find(repository, new, folder)?, folder, &mut found)?;
    Ok(found)
}

fn compare(
    repository: &Repository,
    old: Option<Oid>,
    new: Option<Oid>,
    folder: &str,
    found: &mut Vec<Change>,
) -> Result<(), git2::Error> {
    if old == new || folder.matches('/').count() > 2 * limits::FOLDER_DEPTH {
        return Ok(());
    }
    let old = old.map(|id| repository.find_tree(id)).transpose()?;
    let new = new.map(|id| repository.find_tree(id)).transpose()?;
    let mut visit = |name: &[u8], old: Option<&TreeEntry>, new: Option<&TreeEntry>| {
        let identity = |entry: &TreeEntry| (entry.id(), entry.filemode());
        if old.map(identity) == new.map(identity) {
            return Ok(());
        }
        let id = |entry: Option<&TreeEntry>, kind| entry.filter(|entry| entry.kind() == Some(kind)).map(TreeEntry::id);
        let path = [folder, &String::from_utf8_lossy(name)].concat();
        compare(repository, id(old, ObjectType::Tree), id(new, ObjectType::Tree), &format!("{path}/"), found)?;
        let change = Change { path, old: id(old, ObjectType::Blob), new: id(new, ObjectType::Blob) };
        found.extend(change.old.or(change.new).map(|_| change));
        Ok::<(), git2::Error>(())
    };
    for entry in new.iter().flatten() {
        let earlier = old.as_ref().and_then(|old| old.get_name_bytes(entry.name_bytes()));
        visit(entry.name_bytes(), earlier.as_ref(), Some(&entry))?;
    }
    for entry in old.iter().flatten() {
        if new.as_ref().is_none_or(|new| new.get_name_bytes(entry.name_bytes()).is_none()) {
            visit(entry.name_bytes(), Some(&entry), None)?;
        }
    }
    Ok(())
}
