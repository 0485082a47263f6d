//! The lists, feeds and menus that Jekyll's usual plugins and themes generate.

use std::collections::BTreeMap;

use super::config::JekyllConfig;
use super::document::{JekyllDocument, Role};
use super::permalink::{plain_slug, pretty_slug};
use crate::formats::{Data, DataMap};
use crate::import::keys::Keys;
use crate::import::old_content::OldContent;
use crate::import::old_lists::{BLANK, Feed, OldList, OldLists, Subject, Terms};
use crate::import::settings::{links_in, own_path};

/// Pages that each showed the posts of one term: by header key and by URL with a blank, each name with its spelling.
#[derive(Default)]
pub struct TermPages(BTreeMap<(&'static str, String), Vec<(String, String)>>);

impl TermPages {
    /// Takes a page without text of its own, if its header names a term.
    pub fn take(&mut self, document: &JekyllDocument) -> bool {
        let layout = document.header.text("layout").unwrap_or_default().to_lowercase();
        let key = if layout.contains("categor") { "categories" } else { "tags" };
        let is_of_term = (layout.contains("tag") || layout.contains("categor")) && !layout.ends_with('s');
        let name = document
            .header
            .texts(key)
            .into_iter()
            .next()
            .or_else(|| document.header.first_text(&["taxonomy", "title"]));
        let (start, ending) = document.url.split_at(document.url.trim_end_matches('/').trim_end_matches(".html").len());
        let Some(((folder, spelled), name)) =
            start.rsplit_once('/').zip(name).filter(|((folder, _), _)| is_of_term && !folder.is_empty())
        else {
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
    let list = |folder: &str, size| OldList::new(Subject::Home(Vec::new()), &format!("{folder}/")).paged(size);
    if keys.is_on("pagination.enabled") {
        let pager = keys.text("pagination.permalink").unwrap_or_else(|| "/page/:num/".into());
        return (list("", keys.number("pagination.per_page").or(Some(10))), Some(pager));
    }
    let path = format!("/{}", keys.text("paginate_path").unwrap_or_else(|| "/page:num".into()));
    let before = path.split(":num").next().unwrap_or("");
    // In `blog/page/:num` the folder is `blog`.
    let folder = before.strip_suffix("page/").or(before.rsplit_once('/').map(|(folder, _)| folder)).unwrap_or("");
    (list(folder, keys.number("paginate")), keys.number("paginate").map(|_| path[folder.len()..].to_owned()))
}

pub fn lists(config: &JekyllConfig, old: &OldContent, term_pages: TermPages, mut all: OldLists) -> OldLists {
    let keys = &config.keys;
    let (home, pager) = home(keys);
    if let Some(pager) = pager.filter(|pager| pager.contains(":num")) {
        all.pager = format!("{}/", pager.replace(":num", BLANK).trim_matches('/'));
    }
    let page_size = home.page_size;
    all.lists.insert(0, home);
    all.lists.push(Feed::atom(&keys.text("feed.path").unwrap_or_else(|| "feed.xml".into())).of_site());
    let terms = |key: &str, mode: Option<&str>| Terms::spelled(key, old.public_headers(), |name| spelling(name, mode));
    let archives = keys.section("jekyll-archives");
    let is_enabled = |names: [&str; 2]| {
        archives.texts("enabled").iter().any(|name| ["all", "true"].contains(&&**name) || names.contains(&&**name))
    };
    for (key, single) in [("tags", "tag"), ("categories", "category")] {
        let by_archives = is_enabled([key, single]).then(|| {
            let url = archives.text(&format!("permalinks.{single}")).unwrap_or_else(|| format!("/{single}/:name/"));
            OldList::new(
                Subject::Terms(terms(key, archives.text("slug_mode").as_deref())),
                &url.replace(":name", BLANK),
            )
        });
        let automatic = keys.section("autopages").section(key);
        let by_autopages = (keys.is_on("autopages.enabled") && automatic.flag("enabled") != Some(false)).then(|| {
            let url = automatic
                .text("permalink")
                .unwrap_or_else(|| format!("/{single}/:tag"))
                .replace(":tag", BLANK)
                .replace(":cat", BLANK);
            OldList::new(Subject::Terms(terms(key, automatic.text("slugify.mode").as_deref())), &format!("{url}/"))
                .paged(page_size)
        });
        all.lists.extend(by_archives.or(by_autopages));
    }
    for ((key, url), pages) in term_pages.0 {
        for (name, spelled) in &pages {
            // It may be for a term that no post has any more.
            let is_used =
                old.public_headers().any(|header| header.texts(key).iter().any(|term| term.eq_ignore_ascii_case(name)));
            all.redirects.extend((!is_used).then(|| (url.replace(BLANK, spelled), "/tags/".to_owned())));
        }
        let mut of_pages = terms(key, None);
        of_pages.spellings.retain(|(name, _)| !pages.iter().any(|(own, _)| own.eq_ignore_ascii_case(name)));
        of_pages.spellings.extend(pages);
        all.lists.push(OldList::new(Subject::Terms(of_pages), &url));
    }
    // Themes link from that page to one for each category, however those are made.
    let has =
        |subject: &dyn Fn(&Subject) -> bool| all.lists.iter().find(|list| subject(&list.subject)).map(OldList::folder);
    if let Some(folder) = has(&|subject| matches!(subject, Subject::Topics(key) if key == "categories"))
        && has(&|subject| matches!(subject, Subject::Terms(terms) if terms.key == "categories")).is_none()
    {
        // The Chirpy theme once had that page under `tabs`, and the others at the root.
        let folder = folder.trim_start_matches("tabs/");
        all.lists.push(OldList::new(Subject::Terms(terms("categories", None)), &format!("{folder}{BLANK}/")));
    }
    let mut usual = String::new();
    for (name, field) in [("year", "<year>"), ("month", "<month:02>"), ("day", "<day:02>")] {
        usual += &format!("/{field}");
        let given = archives.text(&format!("permalinks.{name}"));
        let given =
            given.map(|url| url.replace(":year", "<year>").replace(":month", "<month:02>").replace(":day", "<day:02>"));
        all.lists.extend(
            is_enabled([name, name])
                .then(|| OldList::new(Subject::Dates, &given.unwrap_or_else(|| format!("{usual}/")))),
        );
    }
    all.lists.extend(keys.texts("feed.categories").iter().map(|name| {
        OldList::new(Subject::FeedOf { key: "categories", name: name.clone() }, &format!("feed/{name}.xml"))
    }));
    all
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
        document.header.is_on("nav") || matches!(&document.role, Role::Collected { label, .. } if label == "tabs")
    };
    let mut pages: Vec<_> =
        documents.iter().filter(|it| !it.is_draft && (is_tab(it) || named.contains(&it.path))).collect();
    pages.sort_by_key(|page| {
        (
            named.iter().position(|path| *path == page.path),
            page.header.number("order").or(page.header.number("nav_order")),
        )
    });
    let title =
        |page: &JekyllDocument| page.header.text("title").unwrap_or_else(|| crate::content::humanize(&page.slug));
    pages.into_iter().map(|page| (title(page), page.url.clone())).collect()
}
