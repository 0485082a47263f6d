//! What a preview loads while it waits, so that a save finds the sources listed, the posts read, and the cache in
//! memory.
//!
//! A cache is good at any age, since each of its records is checked. The listing, the posts and the look at the outputs
//! are not: the watcher vouches for the first two, and the manifest for the third.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::cache::SourceCache;
use super::options::Options;
use super::results::{self, Results};
use crate::content::Tree;
use crate::digest::Digest;
use crate::output::{self, Workspace};
use crate::query::Clock;
use crate::source::{Source, SourceFile};

pub struct Preloaded {
    source: Source,
    tree: Option<Tree>,
    caches: Caches,
    manifests: Digest,
}

/// Whatever is none, a build loads for itself.
#[derive(Default)]
pub(super) struct Caches {
    pub sources: Option<SourceCache>,
    pub results: Option<Results>,
    /// With the files that have been saved since, as they were.
    pub tree: Option<(Tree, Vec<SourceFile>)>,
}

fn load_posts(options: &Options, source: &mut Source, cache: &mut SourceCache) -> Option<Tree> {
    let config = options.config(source).ok()?;
    let clock = Clock::new(&options.settings.now, &config.zone).ok()?;
    source.recall(&cache.files, false);
    Tree::load(source, &config, options.shown(&clock), &mut cache.headers).ok()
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
        let load_sources = || {
            let mut source = Source::scan(&options.root).ok()?;
            let mut cache = SourceCache::load(workspace);
            let posts = load_posts(options, &mut source, &mut cache);
            Some((source, cache, posts))
        };
        let (results, loaded) = rayon::join(load_results, load_sources);
        let (source, sources, tree) = loaded?;
        let caches = Caches { sources: Some(sources), results: Some(results), tree: None };
        Some(Self { source, tree, caches, manifests })
    }

    /// `changed` has every path in `_src` that was touched since. The source is none if it must be scanned again.
    pub(super) fn update(
        self,
        changed: &BTreeSet<PathBuf>,
        options: &Options,
        workspace: &Workspace,
    ) -> (Option<Source>, Caches) {
        let Self { source, tree, mut caches, manifests } = self;
        if output::manifests_digest(&options.private_destination(workspace), workspace) != Some(manifests) {
            caches.results = None;
        }
        let (source, edited) = source.refreshed(changed).unzip();
        caches.tree = tree.zip(edited);
        (source, caches)
    }
}
