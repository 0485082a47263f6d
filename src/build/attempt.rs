//! One attempt at a build, from the sources to the destination.

use std::time::{Duration, SystemTime};

use super::built::{self, Built};
use super::options::Options;
use super::planning::{Planned, plan, save_cache};
use super::preload::Caches;
use super::report::Report;
use super::sources::sources_of;
use super::versions::OldVersions;
use super::warnings::site_warnings;
use super::{huge_pages, idle, results, suitability};
use crate::diagnostic::{Faults, Result};
use crate::output::{self, Destination, Output, SiteMark, Stage, Workspace};
use crate::render::BodyRecord;
use crate::source::Source;

/// Builds the site once. `source` and `caches` have what a preview loaded ahead.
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
    let mut versions = OldVersions::make(options, workspace, &planned, &destination, &stage)?;
    let (mut built, mut indexes) = planned.make(options, workspace, &destination, &stage)?;

    let site = &planned.renderer.site;
    let outputs = versions.with_outputs(&built, &site.content)?;
    let (changes, (mut report, mut bodies)) = rayon::join(
        || output::review(&destination, workspace, SiteMark::of(&site.content.config), &outputs, options.force),
        || report_on(options, &planned, &built, &outputs, &destination),
    );
    versions.add_to(&mut report);
    options.heed(&report.warnings)?;
    let mut changes = changes?;

    let moved = SystemTime::now();
    if !options.dry_run {
        idle::forget(workspace);
        output::commit(&mut changes, &stage)?;
    }
    report.pruned = changes.pruned;

    // These are about this build and not about the site, so the next build does not repeat them.
    let mut passing_warnings = changes.warnings;
    if !options.dry_run {
        built::stamp_written(&mut built, &destination, moved);
        // The site is built; without its cache the next build is only slower.
        let mut saved =
            save_cache(workspace, &planned, &mut built, &mut bodies, indexes.as_mut()).and(versions.save(moved));
        suitability::note_flags(options);
        if uses_idle && saved.is_ok() {
            saved = idle::remember(options, workspace, site, &destination, &built, &report.warnings);
        }
        passing_warnings.extend(saved.err());
    }
    report.warnings.append(&mut passing_warnings);
    free_later((planned, built, bodies));
    Ok(report)
}

/// Ends the rendering. Gives the report, and the records of the bodies that were used.
fn report_on(
    options: &Options,
    Planned { renderer, plan, .. }: &Planned,
    built: &[Built],
    outputs: &[Output],
    destination: &Destination,
) -> (Report, Vec<BodyRecord>) {
    let mut report = Report::new(&renderer.site, built, outputs, destination);
    if options.list_sources {
        report.typed_links = renderer.typed_links();
        report.sources = built
            .iter()
            .map(|one| (one.job.path().clone(), sources_of(renderer, &one.job, &one.record.reads)))
            .collect();
    }
    let bodies = renderer.bodies.finish();
    report.warnings = site_warnings(renderer, plan, built, &bodies);
    (report, bodies)
}

/// Frees a site after a pause. That takes a while, and most processes will have ended by then.
pub fn free_later(site: impl Send + 'static) {
    rayon::spawn(move || {
        std::thread::sleep(Duration::from_millis(15));
        drop(site);
    });
}
