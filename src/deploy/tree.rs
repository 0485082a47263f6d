//! The branch's next tree: the output over what is there, less what earlier deploys wrote and this one does not.

use std::collections::BTreeMap;
use std::path::Path;

use git2::{Commit, Index, IndexEntry, IndexTime, ObjectType, Oid, Repository};

use super::faults::{git_failed, holds_sources};
use super::request::Request;
use crate::build::Report;
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::{Digest, HashMap, HashSet};
use crate::output::{Hashes, MANIFEST, Manifest};
use crate::source::SOURCE_DIR;

pub struct Update {
    /// In memory only; the user's own index is never opened.
    pub index: Index,
    pub written: Vec<String>,
    pub pruned: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

fn entry(path: &str, id: Oid) -> IndexEntry {
    let never = IndexTime::new(0, 0);
    IndexEntry {
        ctime: never,
        mtime: never,
        dev: 0,
        ino: 0,
        mode: 0o100644,
        uid: 0,
        gid: 0,
        file_size: 0,
        id,
        flags: 0,
        flags_extended: 0,
        path: path.into(),
    }
}

fn is_source(path: &str) -> bool {
    path.starts_with(&format!("{SOURCE_DIR}/")) || path.ends_with(&format!("/{SOURCE_DIR}/routes.rhai"))
}

/// The files that writing `path` would displace: those below it, those where it needs a folder, and itself.
fn in_the_way<'a>(there: &'a BTreeMap<String, Oid>, path: &'a str) -> impl Iterator<Item = &'a str> {
    let folder = format!("{path}/");
    let from_folder = there.range(folder.clone()..).map(|(other, _)| other.as_str());
    let below = from_folder.take_while(move |other| other.starts_with(&folder));
    let steps = path.match_indices('/').map(|(slash, _)| &path[..slash]).chain([path]);
    below.chain(steps.filter(|step| there.contains_key(*step)))
}

impl Update {
    pub fn plan(
        repository: &Repository,
        parent: Option<&Commit>,
        report: &Report,
        request: &Request,
    ) -> Result<Self, Faults> {
        let mut index = Index::new().map_err(git_failed)?;
        if let Some(parent) = parent {
            let tree = parent.tree().map_err(git_failed)?;
            index.read_tree(&tree).map_err(git_failed)?;
        }
        let mut there: BTreeMap<_, _> =
            index.iter().map(|entry| (String::from_utf8_lossy(&entry.path).into_owned(), entry.id)).collect();
        if there.keys().any(|path| is_source(path)) {
            return Err(holds_sources(&request.branch).into());
        }
        let blob = |id: Oid| repository.find_blob(id).map(|blob| blob.content().to_vec()).unwrap_or_default();
        let manifest = Manifest::read(there.get(MANIFEST).map(|&id| blob(id)).unwrap_or_default())?;
        let owned: HashSet<(&str, Digest)> = manifest.entries().collect();
        let listed: HashMap<_, _> = manifest.entries().collect();
        let is_untouched = |path: &str, id: Oid| owned.contains(&(path, Hashes::of(&blob(id)).loose));

        let mut update = Self { index, written: Vec::new(), pruned: Vec::new(), warnings: Vec::new() };
        let live: HashSet<&str> = report.outputs.iter().map(|(path, _)| &**path).collect();
        for (path, &id) in &there {
            if !listed.contains_key(path.as_str()) || live.contains(path.as_str()) {
                continue;
            }
            if is_untouched(path, id) {
                update.remove(path)?;
            } else {
                update.warnings.push(Diagnostic::new(format!(
                    "{path} is no longer part of the site, but it was edited on the branch, so it is kept"
                )));
            }
        }
        for path in &update.pruned {
            there.remove(path);
        }

        let mut faults = Vec::new();
        for path in report.outputs.iter().map(|(path, _)| &**path).chain([MANIFEST]) {
            let file = report.destination.join(path);
            let bytes = std::fs::read(&file).map_err(|error| Diagnostic::io("read", &file, error))?;
            let id = Oid::hash_object(ObjectType::Blob, &bytes).map_err(git_failed)?;
            if there.get(path) == Some(&id) {
                continue;
            }
            for other in in_the_way(&there, path) {
                if other == MANIFEST || (other == path && is_untouched(path, there[path])) {
                    continue;
                }
                if (other == path && listed.contains_key(path)) || request.overwrite {
                    update.warnings.push(Diagnostic::new(format!(
                        "{other} on the branch is not as a deploy left it; it is replaced, and the history keeps it"
                    )));
                } else {
                    let fault = Diagnostic::new(format!(
                        "the deploy would overwrite {other} on the branch, which no deploy wrote"
                    ));
                    faults.push(
                        fault.help("remove it from the branch, or pass --overwrite; the branch's history keeps it"),
                    );
                }
            }
            if !request.dry_run {
                // Adding a path also drops a file or folder that is in its way.
                repository.blob(&bytes).and_then(|id| update.index.add(&entry(path, id))).map_err(git_failed)?;
            }
            update.written.push(path.to_owned());
        }
        Faults::check(faults)?;
        Ok(update)
    }

    fn remove(&mut self, path: &str) -> Result<()> {
        self.pruned.push(path.to_owned());
        self.index.remove(Path::new(path), 0).map_err(git_failed)
    }
}
