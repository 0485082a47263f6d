//! Nodes to HTML: here marks are resolved, and code and images are made.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, LinkType, Tag, TagEnd};

use super::fences::code_block;
use super::host::{Host, Image};
use super::nodes::{Mark, Node};
use super::paragraphs::part_paragraph;
use super::parsed_text::ParsedText;
use crate::diagnostic::Result;
use crate::formats::escape;
use crate::markup::located::Located;
use crate::markup::options::MarkdownOptions;
use crate::markup::slots::{SlotKind, Slots};
use crate::markup::toc::TOC_PLACE;

pub struct Writer<'w, 'a> {
    pub options: MarkdownOptions,
    pub skips_code: bool,
    pub source: &'w ParsedText<'w>,
    pub slots: &'w mut Slots,
    pub host: &'w mut dyn Host,
    pub warnings: &'w mut Vec<Located>,
    pub events: Vec<Event<'a>>,
}

pub struct Converted {
    /// With its tokens.
    pub html: String,
    /// If not, each link leads to another host or to a place on the page, and the HTML need not be searched for them.
    pub may_link_inside: bool,
}

#[derive(Clone, Copy, Default)]
struct OpenParagraph {
    first_event: usize,
    /// In the source.
    offset: usize,
}

/// The nodes up to the end of the element that has just started.
fn inside<'a>(nodes: &mut impl Iterator<Item = Node<'a>>) -> Vec<Node<'a>> {
    let mut depth = 1;
    let is_inside = |node: &Node| {
        depth += node.depth_change();
        depth > 0
    };
    nodes.take_while(is_inside).collect()
}

fn plain_text(nodes: &[Node]) -> String {
    let words = nodes.iter().map(|node| match (&node.event, node.mark.as_deref()) {
        (_, Some(Mark::Emoji(emoji))) => emoji,
        (Event::Text(text) | Event::Code(text), _) => &**text,
        (Event::SoftBreak | Event::HardBreak, _) => " ",
        _ => "",
    });
    words.collect()
}

fn is_toc_mark(text: &str) -> bool {
    if !text.starts_with('[') {
        return false;
    }
    let line = text.bytes().take(12).position(|byte| byte == b'\n').map_or(text, |end| &text[..end]);
    line.len() < 12 && ["[toc]", "[[toc]]", "[[_toc_]]"].iter().any(|mark| line.trim_end().eq_ignore_ascii_case(mark))
}

/// Most nodes do, and it is quicker to move a run of them at once.
fn stays_as_it_is(node: &Node, may_have_brackets: bool) -> bool {
    match node.event {
        _ if node.mark.is_some() => false,
        Event::Start(Tag::CodeBlock(_) | Tag::Image { .. } | Tag::Paragraph) | Event::End(TagEnd::Paragraph) => false,
        Event::Text(_) => !may_have_brackets,
        _ => true,
    }
}

fn may_hold_inner_link(event: &Event) -> bool {
    match event {
        Event::Start(Tag::Link { link_type: LinkType::Email, .. }) => false,
        Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
            !["https://", "http://", "#"].iter().any(|start| dest_url.starts_with(start))
        }
        Event::Html(html) | Event::InlineHtml(html) => html.contains('<'),
        _ => false,
    }
}

