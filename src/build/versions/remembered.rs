//! What is kept of an old version, so that the next build need not read it.

use serde::{Deserialize, Serialize};

use crate::build::built::Built;
use crate::build::cache;
use crate::build::idle::{KnownOutput, are_intact, depends_only_on_files};
use crate::build::options::Options;
use crate::content::{Config, OutputPath};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::output::{Destination, Workspace};
use crate::query::Site;

const FILE: &str = "version";

/// Paths are from the version's own folder.
#[derive(Serialize, Deserialize)]
pub struct Remembered {
    /// Whether it holds for as long as its inputs do.
    pub lasts: bool,
    /// In seconds since 1970. Before it, some post would have another verdict.
    pub(super) holds_from: Option<i64>,
    pub pages: Vec<OutputPath>,
    /// Stands for what it knew of the other versions.
    pub others: Digest,
    pub outputs: Vec<KnownOutput>,
    pub warnings: Vec<Diagnostic>,
    #[serde(skip)]
    pub(super) has_news: bool,
}

impl Default for Remembered {
    fn default() -> Self {
        let (pages, outputs, warnings) = Default::default();
        Self { lasts: false, holds_from: None, pages, others: Digest::ABSENT, outputs, warnings, has_news: true }
    }
}

impl Remembered {
    /// What the last build noted, if that had the same inputs.
    pub fn load(workspace: &Workspace, inputs: Digest, options: &Options, config: &Config) -> Option<Self> {
        let found: Self = cache::read(workspace, FILE, inputs).filter(|_| !options.all)?.0;
        let now = options.settings.now.moment(&config.zone).ok()?.as_second();
        found.holds_from.is_none_or(|start| start < now).then_some(found)
    }

    /// Whether the destination has what it would be built as, beside these other versions.
    pub fn holds(&mut self, others: Digest, destination: &Destination) -> bool {
        let checked = (self.others == others).then(|| are_intact(&mut self.outputs, destination)).flatten();
        checked.inspect(|has_new_stamps| self.has_news |= has_new_stamps).is_some()
    }

    /// Takes over the hashes and the stamps.
    pub fn note_outputs(&mut self, built: &[Built]) {
        self.outputs =
            built.iter().map(|Built { record, .. }| (record.path.clone(), record.hashes, record.stamp)).collect();
    }

    /// It does not if the site has read the time or run a program.
    pub fn note_whether_it_lasts(&mut self, site: &Site, built: &[Built]) {
        self.lasts = depends_only_on_files(site, built, &self.warnings);
        self.holds_from = site.content.tree.verdicts.last_turn.map(|moment| moment.as_second());
    }

    /// Writes it, if anything in it is new.
    pub fn save(&self, workspace: &Workspace, inputs: Digest) -> Result<()> {
        if self.has_news { cache::write(workspace, FILE, inputs, self) } else { Ok(()) }
    }
}
