//! The nodes that a site can write itself. With a hook, a node is first written apart, as it would have been. What the
//! hook makes of that is read back like any raw HTML, and so its headings, pictures and words count.

use std::sync::Arc;

use super::body::Body;
use super::hooked::{Cell, Hooked};
use super::writer::Writer;
use crate::diagnostic::Result;
use crate::highlight::highlight;
use crate::markup::arguments::fence_options;
use crate::markup::mending::mend;
use crate::markup::nodes::{Code, Heading, Kind, Node};
use crate::markup::parse::finished_html;

impl Writer<'_> {
    /// Gives what `write` writes, and leaves it out of the page.
    pub(super) fn apart(&mut self, write: impl FnOnce(&mut Self) -> Result<()>) -> Result<Body> {
        let (host, empty) = (&self.text.host, self.out.for_a_part());
        let page = std::mem::replace(self.out, empty);
        let mut write = Some(write);
        host.tentatively(&mut || write.take().map_or(Ok(()), |write| write(self)))?;
        let part = std::mem::replace(self.out, page);
        self.out.contents_so_far = part.contents_so_far;
        Ok(part.finish())
    }

    /// Adds HTML that was written apart, to something that is written apart too.
    pub(super) fn paste(&mut self, html: &str) -> Result<()> {
        self.out.html_text(html);
        Ok(())
    }

    /// Adds what a template or a command has made. Its links are as they should be.
    pub(super) fn finished(&mut self, html: &str, at: usize) -> Result<()> {
        let mut nodes = finished_html(html, at);
        let host = &self.text.host;
        mend(&mut nodes).map_err(|fault| host.locate(fault))?.into_iter().for_each(|warning| host.warn(warning));
        let was_finished = std::mem::replace(&mut self.is_finished, true);
        self.nodes(&nodes)?;
        self.is_finished = was_finished;
        Ok(())
    }

    /// The same on lines of its own.
    pub(super) fn finished_block(&mut self, html: &str, at: usize) -> Result<()> {
        self.out.start_line();
        self.finished(html, at)?;
        self.out.start_line();
        Ok(())
    }

    /// The file of the site's hook for this kind of node.
    pub(super) fn hook(&self, kind: &str, at: usize) -> Result<Option<Arc<str>>> {
        self.ask(at, |host| host.hook(kind))
    }

    /// What a hook makes of a node, which would have been `usual`.
    pub(super) fn run_hook(&self, hook: &str, node: Hooked, usual: &Body, at: usize) -> Result<String> {
        self.ask(at, |host| host.run_hook(hook, node, usual.html.trim()))
    }

    pub(super) fn anchor(
        &mut self,
        href: &str,
        title: &str,
        at: usize,
        text: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let attributes = [("href", Some(href)), ("title", Some(title))];
        let attributes = &attributes[..1 + usize::from(!title.is_empty())];
        let Some(hook) = self.hook("link", at)? else { return self.element("a", attributes, text) };
        let text = self.apart(text)?;
        let usual = self.apart(|this| this.element("a", attributes, |this| this.paste(&text.html)))?;
        self.finished(&self.run_hook(&hook, Hooked::Link { href, title, text: &text }, &usual, at)?, at)
    }

    pub(super) fn heading(&mut self, heading: &Heading, children: &[Node], at: usize) -> Result<()> {
        let start = self.out.position();
        let name = ["h1", "h2", "h3", "h4", "h5", "h6"][usize::from(heading.level - 1)];
        let id = [if self.is_embedded() { &self.prefix } else { "" }, &heading.id].concat();
        if heading.is_html {
            self.nodes(children)?;
        } else if let Some(hook) = self.hook("heading", at)? {
            let text = self.apart(|this| this.nodes(children))?;
            let usual = self.apart(|this| this.element(name, &[("id", Some(&id))], |this| this.paste(&text.html)))?;
            let html =
                self.run_hook(&hook, Hooked::Heading { level: heading.level, id: &id, text: &text }, &usual, at)?;
            self.finished_block(&html, at)?;
            self.out.name_heading(start, text.words());
        } else {
            self.element(name, &[("id", Some(&id))], |this| this.nodes(children))?;
        }
        if heading.is_title && !self.is_embedded() {
            self.out.note_title(start);
        }
        Ok(())
    }

    pub(super) fn callout(&mut self, kind: &str, is_open: Option<bool>, children: &[Node], at: usize) -> Result<()> {
        let Some((title, rest)) = children.split_first() else { return Ok(()) };
        let write_title = |this: &mut Self| match title.children.iter().all(Node::is_blank) {
            true => this.name_of_kind(kind),
            false => this.nodes(&title.children),
        };
        self.callout_of(kind, is_open, write_title, |this| this.nodes(rest), at)
    }

    /// A callout, however it was spelled.
    pub(super) fn callout_of(
        &mut self,
        kind: &str,
        is_open: Option<bool>,
        title: impl FnOnce(&mut Self) -> Result<()>,
        body: impl FnOnce(&mut Self) -> Result<()>,
        at: usize,
    ) -> Result<()> {
        let Some(hook) = self.hook("callout", at)? else { return self.callout_box(kind, is_open, title, body) };
        let (title, body) = (&self.apart(title)?, &self.apart(body)?);
        let usual =
            self.apart(|this| this.callout_box(kind, is_open, |it| it.paste(&title.html), |it| it.paste(&body.html)))?;
        self.finished_block(&self.run_hook(&hook, Hooked::Callout { kind, is_open, title, body }, &usual, at)?, at)
    }

    /// The title of a callout that has none of its own.
    pub(super) fn name_of_kind(&mut self, kind: &str) -> Result<()> {
        let mut letters = kind.chars().map(|c| if c == '-' { ' ' } else { c });
        let usual = || letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect();
        self.out.text(&self.text.host.phrase(&format!("callout_{kind}"), "").unwrap_or_else(usual));
        Ok(())
    }

    fn callout_box(
        &mut self,
        kind: &str,
        is_open: Option<bool>,
        title: impl FnOnce(&mut Self) -> Result<()>,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let (name, title_name) = if is_open.is_some() { ("details", "summary") } else { ("blockquote", "div") };
        let class = format!("callout markdown-alert-{kind}");
        let attributes = [("class", Some(&*class)), ("open", None)];
        self.element(name, &attributes[..1 + usize::from(is_open == Some(true))], |this| {
            this.element(title_name, &[("class", Some("callout-title"))], title)?;
            this.out.end_line();
            body(this)
        })
    }

    pub(super) fn code(&mut self, code: &Code, at: usize) -> Result<()> {
        let language = &code.options.language;
        if code.options.inline {
            return self.usual_code(code, false, at);
        }
        let of_language = if language.is_empty() { None } else { self.hook(&format!("code-{language}"), at)? };
        let is_known = of_language.is_some();
        match of_language.map_or_else(|| self.hook("code", at), |hook| Ok(Some(hook)))? {
            Some(hook) => {
                let usual = self.apart(|this| this.usual_code(code, is_known, at))?;
                let node = Hooked::Code { code: &code.text, language, options: fence_options(&code.info) };
                self.finished(&self.run_hook(&hook, node, &usual, at)?, at)?;
            }
            None => self.usual_code(code, false, at)?,
        }
        self.out.end_line();
        Ok(())
    }

    /// A language that `has_own_hook` needs no grammar.
    fn usual_code(&mut self, code: &Code, has_own_hook: bool, at: usize) -> Result<()> {
        let language = &code.options.language;
        let drawn = if code.options.inline { None } else { self.ask(at, |host| host.draw(language, &code.text))? };
        if let Some(title) = &code.title {
            self.out.start("figure", &[("class", Some("code"))]);
            self.out.start("figcaption", &[]);
            self.out.text(title);
            self.out.end();
        }
        if let Some(html) = drawn {
            self.finished(&html, at)?;
        } else if code.is_diagram {
            self.out.start("pre", &[("class", Some("mermaid"))]);
            self.out.text(&code.text);
            self.out.end();
        } else {
            let (html, warning) = highlight(&code.text, &code.options, self.text.host.grammar(language)?);
            warning.into_iter().filter(|_| !has_own_hook).for_each(|warning| self.text.host.warn((at, warning)));
            self.out.code(&html);
        }
        if code.title.is_some() {
            self.out.end();
        }
        Ok(())
    }

    pub(super) fn table(&mut self, parts: &[Node], at: usize) -> Result<()> {
        let Some(hook) = self.hook("table", at)? else { return self.element("table", &[], |this| this.nodes(parts)) };
        let mut written = parts.to_vec();
        let mut rows = Vec::new();
        for row in written.iter_mut().flat_map(|part| &mut part.children) {
            rows.push(row.children.iter_mut().map(|cell| self.cell(cell)).collect::<Result<_>>()?);
        }
        let usual = self.apart(|this| this.element("table", &[], |this| this.nodes(&written)))?;
        self.finished(&self.run_hook(&hook, Hooked::Table { rows }, &usual, at)?, at)?;
        self.out.end_line();
        Ok(())
    }

    /// Writes what a cell holds, and leaves that HTML in it.
    fn cell(&mut self, cell: &mut Node) -> Result<Cell> {
        let text = self.apart(|this| this.nodes(&cell.children))?;
        cell.children = vec![Node::new(Kind::HtmlText(text.html.to_string()), cell.at)];
        let style = if let Kind::Element(_, Some(style)) = &cell.kind { style.1.rsplit(' ').next() } else { None };
        Ok(Cell { text, align: style.map(str::to_owned) })
    }
}
