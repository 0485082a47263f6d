//! Reads a WordPress export (WXR).

mod item;
mod paragraphs;
mod shortcodes;

use std::path::Path;

use roxmltree::{Document, Node};

use super::haul::{Haul, Original};
use super::old_site::read_text;
use crate::content::{BaseUrl, Map};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use item::Blog;

/// WordPress's own bookkeeping, which nobody wrote.
const INTERNAL_TYPES: [&str; 5] = ["nav_menu_item", "revision", "custom_css", "customize_changeset", "oembed_cache"];

pub fn read(source: &Path) -> Result<Haul> {
    const HELP: &str = "name the XML file that WordPress gives under Tools > Export";
    let bytes = std::fs::read(source).map_err(|error| Diagnostic::io("read", source, error).help(HELP))?;
    let mut haul = Haul::default();
    let mut original = read_text(bytes, &source.display().to_string(), None, &mut haul.warnings)?;
    original.text = well_formed(&original.text).into();
    let document = Document::parse(&original.text).map_err(|error| {
        let place = original.origin().at(error.pos().row as usize, Some(error.pos().col as usize));
        Diagnostic::new(format!("invalid XML: {error}")).at(place).help(HELP)
    })?;
    let channel = children(document.root_element(), "channel").next();
    let channel = channel
        .filter(|channel| children(*channel, "wxr_version").next().is_some())
        .ok_or_else(|| Diagnostic::new("this is not a WordPress export").in_file(&*original.file).help(HELP))?;

    let url =
        Some(text(channel, "link")).filter(|url| !url.is_empty()).unwrap_or_else(|| text(channel, "base_blog_url"));
    let settings = [
        ("url", url.clone()),
        ("name", plain_text(channel, "title")),
        ("description", plain_text(channel, "description")),
        ("lang", text(channel, "language")),
    ];
    let settings: Map = settings
        .into_iter()
        .filter(|(_, value)| !value.is_empty())
        .map(|(key, value)| (key.into(), value.into()))
        .collect();
    haul.set_settings(settings, original.clone(), "wordpress");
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
            "post" | "page" => blog.add(node, original(), &mut haul),
            "attachment" => attachments.push(node),
            kind if kind.starts_with("wp_") || INTERNAL_TYPES.contains(&kind) => {}
            kind => haul.warnings.push(
                Diagnostic::new(format!("this item of type `{kind}` is not imported"))
                    .at(original().at(node.range().start))
                    .help("only posts and pages are; change its type in the export to import it"),
            ),
        }
    }
    if let Some(first) = attachments.first() {
        let warning = Diagnostic::new(format!("an export holds no uploaded files; it names {}", attachments.len()));
        let help = "copy wp-content/uploads from the server to _src/assets/wp-content/uploads";
        haul.warnings.push(warning.at(original.at(first.range().start)).help(help));
    }
    let comments: Vec<_> = children(channel, "item").flat_map(|item| children(item, "comment")).collect();
    if let Some(first) = comments.first() {
        let warning = Diagnostic::new(format!("comments are not imported; the export holds {}", comments.len()));
        haul.warnings.push(warning.at(original.at(first.range().start)).help("keep the export if you want them"));
    }
    Ok(haul)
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

/// The elements of RSS or WordPress with this name. Others, such as `atom:link`, would shadow them.
fn children<'a, 'input>(node: Node<'a, 'input>, name: &str) -> impl Iterator<Item = Node<'a, 'input>> {
    node.children().filter(move |child| {
        let is_ours = |space: &str| space.contains("wordpress.org/export/") || space.contains("purl.org/");
        child.tag_name().name() == name && child.tag_name().namespace().is_none_or(is_ours)
    })
}

fn text(node: Node, name: &str) -> String {
    children(node, name).next().and_then(|child| child.text()).unwrap_or("").trim().to_owned()
}

/// WordPress stores titles and names as HTML.
fn plain_text(node: Node, name: &str) -> String {
    html_escape::decode_html_entities(&text(node, name)).into_owned()
}

fn pairs(channel: Node, element: &str, key: &str, value: &str) -> HashMap<String, String> {
    let pairs = children(channel, element).map(|node| (text(node, key), plain_text(node, value)));
    pairs.filter(|(_, value)| !value.is_empty()).collect()
}
