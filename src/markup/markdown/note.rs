//! A note that is parsed once, so that embedding a part of it costs only what that part does.

use super::nodes::Node;
use super::parsed_text::ParsedText;
use super::parts::PartIndex;
use super::passes::{Conversion, MarkdownConverter};
use super::writer::Converted;
use crate::markup::located::Located;
use crate::markup::options::MarkdownOptions;
use crate::markup::slots::Slots;

pub struct ParsedNote {
    nodes: Vec<Node<'static>>,
    source: ParsedText<'static>,
    index: PartIndex,
}

pub struct NotePart<'a> {
    nodes: Vec<Node<'a>>,
    source: &'a ParsedText<'a>,
    /// The size of its words and its code, and one more for each piece of markup.
    pub bytes: usize,
}

impl ParsedNote {
    pub fn new(text: &str, options: MarkdownOptions, converter: MarkdownConverter) -> Result<Self, Located> {
        converter.parse_then(text, options, |_, nodes, source| {
            Ok(Self {
                index: PartIndex::new(&nodes, &source.text),
                nodes: nodes.into_iter().map(Node::into_owned).collect(),
                source: source.into_owned(),
            })
        })
    }

    /// The part with this name, and those of the note's `slots` that it shows.
    pub fn part(&self, name: &str, slots: &Slots) -> Option<(NotePart<'_>, Slots)> {
        let mut nodes: Vec<Node> = self.index.select(&self.nodes, &self.source.text, name)?;
        let mut own_slots = slots.emptied();
        let mut bytes = nodes.len();
        for node in &mut nodes {
            node.each_text(|text| {
                bytes += text.len();
                own_slots.copy_shown(slots, text);
            });
        }
        Some((NotePart { nodes, source: &self.source, bytes: bytes + own_slots.bytes() }, own_slots))
    }
}

impl NotePart<'_> {
    pub fn into_html(self, conversion: Conversion, converter: MarkdownConverter) -> Result<Converted, Located> {
        converter.write(self.nodes, self.source, conversion, self.bytes)
    }
}
