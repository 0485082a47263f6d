//! Sets Jinja up: where templates come from, how values print, and what can be called.

use std::borrow::Cow;
use std::sync::{Arc, Weak};

use minijinja::syntax::SyntaxConfig;
use minijinja::value::{Rest, ValueKind, ValueOrKwargs};
use minijinja::{AutoEscape, Environment, Error, ErrorKind, Output, State, UndefinedBehavior, Value as Jinja};

use super::bridge::{from_jinja, to_jinja};
use super::faults::raise;
use super::functions::FUNCTIONS;
use super::{Renderer, filters, functions};
use crate::diagnostic::Result;
use crate::routes::Scripts;
use crate::source::{below_source, extension};
use crate::{limits, markup};

/// How the environment's functions reach the renderer that owns it.
#[derive(Clone)]
pub struct Handle(Weak<Renderer>);

impl Handle {
    pub fn get(&self) -> Result<Arc<Renderer>, Error> {
        self.0.upgrade().ok_or_else(|| Error::new(ErrorKind::InvalidOperation, "the build is over"))
    }
}

/// The helpers that stand in for a built-in filter or function, which pages use without asking.
pub fn overridden(scripts: &Scripts) -> Vec<&str> {
    let stock = std::cell::LazyCell::new(Environment::new);
    let is_stock = |name: &str| {
        stock
            .render_str("{% if name is filter %}yes{% endif %}", minijinja::context! { name })
            .is_ok_and(|answer| !answer.is_empty())
    };
    scripts
        .helper_names()
        .filter(|name| FUNCTIONS.contains(name) || filters::FILTERS.contains(name) || is_stock(name))
        .collect()
}

fn auto_escape(file: &str) -> AutoEscape {
    let is_body = below_source(file).is_some_and(|path| path.starts_with("data/") || path.starts_with("snippets/"));
    let name = [".jinja", ".jinja2", ".j2"].iter().find_map(|ending| file.strip_suffix(ending)).unwrap_or(file);
    if is_body || matches!(&*extension(name), "html" | "htm" | "xhtml" | "xml" | "svg" | "atom" | "rss") {
        AutoEscape::Html
    } else {
        AutoEscape::None
    }
}

/// None prints as nothing, and switches in lower case.
pub fn plain_text(value: &Jinja) -> Cow<'_, str> {
    match value.kind() {
        ValueKind::None | ValueKind::Undefined => "".into(),
        ValueKind::Bool => if value.is_true() { "true" } else { "false" }.into(),
        _ => value.as_str().map_or_else(|| value.to_string().into(), Cow::Borrowed),
    }
}

/// Unlike Jinja's own, it leaves slashes alone.
fn format(out: &mut Output, state: &mut State, value: &Jinja) -> Result<(), Error> {
    if matches!(value.kind(), ValueKind::Seq | ValueKind::Map) {
        // Refuses one that holds itself, which would print without end.
        from_jinja(value)?;
    }
    let text = plain_text(value);
    let escapes = !value.is_safe() && !matches!(state.auto_escape(), AutoEscape::None);
    Ok(if escapes { out.write_str(&markup::escape(&text)) } else { out.write_str(&text) }?)
}

/// What the name of a template that was not found starts with.
const NOT_FOUND: &str = "?";

impl Renderer {
    pub(super) fn environment(&self) -> &Environment<'static> {
        self.environment.get_or_init(|| {
            let (mut environment, handle) = (Environment::new(), Handle(self.this.clone()));
            environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
            environment.set_syntax(SyntaxConfig::builder().keep_trailing_newline(true).build().unwrap_or_default());
            environment.set_auto_escape_callback(auto_escape);
            environment.set_formatter(format);
            environment.set_fuel(Some(limits::TEMPLATE_FUEL));
            environment.set_unknown_method_callback(minijinja_contrib::pycompat::unknown_method_callback);
            // It also makes errors name what is undefined.
            environment.set_debug(true);
            environment.set_auto_reload(false);
            environment.remove_global("debug");
            connect_templates(&mut environment, &handle);
            filters::register(&mut environment, &handle);
            functions::register(&mut environment, &handle);
            let this = handle.clone();
            environment.add_test("filter", move |state: &State, name: &str| {
                Ok::<_, Error>(this.get()?.scripts.has_helper(name) || minijinja::tests::is_filter(state, name))
            });
            for name in self.scripts.helper_names() {
                let (handle, helper) = (handle.clone(), name.to_owned());
                let call = move |arguments: Rest<ValueOrKwargs>| {
                    let (renderer, arguments) = (
                        handle.get()?,
                        arguments.iter().map(|argument| from_jinja(argument)).collect::<Result<Vec<_>, _>>()?,
                    );
                    renderer
                        .scripts
                        .call_helper(&helper, &arguments)
                        .map(|value| to_jinja(&renderer.site, value))
                        .map_err(raise)
                };
                environment.add_function(name.to_owned(), call.clone());
                environment.add_filter(name.to_owned(), call);
            }
            environment
        })
    }
}

/// Jinja asks for a name on every use, even of a template that it has loaded; so that is where the read is recorded.
fn connect_templates(environment: &mut Environment<'static>, handle: &Handle) {
    let (for_names, for_loading) = (handle.clone(), handle.clone());
    environment.set_path_join_callback(move |name, from| {
        match for_names.get().map(|renderer| renderer.find_template(from, name)) {
            Ok(Ok(Some(file))) => file.to_string().into(),
            _ => format!("{NOT_FOUND}{name}").into(),
        }
    });
    environment.set_loader(move |file: &str| match file.starts_with(NOT_FOUND) {
        true => Ok(None),
        false => Ok(Some(for_loading.get()?.template(file).map_err(raise)?.source.clone())),
    });
}

/// The name in Jinja's message about a template that was not found.
pub fn missing_template(detail: &str) -> Option<&str> {
    Some(detail.split(['"', '\'']).nth(1)?.trim_start_matches(NOT_FOUND))
}
