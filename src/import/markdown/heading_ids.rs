//! The ids that the old program gave to headings, so that links to sections still lead there.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::reading::{edited, events};
use crate::import::body::without_holes;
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

/// Adds `{#id}` to each heading of plain words for which `old_id` gives another id than a build would.
pub fn keep_heading_ids(text: &str, old_id: impl Fn(&str) -> String) -> String {
    let mut edits = Vec::new();
    let mut heading: Option<String> = None;
    let mut end = 0;
    for (event, range) in events(text) {
        match event {
            Event::Start(Tag::Heading { .. }) => heading = Some(String::new()),
            Event::End(TagEnd::Heading(_)) => {
                let Some(words) = heading.take().filter(|words| !words.contains('{')) else { continue };
                let id = old_id(&words);
                if is_plain(&id) && id != github_id(&words) {
                    edits.push((end..end, format!(" {{#{}}}", escaped(&id))));
                }
            }
            Event::Text(words) | Event::Code(words) => heading.iter_mut().for_each(|all| all.push_str(&words)),
            Event::Start(Tag::Image { .. }) | Event::InlineMath(_) | Event::FootnoteReference(_) => heading = None,
            _ => {}
        }
        end = range.end;
    }
    edited(text, edits)
}

/// For a program that made dashes of runs of hyphens before it made ids.
pub fn with_dashes(words: &str) -> String {
    words.replace("---", "—").replace("--", "–")
}
