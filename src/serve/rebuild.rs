//! The thread that builds whenever it is prompted, and says what came of it.

use std::sync::mpsc;
use std::time::{Duration, Instant};

use jiff::SignedDuration;
use notify::RecommendedWatcher;
use tokio::sync::watch;

use super::State;
use crate::build::{Builder, Options, Report};
use crate::diagnostic::{self, Diagnostic, Severity};
use crate::digest::Digest;
use crate::source::{SOURCE_DIR, Source, extension};

/// A save is several events; this long a silence ends it.
const QUIET: Duration = Duration::from_millis(20);
const LONGEST_BURST: Duration = Duration::from_millis(500);
const POLL: Duration = Duration::from_millis(200);
/// Even with a watcher: it misses the targets of links, and on some file systems everything.
const SLOW_POLL: Duration = Duration::from_secs(2);

pub enum Prompt {
    Saved,
    Rewatch,
    /// By so many seconds; 0 puts it back.
    MoveTime(i64),
}

pub struct Rebuilder {
    builder: Builder,
    options: Options,
    tell: watch::Sender<State>,
    prompts: mpsc::Sender<Prompt>,
    poll: bool,
    watcher: Option<RecommendedWatcher>,
    first_shift: SignedDuration,
    source_stamp: Option<Digest>,
    /// When a timed segment next changes.
    due: Option<Instant>,
    warnings: Vec<Diagnostic>,
}

impl Rebuilder {
    /// Returns after the first build, whether or not that succeeds.
    pub fn start(builder: Builder, options: Options, tell: watch::Sender<State>, poll: bool) -> mpsc::Sender<Prompt> {
        let ((prompts, inbox), first_shift) = (mpsc::channel(), options.settings.now.shift);
        let (watcher, source_stamp, due, warnings) = Default::default();
        let mut rebuilder = Self {
            builder,
            options,
            tell,
            prompts: prompts.clone(),
            poll,
            watcher,
            first_shift,
            source_stamp,
            due,
            warnings,
        };
        rebuilder.rewatch();
        rebuilder.build();
        std::thread::spawn(move || rebuilder.run(&inbox));
        prompts
    }

    fn rewatch(&mut self) {
        self.watcher = None;
        if self.poll || !self.options.root.join(SOURCE_DIR).is_dir() {
            return;
        }
        match super::watch::watch(&self.options.root, self.prompts.clone()) {
            Ok(watcher) => self.watcher = Some(watcher),
            Err(error) => {
                diagnostic::print(
                    &[Diagnostic::new(format!("cannot watch for changes, so they are polled for: {error}"))],
                    Severity::Warning,
                );
                self.poll = true;
            }
        }
    }

    fn scan(&self) -> Option<Digest> {
        Source::scan(&self.options.root).ok().map(|source| source.stamp())
    }

    /// Prompts that come during a build wait in the inbox, so no save is lost.
    fn run(mut self, inbox: &mpsc::Receiver<Prompt>) {
        loop {
            let Ok(first) = inbox.recv_timeout(if self.watcher.is_some() { SLOW_POLL } else { POLL }) else {
                let stamp = self.scan();
                if stamp != self.source_stamp || self.due.is_some_and(|due| due <= Instant::now()) {
                    // A save that is still under way is left for the next look.
                    std::thread::sleep(QUIET);
                    if self.scan() == stamp {
                        self.build();
                    }
                }
                continue;
            };
            let (started, mut rewatch) = (Instant::now(), false);
            let burst =
                std::iter::from_fn(|| (started.elapsed() < LONGEST_BURST).then(|| inbox.recv_timeout(QUIET).ok())?);
            for prompt in [first].into_iter().chain(burst) {
                let shift = &mut self.options.settings.now.shift;
                match prompt {
                    Prompt::Saved => {}
                    Prompt::Rewatch => rewatch = true,
                    Prompt::MoveTime(0) => *shift = self.first_shift,
                    Prompt::MoveTime(seconds) => *shift = shift.saturating_add(SignedDuration::from_secs(seconds)),
                }
            }
            if rewatch {
                self.rewatch();
            }
            self.build();
        }
    }

    fn build(&mut self) {
        let before = self.tell.borrow().clone();
        // After a fault no report tells which sources were tried, and one taken afterwards could hide a save.
        let tried = if before.errors.is_empty() { None } else { self.scan() };
        let state = match self.builder.build(&self.options) {
            Ok(report) => self.succeeded(report, &before),
            Err(faults) => {
                let errors: Vec<_> = faults.0.iter().take(20).map(|fault| fault.to_text(Severity::Error)).collect();
                if errors != before.errors {
                    diagnostic::print(&faults.0, Severity::Error);
                }
                (self.source_stamp, self.due) = (tried, None);
                State { errors, ..before }
            }
        };
        self.tell.send_if_modified(|told| std::mem::replace(told, state) != *told);
    }

    fn succeeded(&mut self, report: Report, before: &State) -> State {
        let version = |of_styles: bool| {
            let outputs = report.outputs.iter().filter(|(path, _)| (extension(path) == "css") == of_styles);
            outputs.fold(Digest::ABSENT, |all, (path, hashes)| all.with(path.digest()).with(hashes.exact)).short()
        };
        let wait = report.now.zip(report.next_change).map(|(now, next)| next.moment().duration_since(now.moment()));
        let state = State {
            pages: version(false),
            styles: version(true),
            errors: Vec::new(),
            now: report.now.and_then(|now| now.strftime("%Y-%m-%d %H:%M").ok()),
            next_change: wait.map(|wait| wait.as_secs() + 1),
            base: report.url.path.clone(),
        };
        (self.source_stamp, self.due) =
            (Some(report.source_stamp), wait.and_then(|wait| Instant::now().checked_add(wait.unsigned_abs())));
        let new_warnings: Vec<_> =
            report.warnings.iter().filter(|warning| !self.warnings.contains(warning)).cloned().collect();
        diagnostic::print(&new_warnings, Severity::Warning);
        if (&state.pages, &state.styles, &state.errors) != (&before.pages, &before.styles, &before.errors) {
            anstream::eprintln!("{}: {}", if before.pages.is_empty() { "Built" } else { "Rebuilt" }, report.summary());
        }
        self.warnings = report.warnings;
        state
    }
}
