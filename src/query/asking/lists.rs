//! Reading the members of a list of posts, and choosing one.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use crate::content::PostId;
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::formats::Date;
use crate::query::field_names::PostField;
use crate::query::objects::{Chosen, PostList};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::recipe::{ListFacts, Provenance};

/// The members at these positions, as far as there are any. The whole list is not copied.
pub fn part_of(members: &Arc<[PostId]>, range: Range<usize>) -> Arc<[PostId]> {
    let end = range.end.min(members.len());
    let part = &members[range.start.min(end)..end];
    if part.len() == members.len() { members.clone() } else { part.into() }
}

/// All the posts of a list. Whoever asks depends on each change to it.
pub fn members(reader: &Reader, list: &PostList) -> Result<Arc<[PostId]>> {
    members_in(reader, list, 0..usize::MAX)
}

/// The posts at some positions. Whoever asks does not depend on the others.
pub fn members_in(reader: &Reader, list: &PostList, range: Range<usize>) -> Result<Arc<[PostId]>> {
    match list {
        PostList::Recipe(recipe) => reader.ask(question::Members(recipe.clone(), range)),
        PostList::Chosen(chosen) => Ok(part_of(&chosen.members, range)),
    }
}

/// How many posts a list has, without depending on which they are.
pub fn length(reader: &Reader, list: &PostList) -> Result<usize> {
    match list {
        PostList::Recipe(recipe) => reader.ask(question::Length(recipe.clone())),
        PostList::Chosen(chosen) => Ok(chosen.members.len()),
    }
}

/// Whether a list has no posts, without depending on how many it has.
pub fn is_empty(reader: &Reader, list: &PostList) -> Result<bool> {
    match list {
        PostList::Recipe(recipe) => reader.ask(question::IsEmpty(recipe.clone())),
        PostList::Chosen(chosen) => Ok(chosen.members.is_empty()),
    }
}

/// A negative index counts from the end.
pub fn post_at(reader: &Reader, list: &PostList, index: i64) -> Result<Option<PostId>> {
    let from_start = if index < 0 { index + length(reader, list)? as i64 } else { index };
    let Ok(index) = usize::try_from(from_start) else { return Ok(None) };
    Ok(members_in(reader, list, index..index.saturating_add(1))?.first().copied())
}

/// A list that is known by its members.
pub fn chosen(reader: &Reader, members: Arc<[PostId]>, from: Provenance, is_ordered: bool) -> PostList {
    let identity = Digest::of_value(&(&from, is_ordered)).with_all(members.iter().map(|id| id.0));
    let is_kept = reader.keep_list(identity, &members);
    PostList::Chosen(Arc::new(Chosen {
        traits: ListFacts { identity, from, is_ordered },
        members,
        unlisted: Arc::default(),
        is_kept,
    }))
}

/// Some of a list's members, chosen by the caller.
pub fn choose(reader: &Reader, list: &PostList, members: Arc<[PostId]>) -> PostList {
    chosen(reader, members, list.traits().from.clone(), list.is_ordered())
}

/// Posts in the caller's order.
pub fn list_of(reader: &Reader, members: Vec<PostId>) -> Result<PostList> {
    let ranks = members.iter().map(|&id| rank(reader, id)).collect::<Result<Vec<_>>>()?;
    Ok(chosen(reader, members.into(), Provenance::Unknown, !ranks.is_sorted()))
}

/// Sorts newest first, then by slug, with undated posts last.
pub type SortKey = (Reverse<Option<Date>>, String, Option<Arc<str>>);

/// Where a post stands in the usual order of lists.
pub fn rank(reader: &Reader, id: PostId) -> Result<SortKey> {
    let date = reader.ask(question::Post(id, PostField::Date))?.as_date();
    Ok((
        Reverse(date),
        reader.ask(question::OrderKey(id))?,
        reader.ask(question::Post(id, PostField::DataId))?.into_text(),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_range_gives_as_many_members_as_there_are() {
        let all: Arc<[_]> = ["a", "b", "c"].map(|name| PostId(Digest::of(name))).into();
        assert!(*part_of(&all, 1..9) == all[1..]);
        assert!(part_of(&all, 5..9).is_empty() && part_of(&all, Range { start: 2, end: 1 }).is_empty());
        assert!(Arc::ptr_eq(&part_of(&all, 0..usize::MAX), &all));
    }
}
