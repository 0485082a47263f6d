//! Raw and printed HTML to nodes. This is the one time that it is cut into tags.

use std::ops::Range;

use super::marks::wiki_link_at;
use crate::formats::{escape, unescape};
use crate::markup::edits::{Edited, range_around};
use crate::markup::html::tags::{Tag, heading_level, is_block, tags};
use crate::markup::mending::is_void;
use crate::markup::nodes::{Heading, HtmlTag, Kind, Node, Role};
use crate::markup::stand_ins::{Held, StandIns};

/// Adds a node that a word stood for. The one paragraph of a block is a part of the text around it, unless it was typed
/// on lines of its own and comes to stand in a box.
pub fn place(held: &Node, typed: &str, siblings: &mut Vec<Node>) {
    let mut node = held.clone();
    let holds_paragraphs =
        |name: &str| is_block(name) && heading_level(name).is_none() && !matches!(name, "p" | "summary");
    let last = siblings.iter().rfind(|node| !node.is_blank()).map(|node| &node.kind);
    let is_in_a_box = matches!(last, Some(Kind::Tag(tag)) if holds_paragraphs(&tag.name) || (tag.role == Role::End && is_block(&tag.name)))
        || matches!(last, Some(Kind::Heading(_)));
    if let (Kind::Group, [only]) = (&node.kind, &mut node.children[..])
        && only.is("p")
        && !(is_in_a_box && typed.contains('\n'))
    {
        node.children = std::mem::take(&mut only.children);
    }
    siblings.push(node);
}

/// Adds the nodes of some HTML to `siblings`. `is_inline` tells whether it stands in running text.
pub fn read_html(typed: &Edited, stand_ins: &StandIns, is_inline: bool, siblings: &mut Vec<Node>) {
    let mut html = Edited::default();
    let mut printed = Vec::new();
    let mut done = 0;
    for (word, held) in stand_ins.find(&typed.text) {
        let Held::Printed(text) = held else { continue };
        html.append(&typed.text[done..word.start], typed, done);
        printed.push(html.text.len()..html.text.len() + text.len());
        html.push(text, typed.original_offset(word.start));
        done = word.end;
    }
    html.append(&typed.text[done..], typed, done);
    HtmlReader { html: &html, printed: &printed, stand_ins, is_inline, verbatim_depth: 0, nodes: siblings }.read();
}

/// The nodes of HTML that a template has made, in which nothing is Markdown's any more.
pub fn finished_html(html: &str, at: usize) -> Vec<Node> {
    let (mut text, mut nodes) = (Edited::default(), Vec::new());
    text.push(html, at);
    let (all, stand_ins) = (0..html.len(), &StandIns::default());
    let printed = std::slice::from_ref(&all);
    HtmlReader { html: &text, printed, stand_ins, is_inline: false, verbatim_depth: 0, nodes: &mut nodes }.read();
    nodes
}

struct HtmlReader<'a> {
    /// With what Jinja printed, at the ranges in `printed`.
    html: &'a Edited<'a>,
    printed: &'a [Range<usize>],
    stand_ins: &'a StandIns,
    is_inline: bool,
    /// How many links and pieces of code are open.
    verbatim_depth: usize,
    nodes: &'a mut Vec<Node>,
}

