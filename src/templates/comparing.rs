//! What a comparison gives. A date compares with a date or with text; all else as Jinja has it.

use std::cmp::Ordering;

use minijinja::value::{Rest, ValueKind};
use minijinja::{Environment, Error, ErrorKind, State, Value as Jinja};

use super::bridge::{date_in, from_jinja};
use super::faults::raise;
use super::rewriting::COMPARE_FILTER;
use crate::query::compare_dates;

/// Each operator, and the tests that mean the same, as in `selectattr("date", "gt", "2024-01-01")`.
const TESTS: [(&str, &[&str]); 7] = [
    ("==", &["==", "eq", "equalto"]),
    ("!=", &["!=", "ne"]),
    ("<", &["<", "lt", "lessthan"]),
    ("<=", &["<=", "le"]),
    (">", &[">", "gt", "greaterthan"]),
    (">=", &[">=", "ge"]),
    ("in", &["in"]),
];

/// Adds the filter that rewritten comparisons call, and the tests that mean the same.
pub fn register(environment: &mut Environment<'static>) {
    environment.add_filter(COMPARE_FILTER, |state: &State, _: &Jinja, chain: Rest<Jinja>| compare_chain(state, &chain));
    for (operator, names) in TESTS {
        for &name in names {
            environment.add_test(name, move |state: &State, a: &Jinja, b: &Jinja| holds(state, a, operator, b));
        }
    }
}

/// Operands with operators between them, as in `a < b <= c`. An undefined operand is the result.
fn compare_chain(state: &State, chain: &[Jinja]) -> Result<Jinja, Error> {
    for link in chain.windows(3).step_by(2) {
        let [a, operator, b] = link else { continue };
        let operator = operator.as_str().unwrap_or("");
        // What an `if` without an `else` gives is undefined too, but may be compared.
        if let Some(undefined) = [a, b].into_iter().find(|operand| is_strictly_undefined(state, operand)) {
            return Ok(undefined.clone());
        }
        if operator.ends_with("in") && matches!(b.kind(), ValueKind::None | ValueKind::Bool | ValueKind::Number) {
            return Err(Error::new(ErrorKind::InvalidOperation, "cannot perform a containment check on this value"));
        }
        if !holds(state, a, operator, b)? {
            return Ok(false.into());
        }
    }
    Ok(true.into())
}

fn is_strictly_undefined(state: &State, value: &Jinja) -> bool {
    value.is_undefined() && minijinja::tests::is_in(state, &Jinja::from(()), value).is_err()
}

fn holds(state: &State, a: &Jinja, operator: &str, b: &Jinja) -> Result<bool, Error> {
    Ok(match operator {
        "==" => equals(a, b),
        "!=" => !equals(a, b),
        "in" => contains(state, b, a)?,
        "not in" => !contains(state, b, a)?,
        "<" => order(a, b)?.is_lt(),
        "<=" => order(a, b)?.is_le(),
        ">" => order(a, b)?.is_gt(),
        _ => order(a, b)?.is_ge(),
    })
}

/// None unless one is a date and the other is there. What is empty, as a search for the latest date starts, is not.
fn order_dates(a: &Jinja, b: &Jinja) -> Option<Result<Ordering, Error>> {
    let reader = date_in(a).or_else(|| date_in(b))?;
    let compare = || compare_dates(reader, &from_jinja(a)?, &from_jinja(b)?).map_err(raise);
    [a, b].iter().all(|value| value.is_true()).then(compare)
}

fn order(a: &Jinja, b: &Jinja) -> Result<Ordering, Error> {
    order_dates(a, b).unwrap_or_else(|| Ok(a.cmp(b)))
}

/// What is no date equals none.
fn equals(a: &Jinja, b: &Jinja) -> bool {
    order_dates(a, b).map_or_else(|| a == b, |order| order.is_ok_and(Ordering::is_eq))
}

fn contains(state: &State, holder: &Jinja, sought: &Jinja) -> Result<bool, Error> {
    let may_meet_a_date = date_in(sought).is_some() || sought.as_str().is_some();
    match holder.kind() {
        ValueKind::Seq | ValueKind::Iterable if may_meet_a_date => {
            for (index, item) in holder.try_iter()?.checked().enumerate() {
                state.consume_fuel(u64::from(index % 16 == 0))?;
                if equals(&item?, sought) {
                    return Ok(true);
                }
            }
            Ok(false)
        }
        // Keys are text, as in a calendar that was loaded from a file.
        ValueKind::Map if date_in(sought).is_some() => {
            Ok(minijinja::tests::is_in(state, sought, holder)? || holder.try_iter()?.any(|key| equals(&key, sought)))
        }
        _ => minijinja::tests::is_in(state, sought, holder),
    }
}
