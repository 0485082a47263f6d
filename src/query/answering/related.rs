//! Posts by the tags that they share, from an index that is made once a build.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::content::{Content, PostId, folded};
use crate::digest::HashMap;
use crate::source::nfc;

/// A post's position in the tree.
type Rank = usize;

/// Which posts have each tag, and how much sharing that tag counts.
pub struct TagIndex {
    /// For each tag, its posts in the usual order.
    posts: Vec<Vec<Rank>>,
    /// For each tag, one over the number of its posts, so that posts with other tags change no ranking.
    weights: Vec<u64>,
    /// For each post, its tags from the rarest.
    tags: Vec<Vec<usize>>,
}

impl TagIndex {
    /// Reads the tags of every listed post.
    pub fn new(content: &Content) -> Self {
        let mut numbers = HashMap::default();
        let mut index = Self { posts: Vec::new(), weights: Vec::new(), tags: Vec::new() };
        for (rank, post) in content.tree.posts().iter().enumerate() {
            let mut own = Vec::new();
            let tags = if post.is_listed() { post.tags() } else { Vec::new() };
            for tag in &tags {
                let number = *numbers.entry(post.language.mark(folded(&nfc(tag)))).or_insert_with(|| {
                    index.posts.push(Vec::new());
                    index.posts.len() - 1
                });
                index.posts[number].push(rank);
                own.push(number);
            }
            index.tags.push(own);
        }
        index.tags.iter_mut().for_each(|own| own.sort_by_key(|&tag| index.posts[tag].len()));
        index.weights = index.posts.iter().map(|posts| (1 << 40) / posts.len() as u64).collect();
        index
    }

    /// The posts that share the most with this one by their tags, the closest first.
    pub fn related(&self, content: &Content, post: PostId, count: usize) -> Arc<[PostId]> {
        let Some(own_rank) = content.tree.rank(post) else { return Arc::default() };
        let own = &self.tags[own_rank];
        // In order.
        let mut best = Vec::<(Reverse<u64>, Rank)>::new();
        for (position, &tag) in own.iter().enumerate() {
            // A post that was not met under a rarer tag can score no more than this.
            let most: u64 = own[position..].iter().map(|&tag| self.weights[tag]).sum();
            for &rank in self.posts[tag].iter().filter(|&&rank| rank != own_rank) {
                if best.len() >= count && best.last().is_none_or(|&worst| worst < (Reverse(most), rank)) {
                    break;
                }
                let shared = self.tags[rank].iter().filter(|tag| own.contains(tag));
                let scored = (Reverse(shared.map(|&tag| self.weights[tag]).sum()), rank);
                if let Err(place) = best.binary_search(&scored) {
                    best.insert(place, scored);
                    best.truncate(count);
                }
            }
        }
        best.into_iter().map(|(_, rank)| content.tree.posts()[rank].id()).collect()
    }
}
