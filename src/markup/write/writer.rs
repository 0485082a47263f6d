//! The walk over a document. Here links are resolved, and code, maths, images and embedded notes are made.

use std::borrow::Cow;
use std::sync::Arc;

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::body::{Body, HeadingEntry};
use super::embeds::{Text, Texts};
use super::host::{Host, Image, Named};
use super::output::Output;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;

use crate::limits;
use crate::markup::document::Document;
use crate::markup::html::links::rewrite_links;
use crate::markup::html::text::ASIDE;
use crate::markup::math::typeset;
use crate::markup::medium::Medium;
use crate::markup::nodes::{HtmlTag, Kind, Link, Node, WikiLink, walk};
use crate::markup::options::{Dialect, MarkdownOptions, Syntax};
use crate::markup::parse::parse_as_typed;

/// `id` differs between any two texts that may stand on one page, and `page` is that of the post that shows this one.
pub fn write(document: Arc<Document>, host: Box<dyn Host>, id: Digest, page: Digest) -> Result<Body> {
    let size = document.survey.size;
    let texts = Texts::of(document, host, page)?;
    let with_contents = |contents: &[HeadingEntry]| {
        let mut out = Output::with_capacity(size + size / 2);
        Writer::write(&texts, &mut out, &mut vec![0], id, contents).map(|()| out.finish())
    };
    let body = with_contents(&[])?;
    if !body.has_contents {
        return Ok(body);
    }
    // Only now are the headings known, with those of embedded notes. A title above the list is not a part of it.
    let mut headings = body.headings();
    if headings.len() == 1 && body.title().is_some() {
        headings = headings.remove(0).children;
    }
    with_contents(&headings)
}

impl Body {
    /// For HTML that is no post's own, such as what a template has made of a body.
    pub fn of_html(html: &str) -> Self {
        struct NoSite;
        impl Host for NoSite {}
        let syntax = Syntax { dialect: Dialect::Other, options: MarkdownOptions::default(), is_template: false };
        let read = || {
            let (mut document, _) = parse_as_typed(html, syntax).ok()?;
            let _ = document.mend();
            write(document.into(), Box::new(NoSite), Digest::ABSENT, Digest::ABSENT).ok()
        };
        read().unwrap_or_else(|| Self { html: html.into(), ..Self::default() })
    }
}

/// As a URL may stand in a page. What is percent-encoded already stays so.
pub(super) fn encoded(url: &str) -> Cow<'_, str> {
    const UNFIT: &AsciiSet = &CONTROLS
        .add(b' ')
        .add(b'"')
        .add(b'<')
        .add(b'>')
        .add(b'[')
        .add(b'\\')
        .add(b']')
        .add(b'`')
        .add(b'{')
        .add(b'|')
        .add(b'}');
    utf8_percent_encode(url, UNFIT).into()
}

/// Writes one text, or one embedded copy.
pub(super) struct Writer<'a> {
    texts: &'a Texts,
    pub text: &'a Text,
    pub out: &'a mut Output,
    /// The positions of the texts that are being written, from the outermost to this one.
    open: &'a mut Vec<usize>,
    id: Digest,
    /// Keeps the ids of this text apart from those of others on the page.
    pub prefix: String,
    contents: &'a [HeadingEntry],
    /// Those that are still to come, typeset.
    formulas: std::vec::IntoIter<String>,
    embeds_so_far: u64,
    pub components_so_far: usize,
    /// Whether it is writing what a hook has made, whose links are resolved already.
    pub is_finished: bool,
}

