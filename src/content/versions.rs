//! Which posts are translations of one another.

use super::ids::{LanguageId, PostId};
use super::post::{Post, split_date};
use crate::digest::{Digest, HashMap, HashSet};
use crate::source::parent;

/// Which posts are translations of one another. Empty on a site with one language.
#[derive(Default)]
pub struct Versions {
    /// What a post has in common with its translations.
    keys: HashMap<PostId, Digest>,
    posts: HashMap<(Digest, LanguageId), PostId>,
}

/// Files of one name in one folder belong together. Their dates count only if a language has that name twice.
fn keys_of(post: &Post) -> [Digest; 2] {
    let folder = Digest::of(parent(&post.data_id));
    [folder.and(split_date(post.name()).1), folder.and(post.name()).and("dated")]
}

impl Versions {
    /// Pairs the posts up by their folders and the names of their files.
    pub fn new(posts: &[Post]) -> Self {
        let mut seen = HashSet::default();
        let is_repeated = |(key, language): &(Digest, LanguageId)| !seen.insert((*key, *language));
        let repeated: HashSet<_> = posts
            .iter()
            .map(|post| (keys_of(post)[0], post.language))
            .filter(is_repeated)
            .map(|(key, _)| key)
            .collect();
        let mut versions = Self::default();
        for post in posts {
            let [plain, dated] = keys_of(post);
            let key = if repeated.contains(&plain) { dated } else { plain };
            versions.keys.insert(post.id(), key);
            versions.posts.entry((key, post.language)).or_insert(post.id());
        }
        versions
    }

    /// A post's version in a language, if it has one.
    pub fn in_language(&self, post: PostId, language: LanguageId) -> Option<PostId> {
        self.posts.get(&(*self.keys.get(&post)?, language)).copied()
    }
}
