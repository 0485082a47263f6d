//! Jinja's errors as diagnostics, and ours through Jinja.

use minijinja::{Error, ErrorKind};

use super::context::Context;
use super::names::{no_such_template, text_of};
use crate::diagnostic::{Diagnostic, Kind, Origin, Place, Result};
use crate::limits;
use crate::pool::Slot;
use crate::query::Reader;

/// What the name of a template that was not found starts with.
pub const NOT_FOUND: &str = "?";

pub fn raise(fault: Diagnostic) -> Error {
    Error::new(ErrorKind::InvalidOperation, fault.to_string()).with_source(fault)
}

/// Runs a filter or function of ours with the context of the page that is being rendered.
pub fn with_context<T>(slot: &Slot<Context>, work: impl FnOnce(&Context) -> Result<T>) -> Result<T, Error> {
    slot.get().and_then(|context| work(&context)).map_err(raise)
}

/// The name in Jinja's message about a template that was not found.
fn missing_template(detail: &str) -> Option<&str> {
    let quote = detail.chars().find(|c| matches!(c, '"' | '\''))?;
    Some(detail.split(quote).nth(1)?.trim_start_matches(NOT_FOUND))
}

fn place(reader: &Reader, error: &Error) -> Option<Place> {
    let file = error.name()?;
    let line = error.line()?;
    let text = text_of(reader, file).ok()?;
    let origin = Origin { file, text: &text };
    // Jinja saw the line with additions of ours, so its column counts only if the line is as typed.
    let column = error.range().zip(error.template_source()).and_then(|(range, source)| {
        let before =
            source.get(..range.start)?.rsplit(['\n']).next()?.trim_start_matches("{##}").trim_start_matches("#}");
        text.lines().nth(line - 1)?.starts_with(before).then(|| before.chars().count() + 1)
    });
    Some(origin.at(line, column))
}

pub fn explain(reader: &Reader, error: &Error) -> Diagnostic {
    let source = std::error::Error::source(error);
    let fault = match (
        source.and_then(|inner| inner.downcast_ref::<Error>()),
        source.and_then(|inner| inner.downcast_ref::<Diagnostic>()),
    ) {
        (Some(inner), _) => explain(reader, inner),
        (_, Some(ours)) => ours.clone(),
        _ => describe(reader, error),
    };
    match place(reader, error) {
        Some(place) => fault.reached_from_template(place),
        None => fault,
    }
}

fn describe(reader: &Reader, error: &Error) -> Diagnostic {
    let detail = error.detail().unwrap_or("");
    let fault = Diagnostic::new(if detail.is_empty() {
        error.kind().to_string()
    } else {
        format!("{}: {detail}", error.kind())
    });
    match (error.kind(), missing_template(detail)) {
        (ErrorKind::TemplateNotFound, Some(name)) => no_such_template(reader, name),
        (ErrorKind::UndefinedError, _) => {
            fault.help("check the spelling; for what may be missing, write {% if x %} or {{ x | default(\"\") }}")
        }
        (ErrorKind::SyntaxError, _) => {
            fault.help("close each {{ }} and {% %}, and end each block; {% raw %} … {% endraw %} keeps braces as typed")
        }
        (
            ErrorKind::UnknownFilter | ErrorKind::UnknownFunction | ErrorKind::UnknownTest | ErrorKind::UnknownMethod,
            _,
        ) => fault.help(
            "check the spelling; a function in _src/extensions/*.rhai can be called as a function and as a filter",
        ),
        (ErrorKind::OutOfFuel, _) => {
            Diagnostic::new(format!("this template passes the limit of {} steps", limits::TEMPLATE_FUEL))
                .help("look for a loop that runs too long or builds a huge text")
                .of_kind(Kind::Limit)
        }
        _ if detail.contains("recursion limit") => {
            Diagnostic::new("includes or macros nest past the limit: they may make a cycle")
                .help("look among the templates named here for one that leads back to itself")
                .of_kind(Kind::Limit)
        }
        _ => fault.help("check the values used on this line"),
    }
}
