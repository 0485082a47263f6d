//! A folder of posts, in one language.

use std::sync::Arc;

use super::ids::{CategoryId, LanguageId, PostId};
use super::meta::{Description, meta_of};
use super::post::Post;
use super::vaults::Vault;
use crate::digest::Name;
use crate::formats::{Data, DataMap};

/// A folder of posts, in one language.
pub struct Category {
    pub data_id: Name,
    pub language: LanguageId,
    pub parent: Option<CategoryId>,
    pub subs: Vec<CategoryId>,
    pub meta: Arc<DataMap>,
    pub defaults: DataMap,
    pub(super) is_in_vault: bool,
    pub index: Option<PostId>,
    pub readme: Option<PostId>,
    /// Its `_index.md`.
    pub introduction: Option<PostId>,
    pub listed: Members,
    /// Those that would be among the listed ones. Only routes take them.
    pub unlisted: Members,
    /// Whether it is among its parent's `subs`.
    pub is_listed: bool,
    /// Whether it has only withheld posts. It is empty then, and is there so that a script that needs it still runs.
    pub is_withheld: bool,
}

/// The posts of a category, in the usual order.
#[derive(Default)]
pub struct Members {
    /// Its own, and the index posts of the categories just below.
    pub posts: Vec<PostId>,
    pub all_posts: Vec<PostId>,
}

impl Category {
    /// A category that has no posts yet, with what its folder says of itself. `vault` is the one that starts there.
    pub(super) fn new(
        vault: Option<&Vault>,
        language: LanguageId,
        data_id: &str,
        above: Option<&Self>,
        descriptions: &[Description],
    ) -> Self {
        let meta = meta_of(descriptions);
        let mut defaults = above.map(|above| above.defaults.clone()).unwrap_or_default();
        defaults.extend(vault.map(Vault::defaults).unwrap_or_default());
        defaults.extend(descriptions.iter().flat_map(|one| one.defaults.clone()));
        Self {
            data_id: Name::new(data_id),
            language,
            parent: above.map(Self::id),
            subs: Vec::new(),
            meta: meta.into(),
            defaults,
            is_in_vault: vault.is_some() || above.is_some_and(|above| above.is_in_vault),
            index: None,
            readme: None,
            introduction: None,
            listed: Members::default(),
            unlisted: Members::default(),
            is_withheld: false,
            is_listed: above.is_none(),
        }
    }

    /// What names it in questions, in this build and in later ones.
    pub fn id(&self) -> CategoryId {
        CategoryId::named(self.language, &self.data_id)
    }

    /// The lists that this post belongs in.
    pub(super) fn members_for(&mut self, post: &Post) -> &mut Members {
        if post.visibility.is_unlisted { &mut self.unlisted } else { &mut self.listed }
    }

    /// The header of an `_index.md` fills in what `_meta.yml` leaves out. A translation's comes first.
    pub(super) fn introduce(&mut self, post: &Post) {
        self.introduction = Some(post.id());
        let title = post.written_title().map(|title| ("display_name".into(), Data::Text(title)));
        let meta = Arc::make_mut(&mut self.meta);
        let own = post.meta.iter().take(post.own_keys);
        for (key, value) in own.map(|(key, value)| (key.clone(), value.clone())).chain(title) {
            if self.language != LanguageId::DEFAULT || !meta.contains_key(&key) {
                meta.insert(key, value);
            }
        }
    }
}
