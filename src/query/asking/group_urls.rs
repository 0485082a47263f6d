//! Which page a group links to, where several groups share its name.

use super::lists::members;
use crate::diagnostic::Result;
use crate::query::objects::PostList;
use crate::query::question::{GroupName, Namesakes, Question};
use crate::query::reader::Reader;
use crate::query::recipe::{Label, Provenance};
use crate::query::value::Value;

pub fn named_group_url(reader: &Reader, key: &str, name: &str, among: Namesakes) -> Result<Value> {
    let group = GroupName { key: key.to_owned(), name: name.to_owned(), among };
    Ok(reader.ask(Question::NamedGroupUrl(group.into()))?.into_value().unwrap_or_default())
}

/// `posts` are the group's.
pub fn group_url(reader: &Reader, posts: &PostList) -> Result<Value> {
    match posts {
        PostList::Recipe(recipe) => {
            Ok(reader.ask(Question::GroupUrl(recipe.clone()))?.into_value().unwrap_or_default())
        }
        PostList::Chosen(_) => find_group_url(reader, posts),
    }
}

/// The page of this very group; else that of the first namesake which shows some of its posts, as when a
/// sidebar groups all posts and the route only the dated ones.
pub fn find_group_url(reader: &Reader, posts: &PostList) -> Result<Value> {
    let Provenance::Group(label) = &posts.traits().from else { return Ok(Value::None) };
    let Label { key, name, list, category, .. } = &**label;
    let own = named_group_url(reader, key, name, Namesakes::OfList(*list))?;
    if !own.is_none() || named_group_url(reader, key, name, Namesakes::First(None))?.is_none() {
        return Ok(own);
    }
    let mut best = Value::None;
    for &post in members(reader, posts)?.iter() {
        let found = named_group_url(reader, key, name, Namesakes::Showing(post, *category))?;
        match (found.items(), best.items()) {
            ([Value::Int(0), url], _) => return Ok(url.clone()),
            ([rank, _], [best_rank, _]) if rank.compare(best_rank).is_ge() => {}
            ([_, _], _) => best = found,
            _ => {}
        }
    }
    Ok(best.items().last().cloned().unwrap_or_default())
}
