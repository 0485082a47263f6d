//! Which of the content files are pages, and whose the others are.

use std::collections::BTreeSet;

use super::cascade;
use super::config::HugoConfig;
use super::mounts::{Mount, mounts};
use super::page::HugoPage;
use super::urls::{finished, list_path, spelled};
use super::withholding::{SectionLimits, publishes_all_files};
use crate::diagnostic::Result;
use crate::digest::{HashMap, HashSet};
use crate::formats::DataMap;
use crate::import::extra_file::ASSETS_DIR;
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::lenient::Syntax;
use crate::import::names::{folders_of, folders_up_from, within, without_extension};
use crate::import::old_content::{OldContent, OldPost};
use crate::import::old_lists::Taxonomy;
use crate::import::old_site::{OldFile, OldSite};
use crate::source::{extension, file_name, folders_above, parent, stem};

const OTHER_FORMATS: [&str; 8] = ["adoc", "asciidoc", "ad", "org", "rst", "pandoc", "pdc", "gotmpl"];

struct ContentFile {
    /// With its path from the content's root.
    file: OldFile,
    /// From the top of the old site.
    key: String,
    language: usize,
    /// Without its language and its ending.
    name: String,
}

impl ContentFile {
    fn is_page(&self) -> bool {
        match &*extension(&self.file.path) {
            "md" | "markdown" | "mdown" => true,
            // One without a header was copied.
            "html" | "htm" => !self.file.starts_with_markup(),
            _ => false,
        }
    }
}

fn content_files(site: &OldSite, config: &HugoConfig, old: &mut OldContent) -> Result<Vec<ContentFile>> {
    let all_languages = config.keys.section("languages");
    let roots = mounts(config, "content", "contentDir")?;
    let mut all = Vec::new();
    for mount in &roots {
        let Mount { folder: root, inside, language: of_root, .. } = mount;
        for mut file in mount.files(site, &mut old.findings)? {
            let key = format!("{}/{}", root.trim_matches('/'), file.path);
            let is_in_other = roots.iter().any(|Mount { folder: other, .. }| {
                other.len() > root.len() && key.starts_with(&format!("{}/", other.trim_matches('/')))
            });
            let is_hidden = file.path.split('/').any(|name| name.starts_with(['.', '#']));
            if is_in_other || is_hidden {
                continue;
            }
            file.path.insert_str(0, inside);
            let suffix = extension(stem(&file.path));
            let by_suffix = config.languages.iter().position(|language| language.key == suffix);
            if by_suffix.is_none() && all_languages.at(&suffix).is_some() {
                old.keep_unpublished(file.copy_to(key), Concern::UnpublishedFile);
                continue;
            }
            let name = if by_suffix.is_some() { stem(stem(&file.path)) } else { stem(&file.path) }.to_owned();
            all.push(ContentFile { file, key, language: by_suffix.or(*of_root).unwrap_or(0), name });
        }
    }
    Ok(all)
}

fn read_page(one: &ContentFile, config: &HugoConfig, old: &mut OldContent) -> Result<HugoPage> {
    let post = OldPost::read(one.file.read(None)?, &one.key, Syntax::OldYaml, &mut old.findings);
    let folder = parent(&one.file.path).to_owned();
    let is_introduction = one.name == "_index" || (one.name == "index" && folder.is_empty());
    let path = match is_introduction || one.name == "index" {
        true => folder.clone(),
        false => within(&folder, &one.name),
    };
    let language = &config.languages[one.language];
    let post = OldPost {
        folders: folders_of(&spelled(if is_introduction { &path } else { parent(&path) }, &language.keys)),
        name: file_name(&path).to_owned(),
        is_markdown: !extension(&one.file.path).starts_with("htm"),
        is_introduction,
        language: language.code.clone().filter(|_| one.language > 0),
        family: Some(post.header.text("translationKey").unwrap_or_else(|| path.clone())),
        ..post
    };
    Ok(HugoPage { post, language: one.language, path, folder, ..HugoPage::default() })
}

