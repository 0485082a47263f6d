//! What a build is asked to do.

use std::path::{Path, PathBuf};

use crate::content::{Config, Shown};
use crate::diagnostic::{Diagnostic, Faults, Kind, Result};
use crate::digest::Digest;
use crate::output::{Destination, Workspace};
use crate::query::{Clock, Settings};
use crate::source::Source;

/// Where the output goes. Each has a cache and a lock of its own.
#[derive(Clone)]
pub enum Target {
    /// The given folder, else the config's `dest`, else `public`.
    Destination(Option<PathBuf>),
    /// A private folder, for `serve`.
    Preview,
    /// A private folder, for `check` and `deploy`.
    Production,
}

impl Target {
    /// The name of the folder that holds its cache and its lock.
    pub(super) fn workspace_name(&self) -> &'static str {
        match self {
            Self::Destination(_) => "build",
            Self::Preview => "preview",
            Self::Production => "production",
        }
    }
}

/// All that the command line says of one build.
#[derive(Clone)]
pub struct Options {
    /// Canonical.
    pub root: PathBuf,
    pub target: Target,
    pub settings: Settings,
    pub base_url: Option<String>,
    /// Posts and templates whose pages are rendered whatever the ledger says.
    pub files: Vec<PathBuf>,
    /// Ignore the cache.
    pub all: bool,
    pub dry_run: bool,
    /// Write to no file of the cache, so that another dry run can use it meanwhile.
    pub spares_cache: bool,
    pub force: bool,
    /// Stop at a warning that the output is unfit to publish.
    pub for_deploy: bool,
    pub quiet: bool,
    /// Report what git says has changed, even where that saves no work.
    pub explain: bool,
    /// Report which files each output shows.
    pub list_sources: bool,
}

impl Options {
    /// A plain build, which uses the cache and writes its output.
    pub fn new(root: &Path, target: Target, settings: Settings) -> Self {
        // Nothing in a private folder is the user's.
        let force = !matches!(target, Target::Destination(_));
        Self {
            root: root.to_owned(),
            target,
            settings,
            base_url: None,
            files: Vec::new(),
            all: false,
            dry_run: false,
            spares_cache: false,
            force,
            for_deploy: false,
            quiet: false,
            explain: false,
            list_sources: false,
        }
    }

    /// Stands for the flags that can change an output, but for the time.
    pub(super) fn flags(&self) -> Digest {
        let Settings { drafts, future, env, now: _, local, allow_commands, old_version } = &self.settings;
        Digest::of_value(&(drafts, future, env, local, allow_commands, old_version, &self.base_url))
    }

    /// The site's config, with what the flags change in it.
    pub fn config(&self, source: &Source) -> Result<Config> {
        Config::load(source, self.base_url.as_deref())
    }

    /// Which held-back posts this build is to show, and the time to judge them by.
    pub(super) fn shown(&self, clock: &Clock) -> Shown {
        Shown { drafts: self.settings.drafts, future: self.settings.future, now: clock.moment() }
    }

    /// Fails with those of a build's warnings that it may not go on after.
    pub(super) fn heed(&self, warnings: &[Diagnostic]) -> Result<(), Faults> {
        Faults::check(warnings.iter().filter(|one| self.for_deploy && one.kind() == Kind::Unfit).cloned().collect())
    }

    /// Opens the target's cache, and waits for any other build that holds its lock.
    pub fn workspace(&self) -> Result<Workspace> {
        Workspace::open(&self.root, self.target.workspace_name(), || {
            if !self.quiet {
                anstream::eprintln!("Waiting for another build of this site to finish");
            }
        })
    }

    /// The folder that this build writes to.
    pub fn destination(&self, source: &Source, config: &Config, workspace: &Workspace) -> Result<Destination> {
        match &self.target {
            Target::Destination(given) => Destination::chosen(source, given.as_deref(), config),
            Target::Preview | Target::Production => Ok(self.private_destination(workspace)),
        }
    }

    /// The output folder inside the workspace, which holds nothing of the user's.
    pub fn private_destination(&self, workspace: &Workspace) -> Destination {
        Destination::private(&self.root, workspace.path("site"))
    }
}
