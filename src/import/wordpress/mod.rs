//! Reads a WordPress export (WXR).

mod item;
mod paragraphs;
mod shortcodes;
mod xml;

use std::path::Path;

use roxmltree::{Document, Node};

use super::old_content::OldContent;
use super::old_site::read_text;
use super::original::Original;
use crate::content::BaseUrl;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::formats::DataMap;
use item::Blog;
use xml::{children, plain_text, text};

/// WordPress's own bookkeeping, which nobody wrote.
const INTERNAL_TYPES: [&str; 5] = ["nav_menu_item", "revision", "custom_css", "customize_changeset", "oembed_cache"];

pub fn read(source: &Path) -> Result<OldContent> {
    const HELP: &str = "name the XML file that WordPress gives under Tools > Export";
    let bytes = std::fs::read(source).map_err(|error| Diagnostic::io("read", source, error).help(HELP))?;
    let mut old_content = OldContent::default();
    let mut original = read_text(bytes, &source.display().to_string(), None, &mut old_content.warnings)?;
    original.text = well_formed(&original.text).into();
    let document = Document::parse(&original.text).map_err(|error| {
        let place = original.origin().at(error.pos().row as usize, Some(error.pos().col as usize));
        Diagnostic::new(format!("invalid XML: {error}")).at(place).help(HELP)
    })?;
    let channel = children(document.root_element(), "channel").next();
    let channel = channel
        .filter(|channel| children(*channel, "wxr_version").next().is_some())
        .ok_or_else(|| Diagnostic::new("this is not a WordPress export").in_file(&*original.file).help(HELP))?;

    let mut url = text(channel, "link");
    if url.is_empty() {
        url = text(channel, "base_blog_url");
    }
    let settings = [
        ("url", url.clone()),
        ("name", plain_text(channel, "title")),
        ("description", plain_text(channel, "description")),
        ("lang", text(channel, "language")),
    ];
    let settings: DataMap = settings
        .into_iter()
        .filter(|(_, value)| !value.is_empty())
        .map(|(key, value)| (key.into(), value.into()))
        .collect();
    old_content.set_settings(settings, original.clone(), "wordpress");
    let blog = Blog {
        base_path: BaseUrl::parse(&url).map(|url| url.path).unwrap_or_default(),
        authors: pairs(channel, "author", "author_login", "author_display_name"),
        category_names: pairs(channel, "category", "category_nicename", "cat_name"),
        category_parents: pairs(channel, "category", "category_nicename", "category_parent"),
    };

    let mut attachments = Vec::new();
    for node in children(channel, "item") {
        let original = || Original { start: node.range().start, ..original.clone() };
        match &*text(node, "post_type") {
            _ if matches!(&*text(node, "status"), "trash" | "auto-draft") => {}
            "post" | "page" => blog.add(node, original(), &mut old_content),
            "attachment" => attachments.push(node),
            kind if kind.starts_with("wp_") || INTERNAL_TYPES.contains(&kind) => {}
            kind => old_content.warnings.push(
                Diagnostic::new(format!("this item of type `{kind}` is not imported"))
                    .at(original().at(node.range().start))
                    .help("only posts and pages are; change its type in the export to import it"),
            ),
        }
    }
    if let Some(first) = attachments.first() {
        let warning = Diagnostic::new(format!("an export holds no uploaded files; it names {}", attachments.len()));
        let help = "copy wp-content/uploads from the server to _src/assets/wp-content/uploads";
        old_content.warnings.push(warning.at(original.at(first.range().start)).help(help));
    }
    let comments: Vec<_> = children(channel, "item").flat_map(|item| children(item, "comment")).collect();
    if let Some(first) = comments.first() {
        let warning = Diagnostic::new(format!("comments are not imported; the export holds {}", comments.len()));
        old_content
            .warnings
            .push(warning.at(original.at(first.range().start)).help("keep the export if you want them"));
    }
    Ok(old_content)
}

/// WordPress exports control characters, and plugins print blank lines before the declaration.
fn well_formed(xml: &str) -> String {
    let start = xml.trim_start();
    let after_declaration =
        start.strip_prefix("<?xml").and_then(|rest| rest.split_once("?>")).map_or(start, |(_, rest)| rest);
    // The blank lines stay, so that line numbers hold.
    let is_forbidden = |c: char| (c < ' ' && c != '\n' && c != '\t') || matches!(c, '\u{fffe}' | '\u{ffff}');
    [&xml[..xml.len() - start.len()], after_declaration].concat().replace(is_forbidden, "")
}

fn pairs(channel: Node, element: &str, key: &str, value: &str) -> HashMap<String, String> {
    let pairs = children(channel, element).map(|node| (text(node, key), plain_text(node, value)));
    pairs.filter(|(_, value)| !value.is_empty()).collect()
}