fn resolve(pages: &mut [HugoPage], config: &HugoConfig, old: &mut OldContent) {
    let introductions = || pages.iter().filter(|page| page.post.is_introduction);
    let sections: BTreeSet<_> = introductions().map(|page| page.path.clone()).collect();
    let headers: HashMap<_, _> =
        introductions().map(|page| ((page.language, page.path.clone()), page.post.header.clone())).collect();
    for page in &mut *pages {
        page.post.header.take("cascade");
        cascade::flatten_params(&mut page.post.header);
        let above = sections_above(page);
        let language = &config.languages[page.language];
        let index = page.language;
        let header_of = |folder: &str| headers.get(&(index, folder.to_owned()));
        let of_folders = above.iter().filter_map(|folder| header_of(folder)).flat_map(|header| header.items("cascade"));
        cascade::apply(of_folders.chain(language.keys.items("cascade")), page, language);
        let innermost = above.iter().find(|folder| sections.contains(*folder) || !folder.contains('/'));
        page.sections = folders_of(innermost.map_or("", String::as_str));
        for (depth, name) in page.sections.iter().enumerate() {
            let own = header_of(&page.sections[..=depth].join("/")).and_then(|it| it.first_text(&["slug", "title"]));
            page.section_slugs.push(own.unwrap_or_else(|| name.clone()));
        }
        page.resolve(config, &mut old.findings);
    }
    let sections = pages.iter().filter(|page| page.kind() == "section");
    let limits: HashMap<_, _> =
        sections.map(|page| ((page.language, page.path.clone()), SectionLimits::of(&page.post, config))).collect();
    for page in pages {
        for folder in sections_above(page) {
            if let Some(limits) = limits.get(&(page.language, folder)) {
                limits.apply(&mut page.post);
            }
        }
    }
}

/// The folders that hold a page, from the innermost. A section is among its own.
fn sections_above(page: &HugoPage) -> Vec<String> {
    let inside = format!("{}/", page.path);
    folders_up_from(if page.post.is_introduction { &inside } else { &page.path }).map(str::to_owned).collect()
}

/// Takes a term out of all headers, if its own file is a draft.
fn drop_drafted_term(term: &HugoPage, pages: &mut [HugoPage], config: &HugoConfig) {
    let is_draft = term.post.header.is_on("draft") && !config.keys.is_on("buildDrafts");
    let Some((taxonomy, name)) = term.path.split_once('/').filter(|_| is_draft) else { return };
    let spell = |name: &str| spelled(name, &config.keys).to_lowercase();
    let key = Taxonomy::key_for(taxonomy);
    for page in pages.iter_mut().filter(|page| page.language == term.language) {
        let mut terms = page.post.header.texts(&key);
        if terms.extract_if(.., |other| spell(other) == spell(name)).count() > 0 {
            page.post.header.insert(key.as_str().into(), terms.into_iter().collect());
        }
    }
}

/// The pages and terms in Hugo's content folders.
pub struct HugoContent {
    /// With their files.
    pub pages: Vec<HugoPage>,
    /// The headers of the terms that have a file, by paths like `tags/tea`.
    pub terms: HashMap<String, DataMap>,
}

/// Reads every content file. All that is no page joins the extras.
pub fn read(site: &OldSite, config: &HugoConfig, old: &mut OldContent) -> Result<HugoContent> {
    let files = content_files(site, config, old)?;
    let is_bundle = |one: &&ContentFile| one.name == "index" && one.is_page() && one.file.path.contains('/');
    let bundles: BTreeSet<_> = files.iter().filter(is_bundle).map(|one| parent(&one.file.path)).collect();
    let bundle_of = |path| folders_up_from(path).filter(|folder| bundles.contains(folder)).last();
    let mut pages = Vec::new();
    let mut terms = HashMap::default();
    let mut term_pages = Vec::new();
    let mut resources = Vec::new();
    let taxonomies = config.taxonomies();
    for one in &files {
        let path = &one.file.path;
        let bundle = bundle_of(path);
        let is_resource = bundle.is_some_and(|folder| one.name != "index" || parent(path) != folder);
        if OTHER_FORMATS.contains(&&*extension(path)) || (one.is_page() && is_resource) {
            old.keep_unpublished(one.file.copy_to(one.key.clone()), Concern::UnpublishedFile);
        } else if !one.is_page() {
            resources.push((one, bundle));
        } else if one.name == "_index"
            && taxonomies.iter().any(|name| path.to_lowercase().starts_with(&format!("{name}/")))
        {
            let term = read_page(one, config, old)?;
            if one.language == 0 {
                terms.insert(spelled(&term.path, &config.keys).to_lowercase(), term.post.header.clone());
            }
            term_pages.push(term);
            old.keep_unpublished(one.file.copy_to(one.key.clone()), Concern::ReplacedPage);
        } else {
            pages.push(read_page(one, config, old)?);
        }
    }
    resolve(&mut pages, config, old);
    term_pages.iter().for_each(|term| drop_drafted_term(term, &mut pages, config));
    hand_out(&resources, &mut pages, config, old);
    Ok(HugoContent { pages, terms })
}

