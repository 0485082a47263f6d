//! What a build is asked to do.

use std::path::{Path, PathBuf};

use crate::content::Config;
use crate::diagnostic::Result;
use crate::output::{Destination, Workspace};
use crate::query::Settings;
use crate::source::Source;

/// Where the output goes. Each has a cache and a lock of its own.
#[derive(Clone)]
pub enum Target {
    /// The given folder, else the config's `dest`, else the site's root.
    Destination(Option<PathBuf>),
    /// A private folder, for `serve`.
    Preview,
    /// A private folder, for `check` and `deploy`.
    Production,
}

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
    pub force: bool,
    pub quiet: bool,
    /// Report which files each output shows.
    pub list_sources: bool,
}

impl Options {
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
            force,
            quiet: false,
            list_sources: false,
        }
    }

    pub fn workspace(&self) -> Result<Workspace> {
        let name = match self.target {
            Target::Destination(_) => "build",
            Target::Preview => "preview",
            Target::Production => "production",
        };
        Workspace::open(&self.root, name, || {
            if !self.quiet {
                anstream::eprintln!("Waiting for another build of this site to finish");
            }
        })
    }

    pub fn destination(&self, source: &Source, config: &Config, workspace: &Workspace) -> Result<Destination> {
        match &self.target {
            Target::Destination(given) => Destination::chosen(source, given.as_deref(), config),
            Target::Preview | Target::Production => Ok(self.private_destination(workspace)),
        }
    }

    pub fn private_destination(&self, workspace: &Workspace) -> Destination {
        Destination::private(&self.root, workspace.path("site"))
    }
}
