//! Finds submodules that are not where, or not as, a commit has them.

use std::fs;
use std::path::Path;

use git2::{Config, Oid, Repository};

use crate::limits;

/// Whether a `.gitmodules` above a folder names it. This needs no repository, and so works in any format.
pub fn is_submodule(folder: &Path) -> bool {
    let names_it = |above: &Path| -> Option<bool> {
        let file = Some(above.join(".gitmodules")).filter(|file| file.is_file())?;
        let mut found = false;
        let config = Config::open(&file).ok()?;
        let entries = config.entries(Some(r"^submodule\..*\.path$")).ok()?;
        entries.for_each(|entry| found |= entry.value().is_ok_and(|path| above.join(path) == folder)).ok()?;
        Some(found)
    };
    folder.ancestors().skip(1).any(|above| names_it(above) == Some(true))
}

/// The repository that has a submodule's commit. Git keeps it after the submodule is moved or removed.
pub fn holder_of(commit: Oid, outer: &Repository, folder: &Path) -> Option<Repository> {
    let kept = |git_dir: &Path| search(&git_dir.join("modules"), commit, limits::FOLDER_DEPTH);
    holding(folder, commit).or_else(|| kept(outer.path())).or_else(|| kept(outer.commondir()))
}

fn holding(place: &Path, commit: Oid) -> Option<Repository> {
    // Opened as bare, since its work tree may be gone.
    let repository = Repository::open(place).or_else(|_| Repository::open_bare(place)).ok()?;
    let has_it = repository.find_commit(commit).is_ok();
    has_it.then_some(repository)
}

/// A submodule's name may have slashes.
fn search(folder: &Path, commit: Oid, depth: usize) -> Option<Repository> {
    if folder.join("HEAD").is_file() {
        return holding(folder, commit);
    }
    let depth = depth.checked_sub(1)?;
    fs::read_dir(folder).ok()?.flatten().find_map(|entry| search(&entry.path(), commit, depth))
}
