//! Runs a template, and gives its errors and warnings their files and lines.

use minijinja::{Environment, Error, OutputSpan, OutputSpanKind, Value as Jinja};

use super::bridge::from_jinja;
use super::callables::near_names;
use super::context::Context;
use super::faults::{OwnText, Places};
use super::rewriting::rewritten;
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::markup::{Edited, JinjaOutput, JinjaSpan};
use crate::query::{Value, question};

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

/// The value of one expression, or the text of a template, which messages call `name`.
pub fn evaluate(context: &Context, name: &str, expression: &str, scope: Jinja) -> Result<Value> {
    if expression.contains("{{") || expression.contains("{%") {
        let text = Edited::unchanged(expression).then::<&str>([]);
        return Ok(run_body(context, Origin { file: name, text: expression }, 0, text, scope)?.1.text.into());
    }
    // As a template, it has the comparisons that templates have.
    const OPENING: &str = "{% set value = ";
    let typed =
        Edited::new(expression, [(0..0, OPENING), (expression.len()..expression.len(), " %}")]).then::<&str>([]);
    let template = rewritten(name, typed);
    let own = OwnText { origin: Origin { file: name, text: expression }, start: 0, template: &template };
    run(context, Some(own), |environment| {
        let ran = environment.template_from_named_str(name, &template.text)?.render_captured(scope.clone())?;
        let value = ran.state().lookup("value").unwrap_or_default();
        if value.is_undefined() {
            // Printing it fails with its name and place.
            let printed = template.text.replacen(OPENING, &format!("{:1$}", "{{", OPENING.len()), 1);
            environment.render_named_str(name, &format!("{}}}}}", &printed[..printed.len() - 2]), scope)?;
            return Ok(Value::None);
        }
        from_jinja(&value)
    })
}

fn run<T>(
    context: &Context,
    own: Option<OwnText>,
    render: impl FnOnce(&Environment<'static>) -> Result<T, Error>,
) -> Result<T> {
    let reader = context.reader();
    if !context.knows_helpers() {
        return Err(Diagnostic::new("no template can run while extensions load").help("call this inside a function"));
    }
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
