//! Makes each output that is out of date, on all cores, and stages those whose bytes differ.

use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

use super::forced::Forced;
use super::progress::Progress;
use super::results::{Record, Records};
use super::{Options, explain};
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Faults, Kind, Result};
use crate::ledger::{self, Age};
use crate::output::{Content, Destination, Hashes, OnDisk, Output, Stage};
use crate::render::{Made, Renderer};
use crate::routes::{Job, Plan};

pub struct Outcome {
    pub job: Job,
    pub record: Record,
    /// Why it was made, if it was.
    pub reason: Option<String>,
    /// What its staged file is to replace; none if the destination has its bytes already.
    pub replaces: Option<OnDisk>,
}

impl Outcome {
    /// Its own source first.
    pub fn sources(&self, renderer: &Renderer) -> Vec<String> {
        let script = self.job.route.place.iter().map(|place| place.file().to_owned());
        self.job
            .source(&renderer.site)
            .into_iter()
            .chain(renderer.files_shown(&self.record.reads))
            .chain(script)
            .collect()
    }

    pub fn output(&self) -> Output<'_> {
        Output { path: self.job.path(), hashes: self.record.hashes, replaces: self.replaces }
    }
}

/// Notes how the files that were just moved in look, so that the next build need not read them.
pub fn stamp_written(outcomes: &mut [Outcome], destination: &Destination) {
    let now = std::time::SystemTime::now();
    let written = outcomes.par_iter_mut().filter(|outcome| outcome.replaces.is_some());
    written.for_each(|outcome| outcome.record.stamp = destination.stamp(outcome.job.path(), now));
}

/// A job, the job whose filters it takes, and its record from the last build.
type Task<'a> = (&'a Job, &'a Job, Option<Record>);

pub struct Runner<'a> {
    renderer: &'a Renderer,
    plan: &'a Plan,
    options: &'a Options,
    destination: &'a Destination,
    stage: &'a Stage,
    forced: Forced,
    progress: Progress,
    hit_limit: AtomicBool,
}

impl<'a> Runner<'a> {
    pub fn new(
        renderer: &'a Renderer,
        plan: &'a Plan,
        options: &'a Options,
        destination: &'a Destination,
        stage: &'a Stage,
    ) -> Result<Self> {
        let (forced, progress) = (Forced::new(renderer, options)?, Progress::new(plan.jobs.len(), options.quiet));
        Ok(Self { renderer, plan, options, destination, stage, forced, progress, hit_limit: AtomicBool::new(false) })
    }

    /// The outcomes, in path order.
    pub fn run(self, mut records: Records) -> Result<Vec<Outcome>, Faults> {
        // Files come first, since a page may ask for the hash of one.
        let tasks = self.plan.jobs.iter().map(|job| (job, job, records.remove(&job.path().digest())));
        let (pages, files): (Vec<_>, Vec<_>) = tasks.partition(|(job, ..)| !job.is_asset());
        let mut outcomes = self.run_all(files)?;
        self.renderer.set_assets(
            outcomes.iter().map(|outcome| (outcome.job.path().digest(), outcome.record.hashes.exact)).collect(),
        );
        outcomes.append(&mut self.run_all(pages)?);

        // Then whatever those refer to, such as thumbnails; a filter on one of these may refer to more.
        let (mut known, mut extra) = (std::collections::BTreeSet::new(), Vec::new());
        let mut wanted = self.plan.trace.effects.products.clone();
        let mut looked_at = 0;
        while looked_at < outcomes.len() {
            wanted.extend(
                outcomes[looked_at..].iter().flat_map(|outcome| outcome.record.effects.products.iter().cloned()),
            );
            looked_at = outcomes.len();
            let new = wanted.drain(..).filter(|product| known.insert(product.clone()));
            let jobs =
                Faults::gather(new.filter_map(|product| self.renderer.job_for(self.plan, &product).transpose()))?;
            if !jobs.is_empty() {
                extra.extend(jobs.iter().map(|(job, _)| job.clone()));
                self.plan.check_room(&self.renderer.site, &extra)?;
                self.progress.add(jobs.len());
                outcomes.append(&mut self.run_all(
                    jobs.iter().map(|(job, like)| (job, like, records.remove(&job.path().digest()))).collect(),
                )?);
            }
        }
        outcomes.par_sort_by(|a, b| a.job.path().cmp(b.job.path()));
        Ok(outcomes)
    }

