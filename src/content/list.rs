//! Lists of posts.
//!
//! A list keeps the recipe that made it, and the ledger records the members of that recipe. So a
//! page that shows `all_posts.take(5)` depends on five posts, and the list is worked out once a build.

use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Serialize};

use super::group::Label;
use super::tree::CategoryId;
use super::{PostId, Site, Value};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap, HashSet, Name};
use crate::ledger::{self, Topic};

/// What a list came from, which its pages tell.
#[derive(Clone, Default, Serialize, Deserialize)]
pub enum Provenance {
    #[default]
    Unknown,
    Posts(Name),
    AllPosts(Name),
    Group(Label),
}

#[derive(Clone, Serialize, Deserialize)]
pub enum Step {
    Take(usize),
    Drop(usize),
    Reverse,
    /// A key, and the text that it must have; none asks that it be missing.
    Where(String, Option<String>),
    /// Those with a date, or those without.
    Dated(bool),
    SortBy(String),
    Group(Label),
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Recipe {
    pub from: Provenance,
    /// The members' data ids and whether their order is their own; none for a category's whole list.
    pub fixed: Option<(Arc<[Name]>, bool)>,
    pub steps: Vec<Step>,
}

pub struct PostList {
    pub(super) members: Arc<[PostId]>,
    /// Whether `sort_by` or `reverse` gave the order.
    pub is_ordered: bool,
    pub(super) from: Provenance,
    /// None if whoever made the list has already read what decides its members.
    recipe: Option<Recipe>,
    /// Stands for the recipe, or else for the members.
    pub(super) identity: Digest,
    name: OnceLock<Name>,
    members_digest: OnceLock<Digest>,
}

pub(super) fn to_name(value: &impl Serialize) -> Name {
    Name::new(&serde_json::to_string(value).unwrap_or_default())
}

fn digest_of(value: &impl Serialize) -> Digest {
    Digest::of(postcard::to_stdvec(value).unwrap_or_default())
}

impl PostList {
    fn new(
        members: Arc<[PostId]>,
        is_ordered: bool,
        from: Provenance,
        recipe: Option<Recipe>,
        identity: Digest,
    ) -> Self {
        Self { members, is_ordered, from, recipe, identity, name: OnceLock::new(), members_digest: OnceLock::new() }
    }

    fn fixed(site: &Site, members: Arc<[PostId]>, is_ordered: bool, from: Provenance) -> Arc<Self> {
        let identity =
            digest_of(&(&from, is_ordered)).with_all(members.iter().map(|&id| site.tree.post(id).data_id.digest()));
        Arc::new(Self::new(members, is_ordered, from, None, identity))
    }

    /// Some of this list's members, chosen by the caller.
    pub fn subset(&self, site: &Site, members: impl Into<Arc<[PostId]>>) -> Arc<Self> {
        Self::fixed(site, members.into(), self.is_ordered, self.from.clone())
    }

    /// Posts in the caller's order.
    pub fn of(site: &Site, members: Vec<PostId>) -> Arc<Self> {
        let is_ordered = !members.is_sorted();
        Self::fixed(site, members.into(), is_ordered, Provenance::Unknown)
    }

    pub(super) fn recipe(&self, site: &Site) -> Recipe {
        self.recipe.clone().unwrap_or_else(|| {
            let ids = self.members.iter().map(|&id| site.tree.post(id).data_id.clone()).collect();
            Recipe { from: self.from.clone(), fixed: Some((ids, self.is_ordered)), steps: Vec::new() }
        })
    }

    pub(super) fn name(&self, site: &Site) -> &Name {
        self.name.get_or_init(|| to_name(&self.recipe(site)))
    }

    /// The answer to a question about this list's members.
    pub(super) fn answer(&self, site: &Site, detail: &str) -> Option<Digest> {
        let id = |&id: &PostId| site.tree.post(id).data_id.digest();
        Some(match detail {
            "members" => *self.members_digest.get_or_init(|| Digest::ABSENT.with_all(self.members.iter().map(id))),
            "length" => Digest::ABSENT.and_number(self.members.len() as u64),
            "emptiness" => Digest::ABSENT.and_number(self.members.is_empty().into()),
            index => self.members.get(index.parse::<usize>().ok()?).map_or(Digest::ABSENT, id),
        })
    }

    fn record(&self, site: &Site, detail: &str) {
        if let Some(answer) = self.recipe.as_ref().and_then(|_| self.answer(site, detail)) {
            ledger::record(Topic::List, self.name(site), detail, answer);
        }
    }

    pub fn members(&self, site: &Site) -> Arc<[PostId]> {
        self.record(site, "members");
        self.members.clone()
    }

    pub fn len(&self, site: &Site) -> usize {
        self.record(site, "length");
        self.members.len()
    }

    pub fn is_empty(&self, site: &Site) -> bool {
        self.record(site, "emptiness");
        self.members.is_empty()
    }

    /// A negative index counts from the end.
    pub fn get(&self, site: &Site, index: i64) -> Option<PostId> {
        let index = usize::try_from(if index < 0 { index + self.len(site) as i64 } else { index }).ok()?;
        self.record(site, &index.to_string());
        self.members.get(index).copied()
    }

    /// Each post of either list once: newest first, unless one has an order of its own.
    pub fn add(&self, site: &Site, other: &Self) -> Arc<Self> {
        let mut seen = HashSet::default();
        let mut members = [self.members(site), other.members(site)].concat();
        members.retain(|id| seen.insert(*id));
        let is_ordered = self.is_ordered || other.is_ordered;
        if !is_ordered {
            // Dates decide the order, and neither list's members tell of them.
            members.iter().for_each(|&id| _ = site.field(&id.into(), "date"));
            members.sort_unstable();
        }
        Self::fixed(site, members.into(), is_ordered, Provenance::Unknown)
    }

