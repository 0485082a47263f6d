//! `::: name` … `:::`. Markdown has no such block, so each of the two lines is parsed as a heading that holds a
//! stand-in, and what lies between those is gathered afterwards.

use std::ops::Range;

use crate::diagnostic::Diagnostic;
use crate::formats::Data;
use crate::limits;
use crate::markup::arguments::split_arguments;
use crate::markup::built_in::BuiltIn;
use crate::markup::colons::{Line, lines_of_colons, verbatim};
use crate::markup::edits::{Edited, Located, range_around};
use crate::markup::events::Events;

use crate::markup::lines::margin_of;
use crate::markup::nodes::{Component, Kind, Node};
use crate::markup::stand_ins::{Held, StandIns};

/// The name of each component that is started and never ended, and where it was typed.
pub type Unclosed = Vec<(String, usize)>;

impl Line<'_> {
    /// A heading in place of this line. The blank line above it ends any raw HTML.
    fn as_heading(&self, start: &Line, words: &str) -> (Range<usize>, String) {
        let margin = margin_of(start.lead);
        match self.lead == margin_of(self.lead) {
            true => (self.range.start - self.lead.len()..self.range.end, format!("{margin}\n{margin}# {words}")),
            false => (self.range.clone(), format!("# {words}")),
        }
    }

    /// The component that it starts, and the Markdown of its title.
    fn component(&self, stand_ins: &StandIns) -> Result<(Component, String), Diagnostic> {
        let bracketed = self.rest.strip_prefix('[').and_then(|rest| rest.rsplit_once(']'));
        let typed = bracketed.map_or(self.rest, |(_, rest)| rest);
        // VitePress' switch.
        let (typed, is_open) = typed.strip_suffix("{open}").map_or((typed, false), |before| (before, true));
        let mut split = split_arguments(typed, |_| true);
        if let Some(built_in) = BuiltIn::named(self.name)
            && !split.as_ref().is_ok_and(|(_, words)| words.is_empty())
        {
            // As in `::: warning Never set debug=true`.
            split = split_arguments(typed, |key| built_in.takes(key));
        }
        let (mut arguments, words) = split.map_err(|key| {
            Diagnostic::new(format!("the value of `{key}` has a quote that is never closed"))
                .help("end it on this line; write \\\" for a quote inside it")
        })?;
        arguments.extend(is_open.then(|| ("open".into(), true.into())));
        for (_, value) in &mut arguments {
            if let Data::Text(text) = value {
                *value = stand_ins.as_text(text).into();
            }
        }
        let title = bracketed.map_or(words, |(title, _)| title.to_owned());
        Ok((Component { name: self.name.to_owned(), arguments }, title))
    }
}

/// Each start with its end, and the starts that have none. An end closes the innermost start, or the one with as many
/// colons as it has.
fn pair_up<'l>(lines: &'l [Line<'l>]) -> (Vec<(&'l Line<'l>, &'l Line<'l>)>, Vec<&'l Line<'l>>) {
    let (mut pairs, mut open, mut ornaments) = (Vec::new(), Vec::<&Line>::new(), Vec::new());
    for line in lines {
        if line.rest.ends_with(":::") {
            // Colons on both sides of some words are an ornament. That of one name alone may be meant as a start.
            ornaments.extend(line.rest.trim_matches([' ', ':']).is_empty().then_some(line));
        } else if !line.name.is_empty() {
            open.push(line);
        } else if open.last().is_some_and(|start| start.colons <= line.colons) {
            let near = open.iter().rev().take(limits::EMBED_DEPTH);
            let back = near.take_while(|start| start.colons <= line.colons).position(|it| it.colons == line.colons);
            pairs.extend(open.drain(open.len() - 1 - back.unwrap_or(0)..).rev().map(|start| (start, line)));
        }
    }
    (pairs, [open, ornaments].concat())
}

