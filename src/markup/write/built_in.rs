//! The HTML of the built-in components. Without styles or scripts each shows all that it holds, under its title.

use super::writer::Writer;
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, escape};
use crate::markup::built_in::BuiltIn;
use crate::markup::nodes::{Component, Kind, Link, Node};

impl Writer<'_> {
    /// `typed_title` is the HTML of the words after its name.
    pub(super) fn built_in(
        &mut self,
        built_in: BuiltIn,
        component: &Component,
        typed_title: &str,
        node: &Node,
        body: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        let text = |key: &str| component.argument(key).and_then(Data::to_text);
        let flag = |key: &str| component.argument(key).and_then(Data::to_flag);
        let given = text("title").map(|title| escape(&title));
        let title = given.as_deref().unwrap_or(typed_title).trim();
        let class = match built_in {
            BuiltIn::Callout(usual) => {
                let own = text("kind").map(|kind| kind.replace(|c: char| !c.is_alphanumeric(), "-").to_lowercase());
                let kind = own.as_deref().unwrap_or(usual);
                let is_open = flag("open").or((usual == "details").then_some(false));
                let write_title = |this: &mut Self| match title {
                    "" if given.is_none() || is_open.is_some() => this.name_of_kind(kind),
                    _ => this.finished(title, node.at),
                };
                return self.callout_of(kind, is_open, write_title, body, node.at);
            }
            BuiltIn::BodyAlone => return body(self),
            BuiltIn::Tabs => "tabs",
            BuiltIn::CodeGroup => "tabs code-group",
            BuiltIn::Tab if flag("selected") == Some(true) => "tab selected",
            BuiltIn::Tab => "tab",
            BuiltIn::Steps => "steps",
            BuiltIn::Step => "step",
            BuiltIn::Cards => "cards",
            BuiltIn::Card => "card",
        };
        self.warn_of_slips(built_in, component, title, node);
        let link = text("href").map(|url| Link { url: url.into_owned(), ..Link::default() });
        let write_title = |this: &mut Self| match link.filter(|_| built_in == BuiltIn::Card) {
            Some(link) => this.link(&link, node.at, |this| this.finished(title, node.at)),
            None => this.finished(title, node.at),
        };
        self.out.start_line();
        self.element("div", &[("class", Some(class))], |this| {
            if !title.is_empty() {
                let class = format!("{}-title", class.split(' ').next().unwrap_or(class));
                this.element("div", &[("class", Some(&class))], write_title)?;
            }
            this.out.end_line();
            body(this)
        })?;
        self.out.end_line();
        Ok(())
    }

    fn warn_of_slips(&self, built_in: BuiltIn, component: &Component, title: &str, node: &Node) {
        let has_tabs = node.children.iter().any(|child| matches!(child.kind, Kind::Component(_)));
        let unused = component.arguments.iter().find(|(key, _)| !built_in.takes(key));
        let (fault, help) = match (built_in, unused) {
            (BuiltIn::Tabs, _) if !has_tabs => ("has no tabs".into(), "put each between `::: tab Its title` and `:::`"),
            (BuiltIn::CodeGroup, _) if !has_tabs => ("has no code".into(), "put a fence in it for each tab"),
            (BuiltIn::Tab | BuiltIn::Card, _) if title.is_empty() => {
                ("has no title".into(), "write one after its name")
            }
            (_, Some((key, _))) => {
                (format!("does nothing with `{key}`"), "remove that, or write a snippet of this name")
            }
            _ => return,
        };
        self.text.host.warn((node.at, Diagnostic::new(format!("this `{}` {fault}", component.name)).help(help)));
    }
}
