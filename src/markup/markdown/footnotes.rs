//! Footnotes: at the end, in the order of their use.

use indexmap::IndexMap;
use pulldown_cmark::{Event, Tag, TagEnd};
use unicase::UniCase;

use super::nodes::{Mark, Node};
use crate::digest::HashMap;
use crate::markup::html::ASIDE;

/// The same for all names that the parser takes for one, such as `Straße` and `STRASSE`.
pub fn footnote_key(name: &str) -> String {
    UniCase::new(name).to_folded_case()
}

type Definitions<'a> = HashMap<String, Vec<Node<'a>>>;

/// Parts the text from its notes. An inline note gets a name, and a reference in its place.
fn take_definitions(nodes: Vec<Node>) -> (Vec<Node>, Definitions) {
    let mut definitions = Definitions::default();
    let mut outer = Vec::new();
    let mut current = Vec::with_capacity(nodes.len());
    for (index, node) in nodes.into_iter().enumerate() {
        match (&node.event, node.mark.as_deref()) {
            (Event::Start(Tag::FootnoteDefinition(name)), _) => {
                outer.push((footnote_key(name), std::mem::take(&mut current)));
            }
            (_, Some(Mark::NoteStart)) => {
                let name = format!("]{index}");
                current.push(Node::new(Event::FootnoteReference(name.clone().into()), node.offset));
                outer.push((name, std::mem::take(&mut current)));
            }
            (Event::End(TagEnd::FootnoteDefinition), _) | (_, Some(Mark::NoteEnd)) => {
                let Some((name, around)) = outer.pop() else { continue };
                definitions.entry(name).or_insert(std::mem::replace(&mut current, around));
            }
            _ => current.push(node),
        }
    }
    (current, definitions)
}

struct Numbering<'p> {
    prefix: &'p str,
    /// How often each note is used, in the order of first use.
    uses: IndexMap<String, usize>,
}

impl Numbering<'_> {
    fn reference_id(&self, number: usize, nth: usize) -> String {
        format!("fnref-{}{number}{}", self.prefix, if nth > 1 { format!("-{nth}") } else { String::new() })
    }

    fn number(&mut self, nodes: &mut [Node]) {
        for node in nodes {
            let Event::FootnoteReference(name) = &node.event else { continue };
            let entry = self.uses.entry(footnote_key(name));
            let number = entry.index() + 1;
            let nth = *entry.and_modify(|count| *count += 1).or_insert(1);
            let link = format!("href=\"#fn-{}{number}\" id=\"{}\"", self.prefix, self.reference_id(number, nth));
            let html = format!("<sup class=\"footnote-ref\"{ASIDE}<a {link} role=\"doc-noteref\">{number}</a></sup>");
            node.event = Event::InlineHtml(html.into());
        }
    }

    fn links_back(&self, number: usize) -> String {
        let link = |nth: usize| {
            let id = self.reference_id(number, nth);
            let count = if nth > 1 { format!("<sup>{nth}</sup>") } else { String::new() };
            format!(" <a href=\"#{id}\" class=\"footnote-backref\" role=\"doc-backlink\"{ASIDE}↩\u{fe0e}{count}</a>")
        };
        (1..=self.uses[number - 1]).map(link).collect()
    }
}

/// Unused notes are dropped.
pub fn move_to_end<'a>(nodes: Vec<Node<'a>>, prefix: &str) -> Vec<Node<'a>> {
    let (mut text, mut definitions) = take_definitions(nodes);
    let mut numbering = Numbering { prefix, uses: IndexMap::new() };
    numbering.number(&mut text);
    let mut notes = Vec::new();
    // A note may use further ones.
    while let Some((name, _)) = numbering.uses.get_index(notes.len()) {
        let mut note = definitions.remove(name).unwrap_or_default();
        numbering.number(&mut note);
        notes.push(note);
    }
    if notes.is_empty() {
        return text;
    }
    text.push(Node::html("<section class=\"footnotes\" role=\"doc-endnotes\">\n<ol>\n", 0));
    for (index, mut note) in notes.into_iter().enumerate() {
        let paragraph_end = note.pop_if(|last| matches!(last.event, Event::End(TagEnd::Paragraph)));
        text.push(Node::html(format!("<li id=\"fn-{prefix}{}\">\n", index + 1), 0));
        text.append(&mut note);
        text.push(Node::html(numbering.links_back(index + 1), 0));
        text.extend(paragraph_end);
        text.push(Node::html("</li>\n", 0));
    }
    text.push(Node::html("</ol>\n</section>\n", 0));
    text
}
