//! A date in a language's words and order. The calendar is the Gregorian one in all of them.

use icu_calendar::Gregorian;
use icu_datetime::FixedCalendarDateTimeFormatter as Formatter;
use icu_datetime::fieldsets::enums::DateFieldSet;
use icu_datetime::fieldsets::{YM, YMD, YMDE};
use icu_datetime::options::YearStyle;
use icu_datetime::pattern::{DateTimePattern, FixedCalendarDateTimeNames, MonthNameLength, WeekdayNameLength};
use writeable::TryWriteable;

use super::code::LanguageCode;
use super::shared::Shared;
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::Digest;
use crate::formats::Date;

const STYLES: [&str; 5] = ["short", "medium", "long", "full", "month"];

type Day = icu_calendar::Date<Gregorian>;
type DayWriter = Box<dyn Fn(&Day) -> Option<String> + Send + Sync>;

/// By language, and by a style or a letter of `strftime`.
static WRITERS: Shared<Option<DayWriter>> = Shared::new();
/// By those and by the day. Writing one is slow, and every list that shows a post has its date.
static WRITTEN: Shared<Option<String>> = Shared::new();

fn style_writer(language: &LanguageCode, style: &str) -> Option<DayWriter> {
    let preferences = language.identifier().into();
    let fields = match style {
        "short" => DateFieldSet::YMD(YMD::short().with_year_style(YearStyle::Full)),
        "medium" => DateFieldSet::YMD(YMD::medium()),
        "long" => DateFieldSet::YMD(YMD::long()),
        "full" => DateFieldSet::YMDE(YMDE::long()),
        _ => {
            let formatter = Formatter::<Gregorian, _>::try_new(preferences, YM::long()).ok()?;
            return Some(Box::new(move |day| Some(formatter.format(day).to_string())));
        }
    };
    let formatter = Formatter::<Gregorian, _>::try_new(preferences, fields).ok()?;
    Some(Box::new(move |day| Some(formatter.format(day).to_string())))
}

/// `field` is as Unicode's patterns have it.
fn name_writer(language: &LanguageCode, field: &str) -> Option<DayWriter> {
    let mut names =
        FixedCalendarDateTimeNames::<Gregorian, DateFieldSet>::try_new(language.identifier().into()).ok()?;
    match field {
        "MMMM" => names.include_month_names(MonthNameLength::Wide),
        "MMM" => names.include_month_names(MonthNameLength::Abbreviated),
        "LLLL" => names.include_month_names(MonthNameLength::StandaloneWide),
        "LLL" => names.include_month_names(MonthNameLength::StandaloneAbbreviated),
        "EEEE" => names.include_weekday_names(WeekdayNameLength::Wide),
        _ => names.include_weekday_names(WeekdayNameLength::Abbreviated),
    }
    .ok()?;
    let pattern: DateTimePattern = field.parse().ok()?;
    Some(Box::new(move |day| {
        Some(names.with_pattern_unchecked(&pattern).format(day).try_write_to_string().ok()?.into_owned())
    }))
}

/// Where Unicode has no names for a language's months, it calls them `M01` and so on. Numbers read better, or English.
fn readable_writer(
    language: &LanguageCode,
    form: &str,
    make: fn(&LanguageCode, &str) -> Option<DayWriter>,
) -> Option<DayWriter> {
    let sample = Day::try_new_gregorian(2000, 1, 2).ok()?;
    let own = make(language, form).filter(|write| write(&sample).is_some_and(|text| !text.contains("M01")));
    let month = |day: &Day| format!("{:04}-{:02}", day.year().extended_year(), day.month().ordinal);
    own.or_else(|| match form {
        "month" => Some(Box::new(move |day| Some(month(day)))),
        _ if STYLES.contains(&form) => {
            Some(Box::new(move |day| Some(format!("{}-{:02}", month(day), day.day_of_month().0))))
        }
        _ => make(&LanguageCode::english(), form),
    })
}

fn write(
    date: Date,
    language: &LanguageCode,
    form: &str,
    make: fn(&LanguageCode, &str) -> Option<DayWriter>,
) -> Result<String> {
    let way = language.digest().and(form);
    let written = WRITTEN.get(way.with(Digest::of_value(&date.day())), || {
        let (year, month, day) = date.day();
        let day = Day::try_new_gregorian(year.into(), month as u8, day as u8).ok()?;
        WRITERS.get(way, || readable_writer(language, form, make)).as_ref().as_ref()?(&day)
    });
    Option::clone(&written)
        .ok_or_else(|| Diagnostic::new(format!("cannot write {date} in `{language}`")).help("use the filter strftime"))
}

/// Writes a date in a language. `format` is one of the styles, or a pattern for `strftime`.
pub fn format_date(date: Date, language: &LanguageCode, format: &str) -> Result<String> {
    if STYLES.contains(&format) {
        return write(date, language, format, style_writer);
    }
    if !format.contains('%') {
        return Err(Diagnostic::new(format!("`{format}` is no way to write a date"))
            .maybe_help(did_you_mean(format, STYLES))
            .help(format!("give one of {}, or a pattern like \"%-d %B %Y\"", STYLES.join(", "))));
    }
    // In many languages a month has another form beside a day than on its own.
    let has_day = ["%d", "%-d", "%_d", "%e", "%-e", "%0e"].iter().any(|day| format.contains(day));
    let mut pattern = String::new();
    let mut letters = format.chars().peekable();
    while let Some(letter) = letters.next() {
        let upper_case = letters.next_if(|&flag| letter == '%' && flag == '^');
        let directive = if letter == '%' { letters.next() } else { None };
        let field = match (directive, has_day) {
            (Some('B'), true) => "MMMM",
            (Some('B'), false) => "LLLL",
            (Some('b' | 'h'), true) => "MMM",
            (Some('b' | 'h'), false) => "LLL",
            (Some('A'), _) => "EEEE",
            (Some('a'), _) => "EEE",
            _ => {
                pattern.extend([letter].into_iter().chain(upper_case).chain(directive));
                continue;
            }
        };
        let name = write(date, language, field, name_writer)?.replace('%', "%%");
        pattern += &if upper_case.is_some() { name.to_uppercase() } else { name };
    }
    date.strftime(&pattern)
}
