//! Talks to the remote through the user's own `git`, which knows their credentials.

use std::io::IsTerminal;
use std::path::Path;
use std::process::Command;

use git2::{Oid, Reference, Repository};

use super::faults::{git_failed, holds_sources};
use super::request::Request;
use crate::diagnostic::{Diagnostic, Result};

/// Where the remote's branch is fetched to, out of the way of the user's own references.
const FETCHED: &str = "refs/plainsite/deploy";

pub struct Remote<'a> {
    root: &'a Path,
    repository: &'a Repository,
    name: &'a str,
    reference: String,
}

impl<'a> Remote<'a> {
    pub fn new(
        root: &'a Path,
        repository: &'a Repository,
        Request { remote, branch, .. }: &'a Request,
    ) -> Result<Self> {
        let reference = format!("refs/heads/{branch}");
        if !Reference::is_valid_name(&reference) {
            return Err(Diagnostic::new(format!("`{branch}` cannot name a branch")).help("choose one like gh-pages"));
        }
        let head = repository.find_reference("HEAD").map_err(git_failed)?;
        if head.symbolic_target_bytes() == Some(reference.as_bytes()) {
            return Err(holds_sources(branch));
        }
        if remote.starts_with('-') || (repository.find_remote(remote).is_err() && !remote.contains(['/', ':'])) {
            return Err(Diagnostic::new(format!("this repository has no remote `{remote}`"))
                .help("add it with `git remote add`, or name another with --remote"));
        }
        Ok(Self { root, repository, name: remote, reference })
    }

    fn git(&self, verb: &str, flags: &[&str], refspec: &str) -> Result<String> {
        let mut command = Command::new("git");
        command.current_dir(self.root).arg(verb).args(flags).args(["--", self.name, refspec]).env("LC_ALL", "C");
        if !std::io::stdin().is_terminal() {
            command.env("GIT_TERMINAL_PROMPT", "0");
        }
        let done = command.output().map_err(|error| {
            Diagnostic::new(format!("cannot run git: {error}")).help("install git, which deploy pushes with")
        })?;
        if done.status.success() {
            return Ok(String::from_utf8_lossy(&done.stdout).into_owned());
        }
        let said = String::from_utf8_lossy(&done.stderr);
        let help = if said.contains("fetch first") || said.contains("non-fast-forward") {
            "the branch moved meanwhile: deploy again"
        } else {
            "check the remote's address, your access to it, and its rules for the branch"
        };
        let fault = Diagnostic::new(format!("`git {verb}` failed for {}", self.name)).help(help);
        let notes = said.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("hint:"));
        Err(notes.fold(fault, Diagnostic::note))
    }

    /// The tip of the remote's branch, if it has that branch.
    pub fn fetch(&self) -> Result<Option<Oid>> {
        let listed = self.git("ls-remote", &[], &self.reference)?;
        if !listed.lines().any(|line| line.split('\t').nth(1) == Some(&self.reference)) {
            return Ok(None);
        }
        let refspec = format!("+{}:{FETCHED}", self.reference);
        self.git("fetch", &["--quiet", "--no-tags", "--no-recurse-submodules"], &refspec)?;
        self.repository.refname_to_id(FETCHED).map(Some).map_err(git_failed)
    }

    /// Never forces.
    pub fn push(&self, commit: Oid) -> Result<()> {
        self.git("push", &["--quiet", "--no-follow-tags"], &format!("{commit}:{}", self.reference)).map(drop)
    }
}
