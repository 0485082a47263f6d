//! Runs the snippet of a component, with its arguments, its body and its family.

use super::hooks::as_map;
use super::host::TextHost;
use super::snippets::{self, Caller};
use crate::diagnostic::{Result, nearest};
use crate::markup::Placed;
use crate::query::{self, Map, Names, Value};

/// What every relative sees of a component. Its arguments are there by their own names too, and win.
fn described(component: &Placed, more: impl IntoIterator<Item = (&'static str, Value)>) -> Map {
    let arguments = as_map(component.arguments);
    let title = (!component.title.trim().is_empty()).then(|| ("title", Value::Html(component.title.clone())));
    let own = [("name", component.name.into()), ("id", (*component.id).into()), ("index", component.index.into())];
    let mut values: Map = own.into_iter().chain(title).map(|(key, value)| (key.into(), value)).collect();
    values.extend(arguments.clone());
    values.extend(more.into_iter().chain([("args", arguments.into())]).map(|(key, value)| (key.into(), value)));
    values
}

/// A relative always has a `title`, if only none.
fn titled(mut values: Map) -> Map {
    values.entry("title".into()).or_default();
    values
}

fn with_inside(component: &Placed, more: (&'static str, Value)) -> Map {
    let child = |(child, html): &(Placed, _)| titled(with_inside(child, ("html", Value::Html(Clone::clone(html)))));
    let children = component.children.iter().map(child).collect();
    described(component, [("body", Value::Html(component.body.clone())), ("children", children), more])
}

impl TextHost {
    fn caller(&self) -> Caller<'_> {
        Caller::of_component(&self.text.source.path, self.scope_with(None))
    }

    pub(super) fn has_snippet(&self, name: &str) -> Result<bool> {
        snippets::exists(self.reader(), &self.caller(), name)
    }

    pub(super) fn write_component(&self, component: &Placed, parent: Option<&Placed>) -> Result<String> {
        let values = with_inside(component, ("parent", parent.map(|parent| titled(described(parent, []))).into()));
        snippets::render(&self.context, &self.caller(), component.name, values)
    }

    pub(super) fn component_like(&self, name: &str, others: &[&str]) -> Option<String> {
        nearest(name, others.iter().copied()).or_else(|| query::near_name(self.reader(), Names::Snippets, name))
    }
}
