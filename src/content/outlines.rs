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

/// By all that each was read from.
pub type OutlineMap = HashMap<Digest, Arc<Outline>>;

/// Many threads may read and add to it.
#[derive(Default)]
pub struct Outlines {
    known: RwLock<OutlineMap>,
    unsaved: AtomicUsize,
}

fn key_of(post: &Post, config: &Config) -> Digest {
    post.body_digest.with(Digest::of_value(&(post.syntax(config), &config.markdown.macros)))
}

impl Outlines {
    /// Starts with those of an earlier build.
    pub fn new(known: OutlineMap) -> Self {
        Self { known: known.into(), unsaved: AtomicUsize::new(0) }
    }

    /// That of a post's body.
    pub fn get(&self, post: &Post, source: &Source, config: &Config) -> Result<Arc<Outline>> {
        let key = key_of(post, config);
        if let Some(known) = self.known.read().get(&key) {
            return Ok(known.clone());
        }
        let text = source.text(source.require(&post.path)?)?;
        let body = text.get(post.body_start..).unwrap_or("");
        let outline = Arc::new(Outline::of(body, post.syntax(config), || config.markdown.macros()));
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
