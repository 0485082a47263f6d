//! Runs a template, and finds the lines of its warnings.

use minijinja::{Environment, Error};

use super::callables::near_names;
use super::context::Context;
use super::faults::explain;
use crate::diagnostic::{Diagnostic, Result};
use crate::query::question;

/// Each costs a run of the template.
const MOST_PLACED: usize = 10;

/// Renders with a Jinja environment, and gives its errors and warnings their files and lines.
pub fn run<T>(context: &Context, render: impl Fn(&Environment<'static>) -> Result<T, Error>) -> Result<T> {
    let reader = context.reader();
    // Jinja finds its built-in filters without asking anyone.
    reader.ask(question::HiddenBuiltIns)?;
    let ((result, unended), mut warnings) =
        reader.catching_warnings(|| context.with_own_snippets(|| context.with_environment(&render)));
    let value = result.map_err(|error| {
        near_names(&error, context.scripts().helper_names()).into_iter().fold(explain(reader, &error), Diagnostic::note)
    })?;
    if let Some(name) = unended {
        let fault = Diagnostic::new(format!("the snippet `{name}` is started and never ended"));
        return Err(fault.help("put {{ snippet_end() }} after its text"));
    }
    warnings.sort_by(|a, b| a.message().cmp(b.message()));
    for (index, warning) in warnings.into_iter().enumerate() {
        // Jinja tells the line only of a failure, so the template is run again to fail where it warned.
        let run_again = || reader.trapping(&warning, || context.repeating(|| context.with_environment(&render).err()));
        let failure = (index < MOST_PLACED).then(run_again).flatten();
        let placed = failure.map(|error| explain(reader, &error)).filter(|fault| fault.message() == warning.message());
        reader.warn(placed.unwrap_or(warning));
    }
    Ok(value)
}
