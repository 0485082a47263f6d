//! Reads a Jekyll site.

mod config;
mod document;
mod entries;
mod feed_ids;
mod liquid;
mod lists;
mod pages;
mod permalink;

use std::cell::RefCell;
use std::path::Path;

use super::extra_file::ASSETS_DIR;
use super::findings::{Concern, Findings};
use super::keys::{Keys, merge};
use super::lenient::Syntax;
use super::names::{folders_of, without_extension};
use super::new_site::NewSite;
use super::old_content::OldContent;
use super::old_site::{OldFile, OldSite};
use super::original::Spot;
use super::sass::{importable, is_sass};
use super::visibility::Visibility;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashSet;
use crate::formats::{Data, DataMap, parse_csv};
use crate::source::{extension, file_name, parent, stem};
use config::JekyllConfig;
use document::{JekyllDocument, Role};
use liquid::{JekyllSite, LinkTargets};
use pages::Pages;

/// Those that a plugin turned into other files.
const CONVERTED: [&str; 9] = ["adoc", "asciidoc", "textile", "org", "rst", "haml", "slim", "coffee", "less"];

/// Reads the whole site in the folder `source`.
pub fn read(source: &Path, new_site: &NewSite) -> Result<OldContent> {
    let site = OldSite::open(source, new_site)?;
    let mut old = OldContent::default();
    let config = JekyllConfig::read(&site, &mut old.findings)?;
    let files = files_read(&site, &config, &mut old.findings)?;
    let has_posts = files.iter().any(|file| file.path.split('/').any(|name| name == "_posts"));
    if config.original.file.is_empty() && !has_posts {
        return Err(Diagnostic::new(format!("{} holds neither _config.yml nor _posts", source.display()))
            .help("name the folder in which you ran `jekyll build`"));
    }
    old.set_settings(config.settings(), &site.name());

    let is_index = |file: &&OldFile| stem(&file.path) == "index" && config.is_markup(&file.path);
    let with_index: HashSet<_> = files.iter().filter(is_index).map(|file| parent(&file.path)).collect();
    let mut documents = Vec::new();
    let mut targets = LinkTargets::default();
    let mut data = DataMap::default();
    for file in &files {
        let Some(path) = file.path.strip_prefix(&config.source_dir) else { continue };
        if let Some(inside) = path.strip_prefix("_data/") {
            merge(&mut data, &data_in(file, inside, &mut old));
            old.extras.push(file.data_to(path.to_owned(), Syntax::OldYaml));
        } else if let Some(role) = sort_out(file, path, &with_index, &config, &mut old) {
            let document = JekyllDocument::read(file, path, role, &config, &mut old.findings)?;
            targets.add_document(&document);
            documents.push((file, document));
        } else {
            targets.add_file(path);
        }
    }
    withhold_past_limit(documents.iter_mut().map(|(_, document)| document), &config);
    feed_ids::keep(documents.iter_mut().map(|(_, document)| document).collect(), &config);
    let data = Data::from(data);
    old.settings.set_menu(lists::menu(&config, &data, &Vec::from_iter(documents.iter().map(|(_, document)| document))));
    let site = JekyllSite { files: &site, config: &config, targets, data };
    let mut pages = Pages::new(&site, &mut old);
    for (file, document) in documents {
        pages.add(file, document);
    }
    let Pages { term_pages, lists, .. } = pages;
    if config.is_minified() {
        old.posts.iter_mut().for_each(|post| post.drop_comments(&mut old.findings));
    }
    old.lists = Some(lists::lists(&config, &old, term_pages, lists));
    Ok(old)
}

/// Reports those that the config excludes.
fn files_read(site: &OldSite, config: &JekyllConfig, findings: &mut Findings) -> Result<Vec<OldFile>> {
    let excluded = RefCell::new(Vec::new());
    let is_read = |path: &str| {
        if path.strip_prefix(&config.source_dir).is_some_and(|inside| config.entries.is_excluded(inside)) {
            excluded.borrow_mut().push(site.shown(path));
        }
        config.reads(path)
    };
    let files = site.files(&is_read, findings)?;
    excluded.take().iter().for_each(|shown| findings.add(Concern::Excluded, Spot::file(shown), "`exclude`"));
    Ok(files)
}

