//! Keeps a Jinja namespace from holding itself, which would be printed, compared or hashed without end.
//!
//! Only a `set` can close a circle. Each looks through what it has just stored, so no other code ever meets one.

use minijinja::tests::is_sameas;
use minijinja::value::ValueKind;
use minijinja::{Environment, Error, State, Value as Jinja};

use super::bridge::is_from_site;
use super::faults::raise;
use super::store_rewriting::CHECK_FILTER;
use crate::diagnostic::{Diagnostic, Kind};
use crate::limits;

/// Adds the filter that the rewritten statements call.
pub fn register(environment: &mut Environment<'static>) {
    environment.add_filter(CHECK_FILTER, check_stored);
}

/// A new circle leads through one of the `terms`, and not through what the namespace `held` in their place before.
fn check_stored(state: &State, terms: &Jinja, held: &Jinja) -> Result<(), Error> {
    let mut items = 0;
    for term in terms.try_iter()?.filter(|term| term.as_object().is_some() && !is_sameas(term, held)) {
        look_through(&term, 0, &mut items)?;
    }
    state.consume_fuel(items as u64 / 8)
}

fn refusal(message: String, help: &str) -> Error {
    raise(Diagnostic::new(message).help(help).of_kind(Kind::Limit))
}

/// It goes by depth and not by identity, since a value such as `ns | items` shows a namespace without being it.
fn look_through(value: &Jinja, depth: usize, items: &mut usize) -> Result<(), Error> {
    *items += 1;
    let Some(object) = value.as_object().filter(|_| !is_from_site(value)) else { return Ok(()) };
    if depth > limits::DATA_NESTING {
        let message =
            format!("this namespace holds itself, or nests deeper than the limit of {}", limits::DATA_NESTING);
        return Err(refusal(message, "store a field of the namespace, or a copy such as dict(ns)"));
    }
    if *items > limits::SCRIPT_ITEMS {
        let message = format!("this value passes the limit of {} items", limits::SCRIPT_ITEMS);
        return Err(refusal(message, "make it smaller, and see that the namespace does not hold itself"));
    }
    // Its `previtem` changes with no statement to check, and may come to be the namespace.
    if object.type_name().ends_with("::Loop") {
        let message = "a namespace cannot hold `loop`, through which it could come to hold itself".to_owned();
        return Err(refusal(message, "store a field of it, such as loop.index"));
    }
    let is_map = value.kind() == ValueKind::Map;
    for item in value.try_iter().into_iter().flatten() {
        look_through(&item, depth + 1, items)?;
        if is_map {
            look_through(&value.get_item(&item).unwrap_or_default(), depth + 1, items)?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::Edited;
    use crate::templates::rewriting::rewritten;

    fn render(template: &str) -> Result<String, Error> {
        let mut environment = Environment::new();
        register(&mut environment);
        crate::templates::comparing::register(&mut environment);
        environment.set_fuel(Some(1_000_000));
        environment.render_str(&rewritten("", Edited::unchanged(template).then::<&str>([])).text, ())
    }

    const START: &str = "{% set a = namespace(n=1, all=[]) %}{% set b = namespace() %}\n";

    #[test]
    fn every_form_of_set_does_what_it_does_unchecked() {
        for statements in [
            "{% set a.n = a.n + a.n + a.n|abs %}{{ a.n }}",
            "{% set a.n = 2 * a.n + 3 %}{{ a.n }}",
            "{% set a.n = a.n + a.n if a.n > 1 else 7 %}{{ a.n }}",
            "{% set a.all = [0] + a.all + [a.n == 1, {'k': 1 + 1}] %}{{ a.all }}",
            "{% set a.n = 1, 2 %}{{ a.n }}",
            "{% set a.n, (b.n, c) = 3, (4, 5) %}{{ [a.n, b.n, c] }}",
            "{% set a.inner = b %}{% set a.inner.n = 5 %}{{ b.n }} {{ a }}",
            "{% set a.copy = dict(a) %}{{ a }}",
            "x {%- set a.n | upper -%} y {% set b.n %}z{% endset %}{% set c %}!{% endset %} {%- endset -%} {{ a.n ~ b.n }}",
            "x {%- set a.n=-1-%} y{{ a.n }}",
            "{% macro add(to) %}{% set to.n = to.n + 1 %}{% endmacro %}{{ add(a) }}{{ add(a) }}{{ a.n }}",
            "{% raw %}{% set a.n = a %}{% endraw %}{{ '{% set a.n = a %}' }}",
        ] {
            let template = [START, statements].concat();
            assert_eq!(render(&template).unwrap(), Environment::new().render_str(&template, ()).unwrap());
        }
    }

    #[test]
    fn every_way_to_close_a_circle_is_refused_at_its_line() {
        for statements in [
            "{% set a.x = a %}",
            "{% set a.x = [1, {'k': (a,)}] %}",
            "{% set a.x = {a: 1} %}",
            "{% set a.all = a.all + [a] %}",
            "{% set a.x = b %}{% set b.x = a %}",
            "{% set a.x, b.x = b, a %}",
            "{% set a.x, a = a, 1 %}",
            "{% set a.x = namespace(up=a) %}",
            "{% set a.x = a | items %}",
            "{% set a.x = a | chain({}) %}",
            "{% set a.x | default(a, true) %}{% endset %}",
            "{% macro tie(to) %}{% set to.x = to %}{% endmacro %}{{ tie(a) }}",
            "{% for item in [a, 1] %}{% if loop.first %}{% set a.x = loop %}{% endif %}{% endfor %}",
        ] {
            let error = render(&[START, statements].concat()).expect_err(statements);
            assert!(error.to_string().contains("itself") && error.line() == Some(2), "{statements}: {error}");
        }
    }

    #[test]
    fn adding_to_a_long_list_does_not_go_through_it() {
        let template = "{% for n in range(5000) %}{% set a.all = a.all + [n] %}{% endfor %}{{ a.all | length }}";
        assert_eq!(render(&[START, template].concat()).unwrap(), "\n5000");
    }
}