impl Writer<'_> {
    fn write(
        texts: &Texts,
        out: &mut Output,
        open: &mut Vec<usize>,
        id: Digest,
        contents: &[HeadingEntry],
    ) -> Result<()> {
        let text = &texts.all[open.last().copied().unwrap_or(0)];
        let Document { nodes, options, survey, .. } = &*text.document;
        let prefix = format!("{}-", id.short());
        // They are typeset together, so that they can refer to one another.
        let (mut formulas, mut warnings) = (Vec::new(), Vec::new());
        walk(if survey.has_formulas { nodes } else { &[] }, &mut |node| {
            formulas.extend(if let Kind::Formula(formula) = &node.kind { Some(&**formula) } else { None })
        });
        let written = match formulas.is_empty() {
            true => Vec::new(),
            false => typeset(&formulas, options.math, text.host.macros()?, &format!("eq-{prefix}"), &mut warnings),
        };
        warnings.into_iter().for_each(|warning| text.host.warn(warning));
        written.iter().zip(formulas).for_each(|(mathml, formula)| out.note_tex(mathml, &formula.tex));
        let mut writer = Writer {
            texts,
            text,
            out,
            open,
            id,
            prefix,
            contents,
            formulas: written.into_iter(),
            embeds_so_far: 0,
            components_so_far: 0,
            is_finished: false,
        };
        writer.check_components_end()?;
        writer.nodes(nodes)
    }

    pub(super) fn is_embedded(&self) -> bool {
        self.open.len() > 1
    }

    /// Asks the host about what was typed at `at`.
    pub(super) fn ask<T>(&self, at: usize, question: impl FnOnce(&dyn Host) -> Result<T>) -> Result<T> {
        question(&*self.text.host).map_err(|fault| self.text.host.locate((at, fault)))
    }

    pub(super) fn nodes(&mut self, nodes: &[Node]) -> Result<()> {
        nodes.iter().try_for_each(|node| self.node(node))
    }

    fn node(&mut self, node: &Node) -> Result<()> {
        let Node { kind, at, children } = node;
        match kind {
            Kind::Text(text) | Kind::Jinja(text) => self.out.text(text),
            Kind::HtmlText(html) => self.out.html_text(html),
            Kind::SoftBreak => self.out.html_text("\n"),
            Kind::Element("p", _) => self.paragraph(children, None)?,
            Kind::Element("table", _) => self.table(children, *at)?,
            Kind::Element(name @ ("br" | "hr"), _) => {
                if *name == "hr" {
                    self.out.start_line();
                }
                self.out.whole(name, &[], " />");
                self.out.end_line();
            }
            Kind::Element(name, attribute) => {
                let attribute = attribute.as_deref().map(|(name, value)| (*name, Some(&**value)));
                self.element(name, attribute.as_slice(), |this| this.nodes(children))?;
            }
            Kind::Heading(heading) => self.heading(heading, children, *at)?,
            Kind::Callout { kind, is_open } => self.callout(kind, *is_open, children, *at)?,
            Kind::Component(component) => self.component(component, node)?,
            Kind::Code(code) => self.code(code, *at)?,
            Kind::Formula(formula) => self.out.formula(&self.formulas.next().unwrap_or_default(), formula.is_display),
            Kind::Link(link) => self.link(link, *at, |this| this.nodes(children))?,
            Kind::Image(_) => self.picture(node, |this| this.usual_picture(node))?,
            Kind::WikiLink(_) if self.is_picture(node) => self.picture(node, |this| this.usual_picture(node))?,
            Kind::WikiLink(link) => self.wiki_link(link, node)?,
            Kind::Hashtag(name) => self.hashtag(name, *at)?,
            Kind::Task(state) => self.task(*state),
            Kind::PluginBlock(plugin) => self.notice(plugin, &format!("a `{plugin}` block"), *at),
            // A link to a block leads to its own page.
            Kind::BlockId(_) if self.is_embedded() => {}
            Kind::BlockId(id) => self.element("span", &[("id", Some(id))], |_| Ok(()))?,
            Kind::Contents => {
                self.out.contents_so_far += 1;
                if self.out.contents_so_far > limits::CONTENTS {
                    let fault = Diagnostic::new(format!(
                        "this page passes the limit of {} tables of contents",
                        limits::CONTENTS
                    ));
                    return Err(self.text.host.locate((*at, fault.help("remove some, or put [TOC] in backticks"))));
                }
                self.element("nav", &[("class", Some("toc")), (ASIDE, None)], |this| {
                    this.contents_list(this.contents)
                })?;
                self.out.end_line();
            }
            Kind::NoteReference { number, nth, .. } => self.note_reference(*number, *nth)?,
            Kind::Notes => self.notes(children)?,
            Kind::Tag(tag) => self.raw_tag(tag, *at)?,
            Kind::Group | Kind::Note { .. } => self.nodes(children)?,
        }
        Ok(())
    }

    /// Line breaks go where CommonMark's own examples have them.
    pub(super) fn element(
        &mut self,
        name: &'static str,
        attributes: &[(&str, Option<&str>)],
        inside: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let holds_lines = matches!(name, "blockquote" | "details" | "section" | "ol" | "ul" | "dl" | "tbody");
        let is_line = matches!(name, "p" | "li" | "dt" | "dd" | "h1" | "h2" | "h3" | "h4" | "h5" | "h6");
        if (holds_lines || is_line) && name != "tbody" {
            self.out.start_line();
        }
        self.out.start(name, attributes);
        if holds_lines {
            self.out.end_line();
        }
        inside(self)?;
        let is_in_head = name == "tr" && self.out.is_in("thead");
        self.out.end();
        if ((holds_lines || is_line) && name != "tbody") || (matches!(name, "table" | "tr" | "pre") && !is_in_head) {
            self.out.end_line();
        }
        Ok(())
    }

    /// The position of the text that an embed shows, unless that would make a circle.
    pub(super) fn embedded_by(&self, node: &Node) -> Option<usize> {
        let Kind::WikiLink(link) = &node.kind else { return None };
        self.text.embeds.get(&link.target).copied().filter(|text| link.is_embed && !self.open.contains(text))
    }

    /// It ends around each block in it, which no `<p>` may hold. `note` gives the footnote whose links back end it.
    pub(super) fn paragraph(&mut self, mut nodes: &[Node], note: Option<(usize, u32)>) -> Result<()> {
        if let ([only], None) = (nodes, note)
            && (self.hooked_picture_alone(only)? || self.figure(only)?)
        {
            return Ok(());
        }
        loop {
            let block = nodes.iter().position(|node| node.is_block() || self.embedded_by(node).is_some());
            let (run, rest) = nodes.split_at(block.unwrap_or(nodes.len()));
            let is_filled = |node: &Node| !node.is_blank();
            let filled = run.iter().position(is_filled).zip(run.iter().rposition(is_filled));
            let note = note.filter(|_| rest.is_empty());
            if filled.is_some() || note.is_some() {
                let run = filled.map_or(&[][..], |(first, last)| &run[first..=last]);
                self.element("p", &[], |this| this.nodes(run).and_then(|()| this.links_back(note)))?;
            }
            let Some((block, rest)) = rest.split_first() else { return Ok(()) };
            self.node(block)?;
            self.out.start_line();
            nodes = rest;
        }
    }

    /// A link within an embedded note that has no page leads to the copy.
    fn in_copy(&self, url: String) -> String {
        url.strip_prefix('#').filter(|_| self.is_embedded()).map_or(url.clone(), |id| format!("#{}{id}", self.prefix))
    }

    pub(super) fn url(&self, link: &str, is_printed: bool, at: usize) -> Result<Option<String>> {
        Ok(self.ask(at, |host| host.url(link, is_printed, at))?.map(|url| self.in_copy(url)))
    }

    pub(super) fn link(&mut self, link: &Link, at: usize, text: impl FnOnce(&mut Self) -> Result<()>) -> Result<()> {
        let url = self.url(&link.url, link.is_printed, at)?;
        let may_be_stub = url.is_none() && self.text.document.options.stub_links;
        if may_be_stub && self.ask(at, |host| host.leads_nowhere(&link.url))? {
            return self.element("span", &[("class", Some("stub"))], text);
        }
        let url = encoded(url.as_ref().unwrap_or(&link.url));
        self.anchor(&url, &link.title, at, text)
    }

    fn hashtag(&mut self, name: &str, at: usize) -> Result<()> {
        match self.ask(at, |host| host.tag_url(name))? {
            Some(url) => self.out.start("a", &[("class", Some("tag")), ("href", Some(&url))]),
            None => self.out.start("span", &[("class", Some("tag"))]),
        }
        self.out.text(&format!("#{name}"));
        self.out.end();
        Ok(())
    }

    /// As in Obsidian, any character in its box ticks it.
    fn task(&mut self, state: char) {
        let typed = state.to_string();
        let mut attributes = vec![("disabled", Some("")), ("type", Some("checkbox"))];
        attributes.extend((state != ' ').then_some(("checked", Some(""))));
        attributes.extend((!" xX".contains(state)).then_some(("data-task", Some(&*typed))));
        self.out.whole("input", &attributes, "/>");
        self.out.html_text("\n");
    }

    fn raw_tag(&mut self, tag: &HtmlTag, at: usize) -> Result<()> {
        let mut source = None;
        let mut resolve = |link: &str| {
            let url = self.url(link, tag.printed.iter().any(|printed| link.starts_with(printed)), at)?;
            source = source.take().or(url.clone().filter(|_| tag.attribute("src").map(str::trim_ascii) == Some(link)));
            Ok(url)
        };
        let has_links = !self.is_finished && (!tag.attributes.is_empty() || tag.name == "style");
        let html = if has_links { rewrite_links(&tag.html, &mut resolve)? } else { tag.html.as_str().into() };
        self.out.raw_tag(tag, &html, source.as_deref());
        Ok(())
    }

    pub(super) fn wiki_link(&mut self, link: &WikiLink, node: &Node) -> Result<()> {
        let Node { at, children, .. } = node;
        if let Some(text) = self.embedded_by(node) {
            return self.embed(text);
        }
        if link.is_embed && link.target.starts_with("http") && link.target.contains("://") {
            let link_to_it = Link { url: link.target.clone(), ..Link::default() };
            return self.medium(&link_to_it, Image::labelled(&link.label), *at);
        }
        let host = &self.text.host;
        if link.is_embed && self.text.embeds.contains_key(&link.target) {
            let warning = Diagnostic::new("this would embed a note in itself, so it is shown as a link");
            host.warn((*at, warning.help("take the ! off one of the embeds in the circle")));
        }
        let label_or = |this: &mut Self, usual: &str| {
            this.out.text(if !children.is_empty() {
                ""
            } else if link.label.is_empty() {
                usual
            } else {
                &link.label
            });
            this.nodes(children)
        };
        let options = self.text.document.options;
        match self.ask(*at, |host| host.named(link, *at))? {
            Some(Named::Link { url, text }) => {
                self.anchor(&self.in_copy(url), "", *at, |this| label_or(this, &text))?
            }
            Some(Named::Picture(image, more)) => self.out.picture(&image, &more),
            Some(Named::File { url, name }) => self.player(Medium::of(&url), &url, &name, Image::labelled(&link.label)),
            Some(Named::NotShown { name, what }) => self.notice(&name, what, *at),
            None if options.stub_links && link.is_embed && Medium::of(&link.target) != Medium::Unknown => {
                self.missing(&link.target, *at)
            }
            None if options.stub_links && options.note_links && !link.may_be_code => {
                let name = link.target.trim_start_matches('#').replace("#^", " › ").replace('#', " › ");
                self.element("span", &[("class", Some("stub"))], |this| {
                    this.out.text(if children.is_empty() { &name } else { "" });
                    this.nodes(children)
                })?;
            }
            None => {
                if options.note_links && !link.may_be_code && link.target.contains(char::is_alphabetic) {
                    let warning =
                        Diagnostic::new(format!("`{}` names nothing to link to, so it is shown as typed", link.target));
                    let help = "check the name and that it is no draft or future post, put it in backticks, or set markdown.stub_links";
                    host.warn((*at, warning.help(help)));
                }
                self.out.text(&link.typed);
                self.nodes(children)?;
                self.out.text(if children.is_empty() { "" } else { "]]" });
            }
        }
        Ok(())
    }

    fn embed(&mut self, text: usize) -> Result<()> {
        let id = self.id.with(self.texts.all[text].id).and_number(self.embeds_so_far);
        self.embeds_so_far += 1;
        self.open.push(text);
        self.out.start("div", &[("class", Some("embed"))]);
        self.out.end_line();
        self.out.is_embedded = true;
        Self::write(self.texts, self.out, self.open, id, self.contents)?;
        self.out.end();
        self.open.pop();
        self.out.is_embedded = self.is_embedded();
        Ok(())
    }

    fn contents_list(&mut self, headings: &[HeadingEntry]) -> Result<()> {
        let item = |this: &mut Self, HeadingEntry { id, title, children, .. }: &HeadingEntry| {
            let link = id.as_ref().map(|id| format!("#{id}"));
            link.iter().for_each(|link| this.out.start("a", &[("href", Some(link))]));
            this.out.text(title);
            link.iter().for_each(|_| this.out.end());
            this.contents_list(children)
        };
        match headings.is_empty() {
            true => Ok(()),
            false => self.element("ul", &[], |this| {
                headings.iter().try_for_each(|it| this.element("li", &[], |this| item(this, it)))
            }),
        }
    }
}
