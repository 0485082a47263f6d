//! Dates as people write them. The day as written never shifts.

use std::cmp::Ordering;
use std::fmt;

use jiff::civil::{self, DateTime, Time};
use jiff::fmt::strtime;
use jiff::tz::{Offset, TimeZone};
use jiff::{Span, Timestamp};
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Result};

/// A wall-clock time with the offset that makes it a moment.
#[derive(Clone, Copy, Debug)]
pub struct Date {
    local: DateTime,
    offset: Offset,
}

/// A number that a template can read from a date.
#[derive(Clone, Copy, Hash, Serialize, Deserialize)]
pub enum DatePart {
    Year,
    Month,
    Day,
    Hour,
    Minute,
    Second,
}

impl DatePart {
    pub const NAMES: [&str; 6] = ["year", "month", "day", "hour", "minute", "second"];

    /// The part with a name like `year`.
    pub fn named(name: &str) -> Option<Self> {
        let position = Self::NAMES.iter().position(|known| *known == name)?;
        Some([Self::Year, Self::Month, Self::Day, Self::Hour, Self::Minute, Self::Second][position])
    }
}

const MONTHS: [&str; 12] = [
    "january",
    "february",
    "march",
    "april",
    "may",
    "june",
    "july",
    "august",
    "september",
    "october",
    "november",
    "december",
];
const WEEKDAYS: [&str; 7] = ["monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"];

/// The time zone with a name like `Europe/Berlin`, or an offset like `+08:00`.
pub fn zone_named(name: &str) -> Option<TimeZone> {
    parse_offset(name).map(TimeZone::fixed).or_else(|| TimeZone::get(name).ok())
}

impl Date {
    /// The date that clocks in `zone` show at a moment.
    pub fn at(moment: Timestamp, zone: &TimeZone) -> Self {
        let offset = zone.to_offset(moment);
        Self { local: offset.to_datetime(moment), offset }
    }

    /// Reads a date in any form that is not ambiguous. `zone` applies where the text gives no offset.
    pub fn parse(typed: &str, zone: &TimeZone) -> Result<Self> {
        let fail = |why: &str| {
            Diagnostic::new(format!("`{typed}` {why}")).help("write the date as 2020-12-25 or 2020-12-25 18:30 +01:00")
        };
        let (day, time) = split_time(typed.trim());
        let [year, month, day] = parse_day(day).map_err(fail)?;
        let day = civil_day(year, month, day).ok_or_else(|| fail("is not a day in the calendar"))?;
        let (time, offset) = parse_time(time).ok_or_else(|| fail("has a time or time zone that cannot be read"))?;
        let local = day.to_datetime(time);
        let offset = offset.or_else(|| zone.to_timestamp(local).ok().map(|moment| zone.to_offset(moment)));
        let date = offset.map(|offset| Self { local, offset });
        date.filter(|date| date.offset.to_timestamp(local).is_ok()).ok_or_else(|| fail("is too far off"))
    }

    /// The point in time, by which dates are compared.
    pub fn moment(self) -> Timestamp {
        self.offset.to_timestamp(self.local).unwrap_or_default()
    }

    /// One of its numbers, as written.
    pub fn part(self, part: DatePart) -> i64 {
        match part {
            DatePart::Year => self.local.year().into(),
            DatePart::Month => self.local.month().into(),
            DatePart::Day => self.local.day().into(),
            DatePart::Hour => self.local.hour().into(),
            DatePart::Minute => self.local.minute().into(),
            DatePart::Second => self.local.second().into(),
        }
    }

    /// The day as written, in whatever zone.
    pub fn day(self) -> (i16, i8, i8) {
        (self.local.year(), self.local.month(), self.local.day())
    }

    /// So much later on the same clock. A month after the 31st is the last day of a shorter month.
    pub fn plus(self, span: Span) -> Option<Self> {
        let local = self.local.checked_add(span).ok()?;
        self.offset.to_timestamp(local).is_ok().then_some(Self { local, ..self })
    }

    /// From the day as written to that of another; negative if that is earlier.
    pub fn days_until(self, other: Self) -> i64 {
        self.local.date().duration_until(other.local.date()).as_hours() / 24
    }

