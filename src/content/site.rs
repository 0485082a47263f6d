//! Everything that one build knows of the site.

use std::sync::{Arc, OnceLock, Weak};

use parking_lot::RwLock;

use super::clock::{Clock, Now};
use super::group::Grouping;
use super::list::Index;
use super::post::{Post, place_of};
use super::tree::Tree;
use super::{Atlas, BodyPart, Config, FileRef, HeaderCache, Placed, PostId, PostList, Value};
use crate::diagnostic::{Diagnostic, Faults, Place, Result};
use crate::digest::{Digest, Memo};
use crate::source::Source;

/// What the command line says of the site.
#[derive(Clone, Default)]
pub struct Settings {
    pub drafts: bool,
    pub env: String,
    pub now: Now,
}

/// The fields that only later stages can work out.
pub trait Stages: Send + Sync {
    fn body_part(&self, post: PostId, part: BodyPart) -> Result<Value>;
    /// Stands for `body_part`, and can often be had without it.
    fn body_answer(&self, post: PostId, part: BodyPart) -> Result<Digest>;
    fn image_size(&self, file: &FileRef) -> Result<Option<(u32, u32)>>;
    /// Told of each `url_for` that leads nowhere.
    fn missing_target(&self, target: &str) -> Result<()>;
}

pub struct Site {
    pub source: Source,
    pub config: Config,
    pub settings: Settings,
    pub tree: Tree,
    /// Grows while the routes are read.
    growing: RwLock<Atlas>,
    finished: OnceLock<Atlas>,
    /// Weak, since the stages hold the site.
    stages: OnceLock<Weak<dyn Stages>>,
    pub clock: Clock,
    pub(super) lists: Memo<Arc<PostList>>,
    pub(super) indexes: Memo<Arc<Index>>,
    pub(super) groupings: Memo<Arc<Grouping>>,
    pub(super) group_values: Memo<Value>,
    pub(super) loaded: Memo<Value>,
    pub(super) globs: Memo<(Value, Digest)>,
}

impl Site {
    pub fn load(source: Source, config: Config, settings: Settings, headers: &mut HeaderCache) -> Result<Self, Faults> {
        let tree = Tree::load(&source, &config, settings.drafts, headers)?;
        let clock = Clock::new(settings.now.moment(&config.zone)?);
        let (growing, finished, stages, lists, indexes, groupings, group_values, loaded, globs) = Default::default();
        Ok(Self {
            source,
            config,
            settings,
            tree,
            growing,
            finished,
            stages,
            clock,
            lists,
            indexes,
            groupings,
            group_values,
            loaded,
            globs,
        })
    }

    pub fn attach(&self, stages: Weak<dyn Stages>) {
        self.stages.get_or_init(|| stages);
    }

    pub(super) fn stages(&self) -> Result<Arc<dyn Stages>> {
        self.stages.get().and_then(Weak::upgrade).ok_or_else(|| {
            Diagnostic::new("a post's content and an image's size cannot be read while extensions load")
                .help("read it inside a function")
        })
    }

    pub fn post(&self, id: PostId) -> &Post {
        self.tree.post(id)
    }

    /// The line of a post's header that sets `key`.
    pub fn place_of(&self, id: PostId, key: &str) -> Place {
        place_of(&self.source, &self.post(id).path, key)
    }

    pub fn with_atlas<T>(&self, read: impl FnOnce(&Atlas) -> T) -> T {
        match self.finished.get() {
            Some(atlas) => read(atlas),
            None => read(&self.growing.read_recursive()),
        }
    }

    pub fn place(&self, placed: &Arc<Placed>) {
        self.growing.write().place(self, placed);
    }

    /// Ends the routing. `settled` stands in for the atlas so far if some outputs lost their paths.
    pub fn finish_routing(&self, settled: Option<Atlas>) {
        self.finished.get_or_init(|| settled.unwrap_or_else(|| std::mem::take(&mut self.growing.write())));
    }

    /// Until then, URLs may still appear or move.
    pub fn is_routed(&self) -> bool {
        self.finished.get().is_some()
    }
}
