//! Which page a group links to, where several groups share its name.

use super::lists::members;
use crate::diagnostic::Result;
use crate::query::answer::GroupPage;
use crate::query::objects::PostList;
use crate::query::question::{self, GroupName, Namesakes};
use crate::query::reader::Reader;
use crate::query::recipe::{Label, Provenance};

/// The page of the group that has this key and name, such as `tags` and `rust`.
fn named_group_page(reader: &Reader, key: &str, name: &str, among: Namesakes) -> Result<Option<GroupPage>> {
    let group = GroupName { key: key.to_owned(), name: name.to_owned(), among };
    reader.ask(question::NamedGroupUrl(group.into()))
}

/// The page of such a group for a reader of this language.
pub fn url_of_group(reader: &Reader, key: &str, name: &str) -> Result<Option<String>> {
    Ok(named_group_page(reader, key, name, Namesakes::First(Some(reader.language())))?.map(|page| page.url))
}

/// The URL of the group whose posts these are, if it has a page.
pub fn group_url(reader: &Reader, posts: &PostList) -> Result<Option<String>> {
    match posts {
        PostList::Recipe(recipe) => reader.ask(question::GroupUrl(recipe.clone())),
        PostList::Chosen(_) => find_group_url(reader, posts),
    }
}

/// The page of this very group; else that of the first namesake which shows some of its posts, as when a
/// sidebar groups all posts and the route only the dated ones.
pub fn find_group_url(reader: &Reader, posts: &PostList) -> Result<Option<String>> {
    let Provenance::Group(label) = &posts.traits().from else { return Ok(None) };
    let Label { key, name, list, category, .. } = &**label;
    if let Some(own) = named_group_page(reader, key, name, Namesakes::OfList(*list))? {
        return Ok(Some(own.url));
    }
    if named_group_page(reader, key, name, Namesakes::First(None))?.is_none() {
        return Ok(None);
    }
    let mut best: Option<GroupPage> = None;
    for &post in members(reader, posts)?.iter() {
        match named_group_page(reader, key, name, Namesakes::Showing(post, *category))? {
            Some(GroupPage { rank: 0, url }) => return Ok(Some(url)),
            Some(found) if best.as_ref().is_none_or(|best| found.rank < best.rank) => best = Some(found),
            _ => {}
        }
    }
    Ok(best.map(|best| best.url))
}
