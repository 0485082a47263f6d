//! Pagination. Pages are counted from the oldest post, so that a new post leaves the archive alone.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::list::{Provenance, Recipe, to_name};
use super::slug::letters;
use super::tree::CategoryId;
use super::{PostList, RouteId, Site, Value};
use crate::digest::{Digest, Name};
use crate::ledger::{self, Topic};

pub struct Pagination {
    pub list: Arc<PostList>,
    pub size: usize,
    /// Whether letters and boundaries count from the end of the list.
    from_oldest: bool,
    pub identity: Digest,
    name: OnceLock<Name>,
}

#[derive(Clone)]
pub struct PageRef {
    pub pages: Arc<Pagination>,
    /// 0 is the first page.
    pub index: usize,
    /// Of two routes for the same pages, the one whose URLs to keep to.
    pub route: Option<RouteId>,
}

impl Pagination {
    fn new(list: Arc<PostList>, size: usize, revert_nos: bool) -> Arc<Self> {
        let from_oldest = revert_nos && !list.is_ordered;
        let identity = list.identity.and_number(size as u64).and([u8::from(from_oldest)]);
        Arc::new(Self { list, size, from_oldest, identity, name: OnceLock::new() })
    }

    pub fn count(&self) -> usize {
        self.list.members.len().div_ceil(self.size).max(1)
    }

    pub fn name(&self, site: &Site) -> &Name {
        self.name.get_or_init(|| to_name(&(self.list.recipe(site), self.size, self.from_oldest)))
    }

    pub fn named(site: &Site, name: &str) -> Option<Arc<Self>> {
        let (recipe, size, from_oldest): (Recipe, usize, bool) = serde_json::from_str(name).ok()?;
        Some(Self::new(site.follow(recipe)?, size, from_oldest))
    }

    pub fn pages(self: &Arc<Self>, route: Option<RouteId>) -> Value {
        (0..self.count()).map(|index| PageRef { pages: self.clone(), index, route }).collect()
    }
}

impl PageRef {
    fn range(&self) -> Range<usize> {
        let (total, size) = (self.pages.list.members.len(), self.pages.size);
        let start =
            if self.pages.from_oldest && self.index > 0 { total - self.num() * size } else { self.index * size };
        start..total.min(start.saturating_add(size))
    }

    pub fn posts(&self, site: &Site) -> Arc<PostList> {
        self.pages.list.subset(site, &self.pages.list.members[self.range()])
    }

    pub fn num(&self) -> usize {
        if self.pages.from_oldest { self.pages.count() - self.index } else { self.index + 1 }
    }

    pub fn category(&self, site: &Site) -> Option<CategoryId> {
        match &self.pages.list.from {
            Provenance::Posts(id) | Provenance::AllPosts(id) => site.tree.category_named(id.digest()),
            _ => None,
        }
    }

    fn is_index(&self, site: &Site) -> bool {
        let has_index_post = || self.category(site).is_some_and(|id| site.tree.category(id).index.is_some());
        self.index == 0 && !(matches!(self.pages.list.from, Provenance::Posts(_)) && has_index_post())
    }

    pub fn slug(&self, site: &Site) -> String {
        if self.is_index(site) { "index".into() } else { letters(self.num()) }
    }

    pub fn page_path(&self, site: &Site) -> String {
        if self.is_index(site) { "index".into() } else { format!("page/{}", letters(self.num())) }
    }

    /// Older; in a list with an order of its own, the one before.
    pub fn prev(&self) -> Option<Self> {
        self.moved(if self.pages.list.is_ordered { -1 } else { 1 })
    }

    pub fn next(&self) -> Option<Self> {
        self.moved(if self.pages.list.is_ordered { 1 } else { -1 })
    }

    fn moved(&self, by: isize) -> Option<Self> {
        let index = self.index.checked_add_signed(by).filter(|&index| index < self.pages.count())?;
        Some(Self { index, ..self.clone() })
    }
}

impl Site {
    pub(super) fn paginate(&self, list: Arc<PostList>, size: usize, revert_nos: bool) -> Value {
        let pagination = Pagination::new(list, size, revert_nos);
        let pages = pagination.pages(None);
        if ledger::is_tracking() {
            ledger::record(Topic::Page, pagination.name(self), "", self.digest(&pages));
        }
        pages
    }
}
