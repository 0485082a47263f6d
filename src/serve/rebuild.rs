//! The thread that builds whenever it is triggered, and says what came of it.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc;
use std::time::{Duration, Instant};

use jiff::SignedDuration;
use notify::RecommendedWatcher;
use tokio::sync::watch;

use super::state::PreviewState;
use super::trigger::Trigger;
use crate::build::{Builder, Options, Preloaded, Report};
use crate::diagnostic::{self, Diagnostic, Severity};
use crate::digest::Digest;
use crate::digest::HashSet;
use crate::formats::Date;
use crate::output::MANIFEST;
use crate::source::{SOURCE_DIR, Source, extension};

/// A save is several events; this long a silence ends it.
const QUIET: Duration = Duration::from_millis(20);
/// After an event that ends a save, a shorter one will do.
const QUIET_AFTER_SAVE: Duration = Duration::from_millis(2);
const LONGEST_BURST: Duration = Duration::from_millis(500);
const POLL: Duration = Duration::from_millis(200);
/// Even with a watcher: it misses the targets of links, and on some file systems everything.
const SLOW_POLL: Duration = Duration::from_secs(2);

/// What the building thread keeps between builds.
pub struct Rebuilder {
    builder: Builder,
    options: Options,
    state_sender: watch::Sender<PreviewState>,
    triggers: mpsc::Sender<Trigger>,
    poll: bool,
    watcher: Option<RecommendedWatcher>,
    /// The folders and files outside `_src` that the last build read.
    other_places: Vec<PathBuf>,
    /// Kept only while the watcher tells of all that changes.
    preloaded: Option<Preloaded>,
    first_shift: SignedDuration,
    source_stamp: Option<Digest>,
    /// That of the last build, if it succeeded.
    manifest: Option<PathBuf>,
    /// When a timed segment next changes.
    due: Option<Instant>,
    warnings: Vec<Diagnostic>,
}

impl Rebuilder {
    /// Starts the thread, and returns the way to trigger it once the first build is over, whether or not that
    /// succeeded.
    pub fn start(
        builder: Builder,
        options: Options,
        state_sender: watch::Sender<PreviewState>,
        poll: bool,
    ) -> mpsc::Sender<Trigger> {
        let (triggers, inbox) = mpsc::channel();
        let first_shift = options.settings.now.shift;
        let mut rebuilder = Self {
            builder,
            options,
            state_sender,
            triggers: triggers.clone(),
            poll,
            watcher: None,
            other_places: Vec::new(),
            preloaded: None,
            first_shift,
            source_stamp: None,
            manifest: None,
            due: None,
            warnings: Vec::new(),
        };
        rebuilder.rewatch();
        rebuilder.build(&BTreeSet::new());
        std::thread::spawn(move || rebuilder.run(&inbox));
        triggers
    }

    fn rewatch(&mut self) {
        self.watcher = None;
        self.preloaded = None;
        if self.poll || !self.options.root.join(SOURCE_DIR).is_dir() {
            return;
        }
        match super::watch::watch(&self.options.root, &self.other_places, self.triggers.clone()) {
            Ok(watcher) => self.watcher = Some(watcher),
            // It has been removed again meanwhile.
            Err(_) if !self.options.root.join(SOURCE_DIR).is_dir() => {}
            Err(error) => {
                let warning = Diagnostic::new(format!("cannot watch for changes, so they are polled for: {error}"));
                diagnostic::print(&[warning], Severity::Warning);
                self.poll = true;
            }
        }
    }

    fn scan(&self) -> Option<Digest> {
        Source::scan(&self.options.root).ok().map(|source| source.stamp())
    }

    /// Triggers that come during a build wait in the inbox, so no save is lost.
    fn run(mut self, inbox: &mpsc::Receiver<Trigger>) {
        loop {
            if self.watcher.is_some() && self.preloaded.is_none() && self.manifest.is_some() {
                self.preloaded = self.builder.preload(&self.options);
            }
            let timeout = if self.watcher.is_some() { SLOW_POLL } else { POLL };
            match inbox.recv_timeout(timeout) {
                Ok(first) => {
                    let changed = self.take_burst(first, inbox);
                    self.build(&changed);
                }
                Err(_) => self.build_if_stale(),
            }
        }
    }

    fn build_if_stale(&mut self) {
        if self.watcher.is_none() {
            self.rewatch();
        }
        let stamp = self.scan();
        let is_deleted = self.manifest.as_ref().is_some_and(|manifest| !manifest.is_file());
        if stamp != self.source_stamp || is_deleted || self.due.is_some_and(|due| due <= Instant::now()) {
            // A save that is still under way is left for the next look.
            std::thread::sleep(QUIET);
            if self.scan() == stamp {
                self.preloaded = None;
                self.build(&BTreeSet::new());
            }
        }
    }

