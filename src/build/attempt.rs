//! One attempt at a build, from the sources to the destination.

use std::sync::Arc;
use std::time::{Duration, SystemTime};

use super::built::{self, Built};
use super::cache::{self, SourceCache};
use super::huge_pages;
use super::idle;
use super::jobs::Runner;
use super::options::Options;
use super::preload::Caches;
use super::report::Report;
use super::results::{self, Base, Records, Results};
use super::search::Indexes;
use super::sources::sources_of;
use super::suitability;
use super::warnings::site_warnings;
use crate::content::{Config, Content, Tree};
use crate::diagnostic::{Faults, Result};
use crate::ledger::Ledger;
use crate::output::{self, Destination, SiteMark, Stage, Workspace};
use crate::query::{Clock, LinkCache, Site};
use crate::render::{Bodies, BodyRecord, Renderer};
use crate::routes::{self, Plan};
use crate::source::Source;

/// A site whose routes have been read.
pub struct Planned {
    pub renderer: Arc<Renderer>,
    pub plan: Plan,
    sources: SourceCache,
    pub(super) records: Records,
    base: Base,
}

impl Planned {
    /// Every output in path order, and the search indexes if there are any.
    pub(super) fn make(
        &mut self,
        options: &Options,
        workspace: &Workspace,
        destination: &Destination,
        stage: &Stage,
    ) -> Result<(Vec<Built>, Option<Indexes>), Faults> {
        let records = std::mem::take(&mut self.records);
        let mut indexes = if self.plan.searches.is_empty() { None } else { Some(Indexes::load(workspace, options)?) };
        let made = Runner::new(&self.renderer, &self.plan, options, destination, stage)?.run(records, indexes.as_mut());
        Ok((made.inspect_err(|faults| Indexes::forget_if_damaged(workspace, &faults.0))?, indexes))
    }
}

pub fn read_source(options: &Options) -> Result<(Source, Config), Faults> {
    let source = Source::scan(&options.root)?;
    let config = options.config(&source)?;
    Ok((source, config))
}

pub fn plan(
    options: &Options,
    workspace: &Workspace,
    mut source: Source,
    config: Config,
    destination: Option<&Destination>,
    caches: Caches,
) -> Result<Planned, Faults> {
    huge_pages::release();
    let load_results = || {
        if let Some(preloaded) = caches.results {
            return preloaded;
        }
        let mut results = if options.all { Results::default() } else { Results::load(workspace) };
        if let Some(destination) = destination {
            results::check_copies(&mut results.outputs, destination);
        }
        results
    };
    let clock = Clock::new(&options.settings.now, &config.zone)?;
    let shown = options.shown(&clock);
    let load_content = || {
        let load = || if options.all { SourceCache::default() } else { SourceCache::load(workspace) };
        let mut cache = caches.sources.unwrap_or_else(load);
        let update =
            |(tree, edited): (Tree, Vec<_>)| tree.with_new_bodies(&source, &edited, shown.now, &mut cache.headers);
        if let Some(tree) = caches.tree.and_then(update) {
            return Ok((Content { source, config, tree }, cache));
        }
        source.recall(&cache.files, options.explain);
        Content::load(source, config, shown, &mut cache.headers).map(|content| (content, cache))
    };
    let (Results { table, bodies, outputs: mut records, base }, loaded) = rayon::join(load_results, load_content);
    let (content, sources) = loaded?;
    let links = if options.all { LinkCache::default() } else { cache::load_links(workspace) };
    let scripts = routes::scripts_of(&content);
    let site = Arc::new(Site::new(content, clock, options.settings.clone(), links));
    let bodies = Bodies::new(site.clone(), bodies, &workspace.path("bodies"), options.spares_cache)?;
    let renderer = Renderer::new(site, scripts, Ledger::new(table), bodies);
    // The script runs on one core. The others start on what the build must check next.
    let check_ahead = || {
        if !options.spares_cache {
            renderer.site.content.source.finish_recall(&sources.files);
        }
        let Some(destination) = destination else { return };
        results::check_stamps(&mut records, destination);
    };
    let (plan, ()) = rayon::join(|| renderer.plan(), check_ahead);
    Ok(Planned { renderer, plan: plan?, sources, records, base })
}

