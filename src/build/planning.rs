//! A site whose routes have been read: the way there, the way on to its outputs, and what is kept of that.

use std::sync::Arc;

use super::built::Built;
use super::cache::SourceCache;
use super::huge_pages;
use super::jobs::Runner;
use super::options::Options;
use super::preload::{Caches, PostCaches};
use super::results::{self, Base, Records, Results};
use super::search::Indexes;
use crate::commands::Store;
use crate::content::{Config, Content};
use crate::diagnostic::{Faults, Result};
use crate::ledger::{Ledger, Table};
use crate::output::{Destination, Stage, Workspace};
use crate::query::{Clock, Question, Site};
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

/// Lists the files of `_src`, and reads the config.
pub fn read_source(options: &Options) -> Result<(Source, Config), Faults> {
    let source = Source::scan(&options.root)?;
    let config = options.config(&source)?;
    Ok((source, config))
}

/// The first half of a build: loads the content and the last build's results, and runs the routes.
pub fn plan(
    options: &Options,
    workspace: &Workspace,
    source: Source,
    config: Config,
    destination: Option<&Destination>,
    caches: Caches,
) -> Result<Planned, Faults> {
    huge_pages::release();
    let clock = Clock::new(&options.settings.now, &config.zone)?;
    let Caches { results, posts } = caches;
    let (results, loaded) = rayon::join(
        || results.unwrap_or_else(|| load_results(options, workspace, destination)),
        || load_content(options, workspace, source, config, &clock, posts),
    );
    let Results { table, bodies, outputs: mut records, base } = results;
    let (content, sources) = loaded?;
    let renderer = start_renderer(options, workspace, content, clock, table, bodies)?;
    // The routes run on one core, so another starts on what the build must check next.
    let (plan, ()) = rayon::join(
        || renderer.plan(),
        || check_files(options, &renderer.site.content.source, &sources, destination, &mut records),
    );
    Ok(Planned { renderer, plan: plan?, sources, records, base })
}

/// What the last build made, and what each result read.
fn load_results(options: &Options, workspace: &Workspace, destination: Option<&Destination>) -> Results {
    let mut results = if options.all { Results::default() } else { Results::load(workspace) };
    if let Some(destination) = destination {
        results::check_copies(&mut results.outputs, destination);
    }
    results
}

/// The posts and categories. Those that a preview loaded ahead are used if only bodies were edited since.
fn load_content(
    options: &Options,
    workspace: &Workspace,
    mut source: Source,
    config: Config,
    clock: &Clock,
    ahead: PostCaches,
) -> Result<(Content, SourceCache), Faults> {
    let shown = options.shown(clock);
    let mut cache = match ahead.sources {
        Some(cache) => cache,
        None if options.all => SourceCache::default(),
        None => SourceCache::load(workspace),
    };
    if let Some((tree, edited)) = ahead.tree
        && let Some(tree) = tree.with_new_bodies(&source, &config, &edited, shown.now, &mut cache.headers)
    {
        return Ok((Content { source, config, tree }, cache));
    }
    source.recall(&cache.files, options.explain);
    Ok((Content::load(source, config, shown, &mut cache.headers)?, cache))
}

/// Puts together all that answers questions in this build.
fn start_renderer(
    options: &Options,
    workspace: &Workspace,
    content: Content,
    clock: Clock,
    table: Table<Question>,
    bodies: Vec<BodyRecord>,
) -> Result<Arc<Renderer>> {
    let scripts = routes::scripts_of(&content);
    let site = Arc::new(Site::new(content, clock, options.settings.clone()));
    let bodies = Bodies::new(site.clone(), bodies, &workspace.path("bodies"), options.spares_cache)?;
    Ok(Renderer::new(site, scripts, Ledger::new(table), bodies, Store::new(workspace.path("commands"), options.all)))
}

/// Finds out which sources and which outputs are as the last build left them.
fn check_files(
    options: &Options,
    source: &Source,
    cache: &SourceCache,
    destination: Option<&Destination>,
    records: &mut Records,
) {
    if !options.spares_cache {
        source.finish_recall(&cache.files);
    }
    if let Some(destination) = destination {
        results::check_stamps(records, destination);
    }
}

/// Writes all that the next build can reuse.
pub fn save_cache(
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
            sources.save(workspace, &renderer.site.content)?;
            indexes.map_or(Ok(()), |indexes| indexes.save(workspace))
        },
    );
    of_results.and(of_sources)
}
