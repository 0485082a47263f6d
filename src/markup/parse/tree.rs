//! The parser's events and our own marks to a tree.

use std::iter::Peekable;
use std::ops::Range;

use pulldown_cmark::{Alignment, CodeBlockKind, Event, LinkType, Tag, TagEnd};
use unicase::UniCase;

use super::blocks::{
    break_lines, embed_of_note, fence, join_wrapped_lines, make_callout, name_heading, show_pictures_in,
    without_hidden_lines, without_remarks,
};
use super::components::{gather_components, mark_components};
use super::marks::{Mark, emphasis_of, find_marks};
use super::plugins::{in_place_of, is_inline_query, links_of_diagram};
use super::raw_html::{place, read_html};
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::limits;
use crate::markup::document::Document;
use crate::markup::edits::{Edited, Located, range_around};
use crate::markup::events::{Events, events};
use crate::markup::nodes::{Heading, Kind, Link, Node, WikiLink, walk_mut, words};
use crate::markup::options::{Dialect, MarkdownOptions, Syntax};
use crate::markup::stand_ins::{Held, StandIns};

/// `known` has the events of the text, if it has been parsed already.
pub fn build_tree(
    text: &Edited,
    known: Option<Events>,
    syntax: Syntax,
    mut stand_ins: StandIns,
) -> Result<Document, Located> {
    let Syntax { dialect, options, .. } = syntax;
    let mut nodes = Vec::new();
    let mut notes = HashMap::default();
    let mut unclosed = Vec::new();
    match dialect {
        Dialect::Markdown => {
            let mut all = known.unwrap_or_else(|| events(&text.text, options));
            let mut marked = None;
            if options.components && memchr::memmem::find(text.text.as_bytes(), b":::").is_some() {
                (marked, unclosed) = mark_components(text, &all, &mut stand_ins)?;
            }
            if let Some(marked) = &marked {
                all = events(&marked.text, options);
            }
            (nodes, notes) = Builder::new(marked.as_ref().unwrap_or(text), &all, options, stand_ins).build(all)?;
            if marked.is_some() {
                let mut texts: Vec<_> = notes.values_mut().chain([&mut nodes]).collect();
                texts.sort_by_key(|text| text.first().map(|first| first.at));
                texts.into_iter().try_for_each(|text| gather_components(text, 0))?;
            }
        }
        Dialect::Raw => {
            let children = vec![Node::new(Kind::Text(text.text.to_string()), 0)];
            nodes.push(Node { kind: element_with("pre", "class", "raw".into()), at: 0, children });
        }
        Dialect::Drawing => {
            let itself = WikiLink { is_embed: true, ..WikiLink::default() };
            let children = vec![Node::new(Kind::WikiLink(itself.into()), 0)];
            nodes.push(Node { kind: Kind::Element("p", None), at: 0, children });
        }
        _ => read_html(text, &stand_ins, false, &mut nodes),
    }
    let mut document = Document::new(nodes, notes, options);
    document.unclosed = unclosed;
    Ok(document)
}

fn element_with(name: &'static str, attribute: &'static str, value: String) -> Kind {
    Kind::Element(name, Some((attribute, value).into()))
}

/// The same for all names that the parser takes for one, such as `Straße` and `STRASSE`.
fn note_name(typed: &str) -> Box<str> {
    UniCase::new(typed).to_folded_case().into()
}

/// The text of each footnote, by its name.
type Notes = HashMap<Box<str>, Vec<Node>>;

/// A mark that waits for its end. Until that comes, it is a node of text.
struct OpenMark {
    start: usize,
    kind: Kind,
    /// Where that node is: how many elements are open around it, and its position in the innermost.
    place: (usize, usize),
}

