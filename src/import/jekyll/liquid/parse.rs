//! Liquid's text as a tree.

use std::ops::Range;

use crate::digest::HashMap;
use crate::import::shortcodes::braced_at;
use crate::limits;

/// What they enclose is not read.
const VERBATIM: [&str; 2] = ["raw", "comment"];
const BRANCHES: [&str; 3] = ["else", "elsif", "when"];

/// One `{% … %}` or `{{ … }}`.
#[derive(Clone)]
pub struct Tag<'a> {
    /// Empty for `{{ … }}`.
    pub name: &'a str,
    pub arguments: &'a str,
    pub typed: &'a str,
    pub range: Range<usize>,
}

/// A piece of a template: text, a single tag, or a block.
pub enum Node<'a> {
    Text(&'a str),
    Tag(Tag<'a>),
    /// With where it ends.
    Block(Block<'a>, usize),
}

/// A tag, and what follows it up to the next one of its block.
pub struct Branch<'a> {
    pub tag: Tag<'a>,
    pub nodes: Vec<Node<'a>>,
}

/// A tag with all up to its end tag.
pub struct Block<'a> {
    pub first: Branch<'a>,
    /// Those that start with `else` and the like.
    pub others: Vec<Branch<'a>>,
}

impl<'a> Block<'a> {
    /// The first branch, and then the others.
    pub fn branches(&self) -> impl Iterator<Item = &Branch<'a>> {
        [&self.first].into_iter().chain(&self.others)
    }
}

impl Node<'_> {
    /// Whether it may show something, and does not only set variables.
    pub fn prints(&self) -> bool {
        match self {
            Self::Text(text) => !text.trim().is_empty(),
            Self::Tag(tag) => !["assign", "break", "continue"].contains(&tag.name),
            Self::Block(block, _) => {
                block.first.tag.name != "capture" && block.branches().any(|it| it.nodes.iter().any(Self::prints))
            }
        }
    }
}

fn tag_at(text: &str, start: usize) -> Option<Tag<'_>> {
    let (inside, close) = braced_at(text, start)?;
    let code = inside.strip_prefix('-').unwrap_or(inside);
    let code = code.strip_suffix('-').unwrap_or(code).trim();
    let (name, arguments) =
        if close == "}}" { ("", code) } else { code.split_once(char::is_whitespace).unwrap_or((code, "")) };
    let range = start..start + inside.len() + 4;
    (close == "}}" || !name.is_empty()).then(|| Tag {
        name,
        arguments: arguments.trim(),
        typed: &text[range.clone()],
        range,
    })
}

/// The tag that ends a verbatim block. A comment may hold further comments.
fn end_of<'a>(text: &'a str, opening: &Tag) -> Option<Tag<'a>> {
    let end_name = format!("end{}", opening.name);
    let mut depth = 1;
    let mut last_end = None;
    for at in text[opening.range.end..].match_indices("{%").map(|(at, _)| opening.range.end + at) {
        let code = text[at + 2..].trim_start_matches('-').trim_start();
        if opening.name == "comment" && code.starts_with("comment") {
            depth += 1;
        } else if let Some(end) = code.starts_with(&end_name).then(|| tag_at(text, at)).flatten() {
            last_end = Some(end);
            depth -= 1;
            if depth == 0 {
                break;
            }
        }
    }
    last_end
}

/// The text and the tags, which are not yet gathered into blocks.
fn tokens(text: &str, from: usize) -> Vec<Node<'_>> {
    let mut tokens = Vec::new();
    let mut done = from;
    let mut trims = false;
    let mut unclosed = Vec::new();
    for (at, _) in text.match_indices('{') {
        let Some(mut tag) = (at >= done).then(|| tag_at(text, at)).flatten() else { continue };
        // Code keeps its lines.
        let may_trim = !tag.name.ends_with("highlight");
        let before = if trims { text[done..at].trim_start() } else { &text[done..at] };
        let trims_before = may_trim && text[at + 2..].starts_with('-');
        tokens.push(Node::Text(if trims_before { before.trim_end() } else { before }));
        let mut inner = None;
        if VERBATIM.contains(&tag.name) && !unclosed.contains(&tag.name) {
            match end_of(text, &tag) {
                Some(end) => {
                    inner = Some(if tag.name == "raw" { &text[tag.range.end..end.range.start] } else { "" });
                    tag = end;
                }
                None => unclosed.push(tag.name),
            }
        }
        done = tag.range.end;
        trims = may_trim && text[..done - 2].ends_with('-');
        tokens.push(inner.map_or(Node::Tag(tag), Node::Text));
    }
    tokens.push(Node::Text(if trims { text[done..].trim_start() } else { &text[done..] }));
    tokens
}

/// Parses the text from an offset on. A tag opens a block if an end tag of its name is left for it.
pub fn parse(text: &str, from: usize) -> Vec<Node<'_>> {
    let tokens = tokens(text, from);
    let mut ends_ahead = HashMap::<&str, usize>::default();
    for token in &tokens {
        if let Node::Tag(tag) = token
            && let Some(name) = tag.name.strip_prefix("end")
        {
            *ends_ahead.entry(name).or_default() += 1;
        }
    }
    let mut top = Vec::new();
    let mut open = Vec::<Block>::new();
    for token in tokens {
        let node = match token {
            Node::Tag(tag) => {
                let ended = tag.name.strip_prefix("end");
                if let Some(name) = ended {
                    *ends_ahead.entry(name).or_default() -= 1;
                }
                let waiting = open.iter().filter(|block| block.first.tag.name == tag.name).count();
                let has_end = !tag.name.is_empty() && ends_ahead.get(tag.name).is_some_and(|ends| *ends > waiting);
                if let Some(block) = open.pop_if(|block| Some(block.first.tag.name) == ended) {
                    Node::Block(block, tag.range.end)
                } else if BRANCHES.contains(&tag.name)
                    && let Some(block) = open.last_mut()
                {
                    block.others.push(Branch { tag, nodes: Vec::new() });
                    continue;
                } else if has_end && open.len() < limits::EMBED_DEPTH {
                    open.push(Block { first: Branch { tag, nodes: Vec::new() }, others: Vec::new() });
                    continue;
                } else {
                    Node::Tag(tag)
                }
            }
            text => text,
        };
        match open.last_mut() {
            Some(block) => block.others.last_mut().unwrap_or(&mut block.first).nodes.push(node),
            None => top.push(node),
        }
    }
    for Branch { tag, nodes } in open.into_iter().flat_map(|block| [block.first].into_iter().chain(block.others)) {
        top.push(Node::Tag(tag));
        top.extend(nodes);
    }
    top
}
