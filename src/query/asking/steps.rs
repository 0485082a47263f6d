//! Making one list from another: as a recipe where the site can follow it, else post by post.

use std::sync::Arc;

use super::fields::field_at;
use super::grouping::{Grouping, WhereIndex, of_posts};
use super::languages::page_language;
use super::lists::{choose, chosen, members, rank};
use crate::content::PostId;
use crate::diagnostic::Result;
use crate::digest::{HashSet, Name};
use crate::locale::Collation;
use crate::query::field_names::PostField;
use crate::query::objects::{Chosen, GroupPosts, GroupRef, PostList};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::recipe::{ListFacts, Making, Provenance, Recipe, Step};
use crate::query::value::Value;

/// The ledger stores a recipe whole, so a longer one gives way to its members.
const MOST_PARTS: u32 = 32;

fn recipe_of(reader: &Reader, list: &PostList) -> Result<Option<Arc<Recipe>>> {
    match list {
        PostList::Recipe(recipe) if recipe.parts < MOST_PARTS => Ok(Some(recipe.clone())),
        PostList::Recipe(_) => {
            recipe_of(reader, &choose(reader, list, members(reader, list)?).with_unlisted(unlisted_in(reader, list)?))
        }
        PostList::Chosen(chosen) => {
            Ok(chosen.is_kept.then(|| Recipe::kept(chosen.traits.clone(), chosen.unlisted.clone())))
        }
    }
}

fn goes_by_position(step: &Step) -> bool {
    matches!(step, Step::Take(_) | Step::Drop(_) | Step::Reverse)
}

/// The list that a step gave when it was taken post by post.
fn stepped(reader: &Reader, list: &PostList, step: &Step, members: Arc<[PostId]>) -> Result<PostList> {
    let traits = list.traits().after(step);
    if reader.is_routing() || goes_by_position(step) {
        let unlisted = unlisted_after(reader, list.traits(), unlisted_in(reader, list)?, step)?;
        return Ok(chosen(reader, members, traits.from, traits.is_ordered).with_unlisted(unlisted));
    }
    // It goes by the identity that a route would know it by, so that its pages are found.
    Ok(PostList::Chosen(Arc::new(Chosen { traits, members, unlisted: Arc::default(), is_kept: false })))
}

/// A list after one of `take`, `where`, `sort_by` and their like.
pub fn take_step(reader: &Reader, list: &PostList, step: Step) -> Result<PostList> {
    if let Step::Where(key, _) | Step::SortBy(key, _) = &step {
        warn_if_unknown(reader, key)?;
    }
    let by_position = goes_by_position(&step);
    if !(by_position && matches!(list, PostList::Chosen(_)))
        && let Some(recipe) = recipe_of(reader, list)?
    {
        let reads_fields = matches!(step, Step::Where(..) | Step::SortBy(..));
        let recipe = recipe.then(step.clone());
        if !reads_fields {
            return Ok(PostList::Recipe(recipe));
        }
        // While routing, a recipe that reads URLs would later give other members than it does now.
        // Asking for no posts tells only whether the list can be made.
        let (answer, is_final) = reader.with_finality(|| reader.ask(question::Members(recipe.clone(), 0..0)));
        answer?;
        if is_final {
            return Ok(PostList::Recipe(recipe));
        }
    }
    let kept = apply(reader, list.traits(), &members(reader, list)?, &step)?;
    stepped(reader, list, &step, kept)
}

/// The posts that a step leaves of `all`, which are the members of `list`.
pub fn apply(reader: &Reader, list: &ListFacts, all: &[PostId], step: &Step) -> Result<Arc<[PostId]>> {
    let with_values = |key: &str| {
        let pair = |&id: &PostId| Ok((field_at(reader, &id.into(), key)?.unwrap_or_default(), id));
        all.iter().map(pair).collect::<Result<Vec<_>>>()
    };
    Ok(match step {
        Step::Take(count) => all[..all.len().min(*count)].into(),
        Step::Drop(count) => all[all.len().min(*count)..].into(),
        Step::Reverse => all.iter().rev().copied().collect(),
        Step::Dated(wanted) => {
            let mut kept = Vec::with_capacity(all.len());
            for &id in all {
                if reader.ask(question::Post(id, PostField::Date))?.is_date() == *wanted {
                    kept.push(id);
                }
            }
            kept.into()
        }
        Step::Where(key, wanted) => WhereIndex::new(reader, of_posts(all), key)?.members_with(wanted.as_deref()),
        Step::SortBy(key, language) => {
            let collation = Collation::of(language);
            let mut pairs = with_values(key)?;
            pairs.sort_by(|a, b| a.0.compare_in(&collation, &b.0));
            pairs.into_iter().map(|(_, id)| id).collect()
        }
        Step::Group(label) => Grouping::new(reader, list, of_posts(all), &label.key)?.members_of(label),
    })
}

