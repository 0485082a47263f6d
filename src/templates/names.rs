//! The tree of template names: the site's over its theme's over the built-in ones.
//!
//! Jinja knows a template by the name of its file, such as `_src/templates/post.html`.

use std::sync::Arc;

use super::built_in::{built_in, built_in_names, is_for_routes_only};
use super::layout::{self, ROOT_BLOCK};
use super::rewriting::rewritten;
use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::digest::Name;
use crate::query::{Reader, TemplateSource, config_text, grammar, question, read_text};
use crate::source::{SOURCE_DIR, SourcePath, below_source, join, parent};

const BUILT_IN_FOLDER: &str = "plainsite/";

/// From the top one down; each ends in a slash.
fn layers(reader: &Reader) -> Result<Vec<String>> {
    let mut layers = vec![format!("{SOURCE_DIR}/templates/")];
    layers.extend(config_text(reader, "theme")?.map(|theme| format!("{SOURCE_DIR}/themes/{theme}/templates/")));
    layers.push(BUILT_IN_FOLDER.to_owned());
    Ok(layers)
}

/// What a route would call the template in this file.
pub fn template_name<'a>(reader: &Reader, file: &'a str) -> Result<&'a str> {
    Ok(layers(reader)?.iter().find_map(|folder| file.strip_prefix(folder)).unwrap_or(file))
}

/// Whether the template in this file can be a post's `layout`.
pub fn shows_posts(file: &str) -> bool {
    !file.strip_prefix(BUILT_IN_FOLDER).is_some_and(is_for_routes_only)
}

fn built_in_text(file: &str) -> Option<&'static str> {
    built_in(file.strip_prefix(BUILT_IN_FOLDER)?)
}

fn exists(reader: &Reader, file: &str) -> Result<bool> {
    match below_source(file) {
        Some(path) => reader.ask(question::Exists(SourcePath::resolve("", path)?)),
        None => Ok(built_in_text(file).is_some()),
    }
}

/// The text of a template, post or snippet.
pub fn text_of(reader: &Reader, file: &str) -> Result<Arc<str>> {
    match below_source(file) {
        Some(path) => read_text(reader, &SourcePath::anywhere(path)),
        None => Ok(built_in_text(file).unwrap_or("").into()),
    }
}

/// The file that a template's name leads to. `from` is the file that asks, or empty for a route.
pub fn resolve_template(reader: &Reader, from: &str, name: &str) -> Result<Option<String>> {
    let layers = layers(reader)?;
    let own = layers.iter().enumerate().find_map(|(layer, folder)| Some((layer, from.strip_prefix(folder)?)));
    let beside = join(own.map_or("", |(_, own)| parent(own)), name);
    let at_root = join("", name);
    let mut files = Vec::new();
    let mut hidden_files = Vec::new();
    for sought in beside.iter().chain(&at_root) {
        let in_each = |layers: &[String]| layers.iter().map(|folder| format!("{folder}{sought}")).collect::<Vec<_>>();
        match own {
            // A template that names itself means the one that it hides.
            Some((layer, own)) if own == sought => hidden_files = in_each(&layers[layer + 1..]),
            _ => files.extend(in_each(&layers)),
        }
    }
    files.extend(hidden_files);
    if let Some(built_in) = at_root.filter(|name| name.starts_with(BUILT_IN_FOLDER)) {
        files = vec![built_in];
    }
    for file in files {
        if exists(reader, &file)? {
            return Ok(Some(file));
        }
    }
    Ok(None)
}

/// Reads a template's file, and rewrites it into what Jinja is to compile.
pub fn template_source(reader: &Reader, file: &str) -> Result<TemplateSource> {
    let mut warnings = Vec::new();
    let prepared = prepare(reader, file, &[], &mut warnings)?;
    Ok(TemplateSource { jinja: rewritten(file, prepared.jinja), warnings })
}

/// `children` are the templates that led here by extending one another.
fn prepare(reader: &Reader, file: &str, children: &[&str], warnings: &mut Vec<Diagnostic>) -> Result<layout::Prepared> {
    let chain = [children, &[file]].concat();
    if children.contains(&file) {
        let fault = Diagnostic::new(format!("layouts make a cycle: {}", chain.join(" → ")));
        return Err(fault.in_file(file).help("let one of them extend nothing"));
    }
    let text = text_of(reader, file)?;
    let exists = |name: &str| Ok(resolve_template(reader, file, name)?.is_some());
    let block_of_parent = |name: &str| match resolve_template(reader, file, name)? {
        Some(parent) => Ok(prepare(reader, &parent, &chain, &mut Vec::new())?.content_block),
        None => Ok(ROOT_BLOCK.to_owned()),
    };
    layout::prepare(Origin { file, text: &text }, exists, block_of_parent, |name| grammar(reader, name), warnings)
}

/// What Jinja is to compile for a file.
pub fn ask_source(reader: &Reader, file: &str) -> Result<Arc<TemplateSource>> {
    let source = reader.ask(question::TemplateSource(Name::new(file)))?;
    source.warnings.iter().for_each(|warning| reader.warn(warning.clone()));
    Ok(source)
}

/// The file that a name leads to, for a page that is about to use it.
pub fn find_template(reader: &Reader, from: &str, name: &str) -> Result<Option<Arc<str>>> {
    let file = reader.ask(question::Template((Name::new(from), Name::new(name)).into()))?;
    if let Some(file) = &file {
        // Jinja loads a file once for many pages, so each asks here. A failure is reported when Jinja tries.
        let _ = ask_source(reader, file);
    }
    Ok(file)
}

/// Like `find_template`, where a missing one is an error.
pub fn require_template(reader: &Reader, from: &str, name: &str) -> Result<Arc<str>> {
    find_template(reader, from, name)?.ok_or_else(|| no_such_template(reader, name))
}

/// The error for a missing template, with the names that are near it.
pub fn no_such_template(reader: &Reader, name: &str) -> Diagnostic {
    let mut names: Vec<String> = built_in_names().filter(|known| *known != name).map(str::to_owned).collect();
    for folder in layers(reader).iter().flatten().filter_map(|folder| below_source(folder)) {
        let found = reader.ask(question::Glob(Name::new(&format!("{folder}**")))).unwrap_or_default();
        names.extend(found.iter().filter_map(|file| file.path.strip_prefix(folder)).map(str::to_owned));
    }
    Diagnostic::new(format!("there is no template `{name}`"))
        .maybe_help(
            name.ends_with(".md").then(|| format!("to show a Markdown file, write {{{{ markdown_file({name:?}) }}}}")),
        )
        .maybe_help(did_you_mean(name, names))
        .help(format!("create {SOURCE_DIR}/templates/{}", name.trim_start_matches('/')))
}
