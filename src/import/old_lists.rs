//! The pages that the old program generated: lists, archives and feeds.

use indexmap::IndexMap;

use super::keys::Keys;
use super::old_pattern::without_empty_names;
use crate::formats::DataMap;
use crate::query::is_post_field;

/// Stands in a URL for a term, a folder or the number of a page.
pub const BLANK: &str = "{}";

/// What a generated page lists.
#[derive(Clone, Default, PartialEq)]
pub enum ListSubject {
    /// With the top folders whose posts it shows; none for all.
    Home(Vec<String>),
    /// Each folder that has no list of its own.
    Folders,
    Folder(String),
    Taxonomy(Taxonomy),
    /// The page of all topics, which was that of the terms under this header key.
    Topics(String),
    #[default]
    Archive,
    /// Its URL has `<year>`, and may have `<month:02>` and `<day:02>`.
    Dates,
    Search,
    /// The Atom feed of one term.
    FeedOf {
        key: &'static str,
        name: String,
    },
    /// What this template makes of the whole site.
    Machine(&'static str),
}

/// A header key by which posts were grouped, such as `tags`.
#[derive(Clone, Default, PartialEq)]
pub struct Taxonomy {
    /// In the new headers.
    pub key: String,
    /// Each name with one of the ways in which old URLs spelled it, the first of which gets its page.
    pub spellings: Vec<(String, String)>,
}

/// One feed of a list.
#[derive(Clone, PartialEq)]
pub struct Feed {
    /// From the list's folder.
    pub path: String,
    pub template: &'static str,
}

/// One generated page, with its later pages and its feeds.
#[derive(Clone, Default)]
pub struct OldList {
    pub subject: ListSubject,
    /// Decoded, from its language's root, and without a slash in front.
    pub url: String,
    /// None if one page held all.
    pub page_size: Option<usize>,
    /// If it differs from the site's.
    pub pager: Option<String>,
    /// Whether its pages may have been files like `posts.html` and `posts/page/2.html` instead.
    pub had_file_urls: bool,
    pub feeds: Vec<Feed>,
    /// Whether it is a single page that only the default language has.
    pub is_once: bool,
    /// Whether the default language has it at the site's root, although its other URLs start with a folder.
    pub skips_top: bool,
}

/// All the generated pages, and how their later pages were numbered.
pub struct OldLists {
    pub lists: Vec<OldList>,
    /// What follows a list's folder on its later pages, like `page/{}/`.
    pub pager: String,
    /// Whether the first page had a number too, which redirected.
    pub numbers_first_page: bool,
    /// What the default language's URLs start with, like `en/`.
    pub top: String,
    /// Further old URLs from the site's root, each with the URL that it led to.
    pub redirects: IndexMap<String, String>,
}

impl Default for OldLists {
    fn default() -> Self {
        let pager = format!("page/{BLANK}/");
        Self { lists: Vec::new(), pager, numbers_first_page: false, top: String::new(), redirects: IndexMap::new() }
    }
}

impl OldList {
    /// A list at `url`, on one page and without feeds.
    pub fn new(subject: ListSubject, url: &str) -> Self {
        let path = without_empty_names(url);
        let ending = if url.ends_with('/') && !path.is_empty() { "/" } else { "" };
        Self { subject, url: path + ending, ..Self::default() }
    }

    /// Sets the number of posts on a page. Zero or none means all.
    pub fn paged(self, page_size: Option<usize>) -> Self {
        Self { page_size: page_size.filter(|size| *size > 0), ..self }
    }

    /// Sets its feeds.
    pub fn with_feeds(self, feeds: Vec<Feed>) -> Self {
        Self { feeds, ..self }
    }

    /// Where its later pages and its feeds are.
    pub fn folder(&self) -> String {
        match self.url.strip_suffix("index.html") {
            Some(folder) => folder.to_owned(),
            None if self.url.is_empty() || self.url.ends_with('/') => self.url.clone(),
            None => format!("{}/", self.url.trim_end_matches(".html")),
        }
    }
}

impl OldLists {
    /// Whether one of them lists the terms under this header key.
    pub fn has_terms(&self, key: &str) -> bool {
        self.lists.iter().any(|list| matches!(&list.subject, ListSubject::Taxonomy(terms) if terms.key == key))
    }

    /// The first list of this subject.
    pub fn of(&self, subject: &ListSubject) -> Option<&OldList> {
        self.lists.iter().find(|list| list.subject == *subject)
    }
}

impl Feed {
    /// An RSS feed at this path.
    pub fn rss(path: &str) -> Self {
        Self { path: path.to_owned(), template: "rss.xml" }
    }

    /// An Atom feed at this path.
    pub fn atom(path: &str) -> Self {
        Self { path: path.to_owned(), template: "atom.xml" }
    }

    /// This feed as a page of its own, for the whole site.
    pub fn of_site(&self) -> OldList {
        OldList::new(ListSubject::Machine(self.template), &self.path)
    }
}

impl Taxonomy {
    /// The header key for a taxonomy, which must not be the name of a field.
    pub fn key_for(taxonomy: &str) -> String {
        let name = taxonomy.to_lowercase().replace(['.', ' '], "_");
        match &*name {
            "tag" | "tags" => "tags".to_owned(),
            "category" => "categories".to_owned(),
            _ if is_post_field(&name) || super::header::may_be_deactivated(&name) => format!("{name}_terms"),
            _ => name,
        }
    }

    /// The taxonomy of the names that these headers have under `key`, each spelled for URLs by `spell`.
    pub fn spelled<'a>(key: &str, headers: impl Iterator<Item = &'a DataMap>, spell: impl Fn(&str) -> String) -> Self {
        let names: indexmap::IndexSet<_> = headers.flat_map(|header| header.texts(key)).collect();
        Self { key: key.to_owned(), spellings: names.into_iter().map(|name| (name.clone(), spell(&name))).collect() }
    }
}

/// What a page without text was for, going by its layout's name or its own.
pub fn generated_page(name: &str) -> Option<ListSubject> {
    let name = name.to_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| name.contains(word));
    match () {
        () if has(&["search"]) => Some(ListSubject::Search),
        () if has(&["categor"]) => Some(ListSubject::Topics("categories".into())),
        () if has(&["tag", "topic"]) => Some(ListSubject::Topics("tags".into())),
        () if has(&["archive", "posts", "sitemap"]) || matches!(&*name, "home" | "blog" | "list") => {
            Some(ListSubject::Archive)
        }
        () => None,
    }
}
