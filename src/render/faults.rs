//! Jinja's errors as diagnostics, ours through Jinja, and the lines of `url_for`s that lead nowhere.

use std::cell::RefCell;

use minijinja::{Error, ErrorKind};

use super::Renderer;
use super::environment::missing_template;
use crate::content::Site;
use crate::diagnostic::{Diagnostic, Kind, Origin, Place, Result};
use crate::{ledger, limits};

pub fn raise(fault: Diagnostic) -> Error {
    Error::new(ErrorKind::InvalidOperation, fault.to_string()).with_source(fault)
}

/// What the innermost running template does about a `url_for` that leads nowhere.
enum Watch {
    Collect(Vec<String>),
    /// Jinja tells the line only of a failure, so the template is run again to fail at this target.
    FailAt(String),
    Ignore,
}

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

fn leads_nowhere(target: &str) -> Diagnostic {
    Diagnostic::new(format!("url_for: the site does not produce `{target}`"))
        .help("check the name, or add a route or an asset for it")
}

pub fn missing_target(site: &Site, target: &str) -> Result<()> {
    WATCH.with_borrow_mut(|watch| {
        match watch {
            Some(Watch::FailAt(sought)) if sought == target => return Err(leads_nowhere(target)),
            Some(Watch::Collect(missed)) if site.is_routed() => missed.push(target.to_owned()),
            // While the script runs, a later route may yet produce it.
            None if site.is_routed() => ledger::warn(leads_nowhere(target)),
            _ => {}
        }
        Ok(())
    })
}

/// Runs `work` as a result of its own, whose misses are not those of the template around it.
pub fn unwatched<T>(work: impl FnOnce() -> T) -> T {
    watching(None, work).0
}

fn watching<T>(watch: Option<Watch>, work: impl FnOnce() -> T) -> (T, Option<Watch>) {
    let outer = WATCH.replace(watch);
    (work(), WATCH.replace(outer))
}

impl Renderer {
    /// Runs a template through `render`, and reports what goes wrong in it.
    pub(super) fn run<T>(&self, render: impl Fn() -> Result<T, Error>) -> Result<T> {
        const MOST_TRACED: usize = 10;
        let is_rerun = WATCH.with_borrow(|watch| matches!(watch, Some(Watch::FailAt(_) | Watch::Ignore)));
        let (result, watch) =
            watching(Some(if is_rerun { Watch::Ignore } else { Watch::Collect(Vec::new()) }), &render);
        let value = result.map_err(|error| self.explain(&error))?;
        if let Some(Watch::Collect(mut missed)) = watch {
            missed.sort();
            missed.dedup();
            for (index, target) in missed.into_iter().enumerate() {
                let rerun = || ledger::untracked(|| watching(Some(Watch::FailAt(target.clone())), &render).0.err());
                let traced = (index < MOST_TRACED).then(rerun).flatten();
                ledger::warn(traced.map_or_else(|| leads_nowhere(&target), |error| self.explain(&error)));
            }
        }
        Ok(value)
    }

    fn place(&self, error: &Error) -> Option<Place> {
        let (file, text) = error.name().and_then(|file| Some((file, self.text_of(file).ok()?)))?;
        let (origin, line) = (Origin { file, text: &text }, error.line()?);
        // Jinja saw the line with additions of ours, so its column counts only if the line is as typed.
        let column = error.range().zip(error.template_source()).and_then(|(range, source)| {
            let before =
                source.get(..range.start)?.rsplit(['\n']).next()?.trim_start_matches("{##}").trim_start_matches("#}");
            text.lines().nth(line - 1)?.starts_with(before).then(|| before.chars().count() + 1)
        });
        Some(origin.at(line, column))
    }

    fn explain(&self, error: &Error) -> Diagnostic {
        let source = std::error::Error::source(error);
        let fault = match (
            source.and_then(|inner| inner.downcast_ref::<Error>()),
            source.and_then(|inner| inner.downcast_ref::<Diagnostic>()),
        ) {
            (Some(inner), _) => self.explain(inner),
            (_, Some(ours)) => ours.clone(),
            _ => self.describe(error),
        };
        self.place(error).into_iter().fold(fault, Diagnostic::reached_from_template)
    }

    fn describe(&self, error: &Error) -> Diagnostic {
        let detail = error.detail().unwrap_or("");
        let fault = Diagnostic::new(if detail.is_empty() {
            error.kind().to_string()
        } else {
            format!("{}: {detail}", error.kind())
        });
        match (error.kind(), missing_template(detail)) {
            (ErrorKind::TemplateNotFound, Some(name)) => self.no_such_template(name),
            (ErrorKind::UndefinedError, _) => {
                fault.help("check the spelling; for what may be missing, write {% if x %} or {{ x | default(\"\") }}")
            }
            (ErrorKind::SyntaxError, _) => fault
                .help("close each {{ }} and {% %}, and end each block; {% raw %} … {% endraw %} keeps braces as typed"),
            (
                ErrorKind::UnknownFilter
                | ErrorKind::UnknownFunction
                | ErrorKind::UnknownTest
                | ErrorKind::UnknownMethod,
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
}