struct Builder<'a> {
    text: &'a Edited<'a>,
    options: MarkdownOptions,
    stand_ins: StandIns,
    marks: Peekable<std::vec::IntoIter<(Range<usize>, Mark)>>,
    /// The ranges of all marks, and those of the wiki links that have a text of their own.
    marked: Vec<Range<usize>>,
    labelled: Vec<Range<usize>>,
    /// The source before this belongs to marks that have been added.
    done: usize,
    current: Node,
    /// The elements around that, from the root.
    outer: Vec<Node>,
    open_marks: Vec<OpenMark>,
    /// The lines of the HTML block that is open.
    html: Option<Edited<'static>>,
    /// What the open heading's id is made from.
    heading: Option<String>,
    alignments: Vec<Alignment>,
    notes: Notes,
}

impl<'a> Builder<'a> {
    fn new(text: &'a Edited, events: &Events, options: MarkdownOptions, stand_ins: StandIns) -> Self {
        let marks = find_marks(&text.text, events, options, &stand_ins);
        let link_of = |(range, mark): &(Range<usize>, Mark)| match mark {
            Mark::Close(start) if text.text[*start..].starts_with('[') => Some(*start..range.end),
            _ => None,
        };
        Self {
            text,
            options,
            stand_ins,
            marked: marks.iter().map(|(range, _)| range.clone()).collect(),
            labelled: marks.iter().filter_map(link_of).collect(),
            marks: marks.into_iter().peekable(),
            done: 0,
            current: Node::new(Kind::Group, 0),
            outer: Vec::new(),
            open_marks: Vec::new(),
            html: None,
            heading: None,
            alignments: Vec::new(),
            notes: Notes::default(),
        }
    }

    fn build(mut self, events: Events) -> Result<(Vec<Node>, Notes), Located> {
        for (event, range) in events {
            let at = self.text.original_offset(range.start);
            self.note_heading_text(&event, &range);
            match event {
                Event::Text(text) | Event::Html(text) => self.text_with_marks(&text, range, false),
                Event::InlineHtml(html) => self.text_with_marks(&html, range, true),
                _ if self.is_undone_by_a_mark(&event, &range) => {}
                Event::Start(tag) => self.start(tag, at).map_err(|fault| (at, fault))?,
                Event::End(tag) => self.end(tag, range),
                Event::Code(code) if self.options.is_in_vault && is_inline_query(&code) => {
                    self.leaf(Kind::PluginBlock("dataview".into()), at)
                }
                Event::Code(code) => {
                    let children = vec![Node::new(Kind::Text(self.stand_ins.as_text(&code)), at)];
                    self.current.children.push(Node { kind: Kind::Element("code", None), at, children });
                }
                Event::SoftBreak => self.leaf(Kind::SoftBreak, at),
                Event::HardBreak => self.leaf(Kind::Element("br", None), at),
                Event::Rule => self.leaf(Kind::Element("hr", None), at),
                Event::TaskListMarker(is_done) => self.leaf(Kind::Task(if is_done { 'x' } else { ' ' }), at),
                Event::FootnoteReference(name) => {
                    self.leaf(Kind::NoteReference { name: note_name(&name), number: 0, nth: 0 }, at);
                }
                Event::InlineMath(_) | Event::DisplayMath(_) => {}
            }
            if self.outer.len() + self.open_marks.len() > limits::MARKUP_DEPTH {
                let message =
                    format!("quotes, lists or emphasis nest deeper than the limit of {}", limits::MARKUP_DEPTH);
                return Err((at, Diagnostic::new(message).help("flatten them, or put the text in a fence")));
            }
        }
        Ok((self.current.children, self.notes))
    }

    fn leaf(&mut self, kind: Kind, at: usize) {
        self.current.children.push(Node::new(kind, at));
    }

    /// An id goes by what was typed: without the images' texts, and with hyphens where smart punctuation made dashes.
    fn note_heading_text(&mut self, event: &Event, range: &Range<usize>) {
        let (Some(heading), Event::Text(text) | Event::Code(text)) = (&mut self.heading, event) else { return };
        let typed = &self.text.text[range.clone()];
        if !self.outer.iter().chain([&self.current]).any(|open| matches!(open.kind, Kind::Image(_))) {
            heading.push_str(if typed.starts_with('-') { typed } else { text });
        }
    }

