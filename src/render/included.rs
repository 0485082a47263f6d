//! `markdown_file`: another Markdown file as a part of a page. Its links start from where it is.

use minijinja::value::Kwargs;
use minijinja::{State, Value as Jinja};

use super::body::render_text;
use super::text::Text;
use crate::content::Overview;
use crate::diagnostic::{Origin, Result};
use crate::formats::Document;
use crate::query::{BodySource, Value, question};
use crate::templates::{Adding, Context, FilePart, SnippetScope, file_part, with_context, without_marks};

/// A README is written for GitHub, so its braces are text unless `template` says otherwise.
pub fn add_markdown_file(row: Adding) {
    let slot = row.slot();
    row.add(move |caller: &State, typed: &str, named: Kwargs| {
        let is_template = named.get::<Option<bool>>("template")?.unwrap_or(false);
        let part = file_part(&slot, typed, &named)?;
        named.assert_all_used()?;
        with_context(&slot, |context| {
            let scope = Jinja::from_object(SnippetScope::of(context.reader(), caller));
            context.inside_snippet(&part.path, || render(context, &part, is_template, scope))
        })
        .map(Jinja::from_safe_string)
    });
}

fn render(context: &Context, part: &FilePart, is_template: bool, scope: Jinja) -> Result<String> {
    let reader = context.reader();
    // Blank lines in place of what precedes it keep the numbers of its own.
    let text = "\n".repeat(part.lines_above) + &*without_marks(&part.text);
    let has_header = part.lines_above == 0;
    let header = has_header.then(|| Document::parse(Origin { file: &part.path.shown(), text: &text })).transpose()?;
    let source = BodySource {
        path: part.path.clone(),
        start: header.map_or(0, |header| header.body_start),
        text,
        content_type: "md".into(),
        is_template,
        markdown: reader.ask(question::Markdown)?,
        summary: Overview::default(),
    };
    let mut text = Text::in_file(source.into(), reader.page().and_then(Value::as_post));
    text.is_included = true;
    Ok(render_text(context, text, scope)?.0.html.to_string())
}
