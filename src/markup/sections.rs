//! The text that a reader sees in a body, from heading to heading.

use serde::Serialize;

use super::html::{Tag, attributes, strip_tags, tags, tags_but_tokens};
use crate::formats::unescape;

#[derive(Serialize)]
pub struct Section {
    /// Empty above the first heading.
    pub id: String,
    pub heading: String,
    pub text: String,
}

fn is_hidden(html: &str, tag: &Tag) -> bool {
    let inside = html[tag.range.clone()].trim_end_matches(['>', '/']);
    let has_switch = || {
        // Every other piece is inside quotes.
        let mut words = inside.split('"').step_by(2).flat_map(str::split_ascii_whitespace).skip(1);
        words.any(|word| matches!(word, "hidden" | "hidden="))
    };
    // Spans are many, so they get the cheap test first.
    let may_have_switch = !tag.is("span") || inside.contains(" hidden");
    let is_start = !tag.is_end && tag.name != "!--";
    is_start && (tag.is("template") || (may_have_switch && has_switch()))
}

/// Without the elements that a browser does not show.
fn shown(html: &str) -> String {
    let mut kept = String::new();
    let mut done = 0;
    let mut all = tags(html);
    while let Some(start) = all.find(|tag| is_hidden(html, tag) && !tag.is_void()) {
        kept.push_str(&html[done..start.range.start]);
        let mut depth = 1;
        let end = all.by_ref().filter(|tag| tag.is(start.name)).find(|tag| {
            depth += if tag.is_end { -1 } else { 1 };
            depth == 0
        });
        done = end.map_or(html.len(), |tag| tag.range.end);
    }
    kept + &html[done..]
}

/// A heading without an id gets that of the one above it.
pub fn sections(html: &str) -> Vec<Section> {
    let may_hide =
        [&b" hidden"[..], b"<template"].iter().any(|sign| memchr::memmem::find(html.as_bytes(), sign).is_some());
    let without_hidden = may_hide.then(|| shown(html));
    let html = without_hidden.as_deref().unwrap_or(html);

    let mut all = Vec::new();
    let mut id = String::new();
    let mut heading = String::new();
    let mut done = 0;
    let mut headings = tags_but_tokens(html).filter(|tag| tag.heading_level().is_some());
    while let Some(start) = headings.find(|tag| !tag.is_end)
        && let Some(end) = headings.next()
    {
        all.push(Section { id: id.clone(), heading, text: strip_tags(&html[done..start.range.start]) });
        if let Some(own) = attributes(html, &start).find(|attribute| attribute.name == "id") {
            id = unescape(own.value).into_owned();
        }
        heading = strip_tags(&html[start.range.end..end.range.start]);
        done = end.range.end;
    }
    all.push(Section { id, heading, text: strip_tags(&html[done..]) });
    all.retain(|section| !section.heading.is_empty() || !section.text.is_empty());
    all
}
