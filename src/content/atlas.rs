//! Where the routes put things.

use std::sync::Arc;

use super::group::group_id;
use super::list::Provenance;
use super::page::PageRef;
use super::tree::CategoryId;
use super::{FileRef, Object, OutputPath, PostId, Site, Value};
use crate::digest::{Digest, HashMap};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct RouteId(pub u32);

/// An item at an output path.
pub struct Placed {
    pub path: OutputPath,
    pub item: Value,
    /// Whether this counts as a page of its item, and can be the item's URL.
    pub is_page: bool,
    /// A post's `prev_post` and `next_post` in the list that its route was given.
    pub neighbours: [Option<PostId>; 2],
}

/// In each table the first route wins.
#[derive(Default)]
pub struct Atlas {
    outputs: HashMap<Digest, Arc<Placed>>,
    posts: HashMap<PostId, Arc<Placed>>,
    pages: HashMap<(Digest, usize, Option<RouteId>), Arc<Placed>>,
    first_pages: HashMap<CategoryId, PageRef>,
    categories: HashMap<CategoryId, OutputPath>,
    groups: HashMap<Digest, OutputPath>,
    files: HashMap<Digest, OutputPath>,
}

impl Atlas {
    pub fn place(&mut self, site: &Site, placed: &Arc<Placed>) {
        self.outputs.insert(placed.path.digest(), placed.clone());
        let (Value::Object(item), path) = (&placed.item, || placed.path.clone()) else { return };
        match item {
            Object::File(file) => _ = self.files.entry(file.name().digest()).or_insert_with(path),
            Object::Page(page) => {
                for route in [page.route].into_iter().chain(placed.is_page.then_some(None)) {
                    self.pages.entry((page.pages.identity, page.index, route)).or_insert_with(|| placed.clone());
                }
                match (&page.pages.list.from, page.category(site)) {
                    _ if page.index > 0 || !placed.is_page => {}
                    (Provenance::Group(label), _) => {
                        _ = self.groups.entry(group_id(&label.key, &label.name)).or_insert_with(path)
                    }
                    (_, Some(category)) => _ = self.first_pages.entry(category).or_insert_with(|| page.clone()),
                    _ => {}
                }
            }
            _ if !placed.is_page => {}
            Object::Post(post) => _ = self.posts.entry(post.id).or_insert_with(|| placed.clone()),
            Object::Category(id) => _ = self.categories.entry(*id).or_insert_with(path),
            Object::Group(group) => {
                _ = self.groups.entry(group_id(&group.label.key, &group.label.name)).or_insert_with(path)
            }
            Object::Site | Object::Config | Object::Posts(_) => {}
        }
    }

    /// By the digest of an output path.
    pub fn output(&self, path: Digest) -> Option<&Arc<Placed>> {
        self.outputs.get(&path)
    }

    pub fn post(&self, id: PostId) -> Option<&Arc<Placed>> {
        self.posts.get(&id)
    }

    pub(super) fn page(&self, page: &PageRef) -> Option<&Arc<Placed>> {
        [page.route, None].into_iter().find_map(|route| self.pages.get(&(page.pages.identity, page.index, route)))
    }

    pub(super) fn first_page(&self, id: CategoryId) -> Option<&PageRef> {
        self.first_pages.get(&id)
    }

    /// Its index post, else its first list page, else the route that was given it.
    pub(super) fn category(&self, site: &Site, id: CategoryId) -> Option<&OutputPath> {
        let index = site.tree.category(id).index.and_then(|post| self.post(post));
        index
            .or_else(|| self.page(self.first_page(id)?))
            .map(|placed| &placed.path)
            .or_else(|| self.categories.get(&id))
    }

    pub(super) fn group(&self, key: &str, name: &str) -> Option<&OutputPath> {
        self.groups.get(&group_id(key, name))
    }

    pub(super) fn file(&self, file: &FileRef) -> Option<&OutputPath> {
        self.files.get(&file.name().digest())
    }
}
