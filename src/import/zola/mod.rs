//! Reads a Zola site.

mod body;
mod components;
mod config;
mod page;
mod shortcodes;
mod withholding;

use std::path::Path;

use super::extra_file::ASSETS_DIR;
use super::findings::Concern;
use super::keys::Keys;
use super::names::{folder_path, folders_up_from};
use super::new_site::NewSite;
use super::old_content::{OldContent, OldPost};
use super::old_lists::{BLANK, ListSubject, OldList, OldLists, Taxonomy};
use super::old_site::{OldFile, OldSite};
use super::sass::{importable, is_sass};
use super::settings::{language_code, own_path};
use crate::content::{is_external, is_hidden};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::formats::DataMap;
use crate::source::{extension, file_name, parent};
use body::Bodies;
use config::{ZolaConfig, has_feeds, language_settings};
use withholding::{files_read, is_temporary};

/// Those of a section that said how to list its pages.
const LIST_KEYS: [&str; 9] = [
    "paginate_by",
    "paginate_path",
    "paginate_reversed",
    "generate_feeds",
    "generate_feed",
    "page_template",
    "insert_anchor_links",
    "transparent",
    "render",
];

/// Reads the whole site in the folder `source`.
pub fn read(source: &Path, new_site: &NewSite) -> Result<OldContent> {
    let site = OldSite::open(source, new_site)?;
    let mut old = OldContent::default();
    let config = ZolaConfig::read(&site, &mut old.findings)?.ok_or_else(|| {
        Diagnostic::new(format!("{} holds neither config.toml nor zola.toml", source.display()))
            .help("name the folder in which you ran `zola build`")
    })?;
    old.set_settings(config.settings(), &site.name());
    old.languages.insert(config.default_code(), DataMap::default());
    for (key, own) in &config.languages {
        if let Some(code) = language_code(key) {
            old.add_language(code, key, language_settings(own));
        }
    }

    let mut files = files_read(&site, "content", &config, &mut old.findings)?;
    files.retain(|file| !file_name(&file.path).starts_with(['.', '#']));
    let (pages, others): (Vec<_>, Vec<_>) = files.iter().partition(|file| extension(&file.path) == "md");
    let mut pages =
        pages.into_iter().map(|file| page::read(file, &config, &mut old.findings)).collect::<Result<Vec<_>>>()?;
    withholding::judge(&mut pages);
    hand_out(&others, &mut pages, &mut old);
    let bodies = Bodies::of(&site, &config, &pages)?;
    for page in pages {
        let post = bodies.translate(page, &mut old);
        old.posts.push(post);
    }
    add_files(&site, &config, &mut old)?;
    old.lists = Some(lists(&config, &mut old));
    Ok(old)
}

/// Gives each file to the page or the section whose folder it is in.
fn hand_out(files: &[&OldFile], pages: &mut [OldPost], old: &mut OldContent) {
    let mut versions = HashMap::<String, Vec<usize>>::default();
    for (index, post) in pages.iter().enumerate() {
        if post.is_introduction || file_name(&post.key).starts_with("index.") {
            versions.entry(parent(&post.key).to_owned()).or_default().push(index);
        }
    }
    versions
        .values_mut()
        .for_each(|all| all.sort_by_key(|&index| (pages[index].is_withheld(), pages[index].language.is_some())));
    for file in files {
        // A page has all the files below it, and a section only those beside it.
        let is_owner = |(folder, owners): &(&str, &Vec<usize>)| {
            !is_temporary(&file.path) && (*folder == parent(&file.path) || !pages[owners[0]].is_introduction)
        };
        let mut folders = folders_up_from(&file.path);
        let Some((folder, owners)) = folders.find_map(|folder| Some((folder, versions.get(folder)?))).filter(is_owner)
        else {
            old.keep_unpublished(file.copy_to(file.path.clone()), Concern::UnpublishedFile);
            continue;
        };
        let inside = file.path[folder.len()..].trim_start_matches('/');
        // Zola gave each translation a copy.
        for (rank, &owner) in owners.iter().enumerate() {
            let post = &mut pages[owner];
            let url = post.url.as_deref().unwrap_or("").trim_start_matches('/');
            // A section without a page of its own still had its files.
            let lacks_only_page = post.is_introduction && !post.is_draft && post.header.flag("render") == Some(false);
            match (rank, post.is_introduction, post.is_withheld() && !lacks_only_page) {
                (0, false, _) => post.files.push(file.copy_to(inside.to_owned())),
                (0, true, true) => old.keep_unpublished(file.copy_to(file.path.clone()), Concern::UnpublishedFile),
                (.., true) => {}
                _ => old.extras.push(file.copy_to(format!("{ASSETS_DIR}{url}{inside}"))),
            }
        }
    }
}

