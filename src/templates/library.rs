//! The filters and functions of templates, as scripts call them.

use minijinja::value::Kwargs;
use minijinja::{Environment, Error, Value as Jinja};

use super::bridge::{from_jinja, to_jinja};
use super::callables::is_function;
use super::context::Context;
use super::faults::Places;
use crate::diagnostic::Result;
use crate::query::Value;

/// For these, a map in last place is a value like any other.
const TAKE_NO_KEYWORDS: [&str; 3] = ["d", "chain", "zip"];

/// A filter's input is the first argument, and a map after that holds the keyword arguments if it comes last.
pub fn call_library(context: &Context, name: &str, arguments: &[Value]) -> Result<Value> {
    let reader = context.reader();
    let mut given: Vec<_> = arguments.iter().map(|value| to_jinja(reader, value.clone())).collect();
    if let ([_, .., Value::Map(named)], Some(last)) = (arguments, given.last_mut())
        && !TAKE_NO_KEYWORDS.contains(&name)
    {
        *last = Kwargs::from_iter(named.iter().map(|(key, it)| (key.to_string(), to_jinja(reader, it.clone())))).into();
    }
    let call = |environment: &Environment| -> Result<Value, Error> {
        let mut state = environment.empty_state();
        let result: Jinja = match state.lookup(name).filter(|_| is_function(name)) {
            Some(function) => function.call(&mut state, &given)?,
            None => state.apply_filter(name, &given)?,
        };
        if result.is_undefined() { Ok(Value::None) } else { from_jinja(&result) }
    };
    context.with_library(call).map_err(|error| Places { reader, own: None }.explain(&error))
}
