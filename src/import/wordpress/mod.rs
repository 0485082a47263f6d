//! Reads a WordPress export (WXR).

mod access;
mod blocks;
mod end_tags;
mod item;
mod media;
mod paragraphs;
mod shortcodes;
mod xml;

use std::path::Path;

use roxmltree::{Document, Node};

use super::findings::Concern;
use super::keys::given;
use super::named_files::NamedFiles;
use super::old_content::OldContent;
use super::old_lists::{BLANK, Feed, ListSubject, OldList, OldLists, Taxonomy};
use super::old_site::read_text;
use super::original::{Original, Spot};
use super::settings::{Flavour, OldSettings};
use crate::content::{BaseUrl, decode_url};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{HashMap, HashSet};
use crate::source::file_name;
use item::{Blog, terms};
use media::Media;
use xml::{children, encoded, plain_text, text};

/// WordPress's own bookkeeping, which nobody wrote.
const INTERNAL_TYPES: [&str; 5] = ["nav_menu_item", "revision", "custom_css", "customize_changeset", "oembed_cache"];

/// Reads the export file `source`.
pub fn read(source: &Path) -> Result<OldContent> {
    const HELP: &str = "name the XML file that WordPress gives under Tools > Export";
    let bytes = std::fs::read(source).map_err(|error| Diagnostic::io("read", source, error).help(HELP))?;
    let mut old = OldContent::default();
    let mut original = read_text(&bytes, &source.display().to_string(), None)?;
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
    let keys = given([
        ("url", url.as_str().into()),
        ("name", plain_text(channel, "title").into()),
        ("description", plain_text(channel, "description").into()),
        ("lang", text(channel, "language").into()),
    ]);
    let flavour = Flavour { kramdown_dollars: false, ..Flavour::KRAMDOWN };
    old.set_settings(OldSettings { original: original.clone(), keys, flavour, ..OldSettings::default() }, "wordpress");
    old.styles = include_str!("styles.css");
    let items_of = |kind: &'static str| children(channel, "item").filter(move |item| text(*item, "post_type") == kind);
    let is_public = |item: &Node| !access::visibility_of(*item).is_withheld();
    let blog = Blog {
        base_path: BaseUrl::parse(&url).map(|url| url.path).unwrap_or_default(),
        authors: pairs(channel, "author", "author_login", "author_display_name"),
        category_names: pairs(channel, "category", "category_nicename", "cat_name"),
        category_parents: pairs(channel, "category", "category_nicename", "category_parent"),
        media: Media::of(items_of("attachment").filter(|item| !matches!(&*text(*item, "status"), "private" | "trash"))),
        saved_blocks: items_of("wp_block")
            .filter(is_public)
            .map(|item| (text(item, "post_id"), encoded(item, "/content")))
            .collect(),
    };

    let mut attachments = Vec::new();
    for node in children(channel, "item") {
        let original = || Original { start: node.range().start, ..original.clone() };
        match &*text(node, "post_type") {
            _ if matches!(&*text(node, "status"), "trash" | "auto-draft") => {}
            "post" | "page" => blog.add(node, original(), &mut old),
            "attachment" => attachments.push(node),
            kind if kind.starts_with("wp_") || INTERNAL_TYPES.contains(&kind) => {}
            kind => old.findings.add(Concern::LeftOut, original().whole(), format!("an item of type `{kind}`")),
        }
    }
    if let Some(first) = attachments.first() {
        let detail = format!("{} files", attachments.len());
        old.findings.add(Concern::Uploads, original.at(first.range().start), detail);
    }
    let unpublished = items_of("post").chain(items_of("page")).filter(|item| !is_public(item));
    note_private_uploads(&attachments, &unpublished.map(|item| text(item, "post_id")).collect(), &mut old);
    let comments: Vec<_> = children(channel, "item").flat_map(|item| children(item, "comment")).collect();
    if let Some(first) = comments.first() {
        old.findings.add(Concern::LeftOut, original.at(first.range().start), format!("{} comments", comments.len()));
    }
    old.lists = Some(lists(&blog, items_of("post").filter(is_public)));
    Ok(old)
}

/// The server answered for them, but only someone who knew the address could ask. `unpublished` are the ids of posts.
fn note_private_uploads(attachments: &[Node], unpublished: &HashSet<String>, old: &mut OldContent) {
    let named = NamedFiles::in_posts(old.posts.iter().filter(|post| !post.is_withheld()).map(|post| post.texts()));
    for item in attachments {
        let url = decode_url(&text(*item, "attachment_url"));
        let is_private = text(*item, "status") == "private" || unpublished.contains(&text(*item, "post_parent"));
        if is_private && !named.has(file_name(&url)) {
            old.findings.add(Concern::PrivateUpload, Spot::file(&url), "");
        }
    }
}

/// At WordPress's usual URLs, since an export does not say if they were changed.
fn lists<'a>(blog: &Blog, posts: impl Iterator<Item = Node<'a, 'a>>) -> OldLists {
    const PAGE_SIZE: usize = 10;
    let mut tags = indexmap::IndexSet::new();
    let mut categories = indexmap::IndexSet::new();
    for item in posts {
        tags.extend(terms(item, "post_tag").into_iter().map(|(slug, name)| (name, decode_url(&slug))));
        for category in terms(item, "category") {
            let mut path = Vec::new();
            for (slug, name) in blog.lineage(category) {
                path.push(slug);
                categories.insert((name, path.join("/")));
            }
        }
    }
    let list = |subject, url: &str| OldList::new(subject, url).paged(Some(PAGE_SIZE));
    let terms = |key: &str, spellings: indexmap::IndexSet<_>| {
        ListSubject::Taxonomy(Taxonomy { key: key.into(), spellings: spellings.into_iter().collect() })
    };
    let lists = vec![
        list(ListSubject::Home(Vec::new()), "").with_feeds(vec![Feed::rss("feed/index.xml")]),
        list(terms("tags", tags), &format!("tag/{BLANK}/")),
        list(terms("categories", categories), &format!("category/{BLANK}/")),
        list(ListSubject::Dates, "<year>/"),
        list(ListSubject::Dates, "<year>/<month:02>/"),
    ];
    OldLists { lists, ..OldLists::default() }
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
