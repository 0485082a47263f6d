//! The uploads that an export names.

use roxmltree::Node;

use super::xml::{encoded, meta, text};
use crate::formats::escape;

/// One uploaded file.
pub struct Attachment {
    pub id: String,
    /// The id of the post that it was uploaded to.
    pub parent: String,
    pub url: String,
    pub alt: String,
    /// As HTML.
    caption: String,
    order: i64,
}

/// The uploads, by id.
#[derive(Default)]
pub struct Media(indexmap::IndexMap<String, Attachment>);

impl Media {
    /// Collects the uploads from the export's items.
    pub fn of<'a>(items: impl Iterator<Item = Node<'a, 'a>>) -> Self {
        let attachment = |item: Node| Attachment {
            id: text(item, "post_id"),
            parent: text(item, "post_parent"),
            url: Some(text(item, "attachment_url")).filter(|url| !url.is_empty()).unwrap_or_else(|| text(item, "guid")),
            alt: meta(item, "_wp_attachment_image_alt").next().unwrap_or_default(),
            caption: encoded(item, "/excerpt").trim().to_owned(),
            order: text(item, "menu_order").parse().unwrap_or(0),
        };
        let mut all: Vec<_> = items.map(attachment).filter(|one| !one.url.is_empty()).collect();
        all.sort_by_key(|one| one.order);
        Self(all.into_iter().map(|one| (one.id.clone(), one)).collect())
    }

    /// The upload with this id.
    pub fn get(&self, id: &str) -> Option<&Attachment> {
        self.0.get(id.trim())
    }

    /// The pictures that were uploaded to a post, in their order.
    pub fn pictures_of<'a>(&'a self, post: &'a str) -> impl Iterator<Item = &'a Attachment> {
        self.0.values().filter(move |one| one.parent == post && crate::import::snippets::is_picture(&one.url))
    }
}

/// The HTML for a gallery of these pictures.
pub fn gallery(pictures: &[&Attachment], columns: Option<u8>) -> String {
    let figure = |picture: &&Attachment| {
        let url = escape(&picture.url);
        let alt = escape(&picture.alt);
        let caption = Some(&picture.caption).filter(|text| !text.is_empty());
        let caption = caption.map(|text| format!("<figcaption>{text}</figcaption>")).unwrap_or_default();
        format!("<figure><a href=\"{url}\"><img src=\"{url}\" alt=\"{alt}\" loading=\"lazy\"></a>{caption}</figure>")
    };
    let width = columns.map(|columns| format!(" gallery-columns-{columns}")).unwrap_or_default();
    format!("<div class=\"gallery{width}\">{}</div>", pictures.iter().map(figure).collect::<String>())
}