    /// Formats it by a pattern like `%d %b`, in English.
    pub fn strftime(self, format: &str) -> Result<String> {
        let zoned = TimeZone::fixed(self.offset).to_zoned_datetime(self.local);
        let config = strtime::Config::new().custom(strtime::PosixCustom::new());
        zoned.and_then(|zoned| strtime::BrokenDownTime::from(&zoned).to_string_with_config(&config, format)).map_err(
            |error| Diagnostic::new(format!("cannot format a date as `{format}`: {error}")).help("try \"%-d %B %Y\""),
        )
    }

    /// The form that Atom needs, like `2020-12-25T18:30:00+01:00`.
    pub fn rfc3339(self) -> String {
        let minutes = self.offset.seconds() / 60;
        let sign = if minutes < 0 { '-' } else { '+' };
        format!("{:.0}{sign}{:02}:{:02}", self.local, minutes.abs() / 60, minutes.abs() % 60)
    }

    /// The form that RSS needs, like `Fri, 25 Dec 2020 18:30:00 +0100`.
    pub fn rfc2822(self) -> String {
        let minutes = self.offset.seconds() / 60;
        format!("{} {:+05}", self.local.strftime("%a, %d %b %Y %H:%M:%S"), minutes / 60 * 100 + minutes % 60)
    }

    /// Tells apart any two dates that could print differently.
    pub fn identity(self) -> [u64; 2] {
        [self.moment().as_nanosecond() as u64, self.offset.seconds() as u64]
    }
}

/// Cuts before the hour, which is the digits in front of the first colon.
fn split_time(text: &str) -> (&str, &str) {
    let Some(colon) = text.find(':') else { return (text.trim_end_matches('Z'), "") };
    let day = text[..colon].trim_end_matches(|c: char| c.is_ascii_digit());
    // An offset with no time before it.
    let day = day.strip_suffix(['+', '-']).filter(|day| day.ends_with(' ')).unwrap_or(day);
    let time = &text[day.len()..];
    let day = day.strip_suffix(['T', 't']).filter(|day| day.ends_with(|c: char| c.is_ascii_digit())).unwrap_or(day);
    (day.trim_end().trim_end_matches(" at"), time)
}

fn parse_day(text: &str) -> Result<[i16; 3], &'static str> {
    const UNREADABLE: &str = "is not a date";
    let position = |names: &[&str], word: &str| {
        names.iter().position(|name| word.len() >= 3 && name.starts_with(&word.to_lowercase()))
    };
    let mut numbers = Vec::with_capacity(3);
    let mut named_month = None;
    for word in text.split([' ', '-', '/', '.', ',', '\u{a0}', '年', '月', '日']).filter(|word| !word.is_empty()) {
        let digits = ["st", "nd", "rd", "th"].iter().find_map(|ending| word.strip_suffix(ending)).unwrap_or(word);
        if let Ok(number) = digits.parse::<u32>() {
            numbers.push((number, digits.len()));
        } else if let Some(month) = position(&MONTHS, word).filter(|_| named_month.is_none()) {
            named_month = Some(month as u32 + 1);
        } else if position(&WEEKDAYS, word).is_none() {
            return Err(UNREADABLE);
        }
    }
    let parts = match (named_month, numbers.as_slice()) {
        (Some(month), &[(day, ..=2), (year, 4)] | &[(year, 4), (day, ..=2)]) => [year, month, day],
        (None, &[(year, 4), (month, _), (day, _)]) => [year, month, day],
        (None, &[(all, 8)]) => [all / 10_000, all / 100 % 100, all % 100],
        (None, &[(a, _), (b, _), (year, 4)]) if text.contains('.') || a > 12 || a == b => [year, b, a],
        (None, &[(a, _), (b, _), (year, 4)]) if b > 12 => [year, a, b],
        (None, &[_, _, (_, 4)]) => return Err("is ambiguous: the day or the month could come first"),
        (None, &[_, _, _]) | (Some(_), &[_, _]) => return Err("is ambiguous: it has no year of four digits"),
        _ => return Err(UNREADABLE),
    };
    Ok(parts.map(|part| part.try_into().unwrap_or(i16::MAX)))
}

fn civil_day(year: i16, month: i16, day: i16) -> Option<civil::Date> {
    civil::Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()
}

