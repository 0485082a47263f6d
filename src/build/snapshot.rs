//! The site as a build would make it, worked out from the cache. No output is written.

use std::sync::Arc;

use super::built::Built;
use super::jobs::Runner;
use super::options::Options;
use super::planning::{Planned, plan, read_source, save_cache};
use super::preload::Caches;
use super::results;
use super::suitability;
use super::warnings::site_warnings;
use crate::content::{Config, Content, OutputPath, Post};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::Digest;
use crate::ledger::Reads;
use crate::limits;
use crate::output::{Destination, Stage, Workspace};
use crate::render::{Made, Renderer};
use crate::routes::{Job, Maker};
use crate::source::{Revision, SOURCE_DIR, Source, SourcePath};

/// A site as it would be built, without being written anywhere.
pub struct Snapshot {
    planned: Planned,
    /// In path order.
    built: Vec<Built>,
    pub warnings: Vec<Diagnostic>,
}

/// What an output is to a visitor, which decides how `diff` reports it.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A page or a file, whose address others may know.
    Address,
    Redirect,
    /// Found only through the pages of the same build: a fingerprinted or resized copy, or a part of an index.
    Derived,
}

/// One output of a snapshot.
pub struct SnapshotOutput<'a> {
    pub path: &'a OutputPath,
    pub digest: Digest,
    pub role: Role,
    /// The post or the file that it is made from, or leads to.
    pub source: Option<&'a SourcePath>,
}

/// The site in a commit, if that has one, and in the working tree.
pub struct Sides {
    pub before: Option<Snapshot>,
    pub after: Snapshot,
}

/// Builds the site of a commit and that of the working tree. No output is staged, so `stage` holds the files from the
/// commit, for as long as the sides are read.
pub(super) fn sides(
    options: &Options,
    workspace: &Workspace,
    revision: &Revision,
    stage: &Stage,
) -> Result<Sides, Faults> {
    let present = Source::scan(&options.root)?;
    let past = present.at(revision, &stage.dir)?;
    let config = options.config(&present)?;
    // It is only read, for the images that need not be encoded again.
    let destination = options.destination(&present, &config, workspace)?;
    let take =
        |options: &Options, source, config| Snapshot::take(options, workspace, source, config, &destination, stage);
    let take_before = || {
        let taken = past.map(|source| {
            let config = options.config(&source)?;
            take(&Options { spares_cache: true, ..options.clone() }, source, config)
        });
        let blame = |fault: Diagnostic| fault.note(format!("this is {SOURCE_DIR} as it was at {}", revision.name));
        taken.transpose().map_err(|Faults(faults)| Faults(faults.into_iter().map(blame).collect()))
    };
    if suitability::suits(options, &options.target) && results::is_usable(workspace) {
        let options = Options { spares_cache: true, ..options.clone() };
        let (before, after) = rayon::join(take_before, || take(&options, present, config));
        let sides = Sides { after: after?, before: before? };
        if sides.before.iter().chain([&sides.after]).all(Snapshot::is_largely_new) {
            suitability::note_outdated(&options);
        }
        return Ok(sides);
    }
    // With no cache that suits, one side makes it for the other.
    let after = take(options, present, config)?;
    Ok(Sides { after, before: take_before()? })
}

/// The routes of the working tree, ready for any page to be rendered. Nothing is written.
pub(super) fn ready_to_render(options: &Options, workspace: &Workspace) -> Result<Planned, Faults> {
    let (source, config) = read_source(options)?;
    let destination = options.destination(&source, &config, workspace)?;
    let mut planned = plan(options, workspace, source, config, None, Caches::default())?;
    let mut records = std::mem::take(&mut planned.records);
    records.iter_mut().for_each(|record| record.is_intact = true);
    Runner::new(&planned.renderer, &planned.plan, options, &destination, &Stage::new(workspace)?)?.hash_assets(records);
    Ok(planned)
}

impl Snapshot {
    /// That of the working tree.
    pub(super) fn of_now(options: &Options, workspace: &Workspace) -> Result<Self, Faults> {
        let (source, config) = read_source(options)?;
        let destination = options.destination(&source, &config, workspace)?;
        Self::take(options, workspace, source, config, &destination, &Stage::new(workspace)?)
    }

    /// What answers its questions.
    pub fn renderer(&self) -> &Arc<Renderer> {
        &self.planned.renderer
    }