/// Gives each file to the bundle that comes with it, or else publishes it under its section.
fn hand_out(files: &[(&ContentFile, Option<&str>)], pages: &mut [HugoPage], config: &HugoConfig, old: &mut OldContent) {
    let mut owners = HashMap::<_, Vec<usize>>::default();
    for (index, page) in pages.iter().enumerate().filter(|(_, page)| page.path == page.folder) {
        owners.entry(page.folder.clone()).or_default().push(index);
    }
    let held_from = old.findings.held_from(config.now);
    // A folder with the name of a page beside it holds that page's files.
    let single_pages = pages.iter().filter(|page| page.path != page.folder);
    let (unseen, seen): (Vec<_>, Vec<_>) = single_pages.partition(|page| page.post.is_unseen(held_from));
    let [unseen, seen] = [unseen, seen].map(|pages| HashSet::from_iter(pages.iter().map(|page| page.path.clone())));
    for &(one, bundle) in files {
        let path = &one.file.path;
        let top_folder = path.split_once('/').map_or("", |(top, _)| top);
        let section = || folders_up_from(path).find(|folder| owners.contains_key(*folder) || *folder == top_folder);
        let folder = bundle.or_else(section).unwrap_or("");
        let inside = path[folder.len()..].trim_start_matches('/');
        let versions = owners.get(folder).map_or(&[][..], Vec::as_slice);
        let owner = versions.iter().find(|&&index| pages[index].language == one.language).or(versions.first());
        // Translations share a folder here, so one that is public would publish the files of all.
        let is_shared = versions.iter().any(|&index| !pages[index].post.is_unseen(held_from));
        let is_unpublished = |owner: &OldPost| match bundle {
            Some(_) => one.language > 0 && is_shared && owner.is_unseen(held_from),
            None => owner.is_unseen(held_from) || owner.expires.is_some() || !publishes_all_files(&owner.header),
        };
        let is_of_unseen_page = folders_above(path).any(|folder| unseen.contains(folder) && !seen.contains(folder));
        if (bundle.is_none() && is_of_unseen_page) || owner.is_some_and(|&index| is_unpublished(&pages[index].post)) {
            old.keep_unpublished(one.file.copy_to(one.key.clone()), Concern::UnpublishedFile);
            continue;
        }
        match owner.map(|&index| &mut pages[index].post) {
            Some(post) if bundle.is_some() => post.files.push(one.file.copy_to(inside.to_owned())),
            section => {
                let language = &config.languages[one.language];
                if extension(path) == "html" && one.name != "index" && one.name != "_index" {
                    // Newer versions make a page of it, even without a header.
                    let folder = spelled(&without_extension(path), &language.keys);
                    old.extras.push(one.file.copy_to(format!("{ASSETS_DIR}{}{folder}/index.html", language.top)));
                }
                let usual = || {
                    let path = list_path(language, "section", folder, folder).filter(|_| !folder.is_empty());
                    let path = spelled(path.as_deref().unwrap_or(folder), &language.keys);
                    finished(&format!("{}{path}", language.top), false)
                };
                let url = section.and_then(|section| section.url.clone()).unwrap_or_else(usual);
                old.extras.push(one.file.copy_to(format!("{ASSETS_DIR}{}{inside}", url.trim_start_matches('/'))));
            }
        }
    }
}
