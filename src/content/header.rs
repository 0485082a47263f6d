//! The header at the top of a post, snippet or template.

use std::ops::Range;
use std::sync::Arc;

use pulldown_cmark::{Event, Parser, Tag, TagEnd};
use serde::{Deserialize, Serialize};

use super::data_file::parse_toml;
use super::yaml::is_text_key;
use super::{Map, Value, parse_yaml};
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::digest::{Digest, HashMap};
use crate::limits;

/// Keys that plainsite or its templates act on, and so takes in any letter case; see also `is_text_key`.
const ACTING_KEYS: [&str; 17] = [
    "date",
    "updated_date",
    "draft",
    "published",
    "template",
    "disable_erb",
    "content_type",
    "defaults",
    "url",
    "timezone",
    "encoding",
    "default_layout",
    "markdown",
    "code_highlight",
    "renderers",
    "summary",
    "image",
];

pub struct Split {
    pub header: Range<usize>,
    pub is_toml: bool,
    pub body_start: usize,
}

/// Finds the header, if the text starts with one.
pub fn split_header(origin: Origin) -> Result<Option<Split>> {
    let mut end = 0;
    let mut lines = origin.text.split_inclusive('\n').map(|line| {
        end += line.len();
        (line.trim_end(), end - line.len()..end)
    });
    let Some((fence @ ("---" | "+++"), opening)) = lines.find(|(line, _)| !line.is_empty()) else { return Ok(None) };
    let fault = |message: String| Diagnostic::new(message).at(origin.offset(opening.start));
    let (_, closing) =
        lines.find(|(line, _)| *line == fence || (fence == "---" && *line == "...")).ok_or_else(|| {
            fault("this header is never closed".into()).help(format!("end it with a line that holds only {fence}"))
        })?;
    if closing.start - opening.end > limits::HEADER_BYTES {
        let message = format!("this header is larger than the limit of {} MiB", limits::HEADER_BYTES / limits::MIB);
        return Err(fault(message).help("move the data to a file and read it with site.load"));
    }
    Ok(Some(Split { header: opening.end..closing.start, is_toml: fence == "+++", body_start: closing.end }))
}

/// Takes a parsed header or settings file as a map, with the keys that act in lower case.
pub fn settings(value: Value, origin: Origin, start: usize) -> Result<Map> {
    let typed = match value {
        Value::None => return Ok(Map::default()),
        Value::Map(map) => Arc::unwrap_or_clone(map),
        other => {
            return Err(Diagnostic::new(format!("expected lines of `key: value`, but found {}", other.kind()))
                .at(origin.offset(start))
                .help("put a space after each colon"));
        }
    };
    let mut map = Map::with_capacity_and_hasher(typed.len(), Default::default());
    for (key, value) in typed {
        let acts = || is_text_key(&key) || ACTING_KEYS.iter().any(|known| known.eq_ignore_ascii_case(&key));
        let name = if key.contains(char::is_uppercase) && acts() { key.to_lowercase().into() } else { key.clone() };
        if map.insert(name, value).is_some() {
            let fault = Diagnostic::new(format!("the key `{key}` is given twice, in different letter case"));
            return Err(fault.at(origin.key(&key)).help("keep one of them"));
        }
    }
    Ok(map)
}

/// A file's header and where its body starts.
#[derive(Clone, Serialize, Deserialize)]
pub struct Document {
    pub meta: Arc<Map>,
    pub body_start: usize,
}

impl Document {
    pub fn parse(origin: Origin) -> Result<Self> {
        let Some(Split { header, is_toml, body_start }) = split_header(origin)? else {
            return Ok(Self { meta: Arc::default(), body_start: 0 });
        };
        let value = if is_toml { parse_toml(origin, header.clone()) } else { parse_yaml(origin, header.clone()) }?;
        Ok(Self { meta: settings(value, origin, header.start)?.into(), body_start })
    }
}

/// All that a build needs of a post whose body it does not render.
#[derive(Clone, Serialize, Deserialize)]
pub struct Head {
    pub document: Document,
    /// Of the body and the line that it starts on.
    pub body_digest: Digest,
    /// Sought only if the header gives no title.
    pub heading: Option<Arc<str>>,
}

/// By the digest of the file, so that no header is parsed twice.
pub type HeaderCache = HashMap<Digest, Head>;

impl Head {
    pub fn parse(origin: Origin) -> Result<Self> {
        let document = Document::parse(origin)?;
        let (above, body) = origin.text.split_at(document.body_start);
        let titled = document.meta.get("title").and_then(Value::to_text).is_some_and(|title| !title.is_empty());
        let heading = if titled { None } else { first_heading(body).map(Into::into) };
        Ok(Self {
            body_digest: Digest::of(body).and_number(crate::diagnostic::count_lines(above) as u64),
            heading,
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
