//! Snippets that change with the time, the environment or the host.

use std::ops::Range;

use jiff::{SignedDuration, Timestamp};

use crate::content::{Date, Object, Site};
use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};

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
    let (mut first, mut segments) = (from..text.len(), Vec::<Segment>::new());
    let (mut start, mut fence) = (from, None::<&str>);
    for line in text[from..].split_inclusive('\n') {
        let marks = &line[..line.find(|c| c != '`' && c != '~').unwrap_or(line.len())];
        match (fence, condition(line)) {
            (Some(open), _) => fence = fence.filter(|_| !marks.starts_with(open)),
            (None, Some(condition)) => {
                segments.last_mut().map_or(&mut first, |last| &mut last.range).end = start;
                segments.push(Segment { condition, start, range: start + line.len()..text.len() });
            }
            (None, None) => fence = Some(marks).filter(|marks| marks.len() >= 3),
        }
        start += line.len();
    }
    (first, segments)
}

impl Segment<'_> {
    pub fn holds(&self, site: &Site, origin: Origin) -> Result<bool> {
        self.evaluate(site).map_err(|fault| fault.at(origin.offset(self.start)))
    }

    fn evaluate(&self, site: &Site) -> Result<bool> {
        let (name, value) = self.condition;
        let is_among = |own: &str| value.split(',').any(|listed| listed.trim().eq_ignore_ascii_case(own));
        let from = |typed: &str| site.parse_date(typed).map(Date::moment);
        // A day without a time lasts to its end.
        let until = |typed: &str| -> Result<Timestamp> {
            let moment = from(typed)?;
            Ok(if typed.contains(':') {
                moment
            } else {
                moment.checked_add(SignedDuration::from_hours(24)).unwrap_or(moment)
            })
        };
        match name {
            "valid_from" => Ok(site.has_passed(from(value)?)),
            "valid_until" => Ok(!site.has_passed(until(value)?)),
            "valid_between" => {
                let wrong = || {
                    Diagnostic::new("`valid_between` needs a start and a later end")
                        .help("write valid_between: 2027-05-01 - 2027-05-31")
                };
                let (start, end) = value.split_once(" - ").ok_or_else(wrong)?;
                let (start, end) =
                    Some((from(start)?, until(end)?)).filter(|(start, end)| start < end).ok_or_else(wrong)?;
                Ok(site.has_passed(start) && !site.has_passed(end))
            }
            "on_env" => site.field(&Object::Site.into(), "env").map(|_| is_among(&site.settings.env)),
            "on_host" => site.setting("url").map(|_| is_among(site.config.url.host())),
            _ => Err(Diagnostic::new(format!("unknown condition `{name}`"))
                .maybe_help(did_you_mean(name, CONDITIONS))
                .help(format!("the conditions are {}", CONDITIONS.join(", ")))),
        }
    }
}
