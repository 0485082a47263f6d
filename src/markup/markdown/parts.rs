//! The parts of a note that a link or an embed can name: sections by their headings, and blocks by `^id`.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::headings::github_id;
use super::nodes::{Node, end_of};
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

/// Keeps only that part, and all footnotes. None if there is no such part.
pub fn select<'a>(nodes: Vec<Node<'a>>, source: &str, part: &str) -> Option<Vec<Node<'a>>> {
    let anchor = anchor_for(part);
    let blocks = top_blocks(&nodes);
    let is_footnote =
        |block: &&Range<usize>| matches!(nodes[block.start].event, Event::Start(Tag::FootnoteDefinition(_)));
    let mut kept = section(&nodes, &blocks, &anchor)
        .map(|range| vec![range])
        .or_else(|| block(&nodes, &blocks, &anchor, source))?;
    kept.extend(blocks.iter().filter(is_footnote).cloned());
    let mut is_kept = vec![false; nodes.len()];
    kept.into_iter().for_each(|range| is_kept[range].fill(true));
    Some(nodes.into_iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(node, _)| node).collect())
}

fn section(nodes: &[Node], blocks: &[Range<usize>], anchor: &str) -> Option<Range<usize>> {
    let mut headings = blocks.iter().filter_map(|block| match &nodes[block.start].event {
        Event::Start(Tag::Heading { level, id, .. }) => Some((block.start, *level, id.as_deref())),
        _ => None,
    });
    let (start, own_level, _) = headings.find(|(_, _, id)| *id == Some(anchor))?;
    Some(start..headings.find(|(_, level, _)| *level <= own_level).map_or(nodes.len(), |(next, ..)| next))
}

fn block(nodes: &[Node], blocks: &[Range<usize>], anchor: &str, source: &str) -> Option<Vec<Range<usize>>> {
    let index = (0..nodes.len()).find(|&index| block_id(nodes, index, source).is_some_and(|(_, own)| own == anchor))?;
    let position = blocks.iter().position(|block| block.contains(&index))?;
    let whole = blocks[position].clone();
    let is_item_around = |&at: &usize| matches!(nodes[at].event, Event::Start(Tag::Item)) && end_of(nodes, at) > index;
    if let Event::Start(Tag::List(_)) = nodes[whole.start].event {
        let item = (whole.start..index).rev().find(is_item_around)?;
        return Some(vec![whole.start..whole.start + 1, item..end_of(nodes, item) + 1, whole.end - 1..whole.end]);
    }
    // An id in a paragraph of its own names the block above.
    let is_alone = whole.len() == 3 && block_id(nodes, index, source).is_some_and(|(before, _)| before.is_empty());
    Some(vec![if is_alone { blocks[position.checked_sub(1)?].clone() } else { whole }])
}
