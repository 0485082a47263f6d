//! Ids for headings.

use std::sync::LazyLock;

use pulldown_cmark::{Event, Tag, TagEnd};
use unicode_normalization::char::is_combining_mark;

use super::nodes::{Node, end_of, merge_text};
use crate::digest::HashMap;
use crate::markup::slots::Slots;

/// `source` is what was parsed.
pub fn give_ids(nodes: &mut [Node], source: &str, slots: &Slots) {
    let mut headings = Vec::new();
    for start in 0..nodes.len() {
        if !matches!(nodes[start].event, Event::Start(Tag::Heading { .. })) {
            continue;
        }
        let end = end_of(nodes, start);
        let inside = &mut nodes[start + 1..end];
        let own = take_own_id(inside);
        let is_made = own.is_none();
        let wanted = match own {
            Some(own) => own,
            None => github_id(&slots.expand_as_words(&typed_text(inside, source))),
        };
        headings.push((is_made, start, if wanted.is_empty() { "section".into() } else { wanted }));
    }
    // An id that the author typed comes before one that is made from words.
    headings.sort_by_key(|(is_made, ..)| *is_made);
    let mut repeats = HashMap::default();
    for (_, start, wanted) in headings {
        if let Event::Start(Tag::Heading { id, .. }) = &mut nodes[start].event {
            *id = Some(unique(wanted, &mut repeats).into());
        }
    }
}

/// Takes `{#id}` off the end of a heading.
fn take_own_id(inside: &mut [Node]) -> Option<String> {
    inside.last()?.text()?.strip_suffix('}')?;
    let count = inside.iter().rev().take_while(|node| node.text().is_some()).count();
    let first = inside.len() - count;
    let last_words = &mut inside[first..];
    let merged = merge_text(last_words.iter().map(|node| Node::new(node.event.clone(), node.offset)));
    let (text, id) =
        merged[0].text()?.strip_suffix('}')?.rsplit_once("{#").filter(|(_, id)| !id.contains(['{', '}']))?;
    // Other tools allow classes after it, which are dropped.
    let mut words = id.split(' ');
    let id = words.next()?;
    if id.is_empty() || !words.all(|class| class.is_empty() || class.starts_with('.')) {
        return None;
    }
    let found = (text.trim_end().to_owned(), id.to_owned());
    last_words.iter_mut().for_each(|node| node.event = Event::Text("".into()));
    last_words[0].event = Event::Text(found.0.into());
    Some(found.1)
}

/// Without the images' texts, and with hyphens where smart punctuation made dashes.
fn typed_text(inside: &[Node], source: &str) -> String {
    let mut text = String::new();
    let mut image_depth = 0;
    for node in inside {
        match &node.event {
            Event::Start(Tag::Image { .. }) => image_depth += 1,
            Event::End(TagEnd::Image) => image_depth -= 1,
            _ if image_depth > 0 => {}
            Event::Text(dashes) if dashes.starts_with(['–', '—']) && source[node.offset..].starts_with('-') => {
                text.extend(source[node.offset..].chars().take_while(|&c| c == '-'));
            }
            Event::Text(words) | Event::Code(words) => text.push_str(words),
            _ => {}
        }
    }
    text
}

/// The id that GitHub gives a heading with this text.
pub fn github_id(text: &str) -> String {
    // Rust's own classes do not tell a digit from a fraction or an exponent.
    static DIGIT_OR_CONNECTOR: LazyLock<Option<onig::Regex>> =
        LazyLock::new(|| onig::Regex::new(r"[\p{Nd}\p{Pc}]").ok());
    let is_kept = |c: &char| match c {
        '-' | '_' | ' ' | '0'..='9' => true,
        _ if c.is_alphabetic() || is_combining_mark(*c) => true,
        _ => !c.is_ascii() && DIGIT_OR_CONNECTOR.as_ref().is_some_and(|class| class.is_match(&c.to_string())),
    };
    let mut id = String::with_capacity(text.len());
    id.extend(text.to_lowercase().chars().filter(is_kept).map(|c| if c == ' ' { '-' } else { c }));
    id
}

fn unique(base: String, repeats: &mut HashMap<String, usize>) -> String {
    let mut id = base.clone();
    while repeats.contains_key(&id) {
        let count = repeats.entry(base.clone()).or_default();
        *count += 1;
        id = format!("{base}-{count}");
    }
    repeats.insert(id.clone(), 0);
    id
}
