//! Which of the content files are pages, and whose the others are.

use std::collections::BTreeSet;

use super::config::{HugoConfig, Mount};
use super::page::HugoPage;
use super::urls::{finished, list_path, spelled};
use crate::diagnostic::Result;
use crate::digest::HashMap;
use crate::formats::{Data, DataMap};
use crate::import::extra_file::ASSETS_DIR;
use crate::import::findings::Concern;
use crate::import::keys::Keys;
use crate::import::lenient::{self, Syntax};
use crate::import::names::{folders_of, within, without_extension};
use crate::import::old_content::{OldContent, OldPost};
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
    let ignored: Vec<_> =
        config.keys.texts("ignoreFiles").iter().filter_map(|pattern| onig::Regex::new(pattern).ok()).collect();
    let matches = |pattern: &onig::Regex, path: &str| {
        let found = pattern.search_with_param(
            path,
            0,
            path.len(),
            onig::SearchOptions::SEARCH_OPTION_NONE,
            None,
            Default::default(),
        );
        found.is_ok_and(|found| found.is_some())
    };
    let all_languages = config.keys.section("languages");
    let roots = config.mounts("content", "contentDir");
    let mut all = Vec::new();
    for Mount { folder: root, inside, language: of_root } in &roots {
        for mut file in site.files_under(root, &mut old.findings)? {
            let key = format!("{}/{}", root.trim_matches('/'), file.path);
            let is_in_other = roots.iter().any(|Mount { folder: other, .. }| {
                other.len() > root.len() && key.starts_with(&format!("{}/", other.trim_matches('/')))
            });
            let is_hidden = file.path.split('/').any(|name| name.starts_with(['.', '#']));
            if is_in_other || is_hidden || ignored.iter().any(|pattern| matches(pattern, &format!("/{key}"))) {
                continue;
            }
            file.path.insert_str(0, inside);
            let suffix = extension(stem(&file.path));
            let by_suffix = config.languages.iter().position(|language| language.key == suffix);
            if by_suffix.is_none() && all_languages.at(&suffix).is_some() {
                old.keep_aside(file.copy_to(key), Concern::UnpublishedFile);
                continue;
            }
            let name = if by_suffix.is_some() { stem(stem(&file.path)) } else { stem(&file.path) }.to_owned();
            all.push(ContentFile { file, key, language: by_suffix.or(*of_root).unwrap_or(0), name });
        }
    }
    Ok(all)
}

fn read_page(one: &ContentFile, config: &HugoConfig, old: &mut OldContent) -> Result<HugoPage> {
    let original = one.file.read(None, &mut old.findings)?;
    let (header, body_start) = lenient::header(&original, Syntax::OldYaml, &mut old.findings);
    let folder = parent(&one.file.path).to_owned();
    let is_introduction = one.name == "_index" || (one.name == "index" && folder.is_empty());
    let path = match is_introduction || one.name == "index" {
        true => folder.clone(),
        false => within(&folder, &one.name),
    };
    let language = &config.languages[one.language];
    let post = OldPost {
        original,
        key: one.key.clone(),
        folders: folders_of(&spelled(if is_introduction { &path } else { parent(&path) }, &language.keys)),
        name: file_name(&path).to_owned(),
        is_markdown: !extension(&one.file.path).starts_with("htm"),
        is_introduction,
        language: language.code.clone().filter(|_| one.language > 0),
        family: Some(header.text("translationKey").unwrap_or_else(|| path.clone())),
        header,
        ..OldPost::default()
    };
    Ok(HugoPage { post, body_start, language: one.language, path, folder, menus: None })
}

/// The folders that hold a path, from the innermost to the root.
fn folders_up_from(path: &str) -> impl Iterator<Item = &str> {
    folders_above(path).rev().chain([""])
}

/// What a `cascade` gives to a page, if its target takes that.
fn cascaded(cascade: &DataMap, page: &HugoPage) -> Option<DataMap> {
    let mut values = cascade.clone();
    let target = values.take("target").or_else(|| values.take("_target"));
    let target = target.unwrap_or_default().into_map();
    let fits = |key: &str, value: &str| {
        let glob = target.text(key).and_then(|pattern| globset::Glob::new(&pattern.to_lowercase()).ok());
        glob.is_none_or(|glob| glob.compile_matcher().is_match(value.to_lowercase()))
    };
    let kind = if page.post.is_introduction { "section" } else { "page" };
    (fits("path", &format!("/{}", page.path)) && fits("kind", kind) && fits("environment", "production"))
        .then_some(values)
}

