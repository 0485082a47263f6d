//! Snippets that change with the time, the environment or the host.

use std::ops::Range;

use jiff::{SignedDuration, Timestamp};

use crate::content::BaseUrl;
use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::formats::Date;
use crate::query::{Reader, has_passed, parse_date, question};

const CONDITIONS: [&str; 5] = ["valid_from", "valid_until", "valid_between", "on_env", "on_host"];

pub struct Segment<'a> {
    /// Its name and what follows the colon.
    condition: (&'a str, &'a str),
    /// Where its `====` line starts.
    start: usize,
    pub range: Range<usize>,
}

fn condition(line: &str) -> Option<(&str, &str)> {
    let inside = line.trim_end().strip_prefix("====")?.strip_suffix("====")?.trim_matches(['=', ' ']);
    inside.split_once(':').map(|(name, value)| (name.trim(), value.trim())).filter(|(name, _)| !name.contains(' '))
}

/// The range before the first segment, and the segments. A `====` line in fenced code is text.
pub fn split(text: &str, from: usize) -> (Range<usize>, Vec<Segment<'_>>) {
    let mut first = from..text.len();
    let mut segments = Vec::<Segment>::new();
    let mut start = from;
    let mut fence = None::<&str>;
    for line in text[from..].split_inclusive('\n') {
        let (marks, rest) = line.split_at(line.find(|c| c != '`' && c != '~').unwrap_or(line.len()));
        let is_inline_code = marks.starts_with('`') && rest.contains('`');
        match (fence, condition(line)) {
            (Some(open), _) if marks.starts_with(open) && rest.trim().is_empty() => fence = None,
            (None, Some(condition)) => {
                segments.last_mut().map_or(&mut first, |last| &mut last.range).end = start;
                segments.push(Segment { condition, start, range: start + line.len()..text.len() });
            }
            (None, None) if marks.len() >= 3 && !is_inline_code => fence = Some(marks),
            _ => {}
        }
        start += line.len();
    }
    (first, segments)
}

pub enum Condition<'a> {
    /// From a moment, until a moment, or both.
    Time(Option<Timestamp>, Option<Timestamp>),
    /// Each has names with commas between them.
    Env(&'a str),
    Host(&'a str),
}

impl<'a> Segment<'a> {
    pub fn condition(&self, reader: &Reader, origin: Origin) -> Result<Condition<'a>> {
        let (name, value) = self.condition;
        parse(reader, name, value).map_err(|fault| fault.at(origin.offset(self.start)))
    }
}

/// Where the clocks change, a day in the site's zone has 23 or 25 hours.
fn end_of_day(reader: &Reader, day: Date) -> Result<Timestamp> {
    let usual = day.moment().checked_add(SignedDuration::from_hours(24)).unwrap_or(day.moment());
    let is_in_site_zone = parse_date(reader, &day.to_string())?.moment() == day.moment();
    let (year, month, number) = day.day();
    match jiff::civil::date(year, month, number).tomorrow() {
        Ok(next) if is_in_site_zone => Ok(parse_date(reader, &next.to_string()).map_or(usual, Date::moment)),
        _ => Ok(usual),
    }
}

fn parse<'a>(reader: &Reader, name: &str, value: &'a str) -> Result<Condition<'a>> {
    let from = |typed: &str| parse_date(reader, typed).map(Date::moment);
    let until =
        |typed: &str| if typed.contains(':') { from(typed) } else { end_of_day(reader, parse_date(reader, typed)?) };
    match name {
        "valid_from" => Ok(Condition::Time(Some(from(value)?), None)),
        "valid_until" => Ok(Condition::Time(None, Some(until(value)?))),
        "valid_between" => {
            let wrong = || {
                Diagnostic::new("`valid_between` needs a start and a later end")
                    .help("write valid_between: 2027-05-01 - 2027-05-31")
            };
            let (start, end) = value.split_once(" - ").ok_or_else(wrong)?;
            let start = from(start)?;
            let end = until(end)?;
            if start < end { Ok(Condition::Time(Some(start), Some(end))) } else { Err(wrong()) }
        }
        "on_env" => Ok(Condition::Env(value)),
        "on_host" => Ok(Condition::Host(value)),
        _ => Err(Diagnostic::new(format!("unknown condition `{name}`"))
            .maybe_help(did_you_mean(name, CONDITIONS))
            .help(format!("the conditions are {}", CONDITIONS.join(", ")))),
    }
}

impl Condition<'_> {
    pub fn holds(&self, reader: &Reader) -> Result<bool> {
        let is_among = |names: &str, own: &str| names.split(',').any(|name| name.trim().eq_ignore_ascii_case(own));
        Ok(match *self {
            Self::Time(start, end) => {
                start.map_or(Ok(true), |start| has_passed(reader, start))?
                    && !end.map_or(Ok(false), |end| has_passed(reader, end))?
            }
            Self::Env(names) => is_among(names, &reader.ask(question::Env)?),
            Self::Host(names) => {
                is_among(names, BaseUrl { origin: reader.ask(question::Origin)?, path: String::new() }.host())
            }
        })
    }
}
