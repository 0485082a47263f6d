//! The outline of each post that something has asked about. It is kept between builds, by all that it was read from.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::RwLock;

use super::config::Config;
use super::post::Post;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::markup::Outline;
use crate::source::Source;

/// None is for a body that was only searched for links, and has none.
pub type OutlineMap = HashMap<Digest, Option<Arc<Outline>>>;

/// Many threads may read and add to it.
#[derive(Default)]
pub struct Outlines {
    known: RwLock<OutlineMap>,
    unsaved: AtomicUsize,
}

/// The site's renderers count, since they tell which links may name a post.
fn key_of(post: &Post, config: &Config) -> Digest {
    let of_site = (&config.markdown.macros, Vec::from_iter(config.renderers.keys()));
    post.body_digest.with(Digest::of_value(&(post.syntax(config), of_site)))
}

impl Outlines {
    /// Starts with those of an earlier build.
    pub fn new(known: OutlineMap) -> Self {
        Self { known: known.into(), unsaved: AtomicUsize::new(0) }
    }

    /// That of a post's body.
    pub fn get(&self, post: &Post, source: &Source, config: &Config) -> Result<Arc<Outline>> {
        Ok(self.find(post, source, config, false)?.unwrap_or_default())
    }

    /// `only_for_links` gives none for a body that has no link to a post.
    pub fn find(
        &self,
        post: &Post,
        source: &Source,
        config: &Config,
        only_for_links: bool,
    ) -> Result<Option<Arc<Outline>>> {
        let key = key_of(post, config);
        if let Some(known) = self.known.read().get(&key).filter(|known| only_for_links || known.is_some()) {
            return Ok(known.clone());
        }
        let text = source.text(source.require(&post.path)?)?;
        let is_post = |ending: &str| config.content_type(ending).is_some();
        let body =
            text.get(post.body_start..).filter(|body| !only_for_links || Outline::may_link_to_a_post(body, is_post));
        let outline = body.map(|body| Arc::new(Outline::of(body, post.syntax(config), || config.markdown.macros())));
        self.unsaved.fetch_add(1, Ordering::Relaxed);
        self.known.write().insert(key, outline.clone());
        Ok(outline)
    }

    /// Those of these posts, once so many are new that reading them again would cost more than saving all.
    pub fn to_keep(&self, posts: &[Post], config: &Config) -> Option<OutlineMap> {
        let known = self.known.read();
        if self.unsaved.load(Ordering::Relaxed) * 100 <= known.len() {
            return None;
        }
        self.unsaved.store(0, Ordering::Relaxed);
        Some(
            posts
                .iter()
                .map(|post| key_of(post, config))
                .filter_map(|key| Some((key, known.get(&key)?.clone())))
                .collect(),
        )
    }
}
