//! Makes each output that is out of date, on all cores, and stages those whose bytes differ.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use indexmap::IndexMap;
use rayon::prelude::*;

use super::batch::Batch;
use super::built::Built;
use super::explain;
use super::forced::Forced;
use super::huge_pages;
use super::options::Options;
use super::progress::Progress;
use super::results::{Record, Records};
use super::search::{Indexes, SearchJobs};
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Faults, Kind, Result};
use crate::digest::{Digest, HashSet};
use crate::ledger::Age;
use crate::media::Workbench;
use crate::output::{Destination, EarlierOutputs, Hashes, OnDisk, Stage};
use crate::query::{Product, ProductKind, Reader};
use crate::render::{Made, Renderer};
use crate::routes::{self, Job, Maker, Plan, Route};

const LONGEST_PIECE: usize = 64;
/// At least so many, where there are tasks enough.
const PIECES_PER_THREAD: usize = 16;

struct Task<'a> {
    job: &'a Job,
    original: Option<&'a Job>,
    /// From the last build.
    earlier: Option<Box<Record>>,
}

impl<'a> Task<'a> {
    fn new(job: &'a Job, original: Option<&'a Job>, records: &mut Records) -> Self {
        Self { job, original, earlier: records.take(job.path()) }
    }
}

/// A resized image is named for its bytes and options, so two files that are alike share their copies.
fn identity_of(product: &Product) -> Digest {
    match &product.kind {
        ProductKind::File(file) if !file.resizes.is_empty() => product.path.digest(),
        _ => Digest::of_value(product),
    }
}

/// Goes through the plan: checks each job's record, and makes and stages those that no longer hold.
pub struct Runner<'a> {
    renderer: &'a Arc<Renderer>,
    plan: &'a Plan,
    options: &'a Options,
    destination: &'a Destination,
    /// If it appears meanwhile, its files are found when ours are moved in.
    is_destination_new: bool,
    stage: &'a Stage,
    forced: Forced,
    progress: Progress,
    made: AtomicUsize,
    earlier_outputs: OnceLock<EarlierOutputs<'a>>,
}

impl<'a> Runner<'a> {
    /// Gets ready to run a plan. It fails if the command line names a file that is not in the site.
    pub fn new(
        renderer: &'a Arc<Renderer>,
        plan: &'a Plan,
        options: &'a Options,
        destination: &'a Destination,
        stage: &'a Stage,
    ) -> Result<Self> {
        let forced = Forced::new(renderer, options)?;
        let progress = Progress::new(plan.jobs.len(), options.quiet);
        Ok(Self {
            renderer,
            plan,
            options,
            destination,
            is_destination_new: !destination.dir.exists(),
            stage,
            forced,
            progress,
            made: AtomicUsize::new(0),
            earlier_outputs: OnceLock::new(),
        })
    }

    /// Every output, in path order.
    pub fn run(self, mut records: Records, indexes: Option<&mut Indexes>) -> Result<Vec<Built>, Faults> {
        let is_first_build = records.is_empty();
        // Files come first, since a page may ask for the hash of one.
        let tasks = self.plan.jobs.iter().map(|job| Task::new(job, None, &mut records));
        let (files, pages): (Vec<_>, Vec<_>) = tasks.partition(|task| task.job.is_asset());
        let mut built = Vec::with_capacity(self.plan.jobs.len());
        self.run_files(files, &mut built)?;
        self.publish_hashes(&built);
        for search in self.plan.searches.iter().filter(|_| is_first_build) {
            SearchJobs::new(self.renderer, search)?.render_bodies();
        }
        self.run_all(pages, &mut built)?;
        self.run_products(&mut built, &mut records)?;
        if let Some(indexes) = indexes {
            self.run_searches(&mut built, &mut records, indexes)?;
        }
        // A few runs that are each in order, which this sort only has to merge.
        built.par_sort_by(|a, b| a.job.path().cmp(b.job.path()));
        Ok(built)
    }

    /// Only what it takes for `asset_url` to work. An asset that fails is then missing.
    pub fn hash_assets(self, mut records: Records) {
        let is_resized = |job: &Job| job.item().as_file().is_some_and(|file| !file.resizes.is_empty());
        let assets = self.plan.jobs.iter().filter(|job| job.is_asset() && !is_resized(job));
        let mut built = Vec::new();
        let _ = self.run_all(assets.map(|job| Task::new(job, None, &mut records)).collect(), &mut built);
        self.publish_hashes(&built);
    }

    fn publish_hashes(&self, assets: &[Built]) {
        self.renderer.set_assets(assets.iter().map(|one| (one.job.path().digest(), one.record.hashes.exact)).collect());
    }

