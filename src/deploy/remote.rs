//! The branch that a deploy goes to: where it is, its tip, and the push.

use super::git::{Git, GitCall, ObjectId};
use super::request::DeployOptions;
use crate::diagnostic::{Diagnostic, Result};

/// Where the remote's branch is fetched to, out of the way of the user's own references.
const FETCHED: &str = "refs/plainsite/deploy";
/// Set for the hooks that a deploy's push runs.
const PUSHING: &str = "PLAINSITE_DEPLOYING";
const HELP: &str = "check the remote's address, your access to it, and its rules for the branch";

/// One branch of one remote.
pub struct Remote<'a> {
    git: Git<'a>,
    /// A remote's name, or an address.
    name: &'a str,
    addresses: Addresses,
    branch: &'a str,
    reference: String,
}

struct Addresses {
    fetch: String,
    push: Vec<String>,
}

impl Addresses {
    /// After git's rewriting of them; none if this is neither a remote's name nor an address.
    fn of(git: Git, name: &str) -> Option<Self> {
        const UNNAMED: &str = "plainsite-deploy";
        let is_named = git.call("remote", &[]).text().ok()?.lines().any(|line| line == name);
        if !is_named && !name.contains(['/', ':']) {
            return None;
        }
        let listed = git.call_with(&[&format!("remote.{UNNAMED}.url={name}")], "remote", &["-v"]).text().ok()?;
        let start = format!("{}\t", if is_named { name } else { UNNAMED });
        let own = || listed.lines().filter_map(|line| line.strip_prefix(&start));
        let fetch = own().find_map(|line| Some(line.rsplit_once(" (fetch)")?.0)).unwrap_or_default().to_owned();
        Some(Self { fetch, push: own().filter_map(|line| line.strip_suffix(" (push)")).map(str::to_owned).collect() })
    }

    fn overlap(&self, other: &Self) -> bool {
        let bare = |address: &String| address.trim_end_matches('/').trim_end_matches(".git").to_owned();
        self.push.iter().any(|own| other.push.iter().any(|theirs| bare(own) == bare(theirs)))
    }
}

impl<'a> Remote<'a> {
    /// Checks the names of the remote and the branch.
    pub fn new(git: Git<'a>, DeployOptions { remote, branch, .. }: &'a DeployOptions) -> Result<Self> {
        let reference = format!("refs/heads/{branch}");
        // Git would take these as they are, and make a branch that nobody meant.
        let is_mistaken = branch == "HEAD" || branch.starts_with("refs/") || branch.starts_with(&format!("{remote}/"));
        if is_mistaken || !git2::Reference::is_valid_name(&reference) {
            return Err(
                Diagnostic::new(format!("`{branch}` cannot name a branch")).help("give a bare name, like gh-pages")
            );
        }
        let addresses = Addresses::of(git, remote).filter(|_| !remote.starts_with('-')).ok_or_else(|| {
            Diagnostic::new(format!("this repository has no remote `{remote}`"))
                .help("add it with `git remote add`, or name another with --remote")
        })?;
        Ok(Self { git, name: remote, addresses, branch, reference })
    }

    /// Whether the current branch has this one's name, and `git push` would take it here. That keeps its place free
    /// even before the sources are first pushed.
    pub fn is_for_current_branch(&self) -> bool {
        if self.git.call("symbolic-ref", &["--quiet", "HEAD"]).text().ok().as_ref() != Some(&self.reference) {
            return false;
        }
        let branch = self.branch;
        let keys = [&format!("branch.{branch}.pushRemote"), "remote.pushDefault", &format!("branch.{branch}.remote")];
        let own = keys.into_iter().find_map(|key| self.git.setting(key));
        Addresses::of(self.git, own.as_deref().unwrap_or("origin")).is_some_and(|own| own.overlap(&self.addresses))
    }

    /// The new commit must follow what is where the push goes. The name is better than the address where both would
    /// do, since it brings the remote's other settings.
    fn read_from(&self) -> &str {
        self.addresses.push.first().filter(|push| **push != self.addresses.fetch).map_or(self.name, String::as_str)
    }

    fn fetching(&self, settings: &[&str], last: &[&str]) -> GitCall {
        let flags = ["--quiet", "--no-tags", "--no-recurse-submodules", "--no-write-fetch-head"];
        self.git.call_with(settings, "fetch", &[&flags, last].concat()).help(HELP)
    }

    /// Fetches the branch and returns its tip, if the remote has that branch.
    pub fn fetch(&self) -> Result<Option<ObjectId>> {
        let listed = self.git.call("ls-remote", &["--", self.read_from(), &self.reference]).help(HELP).text()?;
        if !listed.lines().any(|line| line.split('\t').nth(1) == Some(&self.reference)) {
            return Ok(None);
        }
        // The records of earlier deploys are in the branch's history. Unlike `--unshallow`, this spares other branches.
        let is_shallow = self.git.call("rev-parse", &["--is-shallow-repository"]).text()? == "true";
        let depth = is_shallow.then_some("--depth=1000000000");
        let refspec = format!("+{}:{FETCHED}", self.reference);
        self.fetching(&[], &[depth.as_slice(), &["--", self.read_from(), &refspec]].concat()).text()?;
        self.git.call("rev-parse", &["--verify", FETCHED]).id().map(Some)
    }

    /// Fetches in one go the blobs that a partial clone lacks. If this fails, git fetches each as it is read.
    pub fn fetch_missing(&self, commit: &ObjectId, blobs: &[&ObjectId]) -> Option<()> {
        self.git.setting(&format!("remote.{}.promisor", self.name))?;
        let listed =
            self.git.call("rev-list", &["--objects", "--no-walk", "--missing=print", &commit.0]).text().ok()?;
        let missing: crate::digest::HashSet<_> = listed.lines().filter_map(|line| line.strip_prefix('?')).collect();
        let wanted: Vec<_> = blobs.iter().filter(|id| missing.contains(&*id.0)).collect();
        wanted.first()?;
        let fetch = self.fetching(&["fetch.negotiationAlgorithm=noop"], &["--stdin", "--", self.read_from()]);
        fetch.input_lines(wanted).text().ok().map(drop)
    }

    /// Moves the remote's branch to `commit`, and never by force.
    pub fn push(&self, commit: &ObjectId) -> Result<()> {
        let refspec = format!("{commit}:{}", self.reference);
        let push = self.git.call("push", &["--quiet", "--no-follow-tags", "--", self.name, &refspec]);
        push.env(PUSHING, "1").help(HELP).text().map(drop)
    }
}

/// Whether this process was started by a hook of a deploy's push.
pub fn is_within_push() -> bool {
    std::env::var_os(PUSHING).is_some()
}
