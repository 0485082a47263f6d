//! A folder of posts, in one language.

use std::sync::Arc;

use super::config::Config;
use super::ids::{CategoryId, LanguageId, PostId};
use super::languages::Language;
use super::meta::{is_vault, read_meta, vault_defaults};
use super::post::{INTRODUCTION, Post};
use crate::diagnostic::Diagnostic;
use crate::digest::Name;
use crate::formats::{Data, DataMap};
use crate::source::Source;

pub struct Category {
    pub data_id: Name,
    pub language: LanguageId,
    pub parent: Option<CategoryId>,
    pub subs: Vec<CategoryId>,
    pub meta: Arc<DataMap>,
    pub defaults: DataMap,
    pub(super) is_in_vault: bool,
    pub index: Option<PostId>,
    /// Its `_index.md`.
    pub introduction: Option<PostId>,
    pub posts: Vec<PostId>,
    pub all_posts: Vec<PostId>,
    /// Whether it is among its parent's `subs`.
    pub is_listed: bool,
}

impl Category {
    pub(super) fn new(
        source: &Source,
        config: &Config,
        language: &Language,
        data_id: &str,
        above: Option<&Self>,
        faults: &mut Vec<Diagnostic>,
    ) -> Self {
        let read = read_meta(source, config, language, data_id);
        let (meta, own_defaults) = read.map_err(|fault| faults.push(fault)).unwrap_or_default();
        let starts_vault = is_vault(source, config, data_id, &meta);
        let mut defaults = above.map(|above| above.defaults.clone()).unwrap_or_default();
        if starts_vault {
            defaults.extend(vault_defaults());
        }
        defaults.extend(own_defaults);
        Self {
            data_id: Name::new(data_id),
            language: language.id,
            parent: above.map(Self::id),
            subs: Vec::new(),
            meta: meta.into(),
            defaults,
            is_in_vault: starts_vault || above.is_some_and(|above| above.is_in_vault),
            index: None,
            introduction: None,
            posts: Vec::new(),
            all_posts: Vec::new(),
            is_listed: above.is_none(),
        }
    }

    pub fn id(&self) -> CategoryId {
        CategoryId::named(self.language, &self.data_id)
    }

    /// The header of an `_index.md` fills in what `_meta.yml` leaves out. A translation's comes first.
    pub(super) fn introduce(&mut self, post: &Post) {
        self.introduction = Some(post.id());
        let title = (&*post.title != INTRODUCTION).then(|| ("display_name".into(), Data::Text(post.title.clone())));
        let meta = Arc::make_mut(&mut self.meta);
        let own = post.meta.iter().take(post.own_keys);
        for (key, value) in own.map(|(key, value)| (key.clone(), value.clone())).chain(title) {
            if self.language != LanguageId::DEFAULT || !meta.contains_key(&key) {
                meta.insert(key, value);
            }
        }
    }
}
