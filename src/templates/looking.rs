//! `debug` and `pprint`: a value with its fields and methods.

use std::fmt;
use std::sync::Arc;

use minijinja::value::{Object, ObjectRepr};
use minijinja::{AutoEscape, Error, State, Value as Jinja};

use super::adding::Adding;
use super::bridge::from_jinja;
use super::context::Context;
use super::faults::with_context;
use crate::formats::escape;
use crate::pool::Slot;
use crate::query::describe;

/// Without a value, the page.
fn described(slot: &Slot<Context>, value: Option<&Jinja>) -> Result<String, Error> {
    if value.is_some_and(Jinja::is_undefined) {
        return Ok("undefined".into());
    }
    let value = value.map(from_jinja).transpose()?;
    with_context(slot, |context| {
        let reader = context.reader();
        Ok(describe(reader, &value.or(reader.page().cloned()).unwrap_or_default()))
    })
}

/// A value as text for a person to read.
pub fn add_pprint(row: Adding) {
    let slot = row.slot();
    row.add(move |value: &Jinja| described(&slot, Some(value)));
}

/// The same as a function, which keeps the lines apart in a page.
pub fn add_debug(row: Adding) {
    let function = Jinja::from_object(DebugFunction(row.slot()));
    row.environment.add_global(row.name, function);
}

/// It counts as false and prints as nothing, since many a site asks `{% if debug %}` of a key that may be missing.
struct DebugFunction(Slot<Context>);

impl fmt::Debug for DebugFunction {
    fn fmt(&self, _: &mut fmt::Formatter<'_>) -> fmt::Result {
        Ok(())
    }
}

impl Object for DebugFunction {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        ObjectRepr::Plain
    }

    fn is_true(self: &Arc<Self>) -> bool {
        false
    }

    fn call(self: &Arc<Self>, state: &mut State, arguments: &[Jinja]) -> Result<Jinja, Error> {
        if arguments.len() > 1 {
            return Err(minijinja::ErrorKind::TooManyArguments.into());
        }
        let text = described(&self.0, arguments.first())?;
        Ok(match state.auto_escape() {
            AutoEscape::None => text.into(),
            _ => Jinja::from_safe_string(format!("<pre>{}</pre>", escape(&text))),
        })
    }
}
