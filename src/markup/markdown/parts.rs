//! The parts of a note that a link or an embed can name: sections by their headings, and blocks by `^id`.

use std::collections::BTreeSet;
use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::footnotes::footnote_key;
use super::headings::github_id;
use super::nodes::{Node, end_of};
use crate::digest::HashMap;
use crate::markup::lines::is_escaped;

/// Of `A#B`, the last heading counts. The sign in `C# tips` parts nothing.
pub fn last_heading(part: &str) -> &str {
    let mut starts = part.rmatch_indices('#').map(|(at, _)| &part[at + 1..]);
    starts.find(|rest| rest.starts_with(|c: char| c != ' ')).unwrap_or(part).trim()
}

/// The id in the page for what follows the `#` of a wiki link.
pub fn anchor_for(part: &str) -> String {
    let last = last_heading(part);
    last.strip_prefix('^').map_or_else(|| github_id(last), |id| format!("block-{}", id.to_lowercase()))
}

/// Most carets are those of footnotes, or underline a compiler's message.
pub fn may_have_block_id(source: &str) -> bool {
    let starts_id = |at: usize| {
        !source[..at].ends_with('[') && source[at + 1..].starts_with(|c: char| c != '^' && !c.is_whitespace())
    };
    memchr::memchr_iter(b'^', source.as_bytes()).any(starts_id)
}

/// The text before the `^id` that ends a block at `index`, and the id's anchor. The text has been merged.
fn block_id<'n>(nodes: &'n [Node], index: usize, source: &str) -> Option<(&'n str, String)> {
    let (before, id) = nodes[index].text()?.rsplit_once('^')?;
    let is_id = id.len() >= 3 && id.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    let ends_block = matches!(
        nodes.get(index + 1)?.event,
        Event::End(TagEnd::Paragraph | TagEnd::Item | TagEnd::TableCell) | Event::Start(Tag::List(_))
    );
    // Right after emphasis, code or a link it is a power.
    let follows_words = |earlier: &Node| {
        let ends_span = matches!(earlier.event, Event::End(end) if end != TagEnd::Image);
        ends_span || matches!(earlier.event, Event::Code(_) | Event::InlineHtml(_))
    };
    let stands_apart =
        before.ends_with(' ') || (before.is_empty() && !nodes[..index].last().is_some_and(follows_words));
    let typed = format!("^{id}");
    let is_typed_as_text = || {
        let rest = source.get(nodes[index].offset..).unwrap_or("");
        rest.find(&typed).is_some_and(|at| is_escaped(source, nodes[index].offset + at))
    };
    (is_id && ends_block && stands_apart && !is_typed_as_text()).then(|| (before.trim_end(), anchor_for(&typed)))
}

/// Turns each `^id` into an anchor; in an embedded copy it is only dropped.
pub fn mark_blocks(nodes: &mut Vec<Node>, source: &str, is_embedded: bool) {
    let id_at = |index| block_id(nodes, index, source).map(|(before, anchor)| (index, before.to_owned(), anchor));
    let mut ids = (0..nodes.len()).filter_map(id_at).collect::<Vec<_>>().into_iter().peekable();
    if ids.peek().is_none() {
        return;
    }
    for (index, node) in std::mem::take(nodes).into_iter().enumerate() {
        let Some((_, before, anchor)) = ids.next_if(|(at, ..)| *at == index) else {
            nodes.push(node);
            continue;
        };
        nodes.push(Node::new(Event::Text(before.into()), node.offset));
        if !is_embedded {
            nodes.push(Node::html(format!("<span id=\"{anchor}\"></span>"), node.offset));
        }
    }
}

fn top_blocks(nodes: &[Node]) -> Vec<Range<usize>> {
    let mut blocks = Vec::<Range<usize>>::new();
    let mut start = 0;
    while start < nodes.len() {
        blocks.push(start..end_of(nodes, start) + 1);
        start = blocks[blocks.len() - 1].end;
    }
    blocks
}

