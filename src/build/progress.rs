//! A progress bar, for a long build on a terminal.

use std::io::IsTerminal;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

/// A build that is done by then shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new(outputs: usize, quiet: bool) -> Self {
        let style = || {
            ProgressStyle::with_template("Building [{bar:30}] {pos}/{len}")
                .ok()
                .map(|style| style.progress_chars("=> "))
        };
        let bar =
            |style| ProgressBar::with_draw_target(Some(outputs as u64), ProgressDrawTarget::hidden()).with_style(style);
        Self((!quiet && std::io::stderr().is_terminal()).then(style).flatten().map(bar))
    }

    pub fn add(&self, outputs: usize) {
        if let Some(bar) = &self.0 {
            bar.inc_length(outputs as u64);
        }
    }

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