impl<'a> Writer<'_, 'a> {
    pub fn write(mut self, nodes: Vec<Node<'a>>, bytes: usize) -> Result<Converted, Located> {
        let has_typed_tokens = !self.slots.is_empty();
        let mut has_tokens = has_typed_tokens;
        let source = self.source;
        let may_have_brackets = source.signs.double_brackets || source.signs.escaped_brackets;
        let mut paragraph = OpenParagraph::default();
        let mut nodes = nodes.into_iter();
        loop {
            let stays = |node: &&Node| stays_as_it_is(node, may_have_brackets);
            let count = nodes.as_slice().iter().take_while(stays).count();
            self.events.extend(nodes.by_ref().take(count).map(|node| node.event));
            let Some(node) = nodes.next() else { break };
            let original_offset = |offset| source.original_offset(offset);
            let offset = node.offset;
            let located = |fault| (original_offset(offset), fault);
            if let Some(mark) = node.mark {
                has_tokens |= matches!(*mark, Mark::Embed { .. });
                self.mark(*mark, original_offset(offset)).map_err(located)?;
                continue;
            }
            match &node.event {
                Event::Start(Tag::CodeBlock(kind)) => {
                    self.code(kind, &inside(&mut nodes), original_offset(offset)).map_err(located)?;
                }
                Event::Start(tag @ Tag::Image { .. }) => {
                    self.image(tag.clone(), inside(&mut nodes), original_offset(offset)).map_err(located)?;
                }
                Event::Start(Tag::Paragraph) => {
                    paragraph = OpenParagraph { first_event: self.events.len(), offset };
                    self.events.push(node.event);
                }
                Event::End(TagEnd::Paragraph) if self.is_toc(paragraph) => {
                    self.events.truncate(paragraph.first_event);
                    self.events.push(Event::Html(TOC_PLACE.into()));
                }
                Event::End(TagEnd::Paragraph) if has_tokens => {
                    let inside = self.events.split_off(paragraph.first_event).into_iter().skip(1);
                    part_paragraph(inside, self.slots, &mut self.events);
                }
                // What was not taken for a link here must not become one in the pass over the HTML.
                Event::Text(text) if may_have_brackets && text.contains("[[") => {
                    let bracket = self.token("[".into(), SlotKind::Code);
                    self.events.push(Event::Text(text.replace("[[", &format!("[{bracket}")).into()));
                }
                _ => self.events.push(node.event),
            }
        }
        let mut may_link_inside = has_typed_tokens;
        let events = self.events.into_iter().inspect(|event| may_link_inside |= may_hold_inner_link(event));
        let mut html = String::with_capacity(bytes + bytes / 4);
        pulldown_cmark::html::push_html(&mut html, events);
        Ok(Converted { html, may_link_inside })
    }

    fn is_toc(&self, OpenParagraph { first_event, offset }: OpenParagraph) -> bool {
        let is_one_line = || {
            self.events[first_event..]
                .iter()
                .all(|event| !matches!(event, Event::SoftBreak | Event::HardBreak | Event::Start(Tag::Link { .. })))
        };
        self.options.toc && is_toc_mark(&self.source.text[offset..]) && is_one_line()
    }

    fn token(&mut self, html: String, kind: SlotKind) -> CowStr<'a> {
        let mut token = String::new();
        self.slots.put(&mut token, html, kind);
        token.into()
    }

    /// Its links start with the site's path already.
    fn put_finished(&mut self, html: String) {
        let token = self.token(html, SlotKind::Printed);
        self.events.push(Event::Text(token));
    }

    fn mark(&mut self, mark: Mark, offset: usize) -> Result<()> {
        match mark {
            Mark::Url { href, text } => {
                let link =
                    Tag::Link { link_type: LinkType::Autolink, dest_url: href.into(), title: "".into(), id: "".into() };
                self.events.extend([Event::Start(link), Event::Text(text.into()), Event::End(TagEnd::Link)]);
            }
            Mark::Emoji(emoji) => self.events.push(Event::Text(emoji.into())),
            Mark::Html(html) => self.events.push(Event::InlineHtml(html.into())),
            Mark::Link { target, has_text } => {
                let (url, title) = self.host.link(&target, offset)?;
                let rest = if has_text { String::new() } else { escape(&title) + "</a>" };
                self.put_finished(format!("<a href=\"{}\">{rest}", escape(&url)));
            }
            Mark::Stub { target, has_text } => {
                let name = target.trim_start_matches('#').replace("#^", " › ").replace('#', " › ");
                let rest = if has_text { String::new() } else { escape(&name) + "</span>" };
                self.events.push(Event::InlineHtml(format!("<span class=\"stub\">{rest}").into()));
            }
            Mark::Embed { target, label } => {
                let html = self.host.embed(&target, &label, offset)?;
                self.put_finished(html);
            }
            Mark::NoteStart | Mark::NoteEnd => {}
        }
        Ok(())
    }

    fn code(&mut self, kind: &CodeBlockKind, lines: &[Node], offset: usize) -> Result<()> {
        if self.skips_code {
            return Ok(());
        }
        let info = if let CodeBlockKind::Fenced(info) = kind { info } else { "" };
        let [code, info] = [&plain_text(lines), info].map(|text| self.slots.expand_as_text(text));
        let (html, warning) = code_block(&code, &info, self.options)?;
        self.warnings.extend(warning.map(|warning| (offset, warning)));
        let token = self.token(html, SlotKind::Code);
        self.events.push(Event::Html(format!("{token}\n").into()));
        Ok(())
    }

    fn image(&mut self, tag: Tag<'a>, label: Vec<Node<'a>>, offset: usize) -> Result<()> {
        let Tag::Image { dest_url, title, .. } = &tag else { return Ok(()) };
        let alt = self.slots.expand_as_text(&plain_text(&label));
        let sized = (self.options.note_links && alt.contains('|')).then(|| Image::labelled(&alt));
        let image = Image {
            source: self.slots.expand_as_text(dest_url),
            title: self.slots.expand_as_text(title),
            ..sized.unwrap_or(Image { alt, ..Image::default() })
        };
        // What an expression printed is a URL already.
        let is_typed = !self.slots.starts_with_token(dest_url);
        match if is_typed { self.host.image(&image, offset)? } else { None } {
            Some(html) => self.put_finished(html),
            None if image.width.is_some() => {
                self.events.push(Event::InlineHtml(Image { source: dest_url.to_string(), ..image }.tag("").into()));
            }
            None => {
                self.events.push(Event::Start(tag));
                self.events.extend(label.into_iter().map(|node| node.event));
                self.events.push(Event::End(TagEnd::Image));
            }
        }
        Ok(())
    }
}