/// Where the parts of a note are among its nodes. Of two with one name, the first counts.
#[derive(Default)]
pub struct PartIndex {
    /// Those that are inside nothing.
    blocks: Vec<Range<usize>>,
    /// By anchor, the position of a heading among the blocks.
    headings: HashMap<String, usize>,
    /// By anchor, the text that ends in its `^id`.
    block_ids: HashMap<String, usize>,
    /// By its key, the start of a footnote.
    footnotes: HashMap<String, usize>,
}

impl PartIndex {
    pub fn new(nodes: &[Node], source: &str) -> Self {
        let mut index = Self { blocks: top_blocks(nodes), ..Self::default() };
        for (position, block) in index.blocks.iter().enumerate() {
            if let Event::Start(Tag::Heading { id: Some(id), .. }) = &nodes[block.start].event {
                index.headings.entry(id.to_string()).or_insert(position);
            }
        }
        for (at, node) in nodes.iter().enumerate() {
            if let Event::Start(Tag::FootnoteDefinition(name)) = &node.event {
                index.footnotes.entry(footnote_key(name)).or_insert(at);
            } else if let Some((_, anchor)) = block_id(nodes, at, source) {
                index.block_ids.entry(anchor).or_insert(at);
            }
        }
        index
    }

    /// A copy of that part and of the footnotes that it uses. None if there is no such part.
    pub fn select<'a>(&self, nodes: &[Node<'a>], source: &str, part: &str) -> Option<Vec<Node<'a>>> {
        let anchor = anchor_for(part);
        let mut open = match self.headings.get(&anchor) {
            Some(&position) => vec![self.section(nodes, position)],
            None => self.block(nodes, *self.block_ids.get(&anchor)?, source)?,
        };
        let own = BTreeSet::from_iter(open.iter().cloned().flatten());
        let mut brought = BTreeSet::new();
        let mut footnotes = BTreeSet::new();
        while let Some(range) = open.pop() {
            for node in &nodes[range.clone()] {
                if let Event::FootnoteReference(name) = &node.event
                    && let Some(&start) = self.footnotes.get(&footnote_key(name))
                    && footnotes.insert(start)
                {
                    open.push(start..end_of(nodes, start) + 1);
                }
            }
            brought.extend(range.filter(|at| !own.contains(at)));
        }
        // A footnote from another item of a list must not come to stand inside that list.
        let below = brought.split_off(own.first()?);
        Some(brought.into_iter().chain(own).chain(below).map(|at| nodes[at].clone()).collect())
    }

    fn section(&self, nodes: &[Node], position: usize) -> Range<usize> {
        let level_of = |block: &Range<usize>| match nodes[block.start].event {
            Event::Start(Tag::Heading { level, .. }) => Some(level),
            _ => None,
        };
        let heading = &self.blocks[position];
        let ends_it = |block: &&Range<usize>| level_of(block).is_some() && level_of(block) <= level_of(heading);
        heading.start..self.blocks[position + 1..].iter().find(ends_it).map_or(nodes.len(), |next| next.start)
    }

    /// The one whose id is in the node at `index`.
    fn block(&self, nodes: &[Node], index: usize, source: &str) -> Option<Vec<Range<usize>>> {
        let position = self.blocks.partition_point(|block| block.end <= index);
        let whole = self.blocks[position].clone();
        let is_item_around =
            |&at: &usize| matches!(nodes[at].event, Event::Start(Tag::Item)) && end_of(nodes, at) > index;
        if let Event::Start(Tag::List(_)) = nodes[whole.start].event {
            let item = (whole.start..index).rev().find(is_item_around)?;
            return Some(vec![whole.start..whole.start + 1, item..end_of(nodes, item) + 1, whole.end - 1..whole.end]);
        }
        // An id in a paragraph of its own names the block above.
        let is_alone = whole.len() == 3 && block_id(nodes, index, source).is_some_and(|(before, _)| before.is_empty());
        Some(vec![if is_alone { self.blocks[position.checked_sub(1)?].clone() } else { whole }])
    }
}
