//! The threads that builds run on.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Instant;

use super::attempt::{build, free_later};
use super::options::Options;
use super::planning::{Planned, plan, read_source};
use super::preload::{Caches, Preloaded};
use super::report::Report;
use super::snapshot::{self, Sides, Snapshot};
use super::suitability;
use crate::content::{Content, HeaderCache};
use crate::diagnostic::{Diagnostic, Faults, Kind, Result};
use crate::limits;
use crate::output::Stage;
use crate::query::Clock;
use crate::source::Revision;

/// Holds the threads, so that a preview builds again and again on the same ones.
pub struct Builder(rayon::ThreadPool);

impl Builder {
    /// Starts so many threads, or with no count one for each core.
    pub fn new(threads: Option<usize>) -> Result<Self> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(limits::STACK_BYTES).build();
        pool.map(Self)
            .map_err(|error| Diagnostic::new(format!("cannot start threads: {error}")).help("try fewer with -j"))
    }

    /// Brings the destination up to date with the sources.
    pub fn build(&self, options: &Options) -> Result<Report, Faults> {
        self.build_then(options, Ok)
    }

    /// Runs `then` before any other build can change the destination.
    pub fn build_then<T>(
        &self,
        options: &Options,
        then: impl FnOnce(Report) -> Result<T, Faults>,
    ) -> Result<T, Faults> {
        let started = Instant::now();
        let workspace = options.workspace()?;
        let mut report = self.run(|| build(options, &workspace, None, Caches::default()))?;
        report.seconds = started.elapsed().as_secs_f64();
        then(report)
    }

    /// Loads ahead what the next build of a preview needs.
    pub fn preload(&self, options: &Options) -> Option<Preloaded> {
        let workspace = options.workspace().ok()?;
        self.0.install(|| Preloaded::load(options, &workspace))
    }

    /// Builds with what a preview loaded ahead. `changed` has every path in `_src` that was touched since the
    /// preloading began.
    pub fn rebuild(
        &self,
        options: &Options,
        preloaded: Preloaded,
        changed: &BTreeSet<PathBuf>,
    ) -> Result<Report, Faults> {
        let started = Instant::now();
        let workspace = options.workspace()?;
        let result = self.0.install(|| {
            let (source, caches) = preloaded.update(changed, options, &workspace);
            build(options, &workspace, source, caches)
        });
        if has_raced(&result) {
            drop(workspace);
            return self.build(options);
        }
        result.map(|report| Report { seconds: started.elapsed().as_secs_f64(), ..report })
    }

    /// Hands `read` the content. The routes do not run, since they may fail for want of something withheld.
    pub fn load<T: Send>(&self, options: &Options, read: impl Fn(&Content) -> T + Sync) -> Result<T, Faults> {
        self.run(|| load_without_cache(options).map(|content| read(&content)))
    }

    /// Stops after the routes, and hands them to `read`.
    pub fn plan<T: Send>(&self, options: &Options, read: impl Fn(&Planned) -> T + Sync) -> Result<T, Faults> {
        let workspace = options.workspace()?;
        self.run(|| {
            let (source, config) = read_source(options)?;
            plan(options, &workspace, source, config, None, Caches::default()).map(|planned| read(&planned))
        })
    }

    /// Hands `read` the site in a commit and in the working tree, both for one moment. Neither is written anywhere.
    pub fn compare<T: Send>(
        &self,
        mut options: Options,
        revision: &Revision,
        read: impl Fn(&Sides) -> Result<T, Faults> + Sync,
    ) -> Result<T, Faults> {
        options.target = suitability::best_target(&options);
        options.settings.now = options.settings.now.stopped()?;
        let workspace = options.workspace()?;
        let options = Options { dry_run: true, quiet: true, ..options };
        self.run(|| {
            let stage = Stage::new(&workspace)?;
            let sides = snapshot::sides(&options, &workspace, revision, &stage)?;
            let result = read(&sides);
            free_later(sides);
            result
        })
    }

    /// Hands `read` the site as it would be built, with what each output read.
    pub fn inspect<T: Send>(
        &self,
        options: &Options,
        read: impl Fn(&Snapshot) -> Result<T> + Sync,
    ) -> Result<T, Faults> {
        let options = for_looking(options);
        let workspace = options.workspace()?;
        self.run(|| Ok(read(&Snapshot::of_now(&options, &workspace)?)?))
    }

    /// Hands `read` the routes, after which any page can be rendered.
    pub fn evaluate<T: Send>(
        &self,
        options: &Options,
        read: impl Fn(&Planned) -> Result<T> + Sync,
    ) -> Result<T, Faults> {
        let options = for_looking(options);
        let workspace = options.workspace()?;
        self.run(|| Ok(read(&snapshot::ready_to_render(&options, &workspace)?)?))
    }

    /// Runs an attempt on the threads, and again if a file changed under way.
    fn run<T: Send>(&self, attempt: impl Fn() -> Result<T, Faults> + Sync) -> Result<T, Faults> {
        const RETRIES: usize = 4;
        for _ in 0..RETRIES {
            let result = self.0.install(&attempt);
            if !has_raced(&result) {
                return result;
            }
        }
        self.0.install(&attempt)
    }
}

/// A dry run that only reads the cache that suits best.
fn for_looking(options: &Options) -> Options {
    Options {
        target: suitability::best_target(options),
        dry_run: true,
        spares_cache: true,
        quiet: true,
        ..options.clone()
    }
}

fn load_without_cache(options: &Options) -> Result<Content, Faults> {
    let (source, config) = read_source(options)?;
    let shown = options.shown(&Clock::new(&options.settings.now, &config.zone)?);
    Content::load(source, config, shown, &mut HeaderCache::default())
}

fn has_raced<T>(result: &Result<T, Faults>) -> bool {
    result.as_ref().is_err_and(|faults| faults.0.iter().any(|fault| fault.kind() == Kind::Raced))
}