    /// Makes whatever the outputs refer to, such as thumbnails. A filter on one of these may refer to more.
    fn run_products(&self, built: &mut Vec<Built>, records: &mut Records) -> Result<(), Faults> {
        let mut seen = HashSet::default();
        let mut extra = Vec::new();
        let mut wanted = self.plan.effects.products.clone();
        let mut looked_at = 0;
        while looked_at < built.len() {
            wanted.extend(built[looked_at..].iter().flat_map(|one| &one.record.effects.products).cloned());
            looked_at = built.len();
            let new = wanted.drain(..).filter(|product| seen.insert(identity_of(product)));
            let jobs: Vec<_> = new.filter_map(|product| self.job_for(product)).collect();
            if !jobs.is_empty() {
                extra.extend(jobs.iter().map(|(job, _)| job.clone()));
                routes::check_room(&self.renderer.site.content, self.plan, &extra)?;
                self.progress.add(jobs.len());
                let tasks = jobs.iter().map(|(job, original)| Task::new(job, *original, records));
                self.run_files(tasks.collect(), built)?;
            }
        }
        Ok(())
    }

    /// The words of an index follow from its texts, so those come first.
    fn run_searches(&self, built: &mut Vec<Built>, records: &mut Records, indexes: &mut Indexes) -> Result<(), Faults> {
        for search in &self.plan.searches {
            let jobs = SearchJobs::new(self.renderer, search)?;
            jobs.check_room(built.iter().map(|one| &one.job))?;
            let texts = jobs.texts()?;
            self.progress.add(texts.len());
            let first = built.len();
            self.run_all(texts.iter().map(|text| Task::new(&text.job, None, records)).collect(), built)?;
            let rest = jobs.index_files(&texts, built[first..].iter().map(|one| one.record.hashes.exact), indexes)?;
            self.progress.add(rest.len());
            self.run_all(rest.iter().map(|job| Task::new(job, None, records)).collect(), built)?;
        }
        Ok(())
    }

    /// With the asset that it copies, if it does; none if the plan has made it already.
    fn job_for(&self, Product { path, kind }: Product) -> Option<(Job, Option<&'a Job>)> {
        match kind {
            ProductKind::CopyOf(asset) => {
                let asset = self.plan.job_at(&asset)?;
                Some((Job::plain(path, asset.item().clone(), asset.route.clone()), Some(asset)))
            }
            ProductKind::SitemapPart(sitemap, part) => {
                let whole = self.plan.job_at(&sitemap)?;
                let route = Route {
                    maker: Maker::SitemapPart(whole.clone(), part),
                    vars: whole.route.vars.clone(),
                    ..Route::default()
                };
                Some((Job::in_language(whole.language(), path, whole.item().clone(), route.into()), Some(whole)))
            }
            ProductKind::File(file) if self.plan.job_at(&path).and_then(|job| job.item().as_file()) == Some(&file) => {
                None
            }
            ProductKind::File(file) => {
                Some((Job::plain(path, Arc::unwrap_or_clone(file).into(), Arc::new(Route::default())), None))
            }
        }
    }

    /// All the sizes of one image are made on one thread.
    fn run_files(&self, tasks: Vec<Task>, built: &mut Vec<Built>) -> Result<(), Faults> {
        let mut others = Vec::new();
        let mut images = IndexMap::<_, Vec<_>>::new();
        for task in tasks {
            match task.job.item().as_file().filter(|file| !file.resizes.is_empty()) {
                Some(file) => images.entry(&file.path).or_default().push(task),
                None => others.push(task),
            }
        }
        self.run_all(others, built)?;
        let run = |sizes: Vec<Task>| {
            let checker = self.renderer.reader();
            let mut workbench = self.renderer.workbench();
            let mut batch = self.batch(sizes.len());
            for task in sizes {
                batch.add(self.run_one(&checker, &mut workbench, task));
                self.progress.step();
            }
            batch.finish()
        };
        let results: Vec<_> = Vec::from_iter(images.into_values()).into_par_iter().with_max_len(1).map(run).collect();
        Faults::gather_into(built, results.into_iter().flatten())
    }

