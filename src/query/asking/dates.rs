//! Reading dates, and `site.now` no more exactly than a page needs it.

use std::cmp::Ordering;

use jiff::Timestamp;

use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::formats::Date;
use crate::locale::{self, LanguageCode};
use crate::query::question::{self, TimeFormat, TimeMark};
use crate::query::reader::Reader;
use crate::query::value::{Object, Value};

fn not_a_date(value: &Value) -> Diagnostic {
    Diagnostic::new(format!("expected a date, but found {}", value.kind()))
        .help("give a date, or text that reads as one")
}

/// Reads text as a date in the site's time zone.
pub fn parse_date(reader: &Reader, typed: &str) -> Result<Date> {
    reader.ask(question::Date(Name::new(typed)))
}

/// A date, `site.now` to the nanosecond, or text that reads as a date.
pub fn exact_date(reader: &Reader, value: &Value) -> Result<Date> {
    match value {
        Value::Date(date) => Ok(*date),
        Value::Text(typed) | Value::Html(typed) => parse_date(reader, typed),
        Value::Object(Object::Now) => reader.ask(question::Now),
        other => Err(not_a_date(other)),
    }
}

/// The same, except that `site.now` is the start of today. A page then depends only on the day.
pub fn day_of(reader: &Reader, value: &Value) -> Result<Date> {
    match value {
        Value::Object(Object::Now) => parse_date(reader, &strftime(reader, value, "%Y-%m-%d")?),
        other => exact_date(reader, other),
    }
}

/// A date by a pattern, in English. Of `site.now`, the page depends only on that text.
pub fn strftime(reader: &Reader, date: &Value, format: &str) -> Result<String> {
    let Value::Object(Object::Now) = date else { return exact_date(reader, date)?.strftime(format) };
    reader.ask(question::NowAsText(TimeFormat::Strftime(Name::new(format))))
}

/// A date in a language, by a style or a pattern.
pub fn format_date(reader: &Reader, date: &Value, language: &LanguageCode, format: &str) -> Result<String> {
    let Value::Object(Object::Now) = date else {
        return locale::format_date(exact_date(reader, date)?, language, format);
    };
    let format = TimeFormat::InLanguage(Box::new((language.clone(), Name::new(format))));
    reader.ask(question::NowAsText(format))
}

/// Whether a moment has come, which depends on the clock only at that moment.
pub fn has_passed(reader: &Reader, moment: Timestamp) -> Result<bool> {
    reader.ask(question::Passed(moment.as_second(), moment.subsec_nanosecond()))
}

/// A date compares with a date, or with text that reads as one; text without a time is a whole day.
pub fn compare_dates(reader: &Reader, a: &Value, b: &Value) -> Result<Ordering> {
    if let Some(other) = [a, b].into_iter().find(|value| !value.is_date() && value.as_str().is_none()) {
        return Err(Diagnostic::new(format!("cannot compare {} with a date", other.kind()))
            .help("write a date in quotes, like \"2024-01-31\"; posts.dated() leaves out posts without a date"));
    }
    let by_day = [a, b].into_iter().any(|value| value.as_str().is_some_and(|text| !text.contains(':')));
    match (a, b) {
        (Value::Object(Object::Now), Value::Object(Object::Now)) => Ok(Ordering::Equal),
        (Value::Object(Object::Now), other) => now_against(reader, exact_date(reader, other)?, by_day),
        (_, Value::Object(Object::Now)) => Ok(compare_dates(reader, b, a)?.reverse()),
        _ if by_day => Ok(exact_date(reader, a)?.day().cmp(&exact_date(reader, b)?.day())),
        _ => Ok(exact_date(reader, a)?.cmp(&exact_date(reader, b)?)),
    }
}

fn now_against(reader: &Reader, date: Date, by_day: bool) -> Result<Ordering> {
    let (year, month, day) = date.day();
    let moment = date.moment();
    let mark = match by_day {
        true => TimeMark::Day(year, month, day),
        false => TimeMark::Moment(moment.as_second(), moment.subsec_nanosecond()),
    };
    reader.ask(question::NowAgainst(mark))
}
