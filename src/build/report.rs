//! What a build did.

use std::path::PathBuf;

use super::jobs::Outcome;
use crate::content::{BaseUrl, Config, Date, OutputPath, Site};
use crate::diagnostic::{Diagnostic, distinct};
use crate::digest::Digest;
use crate::output::{Destination, Hashes, name_warnings};
use crate::render::BodyRecord;
use crate::routes::Plan;
use crate::source::Source;

/// Every list is in path order.
pub struct Report {
    /// Pages whose template or function ran, each with the reason.
    pub rendered: Vec<(OutputPath, String)>,
    pub written: Vec<OutputPath>,
    pub pruned: Vec<OutputPath>,
    /// Every file of the site.
    pub outputs: Vec<(OutputPath, Hashes)>,
    /// For each output, the files whose text may stand in it; empty unless that was asked for.
    pub sources: Vec<Vec<String>>,
    /// Stands for `_src` as the build found it.
    pub source_stamp: Digest,
    pub warnings: Vec<Diagnostic>,
    pub seconds: f64,
    pub destination: PathBuf,
    pub url: BaseUrl,
    /// The time that the site was built for, if it read the time.
    pub now: Option<Date>,
    /// When a timed segment next changes.
    pub next_change: Option<Date>,
}

impl Report {
    pub(super) fn empty(source: &Source, config: &Config, destination: &Destination) -> Self {
        let (rendered, written, pruned, outputs, sources, warnings, seconds, now, next_change) = Default::default();
        let (source_stamp, destination, url) = (source.stamp(), destination.dir.clone(), config.url.clone());
        Self {
            rendered,
            written,
            pruned,
            outputs,
            sources,
            source_stamp,
            warnings,
            seconds,
            destination,
            url,
            now,
            next_change,
        }
    }

    /// Its warnings are those that any build of these sources would give.
    pub(super) fn new(
        site: &Site,
        plan: &Plan,
        outcomes: &[Outcome],
        bodies: &[BodyRecord],
        destination: &Destination,
    ) -> Self {
        let path = |outcome: &Outcome| outcome.job.path().clone();
        let effects =
            bodies.iter().map(|body| &body.effects).chain(outcomes.iter().map(|outcome| &outcome.record.effects));
        let warnings = [&site.source.warnings, &site.tree.warnings, &plan.trace.effects.warnings]
            .into_iter()
            .chain(effects.map(|effects| &effects.warnings));
        let about_names = name_warnings(outcomes.iter().map(|outcome| outcome.job.path()));
        let rendered = outcomes.iter().filter(|outcome| outcome.reason.is_some() && outcome.job.is_rendered());
        let date = |moment| Date::at(moment, &site.config.zone);
        Self {
            rendered: rendered.map(|outcome| (path(outcome), outcome.reason.clone().unwrap_or_default())).collect(),
            written: outcomes.iter().filter(|outcome| outcome.replaces.is_some()).map(path).collect(),
            outputs: outcomes.iter().map(|outcome| (path(outcome), outcome.record.hashes)).collect(),
            warnings: distinct(
                warnings.flatten().cloned().chain(site.source.history_warning()).chain(about_names).collect(),
            ),
            now: site.clock.if_read().map(date),
            next_change: site.clock.next_boundary().map(date),
            ..Self::empty(&site.source, &site.config, destination)
        }
    }

    pub fn unchanged(&self) -> usize {
        self.outputs.len() - self.written.len()
    }

    pub fn summary(&self) -> String {
        let time = if self.seconds < 1.0 {
            format!("{:.0} ms", self.seconds * 1000.0)
        } else {
            format!("{:.2} s", self.seconds)
        };
        let [rendered, written, pruned] = [self.rendered.len(), self.written.len(), self.pruned.len()];
        format!("{rendered} rendered, {written} written, {pruned} pruned, {} unchanged in {time}", self.unchanged())
    }
}
