//! The ids that the old program gave to headings, so that links to sections still lead there.

use pulldown_cmark::{Event, Tag, TagEnd};

use crate::import::body::without_holes;
use crate::import::reading::{edited, events};
use crate::markup::github_id;

/// Whether it can stand in `{#id}`.
fn is_plain(id: &str) -> bool {
    let is_safe = |c: char| c.is_ascii_alphanumeric() || "-_.".contains(c) || !(c.is_ascii() || c.is_whitespace());
    !id.is_empty() && id.chars().all(is_safe) && without_holes(id) == id
}

/// Markdown would make emphasis, a dash or an ellipsis of signs that follow no letter.
fn escaped(id: &str) -> String {
    let mut text = String::new();
    for c in id.chars() {
        if c.is_ascii_punctuation() && !text.ends_with(char::is_alphanumeric) {
            text.push('\\');
        }
        text.push(c);
    }
    text
}

/// A heading's text.
#[derive(Default)]
pub struct Words {
    pub typed: String,
    /// For a program that made dashes of runs of hyphens, outside code, before it made ids.
    pub with_dashes: String,
}

/// Adds `{#id}` to each heading of plain words for which `old_id` gives another id than a build would.
pub fn keep_heading_ids(text: &str, old_id: impl Fn(&Words) -> String) -> String {
    let mut edits = Vec::new();
    let mut heading: Option<Words> = None;
    let mut end = 0;
    for (event, range) in events(text) {
        match (event, &mut heading) {
            (Event::Start(Tag::Heading { .. }), _) => heading = Some(Words::default()),
            (Event::End(TagEnd::Heading(_)), Some(words)) => {
                let id = old_id(words);
                if is_plain(&id) && id != github_id(&words.typed) && !words.typed.contains('{') {
                    edits.push((end..end, format!(" {{#{}}}", escaped(&id))));
                }
                heading = None;
            }
            (Event::Text(more), Some(words)) => {
                words.typed += &more;
                words.with_dashes += &more.replace("---", "—").replace("--", "–");
            }
            (Event::Code(more), Some(words)) => {
                words.typed += &more;
                words.with_dashes += &more;
            }
            (Event::Start(Tag::Image { .. }) | Event::InlineMath(_) | Event::FootnoteReference(_), _) => heading = None,
            _ => {}
        }
        end = range.end;
    }
    edited(text, edits)
}