    pub(super) fn derive(&self, site: &Site, step: Step) -> Result<Arc<Self>> {
        let is_ordered = self.is_ordered || matches!(step, Step::Reverse | Step::SortBy(_));
        if self.recipe.is_none() && matches!(step, Step::Take(_) | Step::Drop(_) | Step::Reverse) {
            return Ok(Self::fixed(site, self.apply(site, &step)?, is_ordered, self.from.clone()));
        }
        // Each step copies the recipe, so a long one gives way to its members.
        if self.recipe.as_ref().is_some_and(|recipe| recipe.steps.len() >= 32) {
            return self.subset(site, self.members(site)).derive(site, step);
        }
        let identity = self.identity.with(digest_of(&step));
        site.lists.get_or_try(identity, || {
            let members = ledger::untracked(|| self.apply(site, &step))?;
            let from =
                if let Step::Group(label) = &step { Provenance::Group(label.clone()) } else { self.from.clone() };
            let mut recipe = self.recipe(site);
            recipe.steps.push(step);
            Ok(Arc::new(Self::new(members, is_ordered, from, Some(recipe), identity)))
        })
    }

    fn apply(&self, site: &Site, step: &Step) -> Result<Arc<[PostId]>> {
        let all = &self.members;
        let keyed = |key: &str| {
            all.iter()
                .map(|&id| Ok((site.field_at(&id.into(), key)?.unwrap_or_default(), id)))
                .collect::<Result<Vec<_>>>()
        };
        Ok(match step {
            Step::Take(count) => all[..all.len().min(*count)].into(),
            Step::Drop(count) => all[all.len().min(*count)..].into(),
            Step::Reverse => all.iter().rev().copied().collect(),
            Step::Dated(wanted) => {
                all.iter().copied().filter(|&id| site.tree.post(id).date.is_some() == *wanted).collect()
            }
            Step::Where(key, wanted) => {
                let index = site
                    .indexes
                    .get_or_try(self.identity.and(key), || keyed(key).map(|values| Index::new(site, key, values)))?;
                index.members(key, wanted.as_deref())
            }
            Step::SortBy(key) => {
                let mut pairs = keyed(key)?;
                pairs.sort_by(|a, b| a.0.compare(&b.0));
                pairs.into_iter().map(|(_, id)| id).collect()
            }
            Step::Group(label) => site.grouping(self, &label.key)?.members_of(label),
        })
    }
}

/// A list's members by what `where` would find them under, so that a call for each tag is not a scan for each.
#[derive(Default)]
pub(super) struct Index(HashMap<Option<String>, Vec<PostId>>);

impl Index {
    /// Tags match in any letter case.
    fn spelling(key: &str, text: &str) -> String {
        if key == "tags" { text.to_lowercase() } else { text.to_owned() }
    }

    /// A field counts as its text, or each of its items; `yes` is also true, and what is missing is false.
    fn new(site: &Site, key: &str, values: Vec<(Value, PostId)>) -> Arc<Self> {
        let mut index = Self::default();
        for (value, id) in values {
            let texts = value.items().iter().filter_map(|item| Some(Self::spelling(key, &site.key_text(item)?)));
            let switches = value.items().iter().filter_map(Value::to_flag).chain(value.is_none().then_some(false));
            for found in texts
                .chain(switches.map(|switch| switch.to_string()))
                .map(Some)
                .chain(value.items().is_empty().then_some(None))
            {
                let members = index.0.entry(found).or_default();
                members.extend((members.last() != Some(&id)).then_some(id));
            }
        }
        index.into()
    }

    fn members(&self, key: &str, wanted: Option<&str>) -> Arc<[PostId]> {
        self.0
            .get(&wanted.map(|text| Self::spelling(key, text)))
            .map_or_else(Arc::default, |members| members.as_slice().into())
    }
}

impl Site {
    /// A category's `posts`, or with `all` its `all_posts`.
    pub(super) fn category_list(&self, id: CategoryId, all: bool) -> Result<Arc<PostList>> {
        let category = self.tree.category(id);
        let identity = category.data_id.digest().and([u8::from(all)]);
        self.lists.get_or_try(identity, || {
            let name = category.data_id.clone();
            let (members, from) = if all {
                (&category.all_posts, Provenance::AllPosts(name))
            } else {
                (&category.posts, Provenance::Posts(name))
            };
            let recipe = Recipe { from: from.clone(), fixed: None, steps: Vec::new() };
            Ok(Arc::new(PostList::new(members.as_slice().into(), false, from, Some(recipe), identity)))
        })
    }

    /// The list that an earlier build's recipe makes now.
    pub(super) fn follow(&self, recipe: Recipe) -> Option<Arc<PostList>> {
        let start = match (recipe.fixed, &recipe.from) {
            (Some((ids, is_ordered)), from) => {
                let members = ids.iter().map(|id| self.tree.post_named(id.digest())).collect::<Option<_>>()?;
                PostList::fixed(self, members, is_ordered, from.clone())
            }
            (None, Provenance::Posts(id)) => self.category_list(self.tree.category_named(id.digest())?, false).ok()?,
            (None, Provenance::AllPosts(id)) => {
                self.category_list(self.tree.category_named(id.digest())?, true).ok()?
            }
            (None, _) => return None,
        };
        recipe.steps.into_iter().try_fold(start, |list, step| list.derive(self, step).ok())
    }
}
