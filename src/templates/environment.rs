//! Sets Jinja up: where templates come from, how values print, and what can be called.

use std::borrow::Cow;

use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Rest, ValueKind, ValueOrKwargs};
use minijinja::{AutoEscape, Environment, Error, Output, State, UndefinedBehavior, Value as Jinja};

use super::adding::Adder;
use super::bridge::{from_jinja, plain_text, to_jinja};
use super::callables::{self, Rendering};
use super::context::Context;
use super::faults::{NOT_FOUND, with_context};
use super::names::{ask_source, find_template};
use super::progress::MARK_FILTER;
use super::{comparing, namespaces, regex_filters};
use crate::diagnostic;
use crate::formats::{escape, needs_escaping};
use crate::limits;
use crate::markup::{through_helper, without_block_marks};
use crate::pool::Slot;
use crate::query::{self, Value};
use crate::script::Scripts;
use crate::source::{below_source, extension};

/// Whether the template in a file escapes what it prints, and so gives HTML or XML.
pub fn is_markup(file: &str) -> bool {
    let is_body = below_source(file).is_some_and(|path| {
        ["data/", "snippets/"].iter().any(|it| path.starts_with(it))
            || (path.starts_with("../") && extension(path) == "md")
    });
    let name = [".jinja", ".jinja2", ".j2"].iter().find_map(|ending| file.strip_suffix(ending)).unwrap_or(file);
    is_body || matches!(&*extension(name), "html" | "htm" | "xhtml" | "xml" | "svg" | "atom" | "rss")
}

/// Unlike Jinja's own, it leaves slashes alone.
fn format(out: &mut Output, state: &mut State, value: &Jinja) -> Result<(), Error> {
    if matches!(value.kind(), ValueKind::Seq | ValueKind::Map) {
        // Refuses one that holds itself, which would print without end.
        from_jinja(value)?;
    }
    let text = plain_text(value);
    let escapes = !value.is_safe() && !matches!(state.auto_escape(), AutoEscape::None) && needs_escaping(&text);
    Ok(if escapes { out.write_str(&escape(&text)) } else { out.write_str(&text) }?)
}

/// Makes a new environment plainsite's, with the helpers of `scripts`. `in_render` gives the code that `render` has for it.
pub fn set_up(
    environment: &mut Environment<'static>,
    slot: &Slot<Context>,
    scripts: Option<&Scripts>,
    in_render: fn(Rendering) -> Adder,
) {
    environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
    environment.set_syntax(SyntaxConfig::builder().keep_trailing_newline(true).build().unwrap_or_default());
    environment.set_auto_escape_callback(|file| if is_markup(file) { AutoEscape::Html } else { AutoEscape::None });
    environment.set_formatter(format);
    environment.set_fuel(Some(limits::TEMPLATE_FUEL));
    add_methods(environment, slot);
    // It also makes errors name what is undefined.
    environment.set_debug(true);
    environment.set_auto_reload(false);

    connect_templates(environment, slot);
    comparing::register(environment);
    environment.add_test("matching", regex_filters::matches);
    namespaces::register(environment);
    follow_progress(environment, slot);
    callables::register(environment, slot, in_render);
    // These come last, so that a helper can hide a built-in name.
    scripts.into_iter().for_each(|scripts| register_helpers(environment, slot, scripts));
}

/// Every list has the methods of lists, and text and maps have Python's.
fn add_methods(environment: &mut Environment<'static>, slot: &Slot<Context>) {
    let slot = slot.clone();
    environment.set_unknown_method_callback(move |state, value, name, arguments| {
        if !matches!(value.kind(), ValueKind::Seq | ValueKind::Iterable) || !query::LIST_METHODS.contains(&name) {
            return minijinja_contrib::pycompat::unknown_method_callback(state, value, name, arguments);
        }
        let (list, arguments) = (from_jinja(value)?, arguments.iter().map(from_jinja).collect::<Result<Vec<_>, _>>()?);
        with_context(&slot, |context| {
            Ok(to_jinja(context.reader(), query::call(context.reader(), &list, name, &arguments)?))
        })
    });
}

/// Adds the filter that tells which tag is running.
fn follow_progress(environment: &mut Environment<'static>, slot: &Slot<Context>) {
    let slot = slot.clone();
    environment.add_filter(MARK_FILTER, move |file: &Jinja, offset: i64| {
        with_context(&slot, |context| {
            context.progress().reach(context.reader(), file, offset);
            Ok(false)
        })
    });
}

/// Jinja asks for a name on every use, even of a template that it has loaded; so that is where the read is recorded.
fn connect_templates(environment: &mut Environment<'static>, slot: &Slot<Context>) {
    let this = slot.clone();
    environment.set_path_join_callback(move |name, from| {
        match with_context(&this, |context| find_template(context.reader(), from, name)) {
            Ok(Some(file)) => file.to_string().into(),
            _ => format!("{NOT_FOUND}{name}").into(),
        }
    });
    let this = slot.clone();
    environment.set_loader(move |file: &str| match file.starts_with(NOT_FOUND) {
        true => Ok(None),
        false => with_context(&this, |context| Ok(Some(ask_source(context.reader(), file)?.jinja.text.to_string()))),
    });
}

/// A helper sees the text of a `call` or `filter` block as it was typed, and what it makes of that is still Markdown.
fn call_helper(context: &Context, name: &str, arguments: &[Value]) -> diagnostic::Result<Value> {
    let with_text =
        |like: &Value, text: &str| if let Value::Html(_) = like { Value::Html(text.into()) } else { text.into() };
    let unmarked = |value: &Value| match value.as_str().map(|text| without_block_marks(text.into())) {
        Some(Cow::Owned(text)) => with_text(value, &text),
        _ => value.clone(),
    };
    let made =
        context.scripts().call_helper(context.reader(), name, &Vec::from_iter(arguments.iter().map(unmarked)))?;
    let marked = |given: &Value| through_helper(given.as_str()?, made.as_str()?, matches!(made, Value::Html(_)));
    Ok(arguments.iter().find_map(marked).map_or(made.clone(), |text| with_text(&made, &text)))
}

fn register_helpers(environment: &mut Environment<'static>, slot: &Slot<Context>, scripts: &Scripts) {
    let this = slot.clone();
    environment.add_test("filter", move |state: &State, name: &str| {
        let is_helper = with_context(&this, |context| context.reader().has_helper(name))?;
        Ok::<_, Error>(is_helper || minijinja::tests::is_filter(state, name))
    });
    for name in scripts.helper_names() {
        let this = slot.clone();
        let helper = name.to_owned();
        let call = move |arguments: Rest<ValueOrKwargs>| {
            let arguments = arguments.iter().map(|argument| from_jinja(argument)).collect::<Result<Vec<_>, _>>()?;
            with_context(&this, |context| Ok(to_jinja(context.reader(), call_helper(context, &helper, &arguments)?)))
        };
        environment.add_function(name.to_owned(), call.clone());
        environment.add_filter(name.to_owned(), call);
    }
}
