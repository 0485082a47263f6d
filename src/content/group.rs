//! `group_by`: posts by tag, year or any other field.

use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::list::Step;
use super::page::PageRef;
use super::{Object, PostId, PostList, Site, Value, slugify};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::ledger::{self, Topic};
use crate::source::nfc;

#[derive(Clone, Serialize, Deserialize)]
pub struct Label {
    /// The field that was grouped by.
    pub key: String,
    pub name: String,
    /// Whether the name is a number, as a year is.
    pub is_number: bool,
    pub slug: String,
}

fn fold(name: &str) -> String {
    nfc(name.trim()).to_lowercase()
}

/// The same for every spelling of a group's name, in whatever list.
pub fn group_id(key: &str, name: &str) -> Digest {
    Digest::of(key).and(fold(name))
}

impl Label {
    pub fn name(&self) -> Value {
        self.name.parse().ok().filter(|_| self.is_number).map_or_else(|| self.name.as_str().into(), Value::Int)
    }

    pub fn digest(&self) -> Digest {
        Digest::of(&self.key).and(&self.name).and(&self.slug).and([u8::from(self.is_number)])
    }
}

#[derive(Clone)]
pub struct GroupRef {
    pub label: Arc<Label>,
    pub posts: Members,
}

#[derive(Clone)]
pub enum Members {
    List(Arc<PostList>),
    /// Asked of the page only when read, so that showing a group's name does not depend on its members.
    Of(PageRef),
}

pub struct Grouping {
    /// By folded name.
    groups: IndexMap<String, (Label, Vec<PostId>)>,
    pub digest: Digest,
}

impl Grouping {
    pub fn members_of(&self, label: &Label) -> Arc<[PostId]> {
        self.groups.get(&fold(&label.name)).map_or_else(Arc::default, |(_, members)| members.as_slice().into())
    }

    fn new(site: &Site, list: &PostList, key: &str) -> Result<Self> {
        let mut groups = IndexMap::<String, (Label, Vec<PostId>)>::new();
        let mut by_name = false;
        for &id in list.members.iter() {
            for value in site.field_at(&id.into(), key)?.unwrap_or_default().items() {
                let Some(name) = site.key_text(value).filter(|name| !name.trim().is_empty()) else { continue };
                by_name |= !matches!(value, Value::Int(_) | Value::Date(_));
                let blank =
                    || Label { key: key.to_owned(), name: String::new(), is_number: false, slug: String::new() };
                let (label, members) = groups.entry(fold(&name)).or_insert_with(|| (blank(), Vec::new()));
                // The oldest post spells the name, so that a new one does not rename the group.
                name.trim().clone_into(&mut label.name);
                label.is_number = matches!(value, Value::Int(_));
                if members.last() != Some(&id) {
                    members.push(id);
                }
            }
        }
        if by_name {
            groups.sort_unstable_keys();
        }
        let slugs: Vec<_> =
            groups.keys().map(|name| slugify(&name.replace('+', " plus ").replace('#', " sharp "))).collect();
        let mut uses = HashMap::<&str, usize>::default();
        slugs.iter().for_each(|slug| *uses.entry(slug).or_default() += 1);
        for ((name, (label, _)), slug) in groups.iter_mut().zip(&slugs) {
            let is_clear = !slug.is_empty() && (uses[slug.as_str()] == 1 || slug == name);
            label.slug = if is_clear {
                slug.clone()
            } else {
                format!("{slug}-{}", &Digest::of(name).short()[..6]).trim_start_matches('-').to_owned()
            };
        }
        let digest = Digest::ABSENT.with_all(groups.values().map(|(label, _)| label.digest()));
        Ok(Self { groups, digest })
    }
}

/// What the detail of a question about a list's groups starts with; the key follows.
pub const GROUPS_BY: &str = "groups by ";

impl Site {
    pub(super) fn grouping(&self, list: &PostList, key: &str) -> Result<Arc<Grouping>> {
        self.groupings
            .get_or_try(list.identity.and(key), || ledger::untracked(|| Grouping::new(self, list, key)).map(Arc::new))
    }

    pub(super) fn group_by(&self, list: &PostList, key: &str) -> Result<Value> {
        let grouping = self.grouping(list, key)?;
        ledger::record(Topic::List, list.name(self), &[GROUPS_BY, key].concat(), grouping.digest);
        self.group_values.get_or_try(list.identity.and(key), || {
            let group = |(label, _): &(Label, _)| {
                let posts = Members::List(list.derive(self, Step::Group(label.clone()))?);
                Ok(Object::Group(GroupRef { label: label.clone().into(), posts }))
            };
            grouping.groups.values().map(group).collect()
        })
    }
}