    /// The parser may have found markup inside a mark, or emphasis with one end there. Its other end is text then.
    fn is_undone_by_a_mark(&mut self, event: &Event, range: &Range<usize>) -> bool {
        if self.marked.is_empty() {
            return false;
        }
        let typed = &self.text.text[range.clone()];
        let last = range.start + typed.trim_end().len().max(1) - 1;
        let Some(element) = emphasis_of(event) else {
            let tag = match event {
                Event::Start(tag) => Some(tag.to_end()),
                Event::End(tag) => Some(*tag),
                _ => None,
            };
            let holds_text = matches!(
                tag,
                Some(TagEnd::Paragraph | TagEnd::TableCell | TagEnd::TableRow | TagEnd::DefinitionListTitle)
            );
            let is_all_of_it = |mark: &Range<usize>| holds_text && *mark == (range.start..last + 1);
            return range_around(&self.marked, range.start).is_some_and(|mark| last < mark.end && !is_all_of_it(mark));
        };
        let is_marked = [range.start, last].iter().any(|&at| range_around(&self.marked, at).is_some());
        if !is_marked && range_around(&self.labelled, range.start) == range_around(&self.labelled, last) {
            return false;
        }
        let width = if element == "strong" || typed.starts_with("~~") { 2 } else { 1 };
        let start = if matches!(event, Event::Start(_)) { range.start } else { range.end - width };
        self.text_with_marks(self.text.text.get(start..start + width).unwrap_or(""), start..start + width, false);
        true
    }

    /// Adds the text or HTML of an event, less what belongs to marks, and the marks that start there.
    fn text_with_marks(&mut self, text: &str, range: Range<usize>, is_tag: bool) {
        let source = &*self.text.text;
        let mut start = range.start.max(self.done);
        while let Some((mark_range, mark)) = self.marks.next_if(|(mark, _)| mark.start < range.end) {
            self.text(source.get(start..mark_range.start).unwrap_or(""), start, is_tag);
            (start, self.done) = (mark_range.end, mark_range.end);
            self.mark(mark, mark_range);
        }
        self.text(if start == range.start { text } else { source.get(start..range.end).unwrap_or("") }, start, is_tag);
    }

    fn text(&mut self, text: &str, start: usize, is_tag: bool) {
        if let Some(html) = &mut self.html {
            return html.append(text, self.text, start);
        } else if let Kind::Code(code) = &mut self.current.kind {
            return code.text.push_str(text);
        } else if is_tag {
            return read_html(&self.part(text, start), &self.stand_ins, true, &mut self.current.children);
        }
        let at = self.text.original_offset(start);
        let waits = self.open_marks.last().map(|mark| mark.place);
        let (depth, nodes) = (self.outer.len(), &mut self.current.children);
        let add_plain = |nodes: &mut Vec<Node>, text: &str| match (
            waits == Some((depth, nodes.len().wrapping_sub(1))),
            nodes.last_mut(),
        ) {
            _ if text.is_empty() => {}
            (false, Some(Node { kind: Kind::Text(last), .. })) => last.push_str(text),
            _ => nodes.push(Node::new(Kind::Text(text.to_owned()), at)),
        };
        let mut done = 0;
        for (word, held) in self.stand_ins.find(text) {
            add_plain(nodes, &text[done..word.start]);
            done = word.end;
            match held {
                Held::Node(node, typed) => place(node, typed, nodes),
                Held::Printed(_) => {
                    let mut group = Node::new(Kind::Group, self.text.original_offset(start + word.start));
                    let mut html = Edited::default();
                    html.push(&text[word], group.at);
                    read_html(&html, &self.stand_ins, false, &mut group.children);
                    nodes.push(group);
                }
            }
        }
        add_plain(nodes, &text[done..]);
    }