/// With `limit_posts`, Jekyll published only the newest.
fn withhold_past_limit<'a>(documents: impl Iterator<Item = &'a mut JekyllDocument>, config: &JekyllConfig) {
    let Some(limit) = config.keys.number("limit_posts").filter(|limit| *limit > 0) else { return };
    let held_from = (!config.keys.is_on("future")).then_some(config.now);
    let posts = documents.filter(|it| matches!(it.role, Role::Post { .. })).map(|it| &mut it.post);
    let mut posts: Vec<_> = posts.filter(|post| !post.is_unseen(held_from)).collect();
    posts.sort_by_key(|post| post.header.date("date").map(|date| date.moment()));
    posts.iter_mut().rev().skip(limit).for_each(|post| post.visibility.withhold("it is past `limit_posts`"));
}

/// What a file adds to `site.data`.
fn data_in(file: &OldFile, path: &str, old: &mut OldContent) -> DataMap {
    // The file itself is copied as it is, so what is mended here is of no concern.
    let findings = &mut Findings::default();
    let read = match &*extension(path) {
        "csv" | "tsv" => file.read(None).and_then(|original| parse_csv(original.origin())),
        "yml" | "yaml" | "json" => file.read_data(Syntax::OldYaml, findings).map(|(_, data)| data),
        _ => Ok(Data::None),
    };
    let value = read.inspect_err(|fault| old.findings.add_fault(Concern::OddSyntax, fault)).unwrap_or_default();
    let nested =
        without_extension(path).rsplit('/').fold(value, |inner, name| Data::map([(&name.replace(' ', "_"), inner)]));
    nested.into_map()
}

/// The role of a file that Jekyll rendered. Any other file is dealt with here. `with_index` are folders.
fn sort_out(
    file: &OldFile,
    path: &str,
    with_index: &HashSet<&str>,
    config: &JekyllConfig,
    old: &mut OldContent,
) -> Option<Role> {
    let collected = path.strip_prefix(&config.collections_dir);
    let names = folders_of(collected.unwrap_or(path));
    let special = names.iter().position(|name| name == "_posts" || name == "_drafts");
    let collection = collected.and_then(|inside| inside.strip_prefix('_')?.split_once('/'));
    let is_hidden = config.entries.is_hidden(path);
    let for_sass = path.strip_prefix(&config.sass_dir).filter(|_| is_hidden || is_sass(path));
    if let Some(path) = for_sass.and_then(importable) {
        old.extras.push(file.copy_to(path));
    } else if ["_layouts/", "_includes/", "_plugins/"].iter().any(|folder| path.starts_with(folder)) {
        old.keep_unpublished(file.copy_to(path.to_owned()), Concern::Template);
    } else if let Some(index) = special {
        if config.is_markup(path) {
            return Some(Role::Post { folders: names[..index].to_vec(), is_draft: names[index] == "_drafts" });
        }
        old.keep_unpublished(file.copy_to(path.to_owned()), Concern::UnpublishedFile);
    } else if file.has_header() && CONVERTED.contains(&&*extension(path)) {
        old.keep_unpublished(file.copy_to(path.to_owned()), Concern::UnpublishedFile);
    } else if let Some((label, inside)) = collection.filter(|(label, _)| config.has_collection(label)) {
        if file.has_header() {
            return Some(Role::Collected { label: label.to_owned(), inside: inside.to_owned() });
        }
        let is_public = config.publishes(label) && !config.locks(label) && is_published(path, label, config);
        add_static(file, &format!("{label}/{inside}"), is_public, old);
    } else if is_hidden {
        // Stylesheets import partials, which a build does not publish.
        add_static(file, path, is_sass(path) && file_name(path).starts_with('_'), old);
    } else if file.has_header() {
        return Some(Role::Page);
    } else {
        let is_readme = config.may_stand_for_index(path) && !with_index.contains(parent(&file.path));
        let role =
            if is_readme { Some(Role::Readme) } else { config.renders_without_header(path).then_some(Role::Page) };
        let is_converted = extension(path).ends_with("doc") && config.has_plugin("jekyll-asciidoc");
        let kind = if role.is_some() { "pages" } else { "" };
        add_static(file, path, is_published(path, kind, config) && !is_converted, old);
        return role;
    }
    None
}

/// Whether `defaults` lets a file without a header be public. `kind` is empty for one in no collection.
fn is_published(path: &str, kind: &str, config: &JekyllConfig) -> bool {
    let mut visibility = Visibility::Public;
    visibility.heed(&config.defaults_for(path, kind));
    !visibility.is_withheld()
}

fn add_static(file: &OldFile, output: &str, is_public: bool, old: &mut OldContent) {
    match is_public {
        true => old.extras.push(file.copy_to(format!("{ASSETS_DIR}{output}"))),
        false => old.keep_unpublished(file.copy_to(file.path.clone()), Concern::UnpublishedFile),
    }
}
