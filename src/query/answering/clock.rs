//! The time as a site sees it, and whether the site has looked.

use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};

use jiff::tz::TimeZone;
use jiff::{SignedDuration, Span, SpanRelativeTo, Timestamp};
use parking_lot::Mutex;

use crate::diagnostic::{Diagnostic, Result};
use crate::formats::Date;

/// Says what `site.now` is. The default is `SOURCE_DATE_EPOCH`, else the clock.
#[derive(Clone, Default)]
pub struct Now {
    /// A date, which is read in the site's time zone.
    at: Option<String>,
    pub shift: SignedDuration,
}

impl FromStr for Now {
    type Err = String;

    fn from_str(typed: &str) -> Result<Self, String> {
        if !typed.starts_with(['+', '-']) {
            return Date::parse(typed, &TimeZone::UTC)
                .map(|_| Self { at: Some(typed.to_owned()), ..Self::default() })
                .map_err(|fault| fault.to_string());
        }
        let shift = typed.parse::<Span>().and_then(|span| span.to_duration(SpanRelativeTo::days_are_24_hours()));
        shift
            .map(|shift| Self { at: None, shift })
            .map_err(|_| "write a shift in weeks, days, hours, minutes or seconds, like +1d or -4h".into())
    }
}

impl Now {
    /// Fixes the time, so that it is the same however often it is read.
    pub fn stopped(self) -> Result<Self> {
        let at = match self.at {
            Some(at) => at,
            None => pinned()?.unwrap_or_else(Timestamp::now).to_string(),
        };
        Ok(Self { at: Some(at), ..self })
    }

    /// The moment that it stands for, with its shift.
    pub fn moment(&self, zone: &TimeZone) -> Result<Timestamp> {
        let start = match &self.at {
            Some(typed) => Date::parse(typed, zone)?.moment(),
            None => pinned()?.unwrap_or_else(Timestamp::now),
        };
        start
            .checked_add(self.shift)
            .map_err(|_| Diagnostic::new("that shift of the time leads too far off").help("give a smaller one"))
    }
}

fn pinned() -> Result<Option<Timestamp>> {
    let Some(typed) = std::env::var("SOURCE_DATE_EPOCH").ok().filter(|typed| !typed.is_empty()) else {
        return Ok(None);
    };
    let moment = typed.trim().parse().ok().and_then(|seconds| Timestamp::from_second(seconds).ok());
    moment.map(Some).ok_or_else(|| {
        Diagnostic::new(format!("SOURCE_DATE_EPOCH is `{typed}`"))
            .help("set it to a number of seconds since 1970, or unset it")
    })
}

/// The time of one build, and what the site has learned of it. Pages that are reused ask their questions again, so it
/// hears from them too.
pub struct Clock {
    now: Date,
    was_read: AtomicBool,
    next_boundary: Mutex<Option<Timestamp>>,
}

/// A moment from the two numbers that a question holds it as.
pub fn moment_at(seconds: i64, nanoseconds: i32) -> Timestamp {
    Timestamp::new(seconds, nanoseconds).unwrap_or_default()
}

impl Clock {
    /// Reads the time, once for the whole build.
    pub fn new(now: &Now, zone: &TimeZone) -> Result<Self> {
        let now = Date::at(now.moment(zone)?, zone);
        Ok(Self { now, was_read: AtomicBool::new(false), next_boundary: Mutex::default() })
    }

    /// The time for loading the posts. Unlike a question, it does not count as the site looking.
    pub fn moment(&self) -> Timestamp {
        self.now.moment()
    }

    /// The time, for a question. From here on the site counts as having looked.
    pub(super) fn now(&self) -> Date {
        self.was_read.store(true, Ordering::Relaxed);
        self.now
    }

    /// Whether a moment has come. One that has not is noted as a time at which the site will change.
    pub(super) fn has_passed(&self, moment: Timestamp) -> bool {
        let has_passed = moment <= self.now().moment();
        if !has_passed {
            let mut next = self.next_boundary.lock();
            *next = Some(next.map_or(moment, |next| next.min(moment)));
        }
        has_passed
    }

    /// The time, if the site has looked at it.
    pub fn if_read(&self) -> Option<Date> {
        self.was_read.load(Ordering::Relaxed).then_some(self.now)
    }

    /// The first moment at which a timed segment changes, or a post is due.
    pub fn next_boundary(&self) -> Option<Timestamp> {
        *self.next_boundary.lock()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_nearest_moment_to_come_is_noted() {
        let clock = Clock::new(&"1970-01-02".parse().unwrap(), &TimeZone::UTC).unwrap();
        assert!(clock.if_read().is_none());
        assert_eq!(
            [86_400, 90_000, 87_000, 99_000].map(|seconds| clock.has_passed(moment_at(seconds, 0))),
            [true, false, false, false]
        );
        assert_eq!(clock.next_boundary(), Some(moment_at(87_000, 0)));
        assert!(clock.if_read().is_some());
    }

    #[test]
    fn a_shift_is_in_units_of_a_fixed_length() {
        assert_eq!("-1d".parse::<Now>().unwrap().shift, SignedDuration::from_hours(-24));
        assert!("+1mo".parse::<Now>().is_err());
    }
}
