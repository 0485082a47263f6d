//! The lists, feeds and menus that Hugo generated.

use std::collections::{BTreeMap, BTreeSet};

use super::config::{HugoConfig, HugoLanguage};
use super::page::HugoPage;
use super::urls::{as_token, finished, is_ugly, list_path, pattern_for, spelled};
use crate::digest::HashMap;
use crate::formats::{Data, DataMap};
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::names::safe_name;
use crate::import::old_content::OldContent;
use crate::import::old_lists::{BLANK, Feed, ListSubject, OldList, OldLists, Taxonomy};
use crate::import::original::Spot;
use crate::import::settings::own_path;

/// Those of a kind of list page.
fn feeds(config: &HugoConfig, kind: &str) -> Vec<Feed> {
    let keys = &config.keys;
    let listed = Some(keys.texts(&format!("outputs.{kind}"))).filter(|formats| !formats.is_empty());
    let feed = |format: &String| {
        let own = keys.section("outputFormats").section(format);
        let media_type = own.text("mediaType").unwrap_or_else(|| format.to_lowercase());
        let suffix = keys.section("mediaTypes").section(&media_type).texts("suffixes").into_iter().next();
        let path = format!("{}.{}", own.text_or("baseName", "index"), suffix.unwrap_or("xml".into()));
        if media_type.contains("atom") {
            return Some(Feed::atom(&path));
        }
        (media_type.contains("rss") && !config.lacks("rss")).then(|| Feed::rss(&path))
    };
    listed.unwrap_or(vec!["rss".to_owned()]).iter().filter_map(feed).collect()
}

/// The sections that a home page shows: those that are named, else the largest.
fn main_sections(config: &HugoConfig, old: &mut OldContent) -> Vec<String> {
    let mut sizes = BTreeMap::<&str, usize>::new();
    for post in old.posts.iter().filter(|post| post.is_listed() && post.header.at("date").is_some()) {
        *sizes.entry(post.folders.first().map_or("", String::as_str)).or_default() += 1;
    }
    let keys = &config.languages[0].keys;
    let mut named: Vec<_> = ["params.mainSections", "mainSections"]
        .iter()
        .flat_map(|key| keys.texts(key))
        .map(|name| spelled(&name, keys))
        .collect();
    named.retain(|name| sizes.contains_key(&**name));
    let is_guess = named.is_empty();
    if is_guess {
        named.extend(sizes.iter().max_by_key(|(_, size)| **size).map(|(name, _)| name.to_string()));
    }
    if named.len() == sizes.len() || named.iter().any(String::is_empty) {
        return Vec::new();
    }
    // The theme may well have listed others.
    for (section, size) in sizes.iter().filter(|(name, _)| is_guess && !name.is_empty() && **name != named[0]) {
        old.findings.add(Concern::NotOnHomePage, Spot::file(section), format!("posts: {size}"));
    }
    named.iter().map(|name| safe_name(name)).collect()
}

/// A pattern's `:slug` and `:title` come from the term's file, else from its name, which then starts with capitals.
fn spelled_term(name: &str, taxonomy: &str, files: &HashMap<String, DataMap>, language: &HugoLanguage) -> String {
    let keys = &language.keys;
    let usual = spelled(name, keys).trim_matches('/').to_owned();
    let pattern = pattern_for(language, "term", taxonomy, &format!("{taxonomy}/{usual}")).unwrap_or_default();
    if !pattern.contains(":title") && !pattern.contains(":slug") {
        return usual;
    }
    let sources = if pattern.contains(":title") { &["title"][..] } else { &["slug", "title"] };
    let own = files.get(&format!("{taxonomy}/{usual}").to_lowercase()).and_then(|header| header.first_text(sources));
    let capitalised = |word: &str| {
        let (first, rest) = word.split_at(word.ceil_char_boundary(1));
        first.to_uppercase() + rest
    };
    let title = own.unwrap_or_else(|| name.split_inclusive([' ', '/']).map(capitalised).collect());
    spelled(&as_token(&title), keys).trim_matches('/').to_owned()
}

/// The URL of a list that has no file, from its language's root. `name` is a term, or else the section again.
fn url_of(language: &HugoLanguage, kind: &str, section: &str, name: &str) -> String {
    let usual = || if kind == "term" { format!("{section}/{name}") } else { section.to_owned() };
    let path = list_path(language, kind, section, name).unwrap_or_else(usual);
    let parts: Vec<_> = path.split(BLANK).map(|part| spelled(part, &language.keys)).collect();
    finished(&parts.join(BLANK), is_ugly(&language.keys, section) && kind == "term")
}

