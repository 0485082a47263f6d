//! Runs the stages in order: source, content, routes, render, output.

mod cache;
mod explain;
mod forced;
mod idle;
mod jobs;
mod options;
mod progress;
mod report;
mod results;

use std::sync::Arc;
use std::time::Instant;

pub use options::{Options, Target};
pub use report::Report;

use crate::content::{Config, Site};
use crate::diagnostic::{Diagnostic, Faults, Kind, Result};
use crate::ledger::Ledger;
use crate::limits;
use crate::output::{self, Destination, Stage, Workspace};
use crate::render::{Bodies, Renderer};
use crate::routes::{self, Plan};
use crate::source::Source;
use cache::Known;
use jobs::Runner;
use results::{Base, Records, Results};

/// Holds the threads, so that a preview builds again and again on the same ones.
pub struct Builder(rayon::ThreadPool);

/// A site whose routes have been read.
pub struct Planned {
    pub renderer: Arc<Renderer>,
    pub plan: Plan,
    known: Known,
    records: Records,
    base: Base,
}

impl Builder {
    /// With no count, a thread for each core.
    pub fn new(threads: Option<usize>) -> Result<Self> {
        let pool =
            rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).stack_size(limits::STACK_BYTES).build();
        pool.map(Self)
            .map_err(|error| Diagnostic::new(format!("cannot start threads: {error}")).help("try fewer with -j"))
    }

    pub fn build(&self, options: &Options) -> Result<Report, Faults> {
        self.build_then(options, Ok)
    }

    /// Runs `then` before any other build can change the destination.
    pub fn build_then<T>(
        &self,
        options: &Options,
        then: impl FnOnce(Report) -> Result<T, Faults>,
    ) -> Result<T, Faults> {
        let (started, workspace) = (Instant::now(), options.workspace()?);
        let mut report = self.0.install(|| until_steady(|| build(options, &workspace)))?;
        report.seconds = started.elapsed().as_secs_f64();
        then(report)
    }

    /// Stops after the routes, and hands them to `read`.
    pub fn plan<T: Send>(&self, options: &Options, read: impl Fn(&Planned) -> T + Sync) -> Result<T, Faults> {
        let workspace = options.workspace()?;
        let attempt = || {
            let (source, config) = read_source(options)?;
            plan(options, &workspace, source, config, None).map(|planned| read(&planned))
        };
        self.0.install(|| until_steady(attempt))
    }
}

/// Starts again if a file changed under way.
fn until_steady<T>(attempt: impl Fn() -> Result<T, Faults>) -> Result<T, Faults> {
    const RETRIES: usize = 4;
    let raced = |result: &Result<T, Faults>| {
        result.as_ref().is_err_and(|faults| faults.0.iter().any(|fault| fault.kind() == Kind::Raced))
    };
    (0..RETRIES).map(|_| attempt()).find(|result| !raced(result)).unwrap_or_else(attempt)
}

pub fn read_source(options: &Options) -> Result<(Source, Config), Faults> {
    let source = Source::scan(&options.root)?;
    let config = Config::load(&source, options.base_url.as_deref())?;
    Ok((source, config))
}

fn plan(
    options: &Options,
    workspace: &Workspace,
    mut source: Source,
    config: Config,
    destination: Option<&Destination>,
) -> Result<Planned, Faults> {
    let (Results { table, bodies, outputs: mut records, base }, content) = rayon::join(
        || if options.all { Results::default() } else { Results::load(workspace) },
        || {
            let mut known = if options.all { Known::default() } else { Known::load(workspace) };
            source.recall(&known.files);
            Site::load(source, config, options.settings.clone(), &mut known.headers).map(|site| (Arc::new(site), known))
        },
    );
    let (site, known) = content?;
    let bodies = Bodies::new(&site, bodies, &workspace.path("bodies"))?;
    let renderer = Renderer::new(site, Ledger::new(table), bodies, options.render)?;
    let check_outputs =
        || destination.into_iter().for_each(|destination| results::check_stamps(&mut records, destination));
    let (plan, ()) = rayon::join(|| routes::plan(&renderer.scripts), check_outputs);
    Ok(Planned { renderer, plan: plan?, known, records, base })
}

fn build(options: &Options, workspace: &Workspace) -> Result<Report, Faults> {
    let (source, config) = read_source(options)?;
    let destination = options.destination(&source, &config, workspace)?;
    if let Some(report) = idle::report(options, workspace, &source, &config, &destination) {
        return Ok(report);
    }

    let Planned { renderer, plan, known, records, base } =
        plan(options, workspace, source, config, Some(&destination))?;
    let stage = Stage::new(workspace)?;
    let mut outcomes = Runner::new(&renderer, &plan, options, &destination, &stage)?.run(records)?;
    let outputs: Vec<_> = outcomes.iter().map(jobs::Outcome::output).collect();
    let mut changes = output::review(&destination, workspace, &outputs, options.force)?;

    let sources = outcomes.iter().filter(|_| options.list_sources).map(|outcome| outcome.sources(&renderer)).collect();
    let mut bodies = renderer.bodies.finish();
    let mut report = Report { sources, ..Report::new(&renderer.site, &plan, &outcomes, &bodies, &destination) };
    if !options.dry_run {
        idle::forget(workspace);
        output::commit(&mut changes, &stage)?;
    }
    report.pruned = changes.pruned;
    let mut passing_warnings = changes.warnings;
    if !options.dry_run {
        jobs::stamp_written(&mut outcomes, &destination);
        // The site is built; without its cache the next build is only slower.
        let records = outcomes.iter_mut().map(|outcome| &mut outcome.record).collect();
        let (of_results, of_sources) = rayon::join(
            || results::save(workspace, base, &renderer, &mut bodies, records),
            || known.save(workspace, &renderer.site.source),
        );
        let note_idle =
            |()| idle::remember(options, workspace, &renderer.site, &destination, &outcomes, &report.warnings);
        passing_warnings.extend(of_results.and(of_sources).and_then(note_idle).err());
    }
    report.warnings.append(&mut passing_warnings);
    // Freeing it all takes a while, and nothing need wait for that.
    rayon::spawn(move || drop((renderer, plan, outcomes, bodies, known)));
    Ok(report)
}
