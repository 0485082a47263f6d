//! What a preview loads while it waits, so that a save finds the sources listed and the cache in memory.
//!
//! A cache is good at any age, since each of its records is checked. The listing and the look at the outputs are not:
//! the watcher vouches for the first, and the manifest for the second.

use std::path::PathBuf;

use super::cache::SourceCache;
use super::options::Options;
use super::results::{self, Results};
use crate::digest::Digest;
use crate::output::{self, Workspace};
use crate::source::Source;

pub struct Preloaded {
    source: Source,
    caches: Caches,
    manifests: Digest,
}

/// Whatever is none, a build loads for itself.
#[derive(Default)]
pub(super) struct Caches {
    pub sources: Option<SourceCache>,
    pub results: Option<Results>,
}

impl Preloaded {
    /// For a build into a private folder.
    pub(super) fn load(options: &Options, workspace: &Workspace) -> Option<Self> {
        let destination = options.private_destination(workspace);
        let manifests = output::manifests_digest(&destination, workspace)?;
        let load_results = || {
            let mut results = Results::load(workspace);
            results::check_stamps(&mut results.outputs, &destination);
            results
        };
        let load_sources = || (Source::scan(&options.root), SourceCache::load(workspace));
        let (results, (source, sources)) = rayon::join(load_results, load_sources);
        Some(Self {
            source: source.ok()?,
            caches: Caches { sources: Some(sources), results: Some(results) },
            manifests,
        })
    }

    /// `changed` has every path in `_src` that was touched since. The source is none if it must be scanned again.
    pub(super) fn update(
        self,
        changed: &[PathBuf],
        options: &Options,
        workspace: &Workspace,
    ) -> (Option<Source>, Caches) {
        let Self { source, mut caches, manifests } = self;
        if output::manifests_digest(&options.private_destination(workspace), workspace) != Some(manifests) {
            caches.results = None;
        }
        (source.refreshed(changed), caches)
    }
}
