//! Lists that were made in different ways, and hold the same.

use std::sync::Arc;

use super::lists::members;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::query::objects::{PageRef, Pagination, PostList};
use crate::query::reader::Reader;
use crate::query::recipe::Provenance;

/// Stands for all that can be seen of a list.
pub fn digest_of_list(reader: &Reader, list: &PostList) -> Result<Digest> {
    let from = match &list.traits().from {
        Provenance::Group(label) => label.digest(),
        other => Digest::of_value(other),
    };
    Ok(from.and([u8::from(list.is_ordered())]).with_all(members(reader, list)?.iter().map(|id| id.0)))
}

/// Stands for all that can be seen of a list and of how it is cut into pages.
pub fn digest_of_pages(reader: &Reader, pages: &Pagination) -> Result<Digest> {
    Ok(digest_of_list(reader, &pages.list)?
        .and_number(pages.size as u64)
        .and([pages.from_oldest, pages.has_long_start].map(u8::from)))
}

/// The first pages of the routed lists, by `digest_of_pages`. The first route wins.
pub type RoutedLists = Arc<HashMap<Digest, PageRef>>;

/// Makes the routed lists findable by what they hold.
pub fn index_by_contents(reader: &Reader, first_pages: Vec<PageRef>) -> Result<RoutedLists> {
    let mut routed_lists = HashMap::default();
    for page in first_pages {
        routed_lists.entry(digest_of_pages(reader, &page.pages)?).or_insert(PageRef { route: None, ..page });
    }
    Ok(routed_lists.into())
}
