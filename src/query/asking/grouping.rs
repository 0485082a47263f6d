//! Posts and other items by the values of a field, for `group_by` and `where`.

use std::sync::Arc;

use indexmap::IndexMap;

use super::fields::{field_at, key_text};
use crate::content::{PostId, shortened, slugify};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::locale::{Collation, LanguageCode};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::recipe::{Label, ListFacts, Provenance, fold_name};
use crate::query::value::Value;

/// An item whose field lists a value twice is there once.
fn push_once<T: PartialEq>(members: &mut Vec<T>, id: T) {
    if members.last() != Some(&id) {
        members.push(id);
    }
}

/// What an item is listed under. With a nested tag, that includes the tags above it.
fn values_of(reader: &Reader, item: &Value, key: &str) -> Result<Value> {
    match (key, item.as_post()) {
        ("tags", Some(post)) => reader.ask(question::TagsAndParents(post)),
        _ => Ok(field_at(reader, item, key)?.unwrap_or_default()),
    }
}

/// A member of a list: a post, or the position of any other item.
pub trait Member: Copy + PartialEq {}

impl Member for PostId {}
impl Member for usize {}

/// Posts with the values that they are.
pub fn of_posts(posts: &[PostId]) -> impl Iterator<Item = (PostId, Value)> {
    posts.iter().map(|&id| (id, id.into()))
}

/// The members of a list by each value that they have under one key.
pub struct Grouping<T = PostId> {
    /// By folded name.
    groups: IndexMap<String, (Label, Vec<T>)>,
    /// Whether they are sorted. Numbers and dates keep the order of their posts.
    by_name: bool,
}

impl<T: Member> Grouping<T> {
    /// Reads `key` of each member, and gives each group its name and slug.
    pub fn new(
        reader: &Reader,
        list: &ListFacts,
        members: impl Iterator<Item = (T, Value)>,
        key: &str,
    ) -> Result<Self> {
        let category = if let Provenance::Group(outer) = &list.from { outer.category } else { list.from.category() };
        let blank = Label {
            key: key.to_owned(),
            name: String::new(),
            is_number: false,
            slug: String::new(),
            list: list.identity,
            category,
        };
        let mut groups = IndexMap::<String, (Label, Vec<T>)>::new();
        let mut by_name = false;
        for (id, member) in members {
            for value in values_of(reader, &member, key)?.items() {
                let Some(name) = key_text(reader, value)?.filter(|name| !name.trim().is_empty()) else { continue };
                by_name |= !matches!(value, Value::Int(_) | Value::Date(_));
                let (label, members) = groups.entry(fold_name(&name)).or_insert_with(|| (blank.clone(), Vec::new()));
                // The oldest post spells the name, so that a new one does not rename the group.
                name.trim().clone_into(&mut label.name);
                label.is_number = matches!(value, Value::Int(_));
                push_once(members, id);
            }
        }
        if by_name {
            groups.sort_unstable_keys();
        }
        let mut grouping = Self { groups, by_name };
        grouping.give_slugs();
        Ok(grouping)
    }

    fn give_slugs(&mut self) {
        let slugs: Vec<_> =
            self.groups.keys().map(|name| slugify(&name.replace('+', " plus ").replace('#', " sharp "))).collect();
        let mut uses = HashMap::<&str, usize>::default();
        for slug in &slugs {
            *uses.entry(slug).or_default() += 1;
        }
        for ((name, (label, _)), slug) in self.groups.iter_mut().zip(&slugs) {
            let is_clear = !slug.is_empty() && (uses[slug.as_str()] == 1 || slug == name);
            let whole = if is_clear {
                slug.clone()
            } else {
                format!("{slug}-{}", &Digest::of(name).short()[..6]).trim_start_matches('-').to_owned()
            };
            label.slug = shortened(&whole).into_owned();
        }
    }

    /// Each group with its posts. Names go by the language's alphabet.
    pub fn groups(&self, language: &LanguageCode) -> impl Iterator<Item = (Arc<Label>, &[T])> {
        let mut groups: Vec<_> = self.groups.values().collect();
        if self.by_name {
            let collation = Collation::of(language);
            groups.sort_by(|(a, _), (b, _)| collation.compare(&a.name, &b.name));
        }
        groups.into_iter().map(|(label, members)| (Arc::new(label.clone()), members.as_slice()))
    }

    /// The posts of one group; none if no post has that name any more.
    pub fn members_of(&self, label: &Label) -> Arc<[T]> {
        self.groups.get(&fold_name(&label.name)).map_or_else(Arc::default, |(_, members)| members.as_slice().into())
    }
}

/// A list's members by what `where` would find them under, so that a call for each tag is not a scan for each.
pub struct WhereIndex<T = PostId> {
    /// Tags match in any letter case, and are no switches.
    is_of_tags: bool,
    members: HashMap<Option<String>, Vec<T>>,
}

impl<T: Member> WhereIndex<T> {
    /// Reads `key` of each member. A field counts as its text, or each of its items; `yes` is also true, and what is
    /// missing is false.
    pub fn new(reader: &Reader, members: impl Iterator<Item = (T, Value)>, key: &str) -> Result<Self> {
        let mut index = Self { is_of_tags: key == "tags", members: HashMap::default() };
        for (id, member) in members {
            let value = values_of(reader, &member, key)?;
            for item in value.items() {
                if let Some(text) = key_text(reader, item)? {
                    index.add(Some(&text), id);
                }
                if !index.is_of_tags
                    && let Some(flag) = item.to_flag()
                {
                    index.add(Some(if flag { "true" } else { "false" }), id);
                }
            }
            if value.is_none() {
                index.add(Some("false"), id);
            }
            if value.items().is_empty() {
                index.add(None, id);
            }
        }
        Ok(index)
    }

    fn spelling(&self, text: Option<&str>) -> Option<String> {
        text.map(|text| if self.is_of_tags { fold_name(text) } else { text.to_owned() })
    }

    fn add(&mut self, text: Option<&str>, id: T) {
        push_once(self.members.entry(self.spelling(text)).or_default(), id);
    }

    /// The posts whose field has this text; for none, those that lack the field.
    pub fn members_with(&self, wanted: Option<&str>) -> Arc<[T]> {
        self.members.get(&self.spelling(wanted)).map_or_else(Arc::default, |members| members.as_slice().into())
    }
}
