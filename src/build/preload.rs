//! What a preview loads while it waits, so that a save finds the sources listed, the posts read, and the cache in
//! memory.
//!
//! A cache is good at any age, since each of its records is checked. The listing, the posts and the look at the outputs
//! are not: the watcher tells if the first two still hold, and the manifest if the third does.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::cache::SourceCache;
use super::options::Options;
use super::results::{self, Results};
use crate::content::Tree;
use crate::digest::Digest;
use crate::output::{self, Destination, Workspace};
use crate::query::Clock;
use crate::source::{Source, SourceFile};

/// What a preview has loaded for its next build.
pub struct Preloaded {
    source: Source,
    tree: Option<Tree>,
    caches: Caches,
    manifests: Digest,
}

/// What a build is handed ready. Whatever is none, it loads for itself.
#[derive(Default)]
pub(super) struct Caches {
    pub results: Option<Results>,
    pub posts: PostCaches,
}

/// What spares a build the reading of its posts.
#[derive(Default)]
pub(super) struct PostCaches {
    pub sources: Option<SourceCache>,
    /// With the files that have been saved since, as they were.
    pub tree: Option<(Tree, Vec<SourceFile>)>,
}

fn load_results(workspace: &Workspace, destination: &Destination) -> Results {
    let mut results = Results::load(workspace);
    results::check_stamps(&mut results.outputs, destination);
    results
}

/// The tree is none if the posts do not load, which is for the build to report.
fn load_sources(options: &Options, workspace: &Workspace) -> Option<(Source, SourceCache, Option<Tree>)> {
    let mut source = Source::scan(&options.root).ok()?;
    let mut cache = SourceCache::load(workspace);
    let tree = load_posts(options, &mut source, &mut cache);
    Some((source, cache, tree))
}

fn load_posts(options: &Options, source: &mut Source, cache: &mut SourceCache) -> Option<Tree> {
    let config = options.config(source).ok()?;
    let clock = Clock::new(&options.settings.now, &config.zone).ok()?;
    source.recall(&cache.files, false);
    Tree::load(source, &config, options.shown(&clock), &mut cache.headers).ok()
}

impl Preloaded {
    /// Loads all that it can for a build into a private folder.
    pub(super) fn load(options: &Options, workspace: &Workspace) -> Option<Self> {
        let destination = options.private_destination(workspace);
        let manifests = output::manifests_digest(&destination, workspace)?;
        let (results, loaded) =
            rayon::join(|| load_results(workspace, &destination), || load_sources(options, workspace));
        let (source, sources, tree) = loaded?;
        let caches = Caches { results: Some(results), posts: PostCaches { sources: Some(sources), tree: None } };
        Some(Self { source, tree, caches, manifests })
    }

    /// Hands over what still holds after a save. `changed` has every path in `_src` that was touched since. The source
    /// is none if it must be scanned again.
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
        caches.posts.tree = tree.zip(edited);
        (source, caches)
    }
}
