//! What is kept of a post's file between builds.

use std::sync::Arc;

use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Origin, Result};
use crate::digest::{Digest, HashMap};
use crate::formats::{Data, Document, parse_post};
use crate::markup::leading_heading;

/// All that a build needs of a post whose body it does not render.
#[derive(Clone, Serialize, Deserialize)]
pub struct Head {
    pub document: Document,
    /// Of the body and the line that it starts on.
    pub body_digest: Digest,
    /// Sought only if the header gives no title.
    pub heading: Option<Arc<str>>,
    /// The source of the heading that the body opens with, on the same condition.
    pub leading_heading: Option<Arc<str>>,
    /// Whether the body opens with lines that look like a header's.
    pub has_stray_header: bool,
}

/// By the digest of the file, so that no header is parsed twice.
pub type HeaderCache = HashMap<Digest, Head>;

impl Head {
    pub fn parse(origin: Origin) -> Result<Self> {
        let (document, has_stray_header) = parse_post(origin)?;
        let (above, body) = origin.text.split_at(document.body_start);
        let titled = document.meta.get("title").and_then(Data::to_text).is_some_and(|title| !title.is_empty());
        let heading = if titled { None } else { first_heading(body).map(Into::into) };
        Ok(Self {
            body_digest: Digest::of(body).and_number(crate::diagnostic::count_lines(above) as u64),
            heading,
            leading_heading: if titled { None } else { leading_heading(body).map(Into::into) },
            has_stray_header,
            document,
        })
    }
}

/// The text of the first heading, written in Markdown or in HTML.
fn first_heading(body: &str) -> Option<String> {
    let mut events = Parser::new(body).into_offset_iter();
    let text = loop {
        match events.next()? {
            (Event::Start(Tag::Heading { .. }), _) => {
                let inside =
                    events.map(|(event, _)| event).take_while(|event| !matches!(event, Event::End(TagEnd::Heading(_))));
                let words = inside.filter_map(|event| match event {
                    Event::Text(text) | Event::Code(text) => Some(text.into_string()),
                    Event::SoftBreak => Some(" ".into()),
                    _ => None,
                });
                let text: String = words.collect();
                let without_id =
                    text.rsplit_once("{#").filter(|(_, id)| id.ends_with('}')).map(|(text, _)| text.to_owned());
                break without_id.unwrap_or(text);
            }
            (Event::Start(Tag::HtmlBlock), range) => {
                if let Some(text) = html_heading(&body[range]) {
                    break text;
                }
            }
            _ => {}
        }
    };
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

fn html_heading(html: &str) -> Option<String> {
    let is_heading = |tag: &[u8]| matches!(tag, [b'h' | b'H', b'1'..=b'6', ..]);
    let tags = html.split('<').skip(1).skip_while(|tag| !is_heading(tag.as_bytes()));
    let inside = tags.take_while(|tag| !tag.strip_prefix('/').is_some_and(|tag| is_heading(tag.as_bytes())));
    let text: String = inside.filter_map(|tag| Some(tag.split_once('>')?.1)).collect();
    (!text.is_empty()).then(|| html_escape::decode_html_entities(&text).into_owned())
}
