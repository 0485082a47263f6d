//! Jinja's errors as diagnostics, and ours through Jinja.

use minijinja::{Error, ErrorKind};

use super::context::Context;
use super::names::{ask_source, no_such_template, text_of};
use crate::diagnostic::{Diagnostic, Kind, Origin, Place, Result};
use crate::limits;
use crate::markup::{Edited, JinjaTag, jinja_tags};
use crate::pool::Slot;
use crate::query::{Reader, near_field};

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

/// A body that is run as a template.
#[derive(Clone, Copy)]
pub struct OwnText<'a> {
    pub origin: Origin<'a>,
    /// Where in its file the body starts.
    pub start: usize,
    pub template: &'a Edited<'a>,
}

/// Leads from what Jinja has compiled back to what was typed.
pub struct Places<'a> {
    pub reader: &'a Reader,
    pub own: Option<OwnText<'a>>,
}

impl Places<'_> {
    fn own(&self, file: &str) -> Option<OwnText<'_>> {
        self.own.filter(|own| own.origin.file == file)
    }

    /// The place at an offset in a template's file, or in the body.
    pub fn typed_at(&self, file: &str, offset: usize) -> Option<Place> {
        Some(match self.own(file) {
            Some(own) => own.origin.offset(own.start + offset),
            None => Origin { file, text: &text_of(self.reader, file).ok()? }.offset(offset),
        })
    }

    fn of_error(&self, error: &Error) -> Option<Place> {
        let file = error.name()?;
        let typed = |template: &Edited| {
            let line_start = || Some(template.text.split_inclusive('\n').take(error.line()? - 1).map(str::len).sum());
            Some(template.original_offset(error.range().map(|range| range.start).or_else(line_start)?))
        };
        let offset = match self.own(file) {
            Some(own) => typed(own.template),
            None => typed(&ask_source(self.reader, file).ok()?.jinja),
        };
        self.typed_at(file, offset?)
    }

    /// An error with its place, and those of the templates that led there.
    pub fn explain(&self, error: &Error) -> Diagnostic {
        let source = std::error::Error::source(error);
        let fault = match (
            source.and_then(|inner| inner.downcast_ref::<Error>()),
            source.and_then(|inner| inner.downcast_ref::<Diagnostic>()),
        ) {
            (Some(inner), _) => self.explain(inner),
            (_, Some(ours)) => ours.clone(),
            _ => describe(self.reader, error),
        };
        self.of_error(error).into_iter().fold(fault, Diagnostic::reached_from_template)
    }
}

/// The words that suggest a field, or another name in the template, for the last name in what is undefined.
fn near_undefined(reader: &Reader, error: &Error) -> Option<String> {
    let words = |text| str::split(text, |c: char| !c.is_alphanumeric() && c != '_').filter(|word| !word.is_empty());
    let source = error.template_source()?;
    let named = error.detail().and_then(|detail| detail.split('`').nth(1));
    let typed = words(named.or_else(|| source.get(error.range()?))?).next_back()?;
    let in_tags = jinja_tags(source).filter(JinjaTag::is_code).flat_map(|tag| words(tag.text));
    near_field(reader, typed, in_tags)
}

fn describe(reader: &Reader, error: &Error) -> Diagnostic {
    let is_page = error.range().and_then(|range| error.template_source()?.get(range)) == Some("page");
    let kind = reader.page().filter(|_| is_page).map_or("a post or another of the site's objects", |page| page.kind());
    let detail = &*error.detail().unwrap_or("").replace("plain object", kind);
    let fault = Diagnostic::new(if detail.is_empty() {
        error.kind().to_string()
    } else {
        format!("{}: {detail}", error.kind())
    });
    match (error.kind(), missing_template(detail)) {
        (ErrorKind::TemplateNotFound, Some(name)) => no_such_template(reader, name),
        (ErrorKind::UndefinedError, _) => fault
            .maybe_help(near_undefined(reader, error))
            .help("check the spelling; for what may be missing, write {% if x %} or {{ x | default(\"\") }}"),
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
