//! Where the routes put things.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use parking_lot::RwLock;

use crate::content::{Category, CategoryId, FileRef, LanguageId, OutputPath, PostId};
use crate::digest::{Digest, HashMap};
use crate::query::objects::{GroupPosts, PageRef, PostList, RouteId};
use crate::query::reader::Reader;
use crate::query::recipe::{Label, Provenance, fold_name};
use crate::query::value::{Map, Object, Value};
use crate::query::value_digest::identity_of;

/// An item at an output path.
pub struct Placed {
    pub path: OutputPath,
    pub item: Value,
    /// That of the run of the routes which placed it.
    pub language: LanguageId,
    /// Whether this counts as a page of its item, and can be the item's URL.
    pub is_page: bool,
    /// Whether it is the page of an unlisted post.
    pub is_unlisted: bool,
    /// A post's neighbours in the list that its route was given.
    pub prev_post: Option<PostId>,
    pub next_post: Option<PostId>,
    /// For any other item of a script's route, unless that is a redirect.
    pub among: Option<Among>,
}

/// Where an item stands in what its route was given.
pub struct Among {
    pub items: Arc<[Value]>,
    pub index: usize,
    pub vars: Arc<Map>,
}

/// A group that has a page.
#[derive(Clone)]
pub struct PlacedGroup {
    pub path: OutputPath,
    pub language: LanguageId,
    pub label: Arc<Label>,
    pub posts: PostList,
}

/// Which output each post, page, group and file has. In each table the first route wins.
#[derive(Default)]
pub struct Placements {
    outputs: HashMap<Digest, Arc<Placed>>,
    posts: HashMap<PostId, Arc<Placed>>,
    pages: HashMap<(Digest, usize, Option<RouteId>), OutputPath>,
    /// The first page of each routed list, in the order of their routes.
    pub(super) lists: Vec<PageRef>,
    first_pages: HashMap<CategoryId, PageRef>,
    categories: HashMap<CategoryId, OutputPath>,
    /// All the groups of one key and name, in the order of their routes.
    groups: HashMap<Digest, Vec<PlacedGroup>>,
    files: HashMap<Arc<FileRef>, OutputPath>,
    search_pages: HashMap<LanguageId, OutputPath>,
    /// By the item's identity in a language, and whether the output is a page.
    items: HashMap<(Digest, bool), OutputPath>,
    /// The pages of what is no post, in the order of their routes.
    pub(super) other_pages: Vec<Arc<Placed>>,
}

fn group_id(key: &str, name: &str) -> Digest {
    Digest::of(key).and(fold_name(name))
}

impl Placements {
    /// Enters an output, as the page of its item if that has none yet.
    pub fn place(&mut self, placed: &Arc<Placed>) {
        self.outputs.insert(placed.path.digest(), placed.clone());
        if placed.among.is_some() {
            self.place_item(placed);
        }
        let Value::Object(item) = &placed.item else { return };
        let path = || placed.path.clone();
        match item {
            Object::File(file) => _ = self.files.entry(file.clone()).or_insert_with(path),
            Object::Page(page) => self.place_page(page, placed),
            _ if !placed.is_page => {}
            Object::Post(post) => _ = self.posts.entry(post.id).or_insert_with(|| placed.clone()),
            Object::Category(id) => _ = self.categories.entry(*id).or_insert_with(path),
            Object::Group(group) => match &group.posts {
                GroupPosts::List(list) => self.place_group(&group.label, list, placed),
                GroupPosts::OfPage(page) => self.place_group(&group.label, &page.pages.list, placed),
            },
            Object::Site | Object::Config(_) | Object::Language(_) | Object::Now | Object::Posts(_) => {}
            Object::ItemGroup(_) | Object::ItemPage(..) => {}
        }
    }

    fn place_item(&mut self, placed: &Arc<Placed>) {
        self.other_pages.extend(placed.is_page.then(|| placed.clone()));
        let of_list = match &placed.item {
            Value::Object(Object::Page(_)) => return,
            // That of a route without `data`.
            Value::Map(map) if map.is_empty() => return,
            Value::Object(Object::ItemPage(pages, 0)) => Some(pages.items.identity),
            _ => None,
        };
        for identity in of_list.into_iter().chain([identity_of(&placed.item)]) {
            self.items.entry((placed.language.mark(identity), placed.is_page)).or_insert_with(|| placed.path.clone());
        }
    }

    /// An item's page, else any other output of it; in this language, else in the default one.
    pub(super) fn item(&self, language: LanguageId, identity: Digest) -> Option<&OutputPath> {
        let in_language = |language: LanguageId| [true, false].map(|is_page| (language.mark(identity), is_page));
        [language, LanguageId::DEFAULT].into_iter().flat_map(in_language).find_map(|key| self.items.get(&key))
    }

