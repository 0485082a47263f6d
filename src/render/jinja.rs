//! Runs the Jinja in a body.

use std::ops::Range;

use minijinja::{OutputSpan, OutputSpanKind, Value as Jinja};

use super::foreign_tags;
use crate::diagnostic::{Origin, Result, count_lines};
use crate::markup::{Edited, SlotKind, Slots};
use crate::templates::{self, Context, rewrite_comparisons};

/// One printed paragraph in the middle of a line, as a Markdown snippet is, becomes part of that line.
fn fit_to_line(output: &str, printed: Range<usize>) -> &str {
    let inside = output[printed.clone()].trim_end().strip_prefix("<p>").and_then(|html| html.strip_suffix("</p>"));
    let is_mid_line = || {
        let before = output[..printed.start].trim_end_matches(' ').chars().next_back();
        let after = output[printed.end..].trim_start_matches(' ').chars().next();
        [before, after].into_iter().flatten().any(|beside| !"\n<>".contains(beside))
    };
    inside.filter(|inside| !inside.contains("</p>") && is_mid_line()).unwrap_or(&output[printed])
}

/// `template` stands for the file's text from `start` on. With `slots`, what is printed goes there.
pub fn run(
    context: &Context,
    Origin { file, text }: Origin,
    start: usize,
    template: &str,
    scope: &Jinja,
    slots: Option<&mut Slots>,
) -> Result<String> {
    let source = rewrite_comparisons(format!("{{#{}#}}{template}", "\n".repeat(count_lines(&text[..start]))));
    let rendered = templates::run(context, |environment| {
        environment.template_from_named_str(file, &source)?.render_with_spans(scope.clone())
    });
    let (output, spans) = rendered.map_err(|fault| {
        let fault = if fault.has_place() { fault } else { fault.in_file(file) };
        let fault = foreign_tags::explain(fault, file, text);
        fault.note("if the braces are meant as text, put `template: false` in the header")
    })?;
    let Some(slots) = slots else { return Ok(output) };
    let is_printed = |span: &OutputSpan| span.kind() != OutputSpanKind::Raw || span.name() != file;
    let mut edits = Vec::new();
    // An included template prints in several spans, which stay together.
    for run in spans.chunk_by(|a, b| a.name() != file && b.name() != file).filter(|run| is_printed(&run[0])) {
        let range = run[0].output_range().start..run[run.len() - 1].output_range().end;
        // A number or a word means the same to Markdown, and may start a list item.
        if !output[range.clone()].chars().all(char::is_alphanumeric) {
            let mut token = String::new();
            slots.put(&mut token, slots.restored(fit_to_line(&output, range.clone())), SlotKind::Printed);
            edits.push((range, token));
        }
    }
    Ok(Edited::new(&output, edits).text.into_owned())
}
