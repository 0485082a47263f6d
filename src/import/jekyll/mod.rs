//! Reads a Jekyll site.

mod config;
mod document;
mod liquid;
mod permalink;

use std::path::Path;

use super::body::TranslatedBody;
use super::header;
use super::names::folders_of;
use super::new_site::{ASSETS_DIR, NewSite};
use super::old_content::{OldContent, OldPost, UNTRANSLATED_DIR};
use super::old_site::{OldFile, OldSite};
use super::sass::{as_partial, is_sass};
use crate::content::{OutputPath, slugify};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::{SOURCE_DIR, extension, file_name};
use config::JekyllConfig;
use document::{JekyllDocument, Role};
use liquid::{LinkTargets, Liquid};

pub fn read(source: &Path, new_site: &NewSite) -> Result<OldContent> {
    let site = OldSite::open(source, new_site)?;
    let mut old_content = OldContent::default();
    let config = JekyllConfig::read(&site, &mut old_content.warnings)?;
    let files = site.files(&|path| config.reads(path), &mut old_content.warnings)?;
    let has_posts = files.iter().any(|file| file.path.split('/').any(|name| name == "_posts"));
    if config.original.file.is_empty() && !has_posts {
        return Err(Diagnostic::new(format!("{} holds neither _config.yml nor _posts", source.display()))
            .help("name the folder in which you ran `jekyll build`"));
    }
    old_content.set_settings(config.settings(), config.original.clone(), &site.name());

    let mut documents = Vec::new();
    let mut targets = LinkTargets::default();
    for file in &files {
        let Some(path) = file.path.strip_prefix(&config.source_dir) else { continue };
        match sort_out(file, path, &config, &mut old_content) {
            Some(role) => {
                let document = JekyllDocument::read(file, path, role, &config, &mut old_content.warnings)?;
                targets.add_document(&document);
                documents.push((file, document));
            }
            None => targets.add_file(path),
        }
    }
    for (file, document) in documents {
        add_document(file, document, &config, &targets, &mut old_content);
    }
    Ok(old_content)
}

/// The role of a file that Jekyll rendered. Any other file is dealt with here.
fn sort_out(file: &OldFile, path: &str, config: &JekyllConfig, old_content: &mut OldContent) -> Option<Role> {
    let collected = path.strip_prefix(&config.collections_dir).unwrap_or(path);
    let names = folders_of(collected);
    let special = names.iter().position(|name| name == "_posts" || name == "_drafts");
    let collection = collected.strip_prefix('_').and_then(|rest| rest.split_once('/'));
    if let Some(partial) = path.strip_prefix(&config.sass_dir) {
        let path = if is_sass(partial) { as_partial(partial) } else { partial.to_owned() };
        old_content.extras.push(file.copy_to(format!("{ASSETS_DIR}{path}")));
    } else if path.starts_with("_data/") {
        old_content.extras.push(file.copy_to(path.to_owned()));
    } else if ["_layouts/", "_includes/", "_plugins/"].iter().any(|folder| path.starts_with(folder)) {
        keep_aside(file, path, "write it in Jinja under _src/templates, or in Rhai under _src/extensions", old_content);
    } else if let Some(index) = special {
        if config.is_markup(path) {
            return Some(Role::Post { folders: names[..index].to_vec(), is_draft: names[index] == "_drafts" });
        }
        keep_aside(file, path, "convert a post to Markdown or HTML; move any other file to _src/assets", old_content);
    } else if let Some((label, inside)) = collection.filter(|(label, _)| config.has_collection(label)) {
        if file.has_header() {
            return Some(Role::Collected { label: label.to_owned(), inside: inside.to_owned() });
        } else if config.publishes(label) {
            old_content.extras.push(file.copy_to(format!("{ASSETS_DIR}{label}/{inside}")));
        }
    } else if file.has_header() {
        return Some(Role::Page);
    } else {
        old_content.extras.push(file.copy_to(format!("{ASSETS_DIR}{path}")));
    }
    None
}

fn keep_aside(file: &OldFile, path: &str, help: &str, old_content: &mut OldContent) {
    let copy = format!("{UNTRANSLATED_DIR}/{path}");
    let message = format!("this file is not translated, and is kept as {SOURCE_DIR}/{copy}");
    old_content.warnings.push(file.warning(message).help(help));
    old_content.extras.push(file.copy_to(copy));
}

fn add_document(
    file: &OldFile,
    document: JekyllDocument,
    config: &JekyllConfig,
    targets: &LinkTargets,
    old_content: &mut OldContent,
) {
    let path = &document.path;
    let text = document.original.text[document.body_start..].trim_start();
    let is_whole_html = text.get(..9).is_some_and(|start| start.eq_ignore_ascii_case("<!doctype"));
    let is_asset =
        !config.is_markup(path) || (is_whole_html && matches!(document.role, Role::Page) && !document.is_draft);
    let mut faults = Vec::new();
    let body = match header::flag(&document.header, "render_with_liquid") {
        Some(false) => TranslatedBody::literal(&document.original.text[document.body_start..]),
        _ => Liquid { document: &document, config, targets, allows_jinja: !is_asset }.translate(&mut faults),
    };
    let is_translated = faults.is_empty();
    old_content.warnings.extend(faults);
    // The new home page lists the posts, which is what the old one did by a loop or a layout.
    let is_home = matches!(document.role, Role::Page) && matches!(&*document.url, "/" | "/index.html");
    if (is_asset && (!is_translated || document.is_draft)) || (is_home && (!is_translated || text.is_empty())) {
        keep_aside(file, path, "unless the new site has such a page, write it as a template with a route", old_content);
    } else if let Some(text) = body.as_plain().filter(|_| is_asset) {
        let output = OutputPath::parse(&document.url).map_or_else(|_| path.clone(), |output| output.to_string());
        let output = if is_sass(path) {
            path.clone()
        } else if is_whole_html && extension(&output).is_empty() {
            output + ".html"
        } else {
            output
        };
        old_content.extras.push(file.rewritten_to(format!("{ASSETS_DIR}{output}"), text.to_owned()));
    } else {
        let is_markdown = config.is_markdown(path);
        if is_markdown {
            old_content.warnings.extend(liquid::kramdown_attributes(&document));
        }
        let folders = match &document.role {
            Role::Post { .. } => match document.categories.iter().find(|name| !slugify(name).is_empty()) {
                Some(category) => {
                    let folders = vec![slugify(category)];
                    old_content.name_category(&folders, category);
                    folders
                }
                None => Vec::new(),
            },
            // Jekyll's `_pages` is a way to keep the top folder tidy, not a category.
            _ => {
                let inside = path.strip_prefix(&config.collections_dir).unwrap_or(path);
                let inside = inside.strip_prefix("_pages/").unwrap_or(inside);
                folders_of(&inside[..inside.len() - file_name(inside).len()])
            }
        };
        let JekyllDocument { original, path, slug, is_draft, header, url, has_url, aliases, .. } = document;
        let url = has_url.then_some(url);
        old_content.posts.push(OldPost {
            original,
            key: path,
            folders,
            slug,
            is_markdown,
            is_draft,
            header,
            url,
            aliases,
            body,
        });
    }
}
