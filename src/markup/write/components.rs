//! A component is written from the inside out: its body, and then its snippet with that.

use std::sync::Arc;

use super::hooked::Placed;
use super::writer::Writer;
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, escape};
use crate::markup::nodes::{Component, Kind, Node};

/// The names that make a callout where no snippet has them. The last one folds.
const CALLOUTS: [&str; 28] = [
    "note",
    "tip",
    "important",
    "warning",
    "caution",
    "info",
    "todo",
    "abstract",
    "summary",
    "tldr",
    "hint",
    "success",
    "check",
    "done",
    "question",
    "help",
    "faq",
    "attention",
    "failure",
    "fail",
    "missing",
    "danger",
    "error",
    "bug",
    "example",
    "quote",
    "cite",
    "details",
];

fn callout_named(name: &str) -> Option<&'static str> {
    CALLOUTS.into_iter().find(|kind| kind.eq_ignore_ascii_case(name))
}

fn argument<'c>(component: &'c Component, key: &str) -> Option<&'c Data> {
    component.arguments.iter().rfind(|(own, _)| own == key).map(|(_, value)| value)
}

/// Stands for a child that has no snippet. It needs none if its parent takes only its body and its arguments.
fn gap_for(id: &str) -> String {
    format!("<!--\u{fdd1}{id}-->")
}

impl Writer<'_> {
    /// A start without an end stays text, unless its name is known: what was meant to be inside would be published.
    pub(super) fn check_components_end(&self) -> Result<()> {
        let (document, host) = (&self.text.document, &self.text.host);
        for (name, at) in &document.unclosed {
            let fault = Diagnostic::new(format!("this `::: {name}` is never ended"));
            let fault = (*at, fault.help("put a line with ::: below its text, or write \\::: to show the colons"));
            match (self.ask(*at, |host| host.has_component(name))?, callout_named(name)) {
                (false, None) => {}
                (false, Some(_)) if document.options.is_in_vault => host.warn(fault),
                _ => return Err(host.locate(fault)),
            }
        }
        Ok(())
    }

    pub(super) fn component(&mut self, component: &Component, node: &Node) -> Result<()> {
        match self.written_component(component, node, None)?.1 {
            Some(html) => self.finished_block(&html, node.at),
            None => Err(self.text.host.locate((node.at, self.unknown(&component.name)))),
        }
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        Diagnostic::new(format!("there is no component `{name}`"))
            .maybe_help(self.text.host.near_component(name, &CALLOUTS))
            .help(format!("create _src/snippets/{name}.html, which prints {{{{ body }}}}; \\::: shows the colons"))
    }

    /// What its parent is told of it, and its HTML unless its name is unknown.
    fn written_component<'n>(
        &mut self,
        component: &'n Component,
        node: &'n Node,
        parent: Option<&Placed>,
    ) -> Result<(Placed<'n>, Option<Arc<str>>)> {
        let (name, at) = (&*component.name, node.at);
        let (title, inside) = node.children.split_at(node.children.len().min(1));
        self.components_so_far += 1;
        let mut placed = Placed {
            name,
            arguments: &component.arguments,
            title: self.apart(|this| this.nodes(title))?.html,
            id: format!("c-{}{}", self.prefix, self.components_so_far),
            index: parent.map_or(1, |parent| parent.children.len() + 1),
            body: Arc::default(),
            children: Vec::new(),
        };
        let has_snippet = self.ask(at, |host| host.has_component(name))?;
        if let Some(kind) = callout_named(name).filter(|_| !has_snippet) {
            let html = self.as_callout(kind, component, &mut placed, inside, at)?;
            return Ok((placed, Some(html)));
        }
        let mut unknown = Vec::new();
        let body = self.apart(|this| inside.iter().try_for_each(|node| this.child(node, &mut placed, &mut unknown)))?;
        placed.body = body.html.trim().into();
        let html: Arc<str> = if has_snippet {
            self.ask(at, |host| host.run_component(&placed, parent))?.into()
        } else if self.text.document.options.is_in_vault {
            // Some plugin's.
            self.text.host.warn((at, self.unknown(name).note("only its text is shown")));
            placed.body.clone()
        } else {
            return Ok((placed, None));
        };
        match unknown.into_iter().find(|(gap, ..)| html.contains(gap)) {
            Some((_, name, at)) => Err(self.text.host.locate((at, self.unknown(name)))),
            None => Ok((placed, Some(html))),
        }
    }

    /// Writes one node of a component's body. Adds to `unknown` the gap, name and place of a child without a snippet.
    fn child<'n>(
        &mut self,
        node: &'n Node,
        parent: &mut Placed<'n>,
        unknown: &mut Vec<(String, &'n str, usize)>,
    ) -> Result<()> {
        let Kind::Component(component) = &node.kind else { return self.nodes(std::slice::from_ref(node)) };
        let (child, html) = self.written_component(component, node, Some(parent))?;
        if html.is_none() && child.body.contains('\u{fdd1}') {
            return Err(self.text.host.locate((node.at, self.unknown(child.name))));
        }
        unknown.extend(html.is_none().then(|| (gap_for(&child.id), child.name, node.at)));
        let html = html.unwrap_or_else(|| gap_for(&child.id).into());
        self.out.start_line();
        self.paste(&html)?;
        self.out.start_line();
        parent.children.push((child, html));
        Ok(())
    }

    fn as_callout(
        &mut self,
        kind: &str,
        component: &Component,
        placed: &mut Placed,
        inside: &[Node],
        at: usize,
    ) -> Result<Arc<str>> {
        let given = argument(component, "title").and_then(Data::to_text);
        let html = given.map_or_else(|| placed.title.to_string(), |title| escape(&title));
        let words = Node { kind: Kind::Group, at, children: vec![Node::new(Kind::HtmlText(html), at)] };
        let title = self.apart(|this| this.callout_title(kind, &words))?;
        let body = self.apart(|this| this.nodes(inside))?;
        let is_open = argument(component, "open").and_then(Data::to_flag).or((kind == "details").then_some(false));
        placed.body = body.html.trim().into();
        Ok(self.apart(|this| this.written_callout(kind, is_open, &title, &body, at))?.html.trim().into())
    }
}
