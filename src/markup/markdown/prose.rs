//! Which parts of the source are running text: not code, not a link, and not markup.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::nodes::Node;
use crate::markup::html::tags;

pub struct Prose {
    pub range: Range<usize>,
    /// Tells apart the elements that hold text, so that a pair of marks stays within one.
    pub parent: usize,
    /// Where its table cell ends, or else the source.
    pub limit: usize,
}

pub fn prose_in(text: &str, nodes: &[Node]) -> Vec<Prose> {
    let mut all = Vec::<Prose>::new();
    let mut parents = Vec::new();
    let mut closed_depth = 0usize;
    let mut html_depth = 0usize;
    let mut limit = text.len();
    for (index, node) in nodes.iter().enumerate() {
        let range = node.offset..node.end;
        match &node.event {
            Event::Start(tag) => {
                parents.push(index);
                closed_depth += usize::from(matches!(tag, Tag::Link { .. } | Tag::Image { .. } | Tag::CodeBlock(_)));
                if let Tag::TableCell = tag {
                    limit = range.end;
                }
            }
            Event::End(tag) => {
                parents.pop();
                match tag {
                    TagEnd::Link | TagEnd::Image | TagEnd::CodeBlock => closed_depth -= 1,
                    TagEnd::Paragraph | TagEnd::Item | TagEnd::Heading(_) => html_depth = 0,
                    TagEnd::TableCell => limit = text.len(),
                    _ => {}
                }
            }
            Event::InlineHtml(html) => {
                for tag in tags(html).filter(|tag| tag.is_any(&["a", "code", "kbd", "samp", "pre", "script", "style"]))
                {
                    html_depth = if tag.is_end { html_depth.saturating_sub(1) } else { html_depth + 1 };
                }
            }
            Event::Text(_) if closed_depth == 0 && html_depth == 0 => {
                let parent = parents.last().copied().unwrap_or(0);
                match all.last_mut() {
                    Some(last) if matches!(text.get(last.range.end..range.start), Some("" | "\\")) => {
                        last.range.end = range.end
                    }
                    _ => all.push(Prose { range, parent, limit }),
                }
            }
            _ => {}
        }
    }
    all
}
