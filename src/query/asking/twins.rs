//! Lists that were made in different ways, and hold the same.

use std::sync::Arc;

use super::lists::members;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::query::objects::{PageRef, Pagination, PostList};
use crate::query::reader::Reader;
use crate::query::recipe::Provenance;

/// Stands for all that can be seen of a list.
pub fn list_likeness(reader: &Reader, list: &PostList) -> Result<Digest> {
    let from = match &list.traits().from {
        Provenance::Group(label) => label.digest(),
        other => Digest::of_value(other),
    };
    Ok(from.and([u8::from(list.is_ordered())]).with_all(members(reader, list)?.iter().map(|id| id.0)))
}

pub fn pages_likeness(reader: &Reader, pages: &Pagination) -> Result<Digest> {
    Ok(list_likeness(reader, &pages.list)?
        .and_number(pages.size as u64)
        .and([pages.from_oldest, pages.has_long_start].map(u8::from)))
}

/// The first pages of the routed lists, by likeness. The first route wins.
pub type Twins = Arc<HashMap<Digest, PageRef>>;

pub fn index_twins(reader: &Reader, first_pages: Vec<PageRef>) -> Result<Twins> {
    let mut twins = HashMap::default();
    for page in first_pages {
        twins.entry(pages_likeness(reader, &page.pages)?).or_insert(PageRef { route: None, ..page });
    }
    Ok(twins.into())
}