/// `source` and `caches` have what was loaded ahead.
pub fn build(
    options: &Options,
    workspace: &Workspace,
    source: Option<Source>,
    caches: Caches,
) -> Result<Report, Faults> {
    if options.all || results::saved_at(&options.root, options.target.workspace_name()).is_none() {
        huge_pages::forgo();
    }
    let source = source.map_or_else(|| Source::scan(&options.root), Ok)?;
    let config = options.config(&source)?;
    let destination = options.destination(&source, &config, workspace)?;
    // With the cache in memory, the short cut would cost more than it saves.
    let uses_idle = caches.results.is_none();
    if uses_idle && let Some(report) = idle::report(options, workspace, &source, &config, &destination) {
        return options.heed(&report.warnings).map(|()| report);
    }

    let mut planned = plan(options, workspace, source, config, Some(&destination), caches)?;
    let stage = Stage::new(workspace)?;
    let (mut built, mut indexes) = planned.make(options, workspace, &destination, &stage)?;
    let Planned { renderer, plan, .. } = &planned;
    let outputs: Vec<_> = built.iter().map(Built::output).collect();
    let site = &renderer.site;
    let mark = SiteMark::of(&site.content.config);
    let report_on_site = || {
        let mut report = Report::new(site, &built, &destination);
        if options.list_sources {
            report.sources = built.iter().map(|one| sources_of(renderer, &one.job, &one.record.reads)).collect();
        }
        let bodies = renderer.bodies.finish();
        report.warnings = site_warnings(renderer, plan, &built, &bodies);
        (report, bodies)
    };
    let (changes, (mut report, mut bodies)) =
        rayon::join(|| output::review(&destination, workspace, mark, &outputs, options.force), report_on_site);
    options.heed(&report.warnings)?;
    let mut changes = changes?;
    let moved = SystemTime::now();
    if !options.dry_run {
        idle::forget(workspace);
        output::commit(&mut changes, &stage)?;
    }
    report.pruned = changes.pruned;
    let mut passing_warnings = changes.warnings;
    if !options.dry_run {
        built::stamp_written(&mut built, &destination, moved);
        // The site is built; without its cache the next build is only slower.
        let mut saved = save_cache(options, workspace, &planned, &mut built, &mut bodies, indexes.as_mut());
        if uses_idle && saved.is_ok() {
            saved = idle::remember(options, workspace, site, &destination, &built, &report.warnings);
        }
        passing_warnings.extend(saved.err());
    }
    report.warnings.append(&mut passing_warnings);
    free_later((planned, built, bodies));
    Ok(report)
}

/// Freeing a whole site takes a while, and slows a process that is about to end. After this pause, most have.
pub fn free_later(site: impl Send + 'static) {
    rayon::spawn(move || {
        std::thread::sleep(Duration::from_millis(15));
        drop(site);
    });
}

pub fn save_cache(
    options: &Options,
    workspace: &Workspace,
    Planned { renderer, sources, base, .. }: &Planned,
    built: &mut [Built],
    bodies: &mut [BodyRecord],
    indexes: Option<&mut Indexes>,
) -> Result<()> {
    let records = built.iter_mut().map(|one| &mut *one.record).collect();
    let (of_results, of_sources) = rayon::join(
        || results::save(workspace, *base, renderer, bodies, records),
        || {
            sources.save(workspace, &renderer.site.content.source)?;
            cache::save_links(workspace, &renderer.site)?;
            indexes.map_or(Ok(()), |indexes| indexes.save(workspace))
        },
    );
    of_results.and(of_sources).inspect(|()| suitability::note_flags(options))
}