impl HtmlReader<'_> {
    fn typed_at(&self, at: usize) -> usize {
        self.html.original_offset(range_around(self.printed, at).map_or(at, |printed| printed.start))
    }

    fn read(&mut self) {
        let html = &*self.html.text;
        let mut done = 0;
        let mut open_heading = None;
        let mut all = tags(html);
        while let Some(tag) = all.next() {
            done = self.text(done, tag.range.start);
            if done > tag.range.start {
                continue;
            }
            done = tag.raw_text.as_ref().and_then(|_| all.next()).map_or(tag.range.end, |end| end.range.end);
            let node = self.tag(&tag, tag.range.start..done);
            if tag.is_any(&["code", "pre", "a", "kbd", "samp"]) {
                self.verbatim_depth = self.verbatim_depth.saturating_add_signed(if tag.is_end { -1 } else { 1 });
            }
            let level = heading_level(&node.name);
            self.nodes.push(Node::new(Kind::Tag(node.into()), self.typed_at(tag.range.start)));
            match (level, open_heading.take_if(|_| level.is_some())) {
                (Some(level), _) if !tag.is_end => {
                    let id = tag.attribute("id").map(|id| unescape(id).into_owned()).unwrap_or_default();
                    open_heading =
                        Some((self.nodes.len() - 1, Heading { level, is_html: true, id, ..Heading::default() }));
                }
                (_, Some((start, heading))) => {
                    let children = self.nodes.split_off(start);
                    self.nodes.push(Node { kind: Kind::Heading(heading.into()), at: children[0].at, children });
                }
                _ => {}
            }
        }
        // A tag that is never finished would swallow what follows it, so it is shown as typed.
        let opens_tag = |&at: &usize| html[at + 1..].starts_with(|c: char| c.is_ascii_alphabetic() || c == '/');
        let unfinished = html[done..].match_indices('<').map(|(at, _)| done + at).find(opens_tag);
        done = self.text(done, unfinished.unwrap_or(html.len()));
        if done < html.len() {
            let text = self.stand_ins.as_text(&unescape(&html[done..]));
            self.nodes.push(Node::new(Kind::Text(text), self.typed_at(done)));
        }
    }

    fn tag(&self, tag: &Tag, range: Range<usize>) -> HtmlTag {
        let as_typed = |held: &Held| match held {
            Held::Node(_, typed) if tag.raw_text.is_some() => typed.clone(),
            Held::Node(_, typed) => escape(typed.trim()),
            Held::Printed(_) => String::new(),
        };
        let first = self.printed.partition_point(|printed| printed.end <= range.start);
        let printed = self.printed[first..].iter().take_while(|printed| printed.start < range.end);
        // Every link starts with the empty text.
        let start_of = |it: &Range<usize>| if it.start > range.start { &self.html.text[it.clone()] } else { "" };
        let value_of = |value: &str| self.stand_ins.as_text(&unescape(value));
        HtmlTag {
            html: self.stand_ins.replace(&self.html.text[range.clone()], as_typed),
            name: tag.name.to_ascii_lowercase(),
            role: match (tag.is_end, tag.is_self_closing) {
                _ if is_void(&tag.name.to_ascii_lowercase()) || tag.raw_text.is_some() => Role::Whole,
                (true, _) => Role::End,
                (_, true) => Role::SelfClosing,
                _ => Role::Start,
            },
            attributes: tag.attributes.iter().map(|it| (it.name.to_ascii_lowercase(), value_of(it.value))).collect(),
            printed: printed.map(|printed| unescape(start_of(printed)).into_owned()).collect(),
            is_inline: self.is_inline,
        }
    }

    /// Returns where it ends, which is later if the label of a wiki link holds tags.
    fn text(&mut self, start: usize, end: usize) -> usize {
        let html = &*self.html.text;
        let mut done = start;
        for (at, _) in html.get(start..end).unwrap_or("").match_indices("[[") {
            let at = start + at;
            let is_typed_prose = at >= done && self.verbatim_depth == 0 && range_around(self.printed, at).is_none();
            let plain = |typed: &str| self.stand_ins.as_text(&unescape(typed.trim()));
            let found = is_typed_prose.then(|| wiki_link_at(html, at, plain)).flatten();
            let Some((mut link, label, link_end)) = found.filter(|(link, ..)| !link.typed.contains('<')) else {
                continue;
            };
            self.plain_text(done..at);
            (link.typed, link.may_be_code) = (self.stand_ins.as_text(&unescape(&link.typed)), true);
            let mut node = Node::new(Kind::WikiLink(link.into()), self.typed_at(at));
            if let Some(label) = label {
                let mut text = Edited::default();
                text.push(html[label].trim(), node.at);
                read_html(&text, self.stand_ins, true, &mut node.children);
            }
            self.nodes.push(node);
            done = link_end;
        }
        self.plain_text(done..end.max(done));
        end.max(done)
    }

    fn plain_text(&mut self, range: Range<usize>) {
        let (text, at) = (&self.html.text[range.clone()], self.typed_at(range.start));
        let add = |nodes: &mut Vec<Node>, html: &str| {
            nodes.extend((!html.is_empty()).then(|| Node::new(Kind::HtmlText(html.to_owned()), at)));
        };
        let mut done = 0;
        for (word, held) in self.stand_ins.find(text) {
            add(self.nodes, &text[done..word.start]);
            done = word.end;
            match held {
                Held::Node(Node { kind: Kind::Group, .. }, typed) if self.is_in_code() => add(self.nodes, typed),
                Held::Node(node, typed) => place(node, typed, self.nodes),
                Held::Printed(_) => {}
            }
        }
        add(self.nodes, &text[done..]);
    }

    fn is_in_code(&self) -> bool {
        let last_tag =
            self.nodes.iter().rev().find_map(|node| if let Kind::Tag(tag) = &node.kind { Some(tag) } else { None });
        self.verbatim_depth > 0 && last_tag.is_some_and(|tag| tag.name != "a")
    }
}
