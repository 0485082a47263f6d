//! A short cut for the build that has nothing to do.
//!
//! If no source file, flag or output differs from what the last build left, and the site reads
//! neither the clock nor git and runs no program, then every question has its old answer and none need be asked.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::built::Built;
use super::cache;
use super::options::Options;
use super::report::Report;
use crate::content::{Config, OutputPath};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::Digest;
use crate::output::{self, Destination, Hashes, Workspace};
use crate::query::Site;
use crate::source::{Source, Stamp};

const FILE: &str = "idle";

/// Paths are borrowed for writing.
#[derive(Serialize, Deserialize)]
struct Idle<P> {
    outputs: Vec<(P, Hashes, Option<Stamp>)>,
    warnings: Vec<Diagnostic>,
    /// In seconds since 1970. Before it, some post would have another verdict.
    holds_from: Option<i64>,
}

fn inputs(options: &Options, workspace: &Workspace, source: &Source, destination: &Destination) -> Option<Digest> {
    let flags = options.flags().with(Digest::of_value(&destination.dir));
    // What the scan skipped, such as a link that leads nowhere, shows only in its warnings.
    let skipped = Digest::of_value(&(&source.warnings, BTreeSet::from_iter(&source.real_places)));
    let (sources, manifests) =
        rayon::join(|| source.stamp().with(skipped), || output::manifests_digest(destination, workspace));
    source.has_trusted_stamps().then_some(sources.with(flags).with(manifests?))
}

/// The report of a build that need not run.
pub fn report(
    options: &Options,
    workspace: &Workspace,
    source: &Source,
    config: &Config,
    destination: &Destination,
) -> Option<Report> {
    if options.all || options.list_sources || !options.files.is_empty() {
        return None;
    }
    let now = options.settings.now.moment(&config.zone).ok()?;
    let inputs = inputs(options, workspace, source, destination)?;
    let mut idle: Idle<OutputPath> = cache::read(workspace, FILE, inputs)?.0;
    if idle.holds_from.is_some_and(|newest| now.as_second() <= newest) {
        return None;
    }
    let is_output = |path: &str| idle.outputs.binary_search_by(|(output, ..)| (**output).cmp(path)).is_ok();
    if output::may_have_strays(destination, workspace, is_output) {
        return None;
    }
    if are_intact(&mut idle.outputs, destination)? && !options.dry_run {
        // This only spares the next build from reading those files again.
        let _ = cache::write(workspace, FILE, inputs, &idle);
    }
    Some(Report {
        outputs: idle.outputs.into_iter().map(|(path, hashes, _)| (path, hashes)).collect(),
        warnings: idle.warnings,
        ..Report::empty(source, config, destination)
    })
}

/// An output with its hashes, and with its stamp if that could be trusted.
pub type KnownOutput = (OutputPath, Hashes, Option<Stamp>);

/// None unless the destination has each of them. Else it tells whether any has got a new stamp.
pub fn are_intact(outputs: &mut [KnownOutput], destination: &Destination) -> Option<bool> {
    let stamps = destination.stamps();
    let now = std::time::SystemTime::now();
    let has_new_stamps = AtomicBool::new(false);
    let is_intact = |(path, hashes, stamp): &mut KnownOutput| {
        if stamp.is_some() && stamps.trusted(path, now) == *stamp {
            return true;
        }
        let Ok(on_disk) = destination.inspect(path) else { return false };
        *stamp = on_disk.stamp();
        has_new_stamps.fetch_or(stamp.is_some(), Ordering::Relaxed);
        on_disk.holds(*hashes)
    };
    outputs.par_iter_mut().all(is_intact).then(|| has_new_stamps.into_inner())
}

/// Whether the same sources and flags are sure to give the same outputs again.
pub fn depends_only_on_files(site: &Site, built: &[Built], warnings: &[Diagnostic]) -> bool {
    site.clock.if_read().is_none()
        && !site.content.source.has_asked_git()
        && !site.settings.allow_commands
        && !warnings.iter().any(|warning| warning.kind() == Kind::FromOutside)
        && !built.par_iter().any(|one| one.job.route.build_anyway)
}

/// Comes before any change to the destination, after which the note would be wrong.
pub fn forget(workspace: &Workspace) {
    let _ = std::fs::remove_file(workspace.path(FILE));
}

pub fn remember(
    options: &Options,
    workspace: &Workspace,
    site: &Site,
    destination: &Destination,
    built: &[Built],
    warnings: &[Diagnostic],
) -> Result<()> {
    // Tags and branches move without a change to any source.
    if !depends_only_on_files(site, built, warnings) || site.versions.get().is_some() {
        return Ok(());
    }
    let (inputs, outputs) = rayon::join(
        || inputs(options, workspace, &site.content.source, destination),
        || built.par_iter().map(|Built { record, .. }| (&record.path, record.hashes, record.stamp)).collect(),
    );
    let Some(inputs) = inputs else { return Ok(()) };
    let holds_from = site.content.tree.verdicts.last_turn.map(|moment| moment.as_second());
    cache::write(workspace, FILE, inputs, &Idle { outputs, warnings: warnings.to_vec(), holds_from })
}