    fn part(&self, text: &str, start: usize) -> Edited<'static> {
        let mut part = Edited::default();
        part.append(text, self.text, start);
        part
    }

    fn mark(&mut self, mark: Mark, range: Range<usize>) {
        let (typed, at) = (&self.text.text[range.clone()], self.text.original_offset(range.start));
        let depth = self.outer.len();
        match mark {
            Mark::Node(kind, children) => self.current.children.push(Node { kind, at, children }),
            Mark::Html => self.text(typed, range.start, true),
            Mark::Open(kind) => {
                self.open_marks.push(OpenMark {
                    start: range.start,
                    kind,
                    place: (depth, self.current.children.len()),
                });
                self.leaf(Kind::Text(self.stand_ins.as_text(typed)), at);
            }
            Mark::Close(start) => {
                // Those that were opened inside it stay text.
                let position = self.open_marks.iter().rposition(|open| open.start == start && open.place.0 == depth);
                let Some(open) = position.and_then(|position| self.open_marks.drain(position..).next()) else {
                    return self.text(typed, range.start, false);
                };
                let children = self.current.children.split_off(open.place.1 + 1);
                let at = self.current.children.pop().map_or(at, |opening| opening.at);
                self.add(Node { kind: open.kind, at, children });
            }
        }
    }

    fn start(&mut self, tag: Tag, at: usize) -> Result<(), Diagnostic> {
        let element = |name| Kind::Element(name, None);
        let link = |url: &str, title: &str| Link {
            url: self.stand_ins.as_text(url),
            title: self.stand_ins.as_text(title),
            is_printed: self.stand_ins.starts_printed(url),
        };
        let kind = match tag {
            Tag::HtmlBlock => {
                self.html = Some(Edited::default());
                return Ok(());
            }
            Tag::Heading { level, .. } => {
                self.heading = Some(String::new());
                Kind::Heading(Heading { level: level as u8, ..Heading::default() }.into())
            }
            Tag::Table(alignments) => {
                self.alignments = alignments;
                element("table")
            }
            Tag::TableCell => {
                let name = if self.current.is("thead") { "th" } else { "td" };
                let side = self.alignments.get(self.current.children.len()).filter(|side| **side != Alignment::None);
                side.map_or(element(name), |side| {
                    element_with(name, "style", format!("text-align: {side:?}").to_lowercase())
                })
            }
            Tag::BlockQuote(Some(kind)) => {
                element_with("blockquote", "class", format!("markdown-alert-{kind:?}").to_lowercase())
            }
            Tag::CodeBlock(CodeBlockKind::Fenced(info)) => {
                Kind::Code(fence(&self.stand_ins.as_text(&info), self.options)?.into())
            }
            Tag::CodeBlock(CodeBlockKind::Indented) => Kind::Code(fence("", self.options)?.into()),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                Kind::Link(link(&format!("mailto:{dest_url}"), "").into())
            }
            Tag::Link { dest_url, title, .. } => Kind::Link(link(&dest_url, &title).into()),
            Tag::Image { dest_url, title, .. } => Kind::Image((link(&dest_url, &title), String::new()).into()),
            Tag::FootnoteDefinition(name) => Kind::Note { name: note_name(&name), uses: 0 },
            Tag::List(Some(first)) if first != 1 => element_with("ol", "start", first.to_string()),
            Tag::List(first) => element(if first.is_some() { "ol" } else { "ul" }),
            Tag::Paragraph => element("p"),
            Tag::BlockQuote(None) => element("blockquote"),
            Tag::Item => element("li"),
            Tag::DefinitionList => element("dl"),
            Tag::DefinitionListTitle => element("dt"),
            Tag::DefinitionListDefinition => element("dd"),
            Tag::TableHead => element("thead"),
            Tag::TableRow => element("tr"),
            other => emphasis_of(&Event::Start(other)).map_or(Kind::Group, element),
        };
        self.outer.push(std::mem::replace(&mut self.current, Node::new(kind, at)));
        Ok(())
    }

    fn end(&mut self, tag: TagEnd, range: Range<usize>) {
        if let Some(html) = self.html.take_if(|_| tag == TagEnd::HtmlBlock) {
            let comment = html.text.trim_end().strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->"));
            if !comment
                .is_some_and(|word| self.outer.is_empty() && self.stand_ins.fill(word, &mut self.current.children))
            {
                read_html(&html, &self.stand_ins, false, &mut self.current.children);
            }
            return;
        }
        let Some(parent) = self.outer.pop() else { return };
        let mut node = std::mem::replace(&mut self.current, parent);
        while self.open_marks.pop_if(|open| open.place.0 > self.outer.len()).is_some() {}
        let typed = self.text.text[range].trim_end();
        let is_plain = || node.children.iter().all(|child| matches!(child.kind, Kind::Text(_)));
        let line = (self.options.is_in_vault && matches!(tag, TagEnd::Heading(_)) && !is_plain()).then_some(typed);
        let is_toc = ["[toc]", "[[toc]]", "[[_toc_]]"].iter().any(|mark| typed.eq_ignore_ascii_case(mark));
        if tag == TagEnd::Paragraph && self.options.toc && is_toc && (is_plain() || typed.contains('_')) {
            node = Node::new(Kind::Contents, node.at);
        }
        if let (Kind::Heading(heading), Some(line)) = (&mut node.kind, line) {
            heading.line = self.stand_ins.as_text(line);
        }
        self.add(node);
    }

    /// Adds an element that is whole.
    fn add(&mut self, mut node: Node) {
        let at = node.at;
        let has_embed = |child: &Node| matches!(&child.kind, Kind::Text(text) if text.contains("![["));
        let wrapped = |name, children| Node { kind: Kind::Element(name, None), at, children };
        if self.options.hard_breaks {
            break_lines(&mut node.children);
        } else if self.options.cjk
            && !(node.is("p") && self.current.is("blockquote") && self.current.children.is_empty())
        {
            join_wrapped_lines(&mut node.children);
        }
        match &mut node.kind {
            Kind::Note { name, .. } => {
                self.notes.entry(name.clone()).or_insert(node.children);
                if name.starts_with(']') {
                    self.leaf(Kind::NoteReference { name: name.clone(), number: 0, nth: 0 }, at);
                }
                return;
            }
            Kind::Heading(heading) => {
                let typed = self.stand_ins.as_words(&self.heading.take().unwrap_or_default());
                name_heading(heading, &mut node.children, &typed);
            }
            Kind::Code(code) => {
                code.text = self.stand_ins.as_text(&code.text);
                if let Some(prefix) = &code.options.hiding_prefix {
                    code.text = without_hidden_lines(&code.text, prefix);
                }
                if code.is_diagram {
                    code.text = without_remarks(&code.text);
                }
                if self.options.is_in_vault && code.is_diagram {
                    let links = links_of_diagram(&code.text, at);
                    return self.current.children.extend([node].into_iter().chain(links));
                } else if self.options.is_in_vault {
                    node = in_place_of(code, at).unwrap_or(node);
                }
            }
            Kind::Link(_) if self.options.note_links && node.children.iter().any(has_embed) => {
                show_pictures_in(&mut node)
            }
            Kind::Image(image) => {
                walk_mut(&mut node.children, &mut |kind, _| {
                    if let Kind::Image(inner) = kind {
                        *kind = Kind::Text(std::mem::take(&mut inner.1));
                    }
                });
                image.1 = words(&std::mem::take(&mut node.children));
                if let Some(embed) = embed_of_note(&image.0, &image.1, self.options) {
                    node.kind = Kind::WikiLink(embed.into());
                }
            }
            Kind::Element("thead", _) => node.children = vec![wrapped("tr", node.children)],
            Kind::Element("table", _) => {
                let rows = node.children.split_off(node.children.len().min(1));
                node.children.push(wrapped("tbody", rows));
            }
            Kind::Element("blockquote", _) => {
                // The end of a callout's title is a line break that must not be joined first.
                let first = usize::from(self.options.callouts && make_callout(&mut node).is_some());
                let paragraph = node.children.get_mut(first).filter(|first| self.options.cjk && first.is("p"));
                paragraph.into_iter().for_each(|paragraph| join_wrapped_lines(&mut paragraph.children));
            }
            _ => {}
        }
        self.current.children.push(node);
    }
}