    fn batch(&self, outputs: usize) -> Batch<'_> {
        Batch::new(&self.renderer.site.content.source, self.stage, outputs)
    }

    /// Stops at the first task that hits a limit, since every other may be as slow to fail. Those
    /// before it all run, so the faults are the same with any number of threads.
    fn run_all(&self, tasks: Vec<Task>, built: &mut Vec<Built>) -> Result<(), Faults> {
        let last = AtomicUsize::new(usize::MAX);
        let run = |piece: Vec<(usize, Task)>| {
            let checker = self.renderer.reader();
            let mut batch = self.batch(piece.len());
            for (index, task) in piece.into_iter().take_while(|(index, _)| *index <= last.load(Ordering::Relaxed)) {
                let result = self.run_one(&checker, &mut self.renderer.workbench(), task);
                if result.as_ref().is_err_and(|fault| fault.kind() == Kind::Limit) {
                    last.fetch_min(index, Ordering::Relaxed);
                }
                batch.add(result);
                self.progress.step();
            }
            batch.finish()
        };
        // In small pieces, since one job can take a thousand times as long as the next.
        let length = (tasks.len() / (PIECES_PER_THREAD * rayon::current_num_threads())).clamp(1, LONGEST_PIECE);
        built.reserve(tasks.len());
        let results: Vec<_> = tasks.into_par_iter().enumerate().chunks(length).with_max_len(1).map(run).collect();
        Faults::gather_into(built, results.into_iter().flatten().take(last.into_inner().saturating_add(1)))
    }

    /// With what is to be staged, if anything is. `checker` asks the questions of the last build again.
    fn run_one(
        &self,
        checker: &Reader,
        workbench: &mut Workbench,
        Task { job, original, earlier }: Task,
    ) -> Result<(Built, Option<Made>)> {
        let filters = self.plan.filters_for(original.unwrap_or(job));
        let digest = self.renderer.job_digest(checker, job, &filters);
        let on_disk = match &earlier {
            Some(record) if record.is_intact => OnDisk::File(record.hashes, record.stamp),
            _ if self.is_destination_new => OnDisk::Nothing,
            _ => self.destination.inspect(job.path())?,
        };
        let (reason, earlier_reads) = match earlier {
            None if self.options.all => ("--all was given".into(), None),
            None => ("it is new, or no earlier build of it is remembered".into(), None),
            Some(record) => match self.reason_to_make(checker, job, digest, &record, on_disk) {
                Some(reason) => (reason, Some(record.reads)),
                None => return Ok((Built::kept(job, original, record, on_disk), None)),
            },
        };
        let earlier_file = || self.earlier_file(job.path(), on_disk);
        if self.made.fetch_add(1, Ordering::Relaxed) == huge_pages::LONG_BUILD {
            huge_pages::forgo();
        }
        let (made, trace, effects) = self.renderer.make(job, &filters, workbench, earlier_file)?;
        let hashes = self.hashes_of(&made)?;
        let is_there = on_disk.holds(hashes);
        let record = Record {
            path: job.path().clone(),
            job: digest,
            reads: self.renderer.ledger.enter_after(&trace, earlier_reads.as_ref()),
            effects,
            hashes,
            stamp: if is_there { on_disk.stamp() } else { None },
            age: Age::New,
            is_intact: false,
        };
        let built = Built {
            job: job.clone(),
            original: original.cloned(),
            record: record.into(),
            reason: Some(reason),
            replaces: (!is_there).then_some(on_disk),
            staged: None,
        };
        Ok((built, (!is_there && !self.options.dry_run).then_some(made)))
    }

    /// The bytes in the destination, if a build wrote them.
    fn earlier_file(&self, path: &OutputPath, on_disk: OnDisk) -> Option<Vec<u8>> {
        if self.options.all || on_disk == OnDisk::Nothing {
            return None;
        }
        self.earlier_outputs.get_or_init(|| EarlierOutputs::load(self.destination)).read(path)
    }

    /// None if the output that `record` tells of is current. `digest` is that of its job now.
    fn reason_to_make(
        &self,
        checker: &Reader,
        job: &Job,
        digest: Digest,
        record: &Record,
        on_disk: OnDisk,
    ) -> Option<String> {
        if record.job != digest {
            return Some("its route, data or functions changed".into());
        } else if job.route.build_anyway {
            return Some("its route has build_anyway".into());
        }
        self.change_for(checker, job, record).or_else(|| match on_disk {
            _ if on_disk.holds(record.hashes) => None,
            OnDisk::Nothing => Some("it is missing from the destination".into()),
            _ => Some("the file in the destination is not what was built".into()),
        })
    }

    /// What has changed of all that an output read.
    fn change_for(&self, checker: &Reader, job: &Job, record: &Record) -> Option<String> {
        let renderer = self.renderer;
        self.forced.reason(renderer, job, &record.reads).or_else(|| {
            let question = renderer.ledger.first_change(&record.reads, |question| checker.ask_again(question))?;
            Some(explain::change(renderer, checker, question))
        })
    }

    fn hashes_of(&self, made: &Made) -> Result<Hashes> {
        let source = &self.renderer.site.content.source;
        match made {
            Made::Bytes(bytes) => Ok(Hashes::of(bytes)),
            Made::Copy(path, patches) => {
                let file = source.require(path)?;
                let unreadable = |error| Diagnostic::io("read", path.shown().as_ref(), error);
                if let Some(patches) = patches {
                    let hashes = Hashes::of_stream(patches.applied_to(source.open(file)?)).map_err(unreadable)?;
                    // Opening it again fails if it changed while it was being read.
                    return source.open(file).map(|_| hashes);
                }
                let hashes = Hashes::of_stream(source.open(file)?).map_err(unreadable)?;
                source.confirm(file, hashes.exact).map(|()| hashes)
            }
        }
    }
}