    fn run_all(&self, tasks: Vec<Task>) -> Result<Vec<Outcome>, Faults> {
        let run = |task| {
            let outcome = (!self.hit_limit.load(Ordering::Relaxed)).then(|| self.run_one(task))?;
            if outcome.as_ref().is_err_and(|fault| fault.kind() == Kind::Limit) {
                self.hit_limit.store(true, Ordering::Relaxed);
            }
            self.progress.step();
            Some(outcome)
        };
        // In small pieces, since one job can take a thousand times as long as the next.
        let results: Vec<_> = tasks.into_par_iter().with_max_len(32).map(run).collect();
        Faults::gather(results.into_iter().flatten())
    }

    fn run_one(&self, (job, like, earlier): Task) -> Result<Outcome> {
        let (renderer, filters) = (self.renderer, self.plan.filters_for(like));
        let (settings, digest) = (renderer.settings_digest(job), renderer.job_digest(job, &filters));
        let on_disk = match &earlier {
            Some(record) if record.is_intact => OnDisk::File(record.hashes, record.stamp),
            _ => self.destination.inspect(job.path(), None)?,
        };
        let stamp_if = |hashes: Hashes| {
            if let OnDisk::File(found, stamp) = on_disk { (found == hashes).then_some(stamp) } else { None }
        };
        let reason = match earlier {
            None if self.options.all => "--all was given".into(),
            None => "it is new, or no earlier build of it is remembered".into(),
            Some(record) if record.settings != settings => "a flag or setting that affects all pages changed".into(),
            Some(record) if record.job != digest => "its route, data or functions changed".into(),
            Some(_) if job.route.build_anyway => "its route has build_anyway".into(),
            Some(mut record) => match (self.change_for(job, &record), stamp_if(record.hashes)) {
                (Some(reason), _) => reason,
                (None, None) if on_disk == OnDisk::Nothing => "it is missing from the destination".into(),
                (None, None) => "the file in the destination is not what was built".into(),
                (None, Some(stamp)) => {
                    if std::mem::replace(&mut record.stamp, stamp) != stamp {
                        record.age = Age::New;
                    }
                    return Ok(Outcome { job: job.clone(), record, reason: None, replaces: None });
                }
            },
        };
        let (made, trace) = ledger::track(|| renderer.make(job, &filters));
        let made = made?;
        let hashes = self.hashes_of(&made)?;
        let replaces = stamp_if(hashes).is_none().then_some(on_disk);
        if replaces.is_some() && !self.options.dry_run {
            self.put(job.path(), &made)?;
        }
        let (path, reads, stamp) = (job.path().clone(), renderer.ledger.enter(&trace), stamp_if(hashes).flatten());
        let record = Record {
            path,
            settings,
            job: digest,
            reads,
            effects: trace.effects,
            hashes,
            stamp,
            age: Age::New,
            is_intact: false,
        };
        Ok(Outcome { job: job.clone(), record, reason: Some(reason), replaces })
    }

    /// What has changed of all that an output read.
    fn change_for(&self, job: &Job, record: &Record) -> Option<String> {
        let renderer = self.renderer;
        let changed = || renderer.ledger.first_change(&record.reads, |question| renderer.answer(question));
        self.forced.reason(renderer, job, &record.reads).or_else(|| changed().map(explain::change))
    }

    fn hashes_of(&self, made: &Made) -> Result<Hashes> {
        let source = &self.renderer.site.source;
        match made {
            Made::Bytes(bytes) => Ok(Hashes::of(bytes)),
            Made::Copy(path) => {
                let file = source.require(path)?;
                let hashes = Hashes::of_stream(source.open(file)?)
                    .map_err(|error| Diagnostic::io("read", path.shown().as_ref(), error))?;
                source.confirm(file, hashes.exact).map(|()| hashes)
            }
        }
    }

    fn put(&self, output: &OutputPath, made: &Made) -> Result<()> {
        let source = &self.renderer.site.source;
        match made {
            Made::Bytes(bytes) => self.stage.put(output, Content::Bytes(bytes)),
            Made::Copy(path) => {
                let file = source.require(path)?;
                self.stage.put(output, Content::File(source.open(file)?))?;
                // Opening it again fails if it changed while it was being copied.
                source.open(file).map(drop)
            }
        }
    }
}
