//! The text that a reader sees in a body, from heading to heading.

use std::borrow::Cow;
use std::iter::Peekable;

use serde::Serialize;

use super::edits::Edited;
use super::html::{Tag, attributes, heading_elements, strip_tags, tags};
use super::lines::has_sign;

#[derive(Serialize)]
pub struct Section {
    /// Empty above the first heading.
    pub id: String,
    pub heading: String,
    pub text: String,
}

/// A start tag of one of these ends an open one of its name.
const SELF_ENDING: [&str; 8] = ["li", "p", "dt", "dd", "tr", "td", "th", "option"];

fn is_hidden(html: &str, tag: &Tag) -> bool {
    if tag.is_end || tag.is_void() {
        return false;
    }
    let typed = &html[tag.range.clone()];
    let has_switch = || {
        let start = tag.range.start;
        let values = attributes(html, tag).map(|it| (it.range.start - start..it.range.end - start, " "));
        Edited::new(typed, values).text.split([' ', '\t', '\n', '=', '/', '>']).any(|name| name == "hidden")
    };
    tag.is("template") || (typed.contains("hidden") && has_switch())
}

/// Whether an end tag that closes nothing inside the element of `start` is that of one around it.
fn is_ended_by(start: &Tag, end: &Tag) -> bool {
    if start.is_any(&SELF_ENDING) {
        // Markdown leaves stray ones of paragraphs.
        return end.is_block() && !end.is("p");
    }
    end.is_block() && !start.is_block() && !start.is("template")
}

/// Where the element that `start` opens ends, with its end tag or without one. `later` are the tags after it.
fn end_of<'a>(start: &Tag, later: &mut Peekable<impl Iterator<Item = Tag<'a>>>) -> Option<usize> {
    const DEEPEST_SOUGHT: usize = 100;
    let mut open = Vec::<&str>::new();
    while let Some(tag) = later.peek() {
        let inner = open.iter().rev().take(DEEPEST_SOUGHT).position(|name| tag.is(name));
        match inner {
            Some(back) if tag.is_end => open.truncate(open.len() - back - 1),
            None if tag.is_end && tag.is(start.name) => return later.next().map(|tag| tag.range.end),
            None if tag.is_end && is_ended_by(start, tag) => return Some(tag.range.start),
            _ if open.is_empty() && tag.is(start.name) && tag.is_any(&SELF_ENDING) => return Some(tag.range.start),
            _ if !tag.is_end && !tag.is_void() => open.push(tag.name),
            _ => {}
        }
        later.next();
    }
    None
}

/// Without the elements that a browser does not show.
fn shown(html: &str) -> Cow<'_, str> {
    if !has_sign(html, "hidden") && !has_sign(html, "<template") {
        return html.into();
    }
    let mut hidden = Vec::new();
    let mut all = tags(html).peekable();
    while let Some(start) = all.find(|tag| is_hidden(html, tag)) {
        hidden.push((start.range.start..end_of(&start, &mut all).unwrap_or(html.len()), ""));
    }
    Edited::new(html, hidden).text
}

/// A heading without an id gets that of the one above it.
pub fn sections(html: &str) -> Vec<Section> {
    let html = &*shown(html);
    let mut all = Vec::new();
    let mut id = String::new();
    let mut heading = String::new();
    let mut done = 0;
    for next in heading_elements(html) {
        all.push(Section { id: id.clone(), heading, text: strip_tags(&html[done..next.range.start]) });
        id = next.id.unwrap_or(id);
        heading = next.text;
        done = next.range.end;
    }
    all.push(Section { id, heading, text: strip_tags(&html[done..]) });
    all.retain(|section| !section.heading.is_empty() || !section.text.is_empty());
    all
}
