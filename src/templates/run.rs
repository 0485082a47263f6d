//! Runs a template, and gives its errors and warnings their files and lines.

use minijinja::{Environment, Error, OutputSpan, OutputSpanKind, Value as Jinja};

use super::callables::near_names;
use super::context::Context;
use super::faults::{OwnText, Places};
use super::rewriting::rewritten;
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::markup::{Edited, JinjaOutput, JinjaSpan};
use crate::query::question;

/// Renders the template in a file.
pub fn run_file(context: &Context, file: &str, scope: Jinja) -> Result<String> {
    run(context, None, |environment| environment.get_template(file)?.render(scope))
}

/// Renders the template of a body, which starts at `start` in its file. Also gives the template that the spans are of.
pub fn run_body(
    context: &Context,
    origin: Origin,
    start: usize,
    template: Edited<'static>,
    scope: Jinja,
) -> Result<(Edited<'static>, JinjaOutput)> {
    let file = origin.file;
    let template = rewritten(file, template);
    let (text, spans) = run(context, Some(OwnText { origin, start, template: &template }), |environment| {
        environment.template_from_named_str(file, &template.text)?.render_with_spans(scope)
    })?;
    let mut offset = 0;
    // An included template prints in several spans, which stay together.
    let spans = spans.chunk_by(|a, b| a.name() != file && b.name() != file).map(|run: &[OutputSpan]| {
        let (first, last) = (&run[0], &run[run.len() - 1]);
        let is_own = first.name() == file;
        let own_offset = if is_own { first.source_range().start } else { offset };
        offset = if is_own { first.source_range().end } else { offset };
        JinjaSpan {
            range: first.output_range().start..last.output_range().end,
            offset: own_offset,
            is_typed: is_own && first.kind() == OutputSpanKind::Raw,
        }
    });
    let output = JinjaOutput { text, spans: spans.collect() };
    Ok((template, output))
}

fn run<T>(
    context: &Context,
    own: Option<OwnText>,
    render: impl FnOnce(&Environment<'static>) -> Result<T, Error>,
) -> Result<T> {
    let reader = context.reader();
    let places = Places { reader, own };
    // Jinja finds its built-in filters without asking anyone.
    reader.ask(question::HiddenBuiltIns)?;
    let (result, progress, unended) = context.for_one_template(|| context.with_environment(render));
    for (warning, tag) in progress.finish(reader) {
        reader.warn(warning.maybe_at(tag.and_then(|(file, offset)| places.typed_at(file.as_str()?, offset))));
    }
    let value = result.map_err(|error| {
        near_names(&error, context.scripts().helper_names()).into_iter().fold(places.explain(&error), Diagnostic::note)
    })?;
    if let Some(name) = unended {
        let fault = Diagnostic::new(format!("the snippet `{name}` is started and never ended"));
        return Err(fault.help("put {{ snippet_end() }} after its text"));
    }
    Ok(value)
}
