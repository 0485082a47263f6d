//! What becomes of a line break inside a paragraph.

use pulldown_cmark::{Event, Tag, TagEnd};

use super::nodes::Node;
use crate::markup::writing_systems::{is_unspaced_cjk, is_wide_punctuation};

/// In nodes. It keeps the search linear.
const FARTHEST: usize = 100;

/// The nearest text among `nodes`, looking through emphasis and links.
fn nearest_text<'n, 'a: 'n>(nodes: impl Iterator<Item = &'n Node<'a>>) -> Option<&'n str> {
    let is_see_through = |node: &&Node| match &node.event {
        Event::Start(tag) => matches!(tag, Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. }),
        Event::End(tag) => matches!(tag, TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link),
        Event::Text(text) => text.is_empty(),
        Event::InlineHtml(_) | Event::FootnoteReference(_) => true,
        _ => false,
    };
    match &nodes.take(FARTHEST).find(|node| !is_see_through(node))?.event {
        Event::Text(text) | Event::Code(text) => Some(text),
        _ => None,
    }
}

pub fn keep_line_breaks(nodes: &mut [Node]) {
    for node in nodes.iter_mut().filter(|node| matches!(node.event, Event::SoftBreak)) {
        node.event = Event::HardBreak;
    }
}

/// Whether it has a character from U+3000 up, where those of Chinese and Japanese are.
pub fn may_have_wide_text(source: &str) -> bool {
    source.bytes().fold(0, u8::max) >= 0xe3
}

/// A browser shows a wrapped line's break as a space, which Chinese and Japanese do not have.
pub fn join_wrapped_lines(nodes: &mut [Node]) {
    for index in 0..nodes.len() {
        if !matches!(nodes[index].event, Event::SoftBreak) {
            continue;
        }
        let before = nearest_text(nodes[..index].iter().rev()).and_then(|text| text.chars().next_back());
        let after = nearest_text(nodes[index + 1..].iter()).and_then(|text| text.chars().next());
        let sides = [before, after].map(|side| side.unwrap_or(' '));
        // Chinese uses these too.
        let is_at_home = |c: char| is_unspaced_cjk(c) || "“”‘’…—".contains(c);
        let is_within_cjk = sides.into_iter().all(is_at_home) && sides.into_iter().any(is_unspaced_cjk);
        if is_within_cjk || sides.into_iter().any(is_wide_punctuation) {
            nodes[index].event = Event::Text("".into());
        }
    }
}
