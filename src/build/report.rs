//! What a build did.

use std::path::PathBuf;

use super::jobs::Outcome;
use crate::content::{BaseUrl, Date, OutputPath, Site};
use crate::diagnostic::{Diagnostic, distinct};
use crate::digest::Digest;
use crate::output::{Changes, Destination, Hashes};
use crate::render::BodyRecord;
use crate::routes::Plan;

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
    pub(super) fn new(
        site: &Site,
        plan: &Plan,
        outcomes: &[Outcome],
        bodies: &[BodyRecord],
        changes: &Changes,
        destination: &Destination,
    ) -> Self {
        let path = |outcome: &Outcome| outcome.job.path().clone();
        let effects = [&plan.trace.effects]
            .into_iter()
            .chain(bodies.iter().map(|body| &body.effects))
            .chain(outcomes.iter().map(|outcome| &outcome.record.effects));
        let warnings = [&site.source.warnings, &site.tree.warnings]
            .into_iter()
            .chain(effects.map(|effects| &effects.warnings))
            .chain([&changes.warnings]);
        let date = |moment| Date::at(moment, &site.config.zone);
        Self {
            rendered: outcomes
                .iter()
                .filter(|outcome| outcome.job.is_rendered())
                .filter_map(|outcome| outcome.reason.clone().map(|reason| (path(outcome), reason)))
                .collect(),
            written: outcomes.iter().filter(|outcome| outcome.pending.is_some()).map(path).collect(),
            pruned: changes.pruned.clone(),
            outputs: outcomes.iter().map(|outcome| (path(outcome), outcome.record.hashes)).collect(),
            sources: Vec::new(),
            source_stamp: site.source.stamp(),
            warnings: distinct(warnings.flatten().cloned().chain(site.source.history_warning()).collect()),
            seconds: 0.0,
            destination: destination.dir.clone(),
            url: site.config.url.clone(),
            now: site.clock.if_read().map(date),
            next_change: site.clock.next_boundary().map(date),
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
