//! Source to nodes. A mark goes through the parser as an autolink with a scheme of our own.

use std::ops::Range;

use pulldown_cmark::{Event, LinkType, Options, Parser, Tag};

use super::guards::{GUARD, unguard};
use super::marks::is_escaped;
use super::nodes::{Mark, Node};
use crate::markup::options::{EXTENSIONS, MarkdownOptions};

pub fn parse(text: &str, options: MarkdownOptions) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
    let mut extensions = EXTENSIONS;
    extensions.set(Options::ENABLE_SMART_PUNCTUATION, options.smart_punctuation);
    extensions.set(Options::ENABLE_DEFINITION_LIST, options.definition_lists);
    // The parser's alerts are five of the callouts.
    extensions.set(Options::ENABLE_GFM, !options.callouts);
    Parser::new_ext(text, extensions).into_offset_iter()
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

    pub fn into_nodes<'a>(
        mut self,
        mut events: impl Iterator<Item = (Event<'a>, Range<usize>)>,
        expected: usize,
        is_guarded: bool,
    ) -> Vec<Node<'a>> {
        let mut nodes = Vec::with_capacity(events.size_hint().0.max(expected));
        while let Some((mut event, range)) = events.next() {
            if is_guarded {
                unguard(&mut event);
            }
            if let Event::Start(Tag::Link { link_type: LinkType::Autolink, dest_url, .. }) = &event
                && let Some((typed, mark)) = self.take(dest_url)
            {
                events.find(|(event, _)| matches!(event, Event::End(_)));
                nodes.push(Node { event: Event::Text(typed.into()), offset: range.start, mark: Some(mark.into()) });
            } else {
                nodes.push(Node::new(event, range.start));
            }
        }
        nodes
    }
}
