//! Reads a Jekyll site.

mod config;
mod document;
mod liquid;
mod lists;
mod pages;
mod permalink;

use std::path::Path;

use super::extra_file::ASSETS_DIR;
use super::findings::{Concern, Findings};
use super::keys::merge;
use super::lenient::Syntax;
use super::names::{folders_of, without_extension};
use super::new_site::NewSite;
use super::old_content::OldContent;
use super::old_site::{OldFile, OldSite};
use super::sass::{as_partial, is_sass};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashSet;
use crate::formats::{Data, DataMap, parse_csv};
use crate::source::{extension, parent, stem};
use config::JekyllConfig;
use document::{JekyllDocument, Role};
use liquid::{JekyllSite, LinkTargets};
use pages::Pages;

pub fn read(source: &Path, new_site: &NewSite) -> Result<OldContent> {
    let site = OldSite::open(source, new_site)?;
    let mut old = OldContent::default();
    let config = JekyllConfig::read(&site, &mut old.findings)?;
    let files = site.files(&|path| config.reads(path), &mut old.findings)?;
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
    let data = Data::from(data);
    old.settings.set_menu(lists::menu(&config, &data, &Vec::from_iter(documents.iter().map(|(_, document)| document))));
    let site = JekyllSite { files: &site, config: &config, targets, data };
    let mut pages = Pages::new(&site, &mut old);
    for (file, document) in documents {
        pages.add(file, document);
    }
    let Pages { term_pages, lists, .. } = pages;
    old.lists = Some(lists::lists(&config, &old, term_pages, lists));
    Ok(old)
}

/// What a file adds to `site.data`.
fn data_in(file: &OldFile, path: &str, old: &mut OldContent) -> DataMap {
    // The file itself is copied as it is, so what is mended here is of no concern.
    let findings = &mut Findings::default();
    let read = match &*extension(path) {
        "csv" | "tsv" => file.read(None, findings).and_then(|original| parse_csv(original.origin())),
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
    let collected = path.strip_prefix(&config.collections_dir).unwrap_or(path);
    let names = folders_of(collected);
    let special = names.iter().position(|name| name == "_posts" || name == "_drafts");
    let collection = collected.strip_prefix('_').and_then(|rest| rest.split_once('/'));
    if let Some(partial) = path.strip_prefix(&config.sass_dir) {
        let path = if is_sass(partial) { as_partial(partial) } else { partial.to_owned() };
        old.extras.push(file.copy_to(format!("{ASSETS_DIR}{path}")));
    } else if ["_layouts/", "_includes/", "_plugins/"].iter().any(|folder| path.starts_with(folder)) {
        old.keep_aside(file.copy_to(path.to_owned()), Concern::Template);
    } else if let Some(index) = special {
        if config.is_markup(path) {
            return Some(Role::Post { folders: names[..index].to_vec(), is_draft: names[index] == "_drafts" });
        }
        old.keep_aside(file.copy_to(path.to_owned()), Concern::UnpublishedFile);
    } else if let Some((label, inside)) = collection.filter(|(label, _)| config.has_collection(label)) {
        if file.has_header() {
            return Some(Role::Collected { label: label.to_owned(), inside: inside.to_owned() });
        } else if config.publishes(label) {
            old.extras.push(file.copy_to(format!("{ASSETS_DIR}{label}/{inside}")));
        }
    } else if file.has_header() {
        return Some(Role::Page);
    } else {
        old.extras.push(file.copy_to(format!("{ASSETS_DIR}{path}")));
        if config.may_stand_for_index(path) && !with_index.contains(parent(&file.path)) {
            return Some(Role::Readme);
        }
        return config.renders_without_header(path).then_some(Role::Page);
    }
    None
}