/// A list's groups by a key, in the order of the page's language.
pub fn group_by(reader: &Reader, list: &PostList, key: &str) -> Result<Value> {
    warn_if_unknown(reader, key)?;
    let language = page_language(reader)?;
    if let Some(recipe) = recipe_of(reader, list)? {
        let question = question::Groups(recipe, Box::new((Name::new(key), language.clone())));
        let (answer, is_final) = reader.with_finality(|| reader.ask(question));
        if is_final {
            return answer;
        }
    }
    let grouping = Grouping::new(reader, list.traits(), of_posts(&members(reader, list)?), key)?;
    let groups = grouping.groups(language).map(|(label, members)| {
        let posts = stepped(reader, list, &Step::Group(label.clone()), members.into())?;
        Ok(GroupRef { label, posts: GroupPosts::List(posts) })
    });
    groups.collect()
}

/// `first + second`.
pub fn add(reader: &Reader, first: &PostList, second: &PostList) -> Result<PostList> {
    if let (PostList::Recipe(first), PostList::Recipe(second)) = (first, second)
        && first.parts + second.parts < MOST_PARTS
    {
        return Ok(PostList::Recipe(Recipe::both(first.clone(), second.clone())));
    }
    let is_ordered = first.is_ordered() || second.is_ordered();
    let merged = merge(reader, &members(reader, first)?, &members(reader, second)?, is_ordered)?;
    let unlisted = merge(reader, &unlisted_in(reader, first)?, &unlisted_in(reader, second)?, true)?;
    Ok(chosen(reader, merged, Provenance::Unknown, is_ordered).with_unlisted(unlisted))
}

/// Each post of either list once: newest first, unless one has an order of its own.
pub fn merge(reader: &Reader, first: &[PostId], second: &[PostId], is_ordered: bool) -> Result<Arc<[PostId]>> {
    let mut seen = HashSet::default();
    let all = first.iter().chain(second).copied().filter(|id| seen.insert(*id));
    if is_ordered {
        return Ok(all.collect());
    }
    let mut ranked = all.map(|id| Ok((rank(reader, id)?, id))).collect::<Result<Vec<_>>>()?;
    ranked.sort_by(|a, b| a.0.cmp(&b.0));
    Ok(ranked.into_iter().map(|(_, id)| id).collect())
}

/// The unlisted posts that the list would hold if they were listed. They show in no list, but a route makes their pages.
pub fn unlisted_in(reader: &Reader, list: &PostList) -> Result<Arc<[PostId]>> {
    let recipe = match list {
        _ if !reader.is_routing() => return Ok(Arc::default()),
        PostList::Chosen(chosen) => return Ok(chosen.unlisted.clone()),
        PostList::Recipe(recipe) => recipe,
    };
    let of = |inner: &Arc<Recipe>| unlisted_in(reader, &PostList::Recipe(inner.clone()));
    match &recipe.making {
        Making::Posts(id) => members(reader, &PostList::Recipe(Recipe::unlisted(*id, false))),
        Making::AllPosts(id) => members(reader, &PostList::Recipe(Recipe::unlisted(*id, true))),
        Making::Kept(unlisted) => Ok(unlisted.clone()),
        Making::Step(inner, step) => unlisted_after(reader, &inner.traits, of(inner)?, step),
        Making::Both(first, second) => merge(reader, &of(first)?, &of(second)?, true),
        Making::Unlisted(..) | Making::Backlinks(_) | Making::Related(..) => Ok(Arc::default()),
    }
}

/// Unlisted posts have no position, and count as coming last.
fn unlisted_after(reader: &Reader, list: &ListFacts, unlisted: Arc<[PostId]>, step: &Step) -> Result<Arc<[PostId]>> {
    match step {
        Step::Take(_) => Ok(Arc::default()),
        Step::Drop(_) | Step::Reverse | Step::SortBy(..) => Ok(unlisted),
        Step::Where(..) | Step::Dated(_) | Step::Group(_) => apply(reader, list, &unlisted, step),
    }
}

fn warn_if_unknown(reader: &Reader, key: &str) -> Result<()> {
    reader.ask(question::UnknownKey(Name::new(key)))?.into_iter().for_each(|warning| reader.warn(warning));
    Ok(())
}
