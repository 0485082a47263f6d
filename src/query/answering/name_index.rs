//! Posts and files by the names that a wiki link can give, made once a build.

use std::sync::Arc;

use indexmap::IndexSet;

use crate::content::{
    Content, DATA_DIR, FileRef, LanguageId, Post, PostId, folded, for_reader, is_post_file, named_language,
};
use crate::digest::Digest;
use crate::formats::Data;
use crate::query::recipe::fold_name;
use crate::query::value::Value;
use crate::source::{SourcePath, extension, file_name, join, nfc, parent, stem};

/// A name that a post or a file goes by. Both are given by their positions, since a large site has many.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Naming {
    name: Digest,
    named: Named,
    is_alias: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Named {
    Post(u32),
    /// Among those in `data/`.
    File(u32),
}

struct Candidate<'a> {
    path: &'a SourcePath,
    post: Option<PostId>,
    is_alias: bool,
}

/// Every name that a wiki link can give, sorted for a binary search.
pub struct NameIndex(Vec<Naming>);

fn key_of(name: &str) -> Digest {
    folded(&nfc(name.trim()))
}

impl NameIndex {
    /// Gathers the names and aliases of all posts and publishable files.
    pub fn new(content: &Content) -> Self {
        let mut all = Vec::with_capacity(2 * content.tree.posts().len());
        for (post, rank) in content.tree.posts().iter().zip(0..).filter(|(post, _)| !post.is_introduction) {
            let naming = |name: &str, is_alias| Naming { name: key_of(name), named: Named::Post(rank), is_alias };
            let slug = post.slug();
            let file = file_name(&post.path);
            all.push(naming(slug, false));
            all.extend(
                [post.name(), stem(file), file].into_iter().filter(|name| *name != slug).map(|it| naming(it, false)),
            );
            all.extend(post.aliases.items().iter().filter_map(Data::as_str).map(|alias| naming(alias, true)));
        }
        for (file, position) in content.source.under(DATA_DIR).iter().zip(0..) {
            if !is_post_file(&extension(&file.path))
                && content.may_publish(&file.path)
                && !content.tree.verdicts.is_unlisted_file(&file.path)
            {
                all.push(Naming { name: key_of(file_name(&file.path)), named: Named::File(position), is_alias: false });
            }
        }
        all.sort_unstable();
        all.dedup_by_key(|naming| (naming.name, naming.named));
        Self(all)
    }

    /// The likeliest first.
    fn entries<'a>(&self, content: &'a Content, name: &str) -> Vec<Candidate<'a>> {
        let key = key_of(name);
        let from_first = &self.0[self.0.partition_point(|naming| naming.name < key)..];
        let entry = |&Naming { named, is_alias, .. }: &Naming| match named {
            Named::Post(rank) => {
                let post = &content.tree.posts()[rank as usize];
                Candidate { path: &post.path, post: Some(post.id()), is_alias }
            }
            Named::File(at) => {
                Candidate { path: &content.source.under(DATA_DIR)[at as usize].path, post: None, is_alias }
            }
        };
        let mut entries: Vec<_> = from_first.iter().take_while(|naming| naming.name == key).map(entry).collect();
        entries.sort_by_cached_key(|entry| (entry.is_alias, entry.path.matches('/').count(), entry.path));
        entries
    }

    /// The posts and files that go by a name, the likeliest first. A name may have the end of its folder's path in
    /// front.
    pub fn find(&self, content: &Content, language: LanguageId, typed: &str) -> Arc<[Value]> {
        let sought = fold_name(typed);
        let folder = format!("/{}", parent(&sought));
        let is_in_folder = |entry: &Candidate| !entry.is_alias && fold_name(parent(entry.path)).ends_with(&folder);
        let mut found = self.entries(content, file_name(&sought));
        found.retain(is_in_folder);
        if found.is_empty() {
            found = self.entries(content, &sought);
        }
        values(content, language, typed, &found)
    }

    /// By Obsidian's rule: the path from the top of the vault, else one that ends so, at or below the link's own folder
    /// if there is one there. With a `/` in front, it is only that very path.
    pub fn find_in_vault(&self, content: &Content, language: LanguageId, folder: &str, typed: &str) -> Arc<[Value]> {
        let Some(vault) = content.tree.vaults.around(&format!("{folder}/")) else { return Arc::default() };
        let (top, folder) = (fold_name(&vault.folder), fold_name(folder));
        let with_name = |sought: String| {
            let paths = self.entries(content, file_name(&sought)).into_iter().map(|it| (fold_name(it.path), it));
            let mut found: Vec<_> = paths.filter(|(path, _)| path.starts_with(&top)).collect();
            let beside = join(&folder, &sought).unwrap_or_default();
            let is_relative = sought.starts_with("./") || sought.starts_with("../");
            let from_top = match beside.strip_prefix(&top).filter(|_| is_relative) {
                Some(inside) => inside,
                // A note that has moved may climb higher than the vault goes.
                None => sought.trim_start_matches("./").trim_start_matches("../").trim_start_matches('/'),
            };
            let exact = [&top, from_top].concat();
            let (ending, own) =
                (format!("/{}", if sought.starts_with('/') { &sought } else { from_top }), format!("{folder}/"));
            found.retain(|(path, _)| *path == exact || path.ends_with(&ending));
            let distance = |path: &str| (path != exact, path != beside, !path.starts_with(&own));
            let least = found.iter().map(|(path, _)| distance(path)).min()?;
            found.retain(|(path, _)| distance(path) == least);
            // Of two names that differ only in letter case, the one that was typed.
            let is_as_typed = |entry: &Candidate| file_name(entry.path).starts_with(file_name(typed));
            found.sort_by_key(|(path, entry)| (path.len(), !is_as_typed(entry)));
            found.dedup_by(|later, earlier| later.0 == earlier.0);
            Some(found.into_iter().map(|(_, entry)| entry).collect::<Vec<_>>())
        };
        let found = with_name(fold_name(typed)).or_else(|| with_name(fold_name(typed) + ".md"));
        values(content, language, typed, &found.unwrap_or_default())
    }
}

fn values(content: &Content, language: LanguageId, typed: &str, found: &[Candidate]) -> Arc<[Value]> {
    if content.config.languages.are_several() && named_language(content, typed).is_none() {
        return in_language(content, language, found);
    }
    found.iter().map(Candidate::value).collect()
}

impl Candidate<'_> {
    fn value(&self) -> Value {
        self.post.map_or_else(|| FileRef::new(self.path.clone()).into(), Value::from)
    }
}

/// Versions of one post count once, and posts in a language further from the reader's not at all.
fn in_language(content: &Content, language: LanguageId, found: &[Candidate]) -> Arc<[Value]> {
    let posts = found.iter().filter_map(|entry| Some(for_reader(content, content.tree.post(entry.post?)?, language)));
    let distance = |post: &Post| (post.language != language, post.language != LanguageId::DEFAULT);
    let least = posts.clone().map(distance).min();
    let nearest: IndexSet<_> = posts.filter(|post| Some(distance(post)) == least).map(Post::id).collect();
    let files = found.iter().filter(|entry| entry.post.is_none()).map(Candidate::value);
    nearest.into_iter().map(Value::from).chain(files).collect()
}
