//! Reading the members of a list of posts, and choosing one.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use crate::content::PostId;
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::formats::Date;
use crate::query::answer::Answer;
use crate::query::field_names::PostField;
use crate::query::objects::{Chosen, PostList};
use crate::query::question::Question;
use crate::query::reader::Reader;
use crate::query::recipe::{ListFacts, ListPart, Provenance};
use crate::query::value::Value;

/// What a question about a part of these members gets.
pub fn part_of(members: &Arc<[PostId]>, part: ListPart) -> Answer {
    match part {
        ListPart::Members => Answer::Posts(members.clone()),
        ListPart::Length => Answer::Value(members.len().into()),
        ListPart::Emptiness => Answer::Value(members.is_empty().into()),
        ListPart::Range(start, end) => Answer::Posts(members[start.min(members.len())..end.min(members.len())].into()),
        ListPart::Soundness => Answer::Missing,
    }
}

fn read(reader: &Reader, list: &PostList, part: ListPart) -> Result<Answer> {
    match list {
        PostList::Recipe(recipe) => reader.ask(Question::List(recipe.clone(), part)),
        PostList::Chosen(chosen) => Ok(part_of(&chosen.members, part)),
    }
}

fn read_posts(reader: &Reader, list: &PostList, part: ListPart) -> Result<Arc<[PostId]>> {
    Ok(if let Answer::Posts(members) = read(reader, list, part)? { members } else { Arc::default() })
}

pub fn members(reader: &Reader, list: &PostList) -> Result<Arc<[PostId]>> {
    read_posts(reader, list, ListPart::Members)
}

pub fn members_in(reader: &Reader, list: &PostList, range: Range<usize>) -> Result<Arc<[PostId]>> {
    read_posts(reader, list, ListPart::Range(range.start, range.end.max(range.start)))
}

pub fn length(reader: &Reader, list: &PostList) -> Result<usize> {
    Ok(if let Answer::Value(Value::Int(length)) = read(reader, list, ListPart::Length)? { length as usize } else { 0 })
}

pub fn is_empty(reader: &Reader, list: &PostList) -> Result<bool> {
    Ok(read(reader, list, ListPart::Emptiness)?.is_true())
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
pub type SortKey = (Reverse<Option<Date>>, Option<Arc<str>>, Option<Arc<str>>);

pub fn rank(reader: &Reader, id: PostId) -> Result<SortKey> {
    let ask = |field| reader.ask(Question::Post(id, field));
    let date = if let Answer::Value(Value::Date(date)) = ask(PostField::Date)? { Some(date) } else { None };
    Ok((Reverse(date), reader.ask(Question::OrderKey(id))?.into_text(), ask(PostField::DataId)?.into_text()))
}
