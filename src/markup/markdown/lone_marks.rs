//! Spares most texts the second parse: a URL or an emoji among plain words changes nothing around it.

use std::ops::Range;

use pulldown_cmark::{CowStr, Event};

use super::guards::GUARD;
use super::nodes::{Mark, Node};

pub type PlacedMark = (Range<usize>, Mark);

/// Whether a mark has no sign in it or beside it that the parser might pair with another.
fn stands_alone(source: &str, (range, mark): &PlacedMark) -> bool {
    let is_quiet = |c: char| c.is_whitespace() || "().,:;".contains(c);
    matches!(mark, Mark::Url { .. } | Mark::Emoji(_))
        && source[..range.start].chars().next_back().is_none_or(is_quiet)
        && source[range.end..].chars().next().is_none_or(is_quiet)
        && !["|", GUARD].iter().any(|sign| source[range.clone()].contains(sign))
}

/// The position of the node that holds all of `range`, as it was typed.
fn holder(nodes: &[Node], from: usize, range: &Range<usize>) -> Option<usize> {
    let holds = |node: &Node| {
        let is_as_typed =
            matches!(node.event, Event::Text(CowStr::Borrowed(text)) if text.len() == node.end - node.offset);
        node.offset <= range.start && range.end <= node.end && is_as_typed
    };
    Some(from + nodes[from..].iter().position(holds)?)
}

/// Cuts the marks out of the nodes' texts. If one needs the parser, it changes nothing and returns them all.
pub fn put_in_place<'a>(nodes: &mut Vec<Node<'a>>, source: &'a str, marks: Vec<PlacedMark>) -> Vec<PlacedMark> {
    let mut holders = Vec::with_capacity(marks.len());
    for mark in &marks {
        let from = holders.last().copied().unwrap_or(0);
        match stands_alone(source, mark).then(|| holder(nodes, from, &mark.0)).flatten() {
            Some(at) => holders.push(at),
            None => return marks,
        }
    }
    let Some(&first) = holders.first() else { return marks };
    let text = |range: Range<usize>| Node {
        end: range.end,
        ..Node::new(Event::Text(source[range.clone()].into()), range.start)
    };
    let mut marks = holders.into_iter().zip(marks).peekable();
    for (at, node) in (first..).zip(nodes.split_off(first)) {
        let mut done = node.offset;
        while let Some((_, (range, mark))) = marks.next_if(|(holder, _)| *holder == at) {
            nodes.extend((done < range.start).then(|| text(done..range.start)));
            done = range.end;
            nodes.push(Node { mark: Some(mark.into()), ..text(range) });
        }
        if done == node.offset {
            nodes.push(node);
        } else if done < node.end {
            nodes.push(text(done..node.end));
        }
    }
    Vec::new()
}
