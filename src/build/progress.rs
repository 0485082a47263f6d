//! A progress bar, for a long build on a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A build that is done by then shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);

/// Counts the outputs that are done, and shows that once a build takes long.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    /// A bar for so many outputs; one that shows nothing if it is `quiet` or there is no terminal.
    pub fn new(outputs: usize, quiet: bool) -> Self {
        if quiet || !std::io::stderr().is_terminal() {
            return Self(None);
        }
        let Ok(style) = ProgressStyle::with_template("Building [{bar:30}] {pos}/{len}") else { return Self(None) };
        let bar = ProgressBar::with_draw_target(Some(outputs as u64), ProgressDrawTarget::hidden());
        Self(Some(bar.with_style(style.progress_chars("=> "))))
    }

    /// Makes room for outputs that were not in the plan.
    pub fn add(&self, outputs: usize) {
        if let Some(bar) = &self.0 {
            bar.inc_length(outputs as u64);
        }
    }

    /// Counts one output as done.
    pub fn step(&self) {
        if let Some(bar) = &self.0 {
            if bar.is_hidden() && bar.elapsed() > PATIENCE {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.inc(1);
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}
