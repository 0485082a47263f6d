//! The branch's next tree: the output over what is there, less what earlier deploys wrote and this one does not.

use super::branch::{Branch, DOMAIN_FILE, domain_in};
use super::deployed::Deployed;
use super::git::{Git, ObjectId};
use super::objects::{self, TreeFile, TreeFiles};
use super::record::Record;
use super::remote::Remote;
use crate::build::Report;
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::HashSet;
use crate::output::about_all;

/// What one deploy would change on the branch.
pub struct Update<'a> {
    files: TreeFiles,
    outputs: Vec<&'a str>,
    pub written: Vec<&'a str>,
    pub pruned: Vec<&'a str>,
    /// Whether an output is on the branch already, but in no record yet.
    adopts: bool,
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Update<'a> {
    /// Compares the build with the branch, and stores nothing yet.
    pub fn plan(
        git: Git,
        remote: &Remote,
        branch: &'a Branch,
        report: &'a Report,
        overwrite: bool,
    ) -> Result<Self, Faults> {
        let outputs: Vec<&str> = report.outputs.iter().map(|(path, _)| &**path).collect();
        let ids = objects::hash_files(git, &report.destination, &outputs, false)?;
        let live: HashSet<_> = outputs.iter().copied().collect();
        let own_domain = std::fs::read(report.destination.join(DOMAIN_FILE)).ok().map(|file| domain_in(&file));
        let mut changed: Vec<_> = outputs.iter().copied().zip(ids).collect();
        changed.retain(|(path, id)| branch.files.get(*path).is_none_or(|there| there.id != *id));
        changed.retain(|(path, _)| *path != DOMAIN_FILE || own_domain != branch.domain);

        let deployed = Deployed::find(git, branch)?;
        let there = branch.files.keys().map(String::as_str);
        let withdrawn: Vec<_> = there.filter(|path| deployed.has(path) && !live.contains(path)).collect();
        let touched = changed.iter().map(|(path, _)| *path).chain(withdrawn.iter().copied());
        let edited = deployed.edited(git, remote, touched.collect())?;

        let mut update = Self {
            files: branch.files.clone(),
            adopts: outputs.iter().any(|path| !deployed.has(path)),
            outputs,
            written: Vec::new(),
            pruned: Vec::new(),
            warnings: Vec::new(),
        };
        for path in withdrawn {
            update.withdraw(path, edited.contains(path));
        }
        let mut faults = Vec::new();
        for (path, id) in changed {
            for other in branch.in_the_way(path) {
                if update.files.remove(other).is_none() || (deployed.has(other) && !edited.contains(other)) {
                    continue;
                }
                let domains = branch.domain.as_ref().zip(own_domain.as_ref()).filter(|_| other == DOMAIN_FILE);
                let note = domains.map(|(theirs, ours)| format!("it names {theirs}, and the site's names {ours}"));
                if deployed.has(other) || overwrite {
                    update.warnings.push(note.into_iter().fold(replaced_anyway(other), Diagnostic::note));
                } else {
                    faults.push(note.into_iter().fold(not_ours(other), Diagnostic::note));
                }
            }
            update.files.insert(path.to_owned(), TreeFile::file(path, id));
            update.written.push(path);
        }
        Faults::check(faults)?;
        let mut staying = deployed.unexplained;
        staying.retain(|path| update.files.contains_key(*path) && !live.contains(path) && *path != DOMAIN_FILE);
        update.warnings.extend(kept(&staying));
        Ok(update)
    }

    fn withdraw(&mut self, path: &'a str, is_edited: bool) {
        // A domain that was entered in GitHub's settings since. Without this file the whole site would be gone from it.
        if is_edited && path == DOMAIN_FILE {
            return;
        }
        self.files.remove(path);
        self.pruned.push(path);
        self.warnings.extend(is_edited.then(|| removed_anyway(path)));
    }

    /// Whether there is nothing to commit.
    pub fn is_empty(&self) -> bool {
        self.written.is_empty() && self.pruned.is_empty() && !self.adopts
    }

    /// Stores the files, and a commit of them on top of the branch.
    pub fn commit(&self, git: Git, branch: &Branch, report: &Report) -> Result<ObjectId> {
        objects::hash_files(git, &report.destination, &self.written, true)?;
        let tree = objects::write_tree(git, &self.files, &report.destination.with_file_name("git-index"))?;
        let record = Record::new(tree, self.files.keys().map(String::as_str), &self.outputs);
        let head = git.call("rev-parse", &["--quiet", "--verify", "HEAD"]).id();
        let origin = head.map(|head| format!("Built in a work tree at {head}.\n\n")).unwrap_or_default();
        objects::write_commit(git, &record.tree, branch.tip.as_ref(), format!("Deploy the site\n\n{origin}{record}\n"))
    }
}

fn replaced_anyway(path: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "{path} on the branch is not as a deploy left it; it is replaced, and the history keeps it"
    ))
}

fn removed_anyway(path: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "{path} was edited on the branch, but is no longer part of the site; it is removed, and the history keeps it"
    ))
}

fn not_ours(path: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "the deploy would overwrite {path} on the branch, which no deploy is known to have written"
    ))
    .help("remove it from the branch, or pass --overwrite; the branch's history keeps it")
}

fn kept(paths: &[&str]) -> Option<Diagnostic> {
    let warning = about_all(paths, "no deploy is known to have written these files on the branch, so they stay")?;
    Some(warning.help("remove from the branch any that should not be served"))
}