fn settle(pages: &mut [HugoPage], config: &HugoConfig, old: &mut OldContent) {
    let introductions = || pages.iter().filter(|page| page.post.is_introduction);
    let sections: BTreeSet<_> = introductions().map(|page| page.path.clone()).collect();
    let cascades: HashMap<_, _> = introductions()
        .map(|page| ((page.language, page.path.clone()), page.post.header.items("cascade").to_vec()))
        .collect();
    for page in pages {
        page.post.header.take("cascade");
        let inside = format!("{}/", page.path);
        let above: Vec<_> =
            folders_up_from(if page.post.is_introduction { &inside } else { &page.path }).map(str::to_owned).collect();
        let of_folders = above.iter().filter_map(|folder| cascades.get(&(page.language, folder.clone()))).flatten();
        for cascade in of_folders.chain(config.keys.items("cascade")).filter_map(Data::as_map) {
            for (key, value) in cascaded(cascade, page).unwrap_or_default() {
                if page.post.header.at(&key).is_none() {
                    page.post.header.insert(key, value);
                }
            }
        }
        let innermost = above.iter().find(|folder| sections.contains(*folder) || !folder.contains('/'));
        page.settle(config, &folders_of(innermost.map_or("", String::as_str)), &mut old.findings);
    }
}

pub struct HugoContent {
    /// With their files.
    pub pages: Vec<HugoPage>,
    /// The headers of the terms that have a file, by paths like `tags/tea`.
    pub terms: HashMap<String, DataMap>,
}

/// All that is no page joins the extras.
pub fn read(site: &OldSite, config: &HugoConfig, old: &mut OldContent) -> Result<HugoContent> {
    let files = content_files(site, config, old)?;
    let is_bundle = |one: &&ContentFile| one.name == "index" && one.is_page() && one.file.path.contains('/');
    let bundles: BTreeSet<_> = files.iter().filter(is_bundle).map(|one| parent(&one.file.path)).collect();
    let bundle_of = |path| folders_up_from(path).filter(|folder| bundles.contains(folder)).last();
    let mut pages = Vec::new();
    let mut terms = HashMap::default();
    let mut resources = Vec::new();
    let taxonomies = config.taxonomies();
    for one in &files {
        let path = &one.file.path;
        let bundle = bundle_of(path);
        let is_resource = bundle.is_some_and(|folder| one.name != "index" || parent(path) != folder);
        if OTHER_FORMATS.contains(&&*extension(path)) || (one.is_page() && is_resource) {
            old.keep_aside(one.file.copy_to(one.key.clone()), Concern::UnpublishedFile);
        } else if !one.is_page() {
            resources.push((one, bundle));
        } else if one.name == "_index"
            && taxonomies.iter().any(|name| path.to_lowercase().starts_with(&format!("{name}/")))
        {
            let term = read_page(one, config, old)?;
            if one.language == 0 {
                terms.insert(spelled(&term.path, &config.keys).to_lowercase(), term.post.header);
            }
            old.keep_aside(one.file.copy_to(one.key.clone()), Concern::ReplacedPage);
        } else {
            pages.push(read_page(one, config, old)?);
        }
    }
    settle(&mut pages, config, old);
    let mut owners = HashMap::<_, Vec<usize>>::default();
    for (index, page) in pages.iter().enumerate().filter(|(_, page)| page.path == page.folder) {
        owners.entry(page.folder.clone()).or_default().push(index);
    }
    for (one, bundle) in resources {
        let path = &one.file.path;
        if bundle.is_none() && extension(path) == "html" && one.name != "index" && one.name != "_index" {
            // Newer versions make a page of it, even without a header.
            let language = &config.languages[one.language];
            let folder = spelled(&without_extension(path), &language.keys);
            old.extras.push(one.file.copy_to(format!("{ASSETS_DIR}{}{folder}/index.html", language.top)));
        }
        let top_folder = path.split_once('/').map_or("", |(top, _)| top);
        let section = || folders_up_from(path).find(|folder| owners.contains_key(*folder) || *folder == top_folder);
        let folder = bundle.or_else(section).unwrap_or("");
        let inside = path[folder.len()..].trim_start_matches('/');
        let versions = owners.get(folder).map_or(&[][..], Vec::as_slice);
        let owner = versions.iter().find(|&&index| pages[index].language == one.language).or(versions.first());
        match owner.map(|&index| &mut pages[index].post) {
            Some(post) if bundle.is_some() => post.files.push(one.file.copy_to(inside.to_owned())),
            Some(section) if section.is_draft => {
                old.keep_aside(one.file.copy_to(one.key.clone()), Concern::UnpublishedFile)
            }
            section => {
                let language = &config.languages[one.language];
                let usual = || {
                    let path = list_path(&language.keys, "section", folder, folder).filter(|_| !folder.is_empty());
                    finished(
                        &format!("{}{}", language.top, spelled(path.as_deref().unwrap_or(folder), &language.keys)),
                        false,
                    )
                };
                let url = section.and_then(|section| section.url.clone()).unwrap_or_else(usual);
                old.extras.push(one.file.copy_to(format!("{ASSETS_DIR}{}{inside}", url.trim_start_matches('/'))));
            }
        }
    }
    Ok(HugoContent { pages, terms })
}