    /// The job of each output with what it read, in path order.
    pub fn records(&self) -> impl Iterator<Item = (&Job, &Reads)> {
        self.built.iter().map(|one| (&one.job, &one.record.reads))
    }

    fn take(
        options: &Options,
        workspace: &Workspace,
        source: Source,
        config: Config,
        destination: &Destination,
        stage: &Stage,
    ) -> Result<Self, Faults> {
        let mut planned = plan(options, workspace, source, config, None, Caches::default())?;
        // A record has the hash of its output, and what the destination holds is of no concern.
        planned.records.iter_mut().for_each(|record| record.is_intact = true);
        let (mut built, mut indexes) = planned.make(options, workspace, destination, stage)?;
        let Planned { renderer, plan, .. } = &planned;
        let mut bodies = renderer.bodies.used();
        let mut warnings = site_warnings(renderer, plan, &built, &bodies);
        if !options.spares_cache {
            warnings.extend(save_cache(workspace, &planned, &mut built, &mut bodies, indexes.as_mut()).err());
            suitability::note_flags(options);
        }
        Ok(Self { planned, built, warnings })
    }

    /// Whether the cache lacked over a quarter of the pages.
    fn is_largely_new(&self) -> bool {
        let pages = self.built.iter().filter(|one| one.job.is_rendered());
        pages.clone().filter(|one| one.reason.is_some()).count() * 4 > pages.count()
    }

    /// The posts, categories and config that it was built from.
    pub fn content(&self) -> &Content {
        &self.planned.renderer.site.content
    }

    /// Every output, in path order.
    pub fn outputs(&self) -> impl Iterator<Item = SnapshotOutput<'_>> {
        self.built.iter().map(|one| self.describe(one))
    }

    fn built_at(&self, path: &str) -> Option<&Built> {
        self.built.binary_search_by(|one| (**one.job.path()).cmp(path)).ok().map(|at| &self.built[at])
    }

    /// The output at exactly this path, if there is one.
    pub fn output(&self, path: &str) -> Option<SnapshotOutput<'_>> {
        self.built_at(path).map(|one| self.describe(one))
    }

    fn describe<'a>(&'a self, Built { job, original, record, .. }: &'a Built) -> SnapshotOutput<'a> {
        let file = job.item().as_file();
        let is_plain_copy = original.is_none() && file.is_some_and(|file| file.resizes.is_empty());
        let role = match job.route.maker {
            Maker::Redirect | Maker::RedirectTo(_) => Role::Redirect,
            _ if is_plain_copy || self.planned.plan.job_at(job.path()).is_some() => Role::Address,
            _ => Role::Derived,
        };
        let post = job.item().as_post().and_then(|post| self.content().tree.post(post));
        let source = post.map(|post| &post.path).or(file.map(|file| &file.path));
        SnapshotOutput { path: job.path(), digest: record.hashes.exact, role, source }
    }

    /// The post whose own page this is, to which its aliases lead.
    pub fn post_at(&self, path: &OutputPath) -> Option<&Post> {
        let renderer = &self.planned.renderer;
        let post = self.built_at(path)?.job.item().as_post()?;
        let own =
            renderer.site.routing.read(&renderer.reader(), |placements| Some(placements.post(post)?.path.clone()));
        self.content().tree.post(post).filter(|_| own.as_ref() == Some(path))
    }

    /// Makes an output again, since the cache holds no pages. None for a resized image and for a very large file.
    pub fn bytes(&self, path: &OutputPath) -> Result<Option<Vec<u8>>> {
        let Planned { renderer, plan, .. } = &self.planned;
        let is_resized = |one: &&Built| one.job.item().as_file().is_some_and(|file| !file.resizes.is_empty());
        let found = self.built_at(path).filter(|one| !is_resized(one) || one.job.is_rendered());
        let Some(Built { job, original, .. }) = found else { return Ok(None) };
        let filters = plan.filters_for(original.as_ref().unwrap_or(job));
        match renderer.make(job, &filters, &mut renderer.workbench(), || None)?.0 {
            Made::Bytes(bytes) => Ok(Some(bytes)),
            Made::Copy(path, patches) => {
                let source = &self.content().source;
                let file = Some(source.require(&path)?).filter(|file| file.size <= limits::TEXT_BYTES as u64);
                let bytes = file.map(|file| source.bytes(file, limits::TEXT_BYTES)).transpose()?;
                Ok(match patches {
                    Some(patches) => bytes.map(|bytes| patches.applied_to_bytes(bytes)),
                    None => bytes,
                })
            }
        }
    }
}
