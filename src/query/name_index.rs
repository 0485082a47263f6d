//! Posts and files by the names that a wiki link can give, made once a build.

use indexmap::IndexSet;

use super::value::Value;
use crate::content::{Content, DATA_DIR, FileRef, LanguageId, Post, PostId, for_reader, named_language};
use crate::digest::HashMap;
use crate::formats::Data;
use crate::source::{SourcePath, file_name, nfc, parent, stem};

struct Entry {
    path: SourcePath,
    post: Option<PostId>,
    is_alias: bool,
}

/// By folded name.
pub struct NameIndex(HashMap<String, Vec<Entry>>);

fn fold(name: &str) -> String {
    nfc(name.trim()).to_lowercase()
}

impl NameIndex {
    pub fn new(content: &Content) -> Self {
        let mut index = HashMap::<_, Vec<Entry>>::default();
        let mut add = |name: &str, path: &SourcePath, post, is_alias| {
            let entries = index.entry(fold(name)).or_default();
            if entries.last().is_none_or(|last| last.path != *path) {
                entries.push(Entry { path: path.clone(), post, is_alias });
            }
        };
        for post in content.tree.listed_posts() {
            for name in [post.slug(), post.name(), stem(&post.path), file_name(&post.path)] {
                add(name, &post.path, Some(post.id()), false);
            }
            for alias in post.meta.get("aliases").map_or(&[][..], Data::items).iter().filter_map(Data::as_str) {
                add(alias, &post.path, Some(post.id()), true);
            }
        }
        for file in content.source.under(DATA_DIR).iter().filter(|file| content.may_publish(&file.path)) {
            add(file_name(&file.path), &file.path, None, false);
        }
        for entries in index.values_mut() {
            entries.sort_by_cached_key(|entry| (entry.is_alias, entry.path.matches('/').count(), entry.path.clone()));
        }
        Self(index)
    }

    /// A name may have the end of its folder's path in front.
    pub fn find(&self, content: &Content, language: LanguageId, typed: &str) -> Value {
        let sought = fold(typed);
        let folder = format!("/{}", parent(&sought));
        let is_in_folder = |entry: &&Entry| !entry.is_alias && fold(parent(&entry.path)).ends_with(&folder);
        let entries = |name: &str| self.0.get(name).into_iter().flatten();
        let mut found: Vec<_> = entries(file_name(&sought)).filter(is_in_folder).collect();
        if found.is_empty() {
            found.extend(entries(&sought));
        }
        if content.config.languages.are_several() && named_language(content, typed).is_none() {
            return in_language(content, language, &found);
        }
        found.into_iter().map(Entry::value).collect()
    }
}

impl Entry {
    fn value(&self) -> Value {
        self.post.map_or_else(|| FileRef::new(self.path.clone()).into(), Value::from)
    }
}

/// Versions of one post count once, and posts in a language further from the reader's not at all.
fn in_language(content: &Content, language: LanguageId, found: &[&Entry]) -> Value {
    let posts = found.iter().filter_map(|entry| Some(for_reader(content, content.tree.post(entry.post?)?, language)));
    let distance = |post: &Post| (post.language != language, post.language != LanguageId::DEFAULT);
    let least = posts.clone().map(distance).min();
    let nearest: IndexSet<_> = posts.filter(|post| Some(distance(post)) == least).map(Post::id).collect();
    let files = found.iter().filter(|entry| entry.post.is_none()).map(|entry| entry.value());
    nearest.into_iter().map(Value::from).chain(files).collect()
}
