//! The lists, feeds and menus that Jekyll's usual plugins and themes generate.

use std::collections::BTreeMap;

use super::config::JekyllConfig;
use super::document::{JekyllDocument, Role};
use super::permalink::{plain_slug, pretty_slug};
use crate::content::humanize;
use crate::digest::HashSet;
use crate::formats::{Data, DataMap};
use crate::import::keys::Keys;
use crate::import::old_content::OldContent;
use crate::import::old_lists::{BLANK, Feed, ListSubject, OldList, OldLists, Taxonomy};
use crate::import::settings::{links_in, own_path};

/// Pages that each showed the posts of one term: by header key and by URL with a blank, each name with its spelling.
#[derive(Default)]
pub struct TermPages(BTreeMap<(&'static str, String), Vec<(String, String)>>);

impl TermPages {
    /// Takes a page without text of its own, if its header names a term.
    pub fn take(&mut self, document: &JekyllDocument) -> bool {
        let layout = document.post.header.text("layout").unwrap_or_default().to_lowercase();
        let key = if layout.contains("categor") { "categories" } else { "tags" };
        let is_of_term = (layout.contains("tag") || layout.contains("categor")) && !layout.ends_with('s');
        if !is_of_term {
            return false;
        }
        let own_term = document.post.header.texts(key).into_iter().next();
        let Some(name) = own_term.or_else(|| document.post.header.first_text(&["taxonomy", "title"])) else {
            return false;
        };
        let (start, ending) = document.url.split_at(document.url.trim_end_matches('/').trim_end_matches(".html").len());
        let Some((folder, spelled)) = start.rsplit_once('/').filter(|(folder, _)| !folder.is_empty()) else {
            return false;
        };
        self.0.entry((key, format!("{folder}/{BLANK}{ending}"))).or_default().push((name, spelled.to_owned()));
        true
    }
}

fn spelling(name: &str, mode: Option<&str>) -> String {
    match mode {
        Some("none") => name.to_owned(),
        Some("raw") => name.split_whitespace().collect::<Vec<_>>().join("-").to_lowercase(),
        Some("pretty") => pretty_slug(name).to_lowercase(),
        Some("ascii") => plain_slug(&name.replace(|c: char| !c.is_ascii(), " ")),
        Some("latin") => slug::slugify(name),
        _ => plain_slug(name),
    }
}

/// With the pager that follows its folder.
fn home(keys: &DataMap) -> (OldList, Option<String>) {
    let list = |folder: &str, size| OldList::new(ListSubject::Home(Vec::new()), &format!("{folder}/")).paged(size);
    if keys.is_on("pagination.enabled") {
        let pager = keys.text_or("pagination.permalink", "/page/:num/");
        return (list("", keys.number("pagination.per_page").or(Some(10))), Some(pager));
    }
    let path = format!("/{}", keys.text_or("paginate_path", "/page:num"));
    let before = path.split(":num").next().unwrap_or("");
    // In `blog/page/:num` the folder is `blog`.
    let folder = before.strip_suffix("/page/").or(before.rsplit_once('/').map(|(folder, _)| folder)).unwrap_or("");
    (list(folder, keys.number("paginate")), keys.number("paginate").map(|_| path[folder.len()..].to_owned()))
}

/// Adds the home page, archives and feeds that the site's config and plugins made.
pub fn lists(config: &JekyllConfig, old: &OldContent, term_pages: TermPages, mut all: OldLists) -> OldLists {
    let keys = &config.keys;
    let (home, pager) = home(keys);
    if let Some(pager) = pager.filter(|pager| pager.contains(":num")) {
        all.pager = format!("{}/", pager.replace(":num", BLANK).trim_matches('/'));
    }
    let page_size = home.page_size;
    all.lists.insert(0, home);
    let feed = Feed::atom(&keys.text_or("feed.path", "feed.xml")).of_site();
    if !all.lists.iter().any(|own| own.url == feed.url) {
        all.lists.push(feed);
    }
    all.lists.extend(plugin_term_lists(keys, old, page_size));
    add_term_pages(term_pages, old, &mut all);
    all.lists.extend(category_lists(&all, old));
    all.lists.extend(date_lists(&keys.section("jekyll-archives")));
    for name in keys.texts("feed.categories") {
        let url = format!("feed/{name}.xml");
        all.lists.push(OldList::new(ListSubject::FeedOf { key: "categories", name }, &url));
    }
    all
}

fn terms(old: &OldContent, key: &str, mode: Option<&str>) -> Taxonomy {
    Taxonomy::spelled(key, old.public_headers(), |name| spelling(name, mode))
}

fn is_archived(archives: &DataMap, names: &[&str]) -> bool {
    archives.texts("enabled").iter().any(|name| ["all", "true"].contains(&&**name) || names.contains(&&**name))
}

/// Those of jekyll-archives, else those of jekyll-paginate-v2.
fn plugin_term_lists(keys: &DataMap, old: &OldContent, page_size: Option<usize>) -> Vec<OldList> {
    let archives = keys.section("jekyll-archives");
    let mut lists = Vec::new();
    for (key, single) in [("tags", "tag"), ("categories", "category")] {
        let automatic = keys.section("autopages").section(key);
        if is_archived(&archives, &[key, single]) {
            let url = archives.text(&format!("permalinks.{single}")).unwrap_or_else(|| format!("/{single}/:name/"));
            let terms = terms(old, key, archives.text("slug_mode").as_deref());
            lists.push(OldList::new(ListSubject::Taxonomy(terms), &url.replace(":name", BLANK)));
        } else if keys.is_on("autopages.enabled") && automatic.flag("enabled") != Some(false) {
            let url = automatic.text("permalink").unwrap_or_else(|| format!("/{single}/:tag"));
            let url = url.replace(":tag", BLANK).replace(":cat", BLANK) + "/";
            let terms = terms(old, key, automatic.text("slugify.mode").as_deref());
            lists.push(OldList::new(ListSubject::Taxonomy(terms), &url).paged(page_size));
        }
    }
    lists
}

fn add_term_pages(term_pages: TermPages, old: &OldContent, all: &mut OldLists) {
    for ((key, url), pages) in term_pages.0 {
        let mut terms = terms(old, key, None);
        let used: HashSet<_> = terms.spellings.iter().map(|(name, _)| name.to_lowercase()).collect();
        // A page may be for a term that no post has any more.
        for (_, spelled) in pages.iter().filter(|(name, _)| !used.contains(&name.to_lowercase())) {
            all.redirects.insert(url.replace(BLANK, spelled), "/tags/".to_owned());
        }
        let with_page: HashSet<_> = pages.iter().map(|(name, _)| name.to_lowercase()).collect();
        terms.spellings.retain(|(name, _)| !with_page.contains(&name.to_lowercase()));
        terms.spellings.extend(pages);
        all.lists.push(OldList::new(ListSubject::Taxonomy(terms), &url));
    }
}

/// Themes link from a page of all categories to one for each, however those are made.
fn category_lists(all: &OldLists, old: &OldContent) -> Option<OldList> {
    let folder = all.of(&ListSubject::Topics("categories".into())).filter(|_| !all.has_terms("categories"))?.folder();
    // The Chirpy theme once had that page under `tabs`, and the others at the root.
    let url = format!("{}{BLANK}/", folder.trim_start_matches("tabs/"));
    Some(OldList::new(ListSubject::Taxonomy(terms(old, "categories", None)), &url))
}

fn date_lists(archives: &DataMap) -> Vec<OldList> {
    let mut lists = Vec::new();
    let mut usual = "/".to_owned();
    for name in ["year", "month", "day"] {
        usual += &format!(":{name}/");
        if is_archived(archives, &[name]) {
            let url = archives.text(&format!("permalinks.{name}")).unwrap_or_else(|| usual.clone());
            let url = url.replace(":year", "<year>").replace(":month", "<month:02>").replace(":day", "<day:02>");
            lists.push(OldList::new(ListSubject::Dates, &url));
        }
    }
    lists
}

/// The links that one of the usual themes would show.
pub fn menu(config: &JekyllConfig, data: &Data, documents: &[&JekyllDocument]) -> Vec<(String, String)> {
    let data = data.clone().into_map();
    let of_config = ["navbar-links", "navigation", "nav"].iter().filter_map(|key| config.keys.at(key));
    let listed =
        of_config.chain(["navigation.main", "navigation", "menu", "nav"].iter().filter_map(|key| data.at(key)));
    if let Some(links) = listed.map(links_in).find(|links| !links.is_empty()) {
        return links.into_iter().map(|(name, url)| (name, own_path(&url, &config.address()))).collect();
    }
    let named = [config.keys.texts("header_pages"), config.keys.texts("minima.nav_pages")].concat();
    let is_tab = |document: &JekyllDocument| {
        document.post.header.is_on("nav") || matches!(&document.role, Role::Collected { label, .. } if label == "tabs")
    };
    let pages = documents.iter().filter(|it| !it.post.is_withheld() && (is_tab(it) || named.contains(&it.post.key)));
    let mut pages: Vec<_> = pages.map(|page| (&page.post, &page.url)).collect();
    let order = |header: &DataMap| header.integer("order").or(header.integer("nav_order"));
    pages.sort_by_key(|(page, _)| (named.iter().position(|path| *path == page.key), order(&page.header)));
    pages.into_iter().map(|(page, url)| (page.header.text_or("title", &humanize(&page.name)), url.clone())).collect()
}
