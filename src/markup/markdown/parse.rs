//! Source to nodes. A mark goes through the parser as an autolink with a scheme of our own.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use super::guards::GUARD;
use super::nodes::{Mark, Node};
use crate::markup::lines::is_escaped;
use crate::markup::options::{EXTENSIONS, MarkdownOptions};

pub fn parse(text: &str, options: MarkdownOptions) -> Vec<Node<'_>> {
    let mut extensions = EXTENSIONS;
    extensions.set(Options::ENABLE_SMART_PUNCTUATION, options.smart_punctuation);
    extensions.set(Options::ENABLE_DEFINITION_LIST, options.definition_lists);
    // The parser's alerts are five of the callouts.
    extensions.set(Options::ENABLE_GFM, !options.callouts);
    // Enough room for most texts of this length, so that the list is seldom moved.
    let mut nodes = Vec::with_capacity((text.len() / 12).min(10_000));
    for (event, range) in Parser::new_ext(text, extensions).into_offset_iter() {
        nodes.push(Node { event, offset: range.start, end: range.end, mark: None });
    }
    nodes
}

/// The marks of one text, each with what was typed for it.
pub struct Marks {
    scheme: String,
    all: Vec<Option<(String, Mark)>>,
}

impl Marks {
    /// `unused` is a word that the text does not hold.
    pub fn new(unused: &str) -> Self {
        Self { scheme: format!("{unused}:"), all: Vec::new() }
    }

    /// What is to stand in `source` for the mark at `range`.
    pub fn add(&mut self, source: &str, range: Range<usize>, mark: Mark) -> String {
        // A backslash that stood for itself before a letter would escape the bracket.
        let backslash = if is_escaped(source, range.start) { "\\" } else { "" };
        self.all.push(Some((source[range].replace(GUARD, ""), mark)));
        format!("{backslash}<{}{}>", self.scheme, self.all.len() - 1)
    }

    fn take(&mut self, link: &str) -> Option<(String, Mark)> {
        self.all.get_mut(link.strip_prefix(&self.scheme)?.parse::<usize>().ok()?)?.take()
    }

    /// Turns the autolinks that stand for marks into those.
    pub fn put_into(mut self, nodes: &mut Vec<Node>) {
        let mut is_in_mark = false;
        nodes.retain_mut(|node| {
            if is_in_mark {
                is_in_mark = !matches!(node.event, Event::End(_));
                return false;
            }
            if let Event::Start(Tag::Link { link_type: LinkType::Autolink, dest_url, .. }) = &node.event
                && let Some((typed, mark)) = self.take(dest_url)
            {
                node.event = Event::Text(typed.into());
                node.mark = Some(mark.into());
                is_in_mark = true;
            }
            true
        });
    }
}
