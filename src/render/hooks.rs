//! Runs the templates in `_markup/`, each with the values of its node.

use std::sync::Arc;

use minijinja::Value as Jinja;

use super::host::TextHost;
use super::images;
use crate::content::{decode_url, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::formats::unescape;
use crate::markup::{Arguments, Body, Cell, Hooked, tags};
use crate::query::{self, Map, Value};
use crate::source::{SourcePath, below_source};
use crate::templates::{self, PageScope, find_template};

fn pairs<const N: usize>(pairs: [(&str, Value); N]) -> Map {
    pairs.into_iter().map(|(key, value)| (key.into(), value)).collect()
}

fn path_of(file: &str) -> SourcePath {
    SourcePath::new(below_source(file).unwrap_or(file))
}

/// The values of a node that holds some text.
fn with_text<const N: usize>(text: &Body, others: [(&str, Value); N]) -> Map {
    let mut values = pairs([("text", Value::Html(text.html.clone())), ("plain_text", text.words().into())]);
    values.extend(pairs(others));
    values
}

/// Arguments as a template sees them.
pub fn as_map(arguments: &Arguments) -> Map {
    arguments.iter().map(|(key, value)| (key.as_str().into(), value.into())).collect()
}

fn row_of(cells: &[Cell]) -> Value {
    cells.iter().map(|cell| with_text(&cell.text, [("align", cell.align.clone().into())])).collect()
}

impl TextHost {
    /// A hook does not apply to what it renders itself.
    pub(super) fn find_hook(&self, kind: &str) -> Result<Option<Arc<str>>> {
        if let Some((_, known)) = self.shared.borrow().hooks.iter().find(|(known, _)| known == kind) {
            return Ok(known.clone());
        }
        let name = format!("_markup/{kind}.html");
        let found = if kind.contains(['/', '\\']) { None } else { find_template(self.reader(), "", &name)? };
        let found = found.filter(|file| !self.context.is_inside(&path_of(file)));
        let hooks = &mut self.shared.borrow_mut().hooks;
        // A text may name any number of languages.
        hooks.extend((hooks.len() < 32).then(|| (kind.to_owned(), found.clone())));
        Ok(found)
    }

    /// The variables of the page that this text is a part of, under `own`.
    pub(super) fn scope_with(&self, own: Option<Arc<Map>>) -> Jinja {
        let page = self.text.post.map(Value::from).or_else(|| self.reader().page().cloned());
        Jinja::from_object(PageScope::new(self.reader(), page.unwrap_or_default(), own, None))
    }

    pub(super) fn write_with_hook(&self, file: &str, node: Hooked, html: &str) -> Result<String> {
        let mut values = self.values_of(node, html)?;
        values.insert("html".into(), Value::Html(html.into()));
        let run = || templates::run_file(&self.context, file, self.scope_with(Some(values.into())));
        Ok(self.context.inside_snippet(&path_of(file), run)?.trim().to_owned())
    }

    fn values_of(&self, node: Hooked, html: &str) -> Result<Map> {
        Ok(match node {
            Hooked::Link { href, title, text } => {
                let mut values = with_text(text, [("title", title.into())]);
                values.extend(query::link_fields(self.reader(), href)?);
                // Or it would be that of the page.
                values.insert("url".into(), href.into());
                values
            }
            Hooked::Image { typed, alt, title, is_block } => {
                let mut values = pairs([("alt", alt.into()), ("title", title.into()), ("is_block", is_block.into())]);
                values.extend(self.values_of_image(typed, html)?);
                values
            }
            Hooked::Heading { level, id, text } => {
                with_text(text, [("level", i64::from(level).into()), ("id", id.into())])
            }
            Hooked::Code { code, language, options } => {
                pairs([("code", code.into()), ("lang", language.into()), ("options", as_map(&options).into())])
            }
            Hooked::Table { rows } => pairs([
                ("head", rows.first().map(|head| row_of(head)).into()),
                ("rows", rows.iter().skip(1).map(|row| row_of(row)).collect()),
            ]),
            Hooked::Callout { kind, is_open, title, body } => pairs([
                ("kind", kind.into()),
                ("title", Value::Html(title.html.clone())),
                ("body", Value::Html(body.html.trim().into())),
                ("folds", is_open.is_some().into()),
                ("is_open", (is_open != Some(false)).into()),
            ]),
        })
    }

    /// What its usual tag says, and its file if it is one of the site's.
    fn values_of_image(&self, typed: &str, html: &str) -> Result<Map> {
        let tag = tags(html).find(|tag| tag.attribute("src").or(tag.attribute("href")).is_some()).unwrap_or_default();
        let text = |name: &str| tag.attribute(name).map(|value| unescape(value).into_owned());
        let number = |name: &str| text(name).and_then(|value| value.parse::<i64>().ok());
        let path = decode_url(split_suffix(typed).0);
        let found = if is_external(typed) { None } else { images::find(self.reader(), self.origin(), &path)?.0 };
        let mut values = pairs([
            ("src", text("src").or(text("href")).unwrap_or_else(|| typed.to_owned()).into()),
            ("srcset", text("srcset").into()),
            ("width", number("width").into()),
            ("height", number("height").into()),
            ("is_external", is_external(typed).into()),
            ("file", found.map(|image| image.file).into()),
        ]);
        values.extend(text("alt").map(|alt| ("alt".into(), alt.into())));
        Ok(values)
    }
}
