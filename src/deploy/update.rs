//! The branch's next tree: the output over what is there, less what earlier deploys wrote and this one does not.

use super::branch::{Branch, DOMAIN_FILE, domain_in};
use super::git::Git;
use super::objects::{self, TreeFile, TreeFiles};
use super::remote::Remote;
use crate::build::Report;
use crate::diagnostic::{Diagnostic, Faults};
use crate::digest::HashSet;
use crate::output::MANIFEST;

pub struct Update<'a> {
    pub files: TreeFiles,
    pub written: Vec<&'a str>,
    pub pruned: Vec<&'a str>,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Update<'a> {
    /// Stores nothing yet.
    pub fn plan(
        git: Git,
        remote: &Remote,
        branch: &'a Branch,
        report: &'a Report,
        overwrite: bool,
    ) -> Result<Self, Faults> {
        let outputs: Vec<&str> = report.outputs.iter().map(|(path, _)| &**path).chain([MANIFEST]).collect();
        let ids = objects::hash_files(git, &report.destination, &outputs, false)?;
        let live: HashSet<_> = outputs.iter().copied().collect();
        let own_domain = std::fs::read(report.destination.join(DOMAIN_FILE)).ok().map(|file| domain_in(&file));
        let mut changed: Vec<_> = outputs.into_iter().zip(ids).collect();
        changed.retain(|(path, id)| branch.files.get(*path).is_none_or(|there| there.id != *id));
        changed.retain(|(path, _)| *path != DOMAIN_FILE || own_domain != branch.domain);

        let listed: HashSet<_> = branch.manifest.entries().map(|(path, _)| path).collect();
        let there = branch.files.keys().map(String::as_str);
        let orphans: Vec<_> = there.filter(|path| listed.contains(path) && !live.contains(path)).collect();
        let replaced = changed.iter().map(|(path, _)| *path).filter(|path| listed.contains(path));
        let untouched = branch.untouched(git, remote, replaced.chain(orphans.iter().copied()).collect())?;

        let mut update =
            Self { files: branch.files.clone(), written: Vec::new(), pruned: Vec::new(), warnings: Vec::new() };
        for path in orphans {
            if untouched.contains(path) {
                update.files.remove(path);
                update.pruned.push(path);
            } else {
                update.warnings.push(Diagnostic::new(format!(
                    "{path} is no longer part of the site, but it was edited on the branch, so it is kept"
                )));
            }
        }
        let mut faults = Vec::new();
        for (path, id) in changed {
            for other in branch.in_the_way(path) {
                if update.files.remove(other).is_none() || other == MANIFEST || untouched.contains(other) {
                    continue;
                }
                let domains = branch.domain.as_ref().zip(own_domain.as_ref()).filter(|_| other == DOMAIN_FILE);
                let note = domains.map(|(theirs, ours)| format!("it names {theirs}, and the site's names {ours}"));
                if (other == path && listed.contains(path)) || overwrite {
                    update.warnings.push(note.into_iter().fold(replaced_anyway(other), Diagnostic::note));
                } else {
                    faults.push(note.into_iter().fold(not_ours(other), Diagnostic::note));
                }
            }
            update.files.insert(path.to_owned(), TreeFile::file(path, id));
            update.written.push(path);
        }
        Faults::check(faults)?;
        Ok(update)
    }
}

fn replaced_anyway(path: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "{path} on the branch is not as a deploy left it; it is replaced, and the history keeps it"
    ))
}

fn not_ours(path: &str) -> Diagnostic {
    Diagnostic::new(format!("the deploy would overwrite {path} on the branch, which no deploy wrote"))
        .help("remove it from the branch, or pass --overwrite; the branch's history keeps it")
}