fn add_files(site: &OldSite, config: &ZolaConfig, old: &mut OldContent) -> Result<()> {
    let files = files_read(site, "static", config, &mut old.findings)?;
    old.extras.extend(files.iter().map(|file| file.copy_to(format!("{ASSETS_DIR}{}", file.path))));
    for file in site.files_under("sass", &mut old.findings)?.iter().filter(|_| config.keys.is_on("compile_sass")) {
        let is_compiled = is_sass(&file.path) && !is_hidden(&file.path);
        let path = if is_compiled { Some(format!("{ASSETS_DIR}{}", file.path)) } else { importable(&file.path) };
        match path {
            Some(path) => old.extras.push(file.copy_to(path)),
            None => old.keep_unpublished(file.copy_to(format!("sass/{}", file.path)), Concern::UnpublishedFile),
        }
    }
    let data = site.copies("data", "_data/", &mut old.findings)?;
    old.extras.extend(data);
    for file in site.copies("templates", "templates/", &mut old.findings)? {
        old.keep_unpublished(file, Concern::Template);
    }
    if let Some(theme) = config.keys.text("theme") {
        let candidates = site.copies(&format!("themes/{theme}/static"), "", &mut old.findings)?;
        old.add_named_assets(candidates, site.now);
    }
    Ok(())
}

/// `keys` are a section's or a taxonomy's.
fn list_by(subject: ListSubject, url: &str, keys: &DataMap, config: &ZolaConfig) -> OldList {
    let pager = keys
        .at("paginate_path")
        .map(|path| format!("{}/{BLANK}/", path.as_str().unwrap_or("page")).trim_start_matches('/').to_owned());
    let feeds = if has_feeds(keys) { config.feeds() } else { Vec::new() };
    OldList { pager, ..OldList::new(subject, url).paged(keys.number("paginate_by")).with_feeds(feeds) }
}

fn lists(config: &ZolaConfig, old: &mut OldContent) -> OldLists {
    let mut all = OldLists { numbers_first_page: true, ..OldLists::default() };
    let languages = config.languages.iter().map(|(_, own)| own);
    if [&config.keys].into_iter().chain(languages).any(has_feeds) {
        all.lists.extend(config.feeds().iter().map(|feed| feed.of_site()));
    }
    for section in old.posts.iter_mut().filter(|post| post.is_introduction) {
        let folder = folder_path(&section.folders);
        let subject =
            if folder.is_empty() { ListSubject::Home(Vec::new()) } else { ListSubject::Folder(folder.clone()) };
        let list = list_by(subject, &format!("{folder}/"), &section.header, config);
        // One route serves a section in all languages, so it has what any of them had.
        match all.lists.iter_mut().find(|known| known.subject == list.subject) {
            Some(known) => {
                known.page_size = known.page_size.into_iter().chain(list.page_size).min();
                known.pager = known.pager.take().or(list.pager);
                if known.feeds.is_empty() {
                    known.feeds = list.feeds;
                }
            }
            None if list.page_size.is_some() || !list.feeds.is_empty() => all.lists.push(list),
            None => {}
        }
        let target = section.header.text("redirect_to");
        let address = config.keys.text("base_url").unwrap_or_default();
        // Nobody got to see its own text.
        if let Some(target) = target {
            let is_linked = is_external(&target) || !folder.is_empty();
            section.body.text =
                if is_linked { format!("[{0}]({0})\n", own_path(&target, &address)) } else { String::new() };
        }
        LIST_KEYS.iter().for_each(|key| _ = section.header.take(key));
    }
    let root = config.keys.text("taxonomy_root").unwrap_or_default();
    for taxonomy in config.taxonomies() {
        let name = taxonomy.text("name").unwrap_or_default();
        let folder = format!("{root}/{}", config.slug(&name, "taxonomies"));
        let key = Taxonomy::key_for(&name);
        let terms = Taxonomy::spelled(&key, old.public_headers(), |term| config.slug(term, "taxonomies"));
        all.lists.push(OldList::new(ListSubject::Topics(key), &format!("{folder}/")));
        all.lists.push(list_by(ListSubject::Taxonomy(terms), &format!("{folder}/{BLANK}/"), &taxonomy, config));
    }
    let mut pagers = all.lists.iter().filter(|list| list.page_size.is_some()).map(|list| list.pager.clone());
    if let Some(Some(pager)) = pagers.next() {
        let usual = std::mem::replace(&mut all.pager, pager);
        all.lists.iter_mut().for_each(|list| _ = list.pager.get_or_insert_with(|| usual.clone()));
    }
    all
}
