//! Arithmetic on dates.

use jiff::Span;
use minijinja::Value as Jinja;
use minijinja::value::Kwargs;

use super::adding::Adding;
use super::bridge::{from_jinja, keywords, to_jinja};
use super::faults::with_context;
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::query::{self, Map, Reader, Value};

const UNITS: [&str; 7] = ["years", "months", "weeks", "days", "hours", "minutes", "seconds"];

fn date_add(reader: &Reader, date: &Value, amounts: &Map) -> Result<Value> {
    let usage = format!("give whole numbers of {}, as in date_add(days=-7)", UNITS.join(", "));
    let too_far = || Diagnostic::new("this date would be too far off").help("add less");
    if date.is_none() {
        return Ok(Value::None);
    } else if let Some(unit) = amounts.keys().find(|unit| !UNITS.contains(&&***unit)) {
        return Err(Diagnostic::new(format!("date_add has no `{unit}`"))
            .maybe_help(did_you_mean(unit, UNITS))
            .help(usage));
    }
    let has_time = UNITS[4..].iter().any(|unit| amounts.contains_key(*unit));
    let mut date = if has_time { query::exact_date(reader, date) } else { query::day_of(reader, date) }?;
    let setters: [fn(Span, i64) -> _; 7] = [
        Span::try_years,
        Span::try_months,
        Span::try_weeks,
        Span::try_days,
        Span::try_hours,
        Span::try_minutes,
        Span::try_seconds,
    ];
    for (unit, set) in UNITS.into_iter().zip(setters) {
        date = match amounts.get(unit) {
            Some(Value::Int(count)) => {
                set(Span::new(), *count).ok().and_then(|it| date.plus(it)).ok_or_else(too_far)?
            }
            Some(_) => return Err(Diagnostic::new(format!("`{unit}` must be a whole number")).help(usage)),
            None => date,
        };
    }
    Ok(date.into())
}

/// A date that is some days, months or the like later.
pub fn add_date_add(row: Adding) {
    let slot = row.slot();
    row.add(move |date: &Jinja, days: Option<i64>, named: Kwargs| {
        let (date, mut amounts) = (from_jinja(date)?, keywords(&named)?);
        amounts.extend(days.map(|days| ("days".into(), days.into())));
        with_context(&slot, |context| Ok(to_jinja(context.reader(), date_add(context.reader(), &date, &amounts)?)))
    });
}

/// The days from one date to another.
pub fn add_days_until(row: Adding) {
    let slot = row.slot();
    row.add(move |start: &Jinja, end: &Jinja| {
        let (start, end) = (from_jinja(start)?, from_jinja(end)?);
        with_context(&slot, |context| {
            Ok(query::day_of(context.reader(), &start)?.days_until(query::day_of(context.reader(), &end)?))
        })
    });
}
