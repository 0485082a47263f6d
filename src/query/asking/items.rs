//! `where`, `sort_by`, `group_by` and pages for rows, files and whatever else is in a list.

use std::sync::Arc;

use super::fields::{field_at, names_of};
use super::grouping::{Grouping, WhereIndex};
use super::languages::page_language;
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::{Digest, HashSet};
use crate::locale::Collation;
use crate::query::reader::Reader;
use crate::query::recipe::{ListFacts, Provenance};
use crate::query::value::{ItemGroup, ItemPages, Items, Object, Value};
use crate::query::value_digest::identity_of;

fn held(reader: &Reader, all: Arc<[Value]>) -> Items {
    let list = Value::List(all.clone());
    Items { digest: reader.digest(&list), identity: identity_of(&list), all }
}

/// The warning for a key that none of the items has.
pub fn unknown_column(reader: &Reader, items: &[Value], key: &str) -> Option<Diagnostic> {
    let first = key.split('.').next().unwrap_or(key);
    if items.is_empty() || items.iter().any(|item| !matches!(field_at(reader, item, first), Ok(None))) {
        return None;
    }
    let names: HashSet<_> = items.iter().take(100).flat_map(|item| names_of(reader, item)).collect();
    let warning = Diagnostic::new(format!("no item of this list has the key `{first}`"));
    Some(warning.maybe_help(did_you_mean(first, names)).help("check the spelling"))
}

fn warn_if_unknown(reader: &Reader, items: &[Value], key: &str) {
    unknown_column(reader, items, key).into_iter().for_each(|warning| reader.warn(warning));
}

/// The positions of the items, by what `where` finds them under.
pub fn index_by(reader: &Reader, items: &[Value], key: &str) -> Result<WhereIndex<usize>> {
    WhereIndex::new(reader, items.iter().cloned().enumerate(), key)
}

/// The items at these positions.
pub fn picked(items: &[Value], positions: &[usize]) -> Arc<[Value]> {
    positions.iter().map(|&position| items[position].clone()).collect()
}

/// The items whose field has this text; for none, those that lack the field.
pub fn matching(reader: &Reader, items: &[Value], key: &str, wanted: Option<&str>) -> Result<Value> {
    warn_if_unknown(reader, items, key);
    Ok(Value::List(picked(items, &index_by(reader, items, key)?.members_with(wanted))))
}

/// In rising order. A column of a table is text, and counts as numbers if each filled cell is one.
pub fn sorted_by(reader: &Reader, items: &[Value], key: &str) -> Result<Value> {
    warn_if_unknown(reader, items, key);
    let key_of = |item: &Value| Ok(field_at(reader, item, key)?.unwrap_or_default());
    let keys = items.iter().map(key_of).collect::<Result<Vec<_>>>()?;
    let as_number = |key: &Value| match key.as_str() {
        Some("") => Some(Value::None),
        Some(text) => text.parse().ok().filter(|number: &f64| number.is_finite()).map(Value::Float),
        None => Some(key.clone()),
    };
    let keys = keys.iter().map(as_number).collect::<Option<Vec<_>>>().unwrap_or(keys);
    let collation = Collation::of(page_language(reader)?);
    let mut positions = Vec::from_iter(0..items.len());
    positions.sort_by(|&a, &b| keys[a].compare_in(&collation, &keys[b]));
    Ok(Value::List(picked(items, &positions)))
}

/// The groups, in the order of the page's language.
pub fn grouped_by(reader: &Reader, items: &[Value], key: &str) -> Result<Value> {
    warn_if_unknown(reader, items, key);
    let list = ListFacts { identity: Digest::ABSENT, from: Provenance::Unknown, is_ordered: true };
    let grouping = Grouping::new(reader, &list, items.iter().cloned().enumerate(), key)?;
    let group = |(label, positions): (_, &[usize])| {
        Object::ItemGroup(ItemGroup { label, items: held(reader, picked(items, positions)) }.into())
    };
    Ok(grouping.groups(page_language(reader)?).map(group).collect())
}

/// The items in their order, cut into pages. There is always one.
pub fn in_pages(reader: &Reader, items: &Arc<[Value]>, size: usize) -> Value {
    let pages = Arc::new(ItemPages { items: held(reader, items.clone()), size });
    (0..items.len().div_ceil(size).max(1)).map(|index| Object::ItemPage(pages.clone(), index)).collect()
}

/// The position of the first that equals `sought`, or -1.
pub fn index_of(items: impl IntoIterator<Item = Value>, sought: &Value) -> Value {
    let sought = identity_of(sought);
    Value::Int(items.into_iter().position(|item| identity_of(&item) == sought).map_or(-1, |at| at as i64))
}