    /// Acts on `first`, and on all that follow it closely. Returns the paths that they name.
    fn take_burst(&mut self, first: Trigger, inbox: &mpsc::Receiver<Trigger>) -> BTreeSet<PathBuf> {
        let started = Instant::now();
        let mut rewatch = false;
        let mut changed = BTreeSet::new();
        let mut next = Some(first);
        while let Some(trigger) = next {
            let shift = &mut self.options.settings.now.shift;
            let quiet = if matches!(trigger, Trigger::Saved(_)) { QUIET_AFTER_SAVE } else { QUIET };
            match trigger {
                Trigger::Touched(paths) | Trigger::Saved(paths) => changed.extend(paths),
                Trigger::Lost => self.preloaded = None,
                Trigger::Rewatch => rewatch = true,
                Trigger::MoveTime(0) => *shift = self.first_shift,
                Trigger::MoveTime(seconds) => *shift = shift.saturating_add(SignedDuration::from_secs(seconds)),
            }
            next = if started.elapsed() < LONGEST_BURST { inbox.recv_timeout(quiet).ok() } else { None };
        }
        if rewatch {
            self.rewatch();
        }
        changed
    }

    fn build(&mut self, changed: &BTreeSet<PathBuf>) {
        let before = self.state_sender.borrow().clone();
        // After a fault no report tells which sources were tried, and one taken afterwards could hide a save.
        let tried = if before.errors.is_empty() { None } else { self.scan() };
        let result = match self.preloaded.take() {
            Some(preloaded) => self.builder.rebuild(&self.options, preloaded, changed),
            None => self.builder.build(&self.options),
        };
        let state = match result {
            Ok(report) => self.succeeded(report, &before),
            Err(faults) => {
                let errors: Vec<_> = faults.0.iter().take(20).map(|fault| fault.to_text(Severity::Error)).collect();
                if errors != before.errors {
                    diagnostic::print(&faults.0, Severity::Error);
                }
                self.source_stamp = tried;
                self.manifest = None;
                self.due = None;
                PreviewState { errors, ..before }
            }
        };
        self.state_sender.send_if_modified(|told| {
            let is_news = *told != state;
            *told = state;
            is_news
        });
    }

    /// Once the time has been moved its control stays, so that it can be put back.
    fn time_to_show(&self, report: &Report) -> Option<Date> {
        let now = &self.options.settings.now;
        if report.now.is_some() || now.shift == self.first_shift {
            return report.now;
        }
        now.moment(&report.zone).ok().map(|moment| Date::at(moment, &report.zone))
    }

    fn succeeded(&mut self, report: Report, before: &PreviewState) -> PreviewState {
        let mut pages = Digest::ABSENT;
        let mut styles = Digest::ABSENT;
        for (path, hashes) in &report.outputs {
            let version = if extension(path) == "css" { &mut styles } else { &mut pages };
            *version = version.with(path.digest().with(hashes.exact));
        }
        let wait = report.now.zip(report.next_change).map(|(now, next)| next.moment().duration_since(now.moment()));
        let state = PreviewState {
            pages: pages.short(),
            styles: styles.short(),
            errors: Vec::new(),
            now: self.time_to_show(&report).and_then(|now| now.strftime("%Y-%m-%d %H:%M").ok()),
            next_change: wait.map(|wait| wait.as_secs() + 1),
            base: report.url.path.clone(),
        };
        self.source_stamp = Some(report.source_stamp);
        let mut other_places = report.real_places.clone();
        other_places.retain(|place| !place.starts_with(self.options.root.join(SOURCE_DIR)));
        other_places.sort();
        if std::mem::replace(&mut self.other_places, other_places) != self.other_places {
            self.rewatch();
        }
        self.manifest = Some(report.destination.join(MANIFEST));
        self.due = wait.and_then(|wait| Instant::now().checked_add(wait.unsigned_abs()));
        let shown: HashSet<_> = self.warnings.iter().collect();
        let new_warnings: Vec<_> = report.warnings.iter().filter(|warning| !shown.contains(warning)).cloned().collect();
        diagnostic::print(&new_warnings, Severity::Warning);
        if state.pages != before.pages || state.styles != before.styles || state.errors != before.errors {
            anstream::eprintln!("{}: {}", if before.pages.is_empty() { "Built" } else { "Rebuilt" }, report.summary());
        }
        self.warnings = report.warnings;
        state
    }
}