/// The home page, sections, taxonomies and feeds, with their URLs.
pub fn lists(config: &HugoConfig, term_files: &HashMap<String, DataMap>, old: &mut OldContent) -> OldLists {
    let main = &config.languages[0];
    let keys = &main.keys;
    let size = ["pagination.pagerSize", "paginate", "params.paginate"].iter().filter_map(|key| keys.number(key)).min();
    let list = |subject, url: &str, kind: &str| {
        OldList::new(subject, url).paged(size.or(Some(10))).with_feeds(feeds(config, kind))
    };
    let pager = keys.first_text(&["pagination.path", "paginatePath"]).unwrap_or_else(|| "page".into());
    let pager = spelled(&pager, keys);
    // One route serves a list in all languages and for all terms, so a URL from another pattern becomes a redirect.
    let mut redirects = indexmap::IndexMap::new();
    let mut lead_to = |url: &str, kind: &str, section: &str, name: &str| {
        for language in &config.languages {
            let [from, to] =
                [&url_of(language, kind, section, name), url].map(|url| format!("/{}{}", language.top, &url[1..]));
            redirects.extend((from != to).then_some((from, to)));
        }
    };
    let mut lists = vec![list(ListSubject::Home(main_sections(config, old)), "", "home")];
    let mut sections: BTreeSet<_> =
        old.posts.iter().filter(|post| post.is_listed()).filter_map(|post| post.folders.first()).collect();
    // A section with a file has a URL of its own.
    for post in old.posts.iter().filter(|post| post.is_introduction && post.language.is_none() && !post.is_withheld()) {
        sections.retain(|section| post.folders != [section.as_str()]);
    }
    for section in sections {
        let url = url_of(main, "section", section, section);
        lead_to(&url, "section", section, section);
        if url != format!("/{section}/") {
            lists.push(list(ListSubject::Folder(safe_name(section)), &url, "section"));
        }
    }
    lists.push(list(ListSubject::Folders, &format!("{BLANK}/"), "section"));
    for taxonomy in config.taxonomies() {
        let key = Taxonomy::key_for(&taxonomy);
        if !config.lacks("taxonomy") {
            let url = url_of(main, "taxonomy", &taxonomy, &taxonomy);
            lead_to(&url, "taxonomy", &taxonomy, &taxonomy);
            lists.push(list(ListSubject::Topics(key.clone()), &url, "taxonomy"));
        }
        let terms =
            Taxonomy::spelled(&key, old.public_headers(), |name| spelled_term(name, &taxonomy, term_files, main));
        let url = url_of(main, "term", &taxonomy, BLANK);
        // A redirect would give away the terms of posts that are not out.
        let held_from = old.findings.held_from(config.now);
        let out =
            old.posts.iter().filter(|post| post.is_listed() && !post.is_unseen(held_from) && post.expires.is_none());
        for name in out.flat_map(|post| post.header.texts(&key)).collect::<BTreeSet<_>>() {
            let term = spelled_term(&name, &taxonomy, term_files, main);
            lead_to(&url.replace(BLANK, &term), "term", &taxonomy, &term);
        }
        let pager = is_ugly(keys, &taxonomy).then(|| format!("{pager}/{BLANK}.html"));
        lists.push(OldList { pager, ..list(ListSubject::Taxonomy(terms), &url, "term") });
    }
    // Older versions applied it to every kind of list, not only to terms.
    for list in lists.iter_mut().filter(|list| !matches!(list.subject, ListSubject::Taxonomy(_))) {
        list.had_file_urls = keys.is_on("uglyURLs");
    }
    let sitemap = keys.text_or("sitemap.filename", "sitemap.xml");
    if config.is_multilingual() || !main.top.is_empty() || sitemap != "sitemap.xml" {
        lists.push(OldList::new(ListSubject::Machine("sitemap.xml"), &sitemap));
    }
    if !main.top.is_empty() {
        redirects.insert("/".to_owned(), format!("/{}", main.top));
        lists.push(OldList::new(ListSubject::Machine("404.html"), "404.html"));
    } else if config.is_multilingual() {
        redirects.insert(format!("/{}/", main.key), "/".to_owned());
        lists.push(OldList {
            is_once: true,
            ..OldList::new(ListSubject::Machine("sitemap.xml"), &format!("{}/{sitemap}", main.key))
        });
    }
    OldLists {
        lists,
        pager: format!("{pager}/{BLANK}/"),
        numbers_first_page: !keys.is_on("pagination.disableAliases"),
        top: main.top.clone(),
        redirects,
    }
}

/// The names and URLs in a language's main menu, from its settings and from its pages' headers.
pub fn menu(
    config: &HugoConfig,
    language: usize,
    pages: &[HugoPage],
    find: impl Fn(&str) -> Option<String>,
) -> Vec<(String, String)> {
    let keys = &config.languages[language].keys;
    let mut menus = keys.section("menus");
    menus.extend(keys.section("menu"));
    let name =
        menus.keys().find(|name| name.eq_ignore_ascii_case("main")).or(menus.keys().next()).map_or("main", |name| name);
    let address = keys.text("baseURL").unwrap_or_default();
    let from_settings = menus.items(name).iter().filter_map(Data::as_map).filter_map(|entry| {
        let by_page = entry.text("pageRef").and_then(|path| find(&path));
        let url = by_page.or_else(|| Some(own_path(&entry.text("url")?, &address)))?;
        Some((entry.integer("weight"), entry.first_text(&["name", "title", "identifier"])?, url))
    });
    let held_from = (!config.keys.is_on("buildFuture")).then_some(config.now);
    let from_headers =
        pages.iter().filter(|page| page.language == language && !page.post.is_unseen(held_from)).filter_map(|page| {
            let given = page.menus.as_ref()?;
            let names_menu =
                |it: &Data| it.as_str() == Some(name) || it.as_map().is_some_and(|map| map.contains_key(name));
            let entry: DataMap = given.as_map().map(|menus| menus.section(name)).unwrap_or_default();
            let title = entry.text("name").or_else(|| page.post.header.first_text(&["linkTitle", "title"]))?;
            let url = page.post.url.clone().filter(|_| given.items().iter().any(names_menu))?;
            Some((entry.integer("weight"), title, url))
        });
    let mut entries: Vec<_> = from_settings.chain(from_headers).collect();
    entries.sort_by_key(|(weight, ..)| weight.unwrap_or(i64::MAX));
    entries.into_iter().map(|(_, name, url)| (name, url)).collect()
}
