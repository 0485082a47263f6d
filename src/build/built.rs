//! What a job came to.

use std::time::SystemTime;

use rayon::prelude::*;

use super::results::Record;
use crate::ledger::Age;
use crate::output::{Destination, OnDisk, Output};
use crate::routes::Job;
use crate::source::MovableStamp;

/// An output, whether it was made now or found current.
pub struct Built {
    pub job: Job,
    /// For the copy of an asset or a part of a sitemap: the whole, whose filters it takes.
    pub original: Option<Job>,
    pub record: Box<Record>,
    /// Why it was made, if it was.
    pub reason: Option<String>,
    /// What its staged file is to replace; none if the destination has its bytes already.
    pub replaces: Option<OnDisk>,
    pub(super) staged: Option<MovableStamp>,
}

impl Built {
    /// An output whose record still holds, so that it was not made again.
    pub(super) fn kept(job: &Job, original: Option<&Job>, mut record: Box<Record>, on_disk: OnDisk) -> Self {
        if record.stamp != on_disk.stamp() {
            record.stamp = on_disk.stamp();
            record.age = Age::New;
        }
        Self { job: job.clone(), original: original.cloned(), record, reason: None, replaces: None, staged: None }
    }

    /// What the writer of the destination needs to know of it.
    pub fn output(&self) -> Output<'_> {
        let is_post = self.job.is_rendered() && self.job.item().as_post().is_some();
        Output { path: self.job.path(), hashes: self.record.hashes, replaces: self.replaces, is_post }
    }
}

/// Notes how the files look that were moved in since `moved`, so that the next build need not read them.
pub fn stamp_written(built: &mut [Built], destination: &Destination, moved: SystemTime) {
    let now = SystemTime::now();
    let stamps = destination.stamps();
    built.par_iter_mut().for_each(|one| {
        if let Some(staged) = one.staged {
            one.record.stamp = stamps.trusted_as(one.job.path(), staged, moved, now);
        }
    });
}