    fn place_page(&mut self, page: &PageRef, placed: &Placed) {
        let path = || placed.path.clone();
        self.pages.entry((page.pages.identity, page.index, page.route)).or_insert_with(path);
        if !placed.is_page {
            return;
        }
        self.pages.entry((page.pages.identity, page.index, None)).or_insert_with(path);
        self.lists.extend((page.index == 0).then(|| page.clone()));
        match &page.pages.list.traits().from {
            _ if page.index > 0 => {}
            Provenance::Group(label) => self.place_group(label, &page.pages.list, placed),
            Provenance::Posts(id) | Provenance::AllPosts(id) => {
                self.first_pages.entry(*id).or_insert_with(|| page.clone());
            }
            Provenance::Unknown => {}
        }
    }

    fn place_group(&mut self, label: &Arc<Label>, posts: &PostList, placed: &Placed) {
        let group = PlacedGroup {
            path: placed.path.clone(),
            language: placed.language,
            label: label.clone(),
            posts: posts.clone(),
        };
        self.groups.entry(group_id(&label.key, &label.name)).or_default().push(group);
    }

    /// The output whose path has this digest.
    pub fn output(&self, path: Digest) -> Option<&Arc<Placed>> {
        self.outputs.get(&path)
    }

    /// A post's own page, which its `url` leads to.
    pub fn post(&self, id: PostId) -> Option<&Arc<Placed>> {
        self.posts.get(&id)
    }

    /// A page of the pagination with this identity.
    pub(super) fn page_at(&self, pages: Digest, index: usize, route: Option<RouteId>) -> Option<&OutputPath> {
        self.pages.get(&(pages, index, route)).or_else(|| self.pages.get(&(pages, index, None)))
    }

    /// The path of one page of a list.
    pub(super) fn page(&self, page: &PageRef) -> Option<&OutputPath> {
        self.page_at(page.pages.identity, page.index, page.route)
    }

    /// The first page of a category's routed list.
    pub(super) fn first_page(&self, id: CategoryId) -> Option<&PageRef> {
        self.first_pages.get(&id)
    }

    /// The page of a category: its index post, else its first list page, else the route that was given it, else the page
    /// that a manual starts it with.
    pub(super) fn category(&self, category: &Category) -> Option<&OutputPath> {
        let (id, page_of) = (category.id(), |post: Option<PostId>| Some(&self.post(post?)?.path));
        let routed = || self.first_page(id).and_then(|page| self.page(page)).or_else(|| self.categories.get(&id));
        page_of(category.index).or_else(routed).or_else(|| page_of(category.first_page()))
    }

    /// The routed groups that have this key and name, in the order of their routes.
    pub(super) fn groups(&self, key: &str, name: &str) -> &[PlacedGroup] {
        self.groups.get(&group_id(key, name)).map_or(&[], Vec::as_slice)
    }

    /// Enters a language's search page.
    pub fn place_search(&mut self, language: LanguageId, page: OutputPath) {
        self.search_pages.insert(language, page);
    }

    /// A language's own search page, if a route made one.
    pub(super) fn search_page(&self, language: LanguageId) -> Option<&OutputPath> {
        self.search_pages.get(&language)
    }

    /// Where a route put a file, if any did.
    pub fn file(&self, file: &FileRef) -> Option<&OutputPath> {
        self.files.get(file)
    }
}

/// The placements, which grow while the routes are read.
pub struct Routing {
    growing: RwLock<Placements>,
    placed: AtomicUsize,
    finished: OnceLock<Placements>,
}

impl Routing {
    /// Starts with no output, and with room for a page for each of so many posts.
    pub fn new(posts: usize) -> Self {
        let mut placements = Placements::default();
        placements.outputs.reserve(posts + posts / 4);
        placements.posts.reserve(posts);
        Self { growing: placements.into(), placed: AtomicUsize::new(0), finished: OnceLock::new() }
    }

    /// Looks at the placements. While routes may still change them, what the asker learns counts as provisional.
    pub fn read<T>(&self, asker: &Reader, read: impl FnOnce(&Placements) -> T) -> T {
        if let Some(placements) = self.finished.get() {
            return read(placements);
        }
        asker.note_provisional();
        read(&self.growing.read())
    }

    /// Enters an output while the routes are read.
    pub fn place(&self, placed: &Arc<Placed>) {
        self.growing.write().place(placed);
        self.placed.fetch_add(1, Ordering::Relaxed);
    }

    /// Enters a language's search page while the routes are read.
    pub fn place_search(&self, language: LanguageId, page: OutputPath) {
        self.growing.write().place_search(language, page);
        self.placed.fetch_add(1, Ordering::Relaxed);
    }

    /// Ends the routing. `corrected` stands in for the placements so far if some outputs lost their paths.
    pub fn finish(&self, corrected: Option<Placements>) {
        self.finished.get_or_init(|| corrected.unwrap_or_else(|| std::mem::take(&mut self.growing.write())));
    }

    /// Grows with each output, and so with each chance that a URL has changed.
    pub fn progress(&self) -> usize {
        self.placed.load(Ordering::Relaxed)
    }

    /// Whether all routes have been read, so that no URL will change.
    pub fn is_finished(&self) -> bool {
        self.finished.get().is_some()
    }
}
