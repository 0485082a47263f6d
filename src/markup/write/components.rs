//! A component is written from the inside out: its body, and then its snippet with that.

use std::sync::Arc;

use super::hooked::Placed;
use super::writer::Writer;
use crate::diagnostic::{Diagnostic, Result};
use crate::markup::built_in::BuiltIn;
use crate::markup::nodes::{Component, Kind, Node};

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
            match (self.ask(*at, |host| host.has_component(name))?, BuiltIn::named(name)) {
                (false, None) => {}
                (false, Some(_)) if document.options.is_in_vault => host.warn(fault),
                _ => return Err(host.locate(fault)),
            }
        }
        Ok(())
    }

    pub(super) fn component(&mut self, component: &Component, node: &Node) -> Result<()> {
        if let Some(built_in) = self.built_in_for(component, node.at)? {
            let (title, inside) = node.children.split_at(node.children.len().min(1));
            self.components_so_far += 1;
            let title = self.apart(|this| this.nodes(title))?.html;
            return self.built_in(built_in, component, &title, node, |this| this.nodes(inside));
        }
        match self.written_component(component, node, None)?.1 {
            Some(html) => self.finished_block(&html, node.at),
            None => Err(self.text.host.locate((node.at, self.unknown(&component.name)))),
        }
    }

    fn unknown(&self, name: &str) -> Diagnostic {
        Diagnostic::new(format!("there is no component `{name}`"))
            .maybe_help(self.text.host.near_component(name, &Vec::from_iter(BuiltIn::names())))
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
        if let Some(built_in) = self.built_in_for(component, at)? {
            placed.body = self.apart(|this| this.nodes(inside))?.html.trim().into();
            let Placed { title, body, .. } = &placed;
            let whole = self.apart(|this| this.built_in(built_in, component, title, node, |it| it.paste(body)))?;
            return Ok((placed, Some(whole.html.trim().into())));
        }
        let mut unknown = Vec::new();
        let body = self.apart(|this| inside.iter().try_for_each(|node| this.child(node, &mut placed, &mut unknown)))?;
        placed.body = body.html.trim().into();
        let html: Arc<str> = if self.ask(at, |host| host.has_component(name))? {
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

    fn built_in_for(&self, component: &Component, at: usize) -> Result<Option<BuiltIn>> {
        let has_snippet = self.ask(at, |host| host.has_component(&component.name))?;
        Ok(BuiltIn::named(&component.name).filter(|_| !has_snippet))
    }
}