/// The text with headings in place of its components' lines, if it has any.
pub fn mark_components(
    text: &Edited,
    events: &Events,
    stand_ins: &mut StandIns,
) -> Result<(Option<Edited<'static>>, Unclosed), Located> {
    let typed = &*text.text;
    let verbatim = verbatim(typed, events);
    let lines: Vec<_> = lines_of_colons(typed).filter(|it| range_around(&verbatim, it.range.start).is_none()).collect();
    let (pairs, open) = pair_up(&lines);
    let typed_at = |line: &Line| text.original_offset(line.range.start);
    stand_ins.make_ready(typed);
    let mut edits = Vec::<(Range<usize>, String)>::new();
    let mut ends = Vec::<(Range<usize>, String)>::new();
    for (start, end) in pairs {
        let (component, title) = start.component(stand_ins).map_err(|fault| (typed_at(start), fault))?;
        let mut word_for = |line: &Line, component: Component| {
            let node = Node::new(Kind::Component(component.into()), typed_at(line));
            stand_ins.hold(Held::Node(node, typed[line.range.clone()].to_owned()))
        };
        // The closing sign keeps one at the end of the title.
        edits.push(start.as_heading(start, &format!("{} {title} #", word_for(start, component))));
        let (range, heading) = end.as_heading(start, &word_for(end, Component::default()));
        match ends.last_mut().filter(|(last, _)| *last == range) {
            Some((_, inner)) => inner.extend(["\n", &heading]),
            None => ends.push((range, heading)),
        }
    }
    edits.append(&mut ends);
    edits.sort_by_key(|(range, _)| range.start);
    let unclosed = open.into_iter().map(|line| (line.name.to_owned(), typed_at(line))).collect();
    Ok(((!edits.is_empty()).then(|| text.then(edits)), unclosed))
}

fn misplaced(at: usize) -> Located {
    let fault = Diagnostic::new("the two ::: lines of this component are not in the same list item or quote");
    (at, fault.help("indent both alike, and by less than four spaces outside a list"))
}

/// The component that such a heading stands for, with its title as its first child.
fn marked_by(heading: &mut Node) -> Option<Node> {
    let is_mark = |first: &Node| matches!(first.kind, Kind::Component(_));
    if !matches!(heading.kind, Kind::Heading(_)) || !heading.children.first().is_some_and(is_mark) {
        return None;
    }
    let mut title = std::mem::take(&mut heading.children);
    let mut component = title.remove(0);
    if let Some(Node { kind: Kind::Text(first), .. }) = title.first_mut() {
        *first = first.trim_start().to_owned();
    }
    component.children.push(Node { kind: Kind::Group, at: component.at, children: title });
    Some(component)
}

/// In a code group, each fence becomes a tab, which takes over its title.
fn with_code_as_tabs(mut node: Node) -> Node {
    if !matches!(&node.kind, Kind::Component(it) if BuiltIn::named(&it.name) == Some(BuiltIn::CodeGroup)) {
        return node;
    }
    for child in &mut node.children {
        let Node { kind: Kind::Code(code), at, .. } = child else { continue };
        let usual = if code.options.language.is_empty() { "text" } else { &code.options.language };
        let words = Node::new(Kind::Text(code.title.take().unwrap_or_else(|| usual.to_owned())), *at);
        let title = Node { kind: Kind::Group, at: *at, children: vec![words] };
        let tab = Node::new(Kind::Component(Component { name: "tab".into(), arguments: Vec::new() }.into()), *at);
        let fence = std::mem::replace(child, tab);
        child.children = vec![title, fence];
    }
    node
}

/// Moves what stands between the two headings of each component into it. `depth` components are open around them.
pub fn gather_components(nodes: &mut Vec<Node>, depth: usize) -> Result<(), Located> {
    let mut open = Vec::<Node>::new();
    for mut node in std::mem::take(nodes) {
        let whole = match marked_by(&mut node) {
            Some(Node { kind: Kind::Component(end), at, .. }) if end.name.is_empty() => {
                open.pop().map(with_code_as_tabs).ok_or(misplaced(at))?
            }
            Some(start) if depth + open.len() >= limits::EMBED_DEPTH => {
                let fault =
                    Diagnostic::new(format!("components nest deeper than the limit of {}", limits::EMBED_DEPTH));
                return Err((start.at, fault.help("end each with a line of colons before the next starts")));
            }
            Some(start) => {
                open.push(start);
                continue;
            }
            None if matches!(node.kind, Kind::Component(_)) => return Err(misplaced(node.at)),
            None => gather_components(&mut node.children, depth + open.len()).map(|()| node)?,
        };
        open.last_mut().map_or(&mut *nodes, |outer| &mut outer.children).push(whole);
    }
    open.pop().map_or(Ok(()), |start| Err(misplaced(start.at)))
}
