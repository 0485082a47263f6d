//! What a build did.

use std::path::PathBuf;

use jiff::tz::TimeZone;

use super::built::Built;
use crate::content::{BaseUrl, Config, Content, OutputPath};
use crate::diagnostic::Diagnostic;
use crate::digest::Digest;
use crate::digest::HashMap;
use crate::formats::Date;
use crate::output::{Destination, Hashes, Output};
use crate::query::Site;
use crate::render::TypedAt;
use crate::source::{GitChanges, Source};

/// What a build rendered, wrote, removed and warned of. Every list is in path order.
pub struct Report {
    /// Pages whose template or function ran, each with the reason.
    pub rendered: Vec<(OutputPath, String)>,
    pub written: Vec<OutputPath>,
    pub pruned: Vec<OutputPath>,
    /// Every file of the site.
    pub outputs: Vec<(OutputPath, Hashes)>,
    /// Each output but those of old versions, with the files whose text may stand in it; empty unless that was asked for.
    pub sources: Vec<(OutputPath, Vec<String>)>,
    /// Likewise, the links that the body in each file shows.
    pub typed_links: HashMap<String, Vec<TypedAt>>,
    /// What git said of the sources, if it was asked.
    pub from_git: Vec<String>,
    /// Stands for `_src` as the build found it.
    pub source_stamp: Digest,
    pub warnings: Vec<Diagnostic>,
    /// Those of the versions that were read from git.
    pub old_warnings: Vec<Diagnostic>,
    /// Where the sources really are.
    pub real_places: Vec<PathBuf>,
    pub seconds: f64,
    pub destination: PathBuf,
    pub url: BaseUrl,
    pub zone: TimeZone,
    /// The time that the site was built for, if it read the time.
    pub now: Option<Date>,
    /// When a timed segment next changes, or a post is due.
    pub next_change: Option<Date>,
    /// The dates of the posts that are held back, rising.
    pub held_back: Vec<Date>,
}

impl Report {
    /// The report of a build that has no outputs to tell of yet.
    pub(super) fn empty(source: &Source, config: &Config, destination: &Destination) -> Self {
        Self {
            rendered: Vec::new(),
            written: Vec::new(),
            pruned: Vec::new(),
            outputs: Vec::new(),
            sources: Vec::new(),
            typed_links: HashMap::default(),
            from_git: source.git_changes.as_ref().map(GitChanges::lines).unwrap_or_default(),
            source_stamp: source.stamp(),
            warnings: Vec::new(),
            old_warnings: Vec::new(),
            real_places: source.real_places.clone(),
            seconds: 0.0,
            destination: destination.dir.clone(),
            url: config.url.clone(),
            zone: config.zone.clone(),
            now: None,
            next_change: None,
            held_back: Vec::new(),
        }
    }

    /// The report on these outputs, still without warnings and pruned files.
    pub(super) fn new(site: &Site, built: &[Built], outputs: &[Output], destination: &Destination) -> Self {
        let Content { source, config, tree } = &site.content;
        let mut held_back: Vec<_> = tree.verdicts.due_dates().map(|moment| Date::at(moment, &config.zone)).collect();
        held_back.sort();
        let path = |one: &Built| one.job.path().clone();
        let pages = built.iter().filter(|one| one.reason.is_some() && one.job.is_rendered());
        Self {
            rendered: pages.map(|one| (path(one), one.reason.clone().unwrap_or_default())).collect(),
            written: outputs.iter().filter(|one| one.replaces.is_some()).map(|one| one.path.clone()).collect(),
            outputs: outputs.iter().map(|one| (one.path.clone(), one.hashes)).collect(),
            now: site.clock.if_read(),
            next_change: site.clock.next_boundary().map(|moment| Date::at(moment, &config.zone)),
            held_back,
            ..Self::empty(source, config, destination)
        }
    }

    /// How many outputs the destination already had as they are.
    pub fn unchanged(&self) -> usize {
        self.outputs.len() - self.written.len()
    }

    /// The line that tells of posts dated in the future, if there are any.
    pub fn held_back_notice(&self) -> Option<String> {
        let due = self.held_back.first()?.strftime("%Y-%m-%d %H:%M %:z").ok()?;
        let (count, which) = match self.held_back.len() {
            1 => ("1 post".to_owned(), "it"),
            many => (format!("{many} posts"), "the first"),
        };
        Some(format!(
            "Held back {count} dated in the future; {which} is due at {due}. Build again then, or pass --future"
        ))
    }

    /// The counts and the time, as the last line of a build gives them.
    pub fn summary(&self) -> String {
        let time = if self.seconds < 1.0 {
            format!("{:.0} ms", self.seconds * 1000.0)
        } else {
            format!("{:.2} s", self.seconds)
        };
        let rendered = self.rendered.len();
        let written = self.written.len();
        let pruned = self.pruned.len();
        format!("{rendered} rendered, {written} written, {pruned} pruned, {} unchanged in {time}", self.unchanged())
    }
}