fn parse_time(text: &str) -> Option<(Time, Option<Offset>)> {
    if text.is_empty() {
        return Some((Time::midnight(), None));
    } else if text.starts_with(['+', '-']) {
        return Some((Time::midnight(), Some(parse_offset(text)?)));
    }
    let (clock, rest) =
        text.split_at(text.find(|c: char| !c.is_ascii_digit() && c != ':' && c != '.').unwrap_or(text.len()));
    let padding = if clock.find(':') == Some(1) { "0" } else { "" };
    let time: Time = format!("{padding}{clock}").parse().ok()?;
    let rest = rest.trim().to_lowercase();
    let (hour, zone) = match (rest.strip_prefix("am"), rest.strip_prefix("pm")) {
        (Some(_), _) if time.hour() > 12 => return None,
        (Some(zone), _) => (time.hour() % 12, zone),
        (_, Some(zone)) => (time.hour() % 12 + 12, zone),
        _ => (time.hour(), &*rest),
    };
    let zone = zone.split(['(', '[']).next()?.trim();
    let offset = if zone.is_empty() { None } else { Some(parse_offset(zone)?) };
    Some((time.with().hour(hour).build().ok()?, offset))
}

fn parse_offset(text: &str) -> Option<Offset> {
    const NAMED: [(&str, i8); 12] = [
        ("z", 0),
        ("ut", 0),
        ("utc", 0),
        ("gmt", 0),
        ("edt", -4),
        ("est", -5),
        ("cdt", -5),
        ("cst", -6),
        ("mdt", -6),
        ("mst", -7),
        ("pdt", -7),
        ("pst", -8),
    ];
    let text = text.to_lowercase();
    if let Some((_, hours)) = NAMED.iter().find(|(name, _)| *name == text) {
        return Offset::from_hours(*hours).ok();
    }
    let (sign, digits) = text.trim_start_matches("utc").trim_start_matches("gmt").split_at_checked(1)?;
    let sign = [("+", 1), ("-", -1)].iter().find(|(typed, _)| *typed == sign)?.1;
    let (hours, minutes) = digits
        .split_once(':')
        .or_else(|| digits.split_at_checked(2).filter(|_| digits.len() == 4))
        .unwrap_or((digits, "0"));
    let hours = hours.parse::<u8>().ok()?;
    let minutes = minutes.parse::<u8>().ok().filter(|minutes| *minutes < 60)?;
    Offset::from_seconds(sign * (i32::from(hours) * 60 + i32::from(minutes)) * 60).ok()
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.local.date().fmt(f)
    }
}

impl Ord for Date {
    fn cmp(&self, other: &Self) -> Ordering {
        self.moment().cmp(&other.moment())
    }
}

impl PartialOrd for Date {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Date {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Date {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_the_forms_that_people_type() {
        for (typed, expected) in [
            ("2014-8-5", "2014-08-05T00:00:00+00:00"),
            ("2020/12/25", "2020-12-25T00:00:00+00:00"),
            ("05.12.2020", "2020-12-05T00:00:00+00:00"),
            ("12/25/2020", "2020-12-25T00:00:00+00:00"),
            ("25 December 2020", "2020-12-25T00:00:00+00:00"),
            ("Dec 25, 2020", "2020-12-25T00:00:00+00:00"),
            ("August 1st, 2020 at 9:05 pm", "2020-08-01T21:05:00+00:00"),
            ("2024-08-08 22:44:26 -0700", "2024-08-08T22:44:26-07:00"),
            ("2024-08-08T22:44:26.5+05:30", "2024-08-08T22:44:26+05:30"),
            ("2020-12-25 -05:00", "2020-12-25T00:00:00-05:00"),
            ("Thu, 08 Aug 2024 22:44:26 GMT", "2024-08-08T22:44:26+00:00"),
        ] {
            assert_eq!(Date::parse(typed, &TimeZone::UTC).unwrap().rfc3339(), expected, "{typed}");
        }
    }

    #[test]
    fn refuses_to_guess() {
        for (typed, cause) in [
            ("01/02/2020", "ambiguous"),
            ("1/2/20", "four digits"),
            ("2021-02-30", "calendar"),
            ("soon", "not a date"),
            ("2020-01-01 25:00", "time"),
        ] {
            let fault = Date::parse(typed, &TimeZone::UTC).unwrap_err().to_string();
            assert!(fault.contains(cause), "{fault}");
        }
    }

    #[test]
    fn a_zone_gives_the_offset_and_leaves_the_day() {
        let date = Date::parse("2020-07-01", &zone_named("America/St_Johns").unwrap()).unwrap();
        assert_eq!(date.rfc2822(), "Wed, 01 Jul 2020 00:00:00 -0230");
    }
}
