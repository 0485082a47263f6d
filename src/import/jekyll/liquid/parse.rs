//! Liquid's text as a tree.

use std::ops::Range;

use crate::digest::HashMap;
use crate::limits;

/// What they enclose is not read.
const VERBATIM: [&str; 2] = ["raw", "comment"];
const BRANCHES: [&str; 3] = ["else", "elsif", "when"];

#[derive(Clone)]
pub struct Tag<'a> {
    /// Empty for `{{ … }}`.
    pub name: &'a str,
    pub arguments: &'a str,
    pub range: Range<usize>,
}

pub enum Node<'a> {
    Text(&'a str),
    Tag(Tag<'a>),
    /// Each branch with the tag that starts it, and where the whole ends.
    Block(Vec<(Tag<'a>, Vec<Node<'a>>)>, usize),
}

enum Token<'a> {
    Text(&'a str),
    Tag(Tag<'a>),
}

fn tag_at(text: &str, start: usize) -> Option<Tag<'_>> {
    let close = match text.get(start..start + 2)? {
        "{{" => "}}",
        "{%" => "%}",
        _ => return None,
    };
    let (inside, _) = text[start + 2..text.floor_char_boundary(start + 10_000)].split_once(close)?;
    let code = inside.strip_prefix('-').unwrap_or(inside);
    let code = code.strip_suffix('-').unwrap_or(code).trim();
    let (name, arguments) =
        if close == "}}" { ("", code) } else { code.split_once(char::is_whitespace).unwrap_or((code, "")) };
    (close == "}}" || !name.is_empty()).then(|| Tag {
        name,
        arguments: arguments.trim(),
        range: start..start + inside.len() + 4,
    })
}

fn tokens(text: &str, from: usize) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut done = from;
    let mut trims = false;
    let mut unclosed = Vec::new();
    for (at, _) in text.match_indices('{') {
        let Some(mut tag) = (at >= done).then(|| tag_at(text, at)).flatten() else { continue };
        // Code keeps its lines.
        let may_trim = !tag.name.ends_with("highlight");
        let before = if trims { text[done..at].trim_start() } else { &text[done..at] };
        tokens.push(Token::Text(if may_trim && text[at + 2..].starts_with('-') { before.trim_end() } else { before }));
        let mut inner = None;
        if VERBATIM.contains(&tag.name) && !unclosed.contains(&tag.name) {
            let end_name = format!("end{}", tag.name);
            let starts = text[tag.range.end..].match_indices("{%").map(|(at, _)| tag.range.end + at);
            let mut ends =
                starts.filter(|at| text[at + 2..].trim_start_matches('-').trim_start().starts_with(&end_name));
            match ends.find_map(|at| tag_at(text, at)) {
                Some(end) => {
                    inner = Some(if tag.name == "raw" { &text[tag.range.end..end.range.start] } else { "" });
                    tag = end;
                }
                None => unclosed.push(tag.name),
            }
        }
        done = tag.range.end;
        trims = may_trim && text[..done - 2].ends_with('-');
        tokens.push(inner.map_or(Token::Tag(tag), Token::Text));
    }
    tokens.push(Token::Text(if trims { text[done..].trim_start() } else { &text[done..] }));
    tokens
}

/// A tag opens a block if an end tag of its name is left for it.
pub fn parse(text: &str, from: usize) -> Vec<Node<'_>> {
    let tokens = tokens(text, from);
    let mut ends_ahead = HashMap::<&str, usize>::default();
    for token in &tokens {
        if let Token::Tag(Tag { name, .. }) = token {
            name.strip_prefix("end").inspect(|name| *ends_ahead.entry(name).or_default() += 1);
        }
    }
    let mut top = Vec::new();
    let mut open = Vec::<Vec<(Tag, Vec<Node>)>>::new();
    for token in tokens {
        let node = match token {
            Token::Text(text) => Node::Text(text),
            Token::Tag(tag) => {
                let ended = tag.name.strip_prefix("end");
                ended.inspect(|name| *ends_ahead.entry(name).or_default() -= 1);
                let waiting = open.iter().filter(|block| block[0].0.name == tag.name).count();
                if let Some(block) = open.pop_if(|block| Some(block[0].0.name) == ended) {
                    Node::Block(block, tag.range.end)
                } else if let Some(block) = open.last_mut().filter(|_| BRANCHES.contains(&tag.name)) {
                    block.push((tag, Vec::new()));
                    continue;
                } else if !tag.name.is_empty()
                    && open.len() < limits::EMBED_DEPTH
                    && ends_ahead.get(tag.name).is_some_and(|ends| *ends > waiting)
                {
                    open.push(vec![(tag, Vec::new())]);
                    continue;
                } else {
                    Node::Tag(tag)
                }
            }
        };
        open.last_mut().and_then(|block| block.last_mut()).map_or(&mut top, |(_, nodes)| nodes).push(node);
    }
    for (tag, nodes) in open.into_iter().flatten() {
        top.push(Node::Tag(tag));
        top.extend(nodes);
    }
    top
}
