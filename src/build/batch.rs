//! Outputs that are made one after another, and then staged one after another.
//!
//! Our code and the kernel's do not fit a core's cache together, so both are slower if they take turns for each file.

use super::built::Built;
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::output::{Payload, Stage};
use crate::render::Made;
use crate::source::{MovableStamp, Source};

/// How much may wait.
const MOST_BYTES: usize = 512 * 1024;

/// Made outputs that wait to be staged together.
pub(super) struct Batch<'a> {
    source: &'a Source,
    stage: &'a Stage,
    results: Vec<Result<Built>>,
    /// Each with the position of its result.
    waiting: Vec<(usize, Made)>,
    bytes: usize,
}

impl<'a> Batch<'a> {
    /// An empty batch with room for so many outputs.
    pub fn new(source: &'a Source, stage: &'a Stage, outputs: usize) -> Self {
        Self { source, stage, results: Vec::with_capacity(outputs), waiting: Vec::new(), bytes: 0 }
    }

    /// Takes one output, and stages all that wait once they are many. An output comes with what is to be staged for it,
    /// if anything is.
    pub fn add(&mut self, result: Result<(Built, Option<Made>)>) {
        let result = result.map(|(built, made)| {
            if let Some(Made::Bytes(bytes)) = &made {
                self.bytes += bytes.len();
            }
            self.waiting.extend(made.map(|made| (self.results.len(), made)));
            built
        });
        self.results.push(result);
        if self.bytes > MOST_BYTES {
            self.stage_waiting();
        }
    }

    /// Stages what still waits, and gives every result in the order in which it was added.
    pub fn finish(mut self) -> Vec<Result<Built>> {
        self.stage_waiting();
        self.results
    }

    fn stage_waiting(&mut self) {
        for (position, made) in self.waiting.drain(..) {
            let result = &mut self.results[position];
            let Ok(built) = result else { continue };
            match put(self.source, self.stage, built.job.path(), &made) {
                Ok(stamp) => built.staged = Some(stamp),
                Err(fault) => *result = Err(fault),
            }
        }
        self.bytes = 0;
    }
}

fn put(source: &Source, stage: &Stage, output: &OutputPath, made: &Made) -> Result<MovableStamp> {
    match made {
        Made::Bytes(bytes) => stage.put(output, Payload::Bytes(bytes)),
        Made::Copy(path, patches) => {
            let file = source.require(path)?;
            let original = source.open(file)?;
            let staged = match patches {
                Some(patches) => stage.put(output, Payload::Stream(&mut patches.applied_to(original)))?,
                None => stage.put(output, Payload::File(original))?,
            };
            // Opening it again fails if it changed while it was being copied.
            source.open(file).map(|_| staged)
        }
    }
}
