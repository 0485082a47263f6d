//! `plainsite newpost --lang`: a translation starts as a copy of its original.

use super::create::create_new;
use super::header_lines::{HeaderLine, header_lines};
use crate::content::{Content, Language, Post};
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::formats::{json_string, split_post_header, yaml_string};
use crate::source::{SOURCE_DIR, extension, parent, stem};

/// The text of a post without some keys of its header, and with others at its top.
fn with_keys(origin: Origin, dropped: &[&str], added: &[(&str, String)]) -> Result<String> {
    let split = split_post_header(origin)?;
    let is_toml = split.as_ref().is_some_and(|split| split.is_toml);
    let (header, body) = match &split {
        Some(split) => (&origin.text[split.header.clone()], &origin.text[split.body_start..]),
        None => ("", origin.text),
    };
    let (fence, separator) = if is_toml { ("+++", " =") } else { ("---", ":") };
    let mut kept: String = added.iter().map(|(key, value)| format!("{key}{separator} {value}\n")).collect();
    for HeaderLine { text, key, .. } in header_lines(header, is_toml) {
        if !dropped.contains(&&*key) && added.iter().all(|(own, _)| *own != key) {
            kept.extend([text, "\n"]);
        }
    }
    Ok(if kept.is_empty() { body.to_owned() } else { format!("{fence}\n{kept}{fence}\n{body}") })
}

/// Copies a post as the start of its translation. Returns the new file's path from the site's root.
pub fn start_translation(
    content: &Content,
    original: &Post,
    language: &Language,
    title: Option<&str>,
    draft: bool,
) -> Result<String> {
    if let Some(there) = content.tree.version(original, language.id) {
        return Err(Diagnostic::new(format!("{} exists already", there.path.shown())).help("edit that post"));
    }
    let text = content.text_of(original)?;
    let origin = Origin { file: &original.path.shown(), text: &text };
    let is_toml = split_post_header(origin)?.is_some_and(|split| split.is_toml);
    let mut added = Vec::new();
    if let Some(title) = title {
        added.push(("title", if is_toml { json_string(title) } else { yaml_string(title) }));
    }
    if draft {
        added.push(("draft", "true".to_owned()));
    }
    // Old paths lead to the original alone.
    let copy = with_keys(origin, &["aliases", "lang"], &added)?;
    // A heading that was the title would stand under the new one.
    let outline = content.outline(original)?;
    let from_heading = text.get(original.body_start + outline.title_at..).unwrap_or("");
    let is_replaced = title.is_some() && outline.title.is_some() && !original.meta.contains_key("title");
    let copy = match copy.strip_suffix(from_heading).filter(|_| is_replaced) {
        Some(above) => [above, without_first_heading(from_heading)].concat(),
        None => copy,
    };
    let (name, _) = content.config.languages.split_suffix(stem(&original.path));
    let path = format!("{}/{name}.{}.{}", parent(&original.path), language.code, extension(&original.path));
    create_new(&content.source.on_disk(&path), copy.as_bytes())?;
    Ok(format!("{SOURCE_DIR}/{path}"))
}

/// `text` starts with a heading of the first level.
fn without_first_heading(text: &str) -> &str {
    let mut rest = text;
    while let Some((line, after)) = rest.split_once('\n') {
        if line.starts_with(['#', '=']) || line.contains("</h1>") {
            return line.find("</h1>").map_or(after, |end| &rest[end + "</h1>".len()..]);
        }
        rest = after;
    }
    ""
}
