//! Hugo's rules for the URL of a page.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use crate::formats::{DataMap, Date};
use crate::import::keys::Keys;

/// Go's reference time in a permalink, and the same for `strftime`. Longer ones come first.
const DATE_TOKENS: [(&str, &str); 18] = [
    ("yearday", "%-j"),
    ("year", "%Y"),
    ("monthname", "%B"),
    ("month", "%m"),
    ("weekdayname", "%A"),
    ("weekday", "%w"),
    ("day", "%d"),
    ("2006", "%Y"),
    ("January", "%B"),
    ("Jan", "%b"),
    ("Monday", "%A"),
    ("Mon", "%a"),
    ("06", "%y"),
    ("01", "%m"),
    ("02", "%d"),
    ("15", "%H"),
    ("1", "%-m"),
    ("2", "%-d"),
];

/// A path as Hugo spells it with these settings.
pub fn spelled(path: &str, settings: &DataMap) -> String {
    let path: String = match settings.is_on("removePathAccents") {
        true => path.nfd().filter(|c| !is_combining_mark(*c)).nfc().collect(),
        false => path.to_owned(),
    };
    let mut out = String::new();
    let mut follows_space = false;
    for c in path.chars() {
        let is_letter = c.is_alphabetic() || (c.is_numeric() && !"²³¹½¼¾".contains(c)) || is_combining_mark(c);
        if is_letter || "./\\_#+~-@".contains(c) {
            if std::mem::take(&mut follows_space) && c != '-' {
                out.push('-');
            }
            out.push(c);
        } else if c.is_whitespace() && !out.is_empty() && !out.ends_with('-') {
            follows_space = true;
        }
    }
    if settings.is_on("disablePathToLower") { out } else { out.to_lowercase() }
}

/// Hugo reads a token's value as a URL and decodes it again, which costs it these signs.
pub fn as_token(value: &str) -> String {
    value.trim_end_matches('#').replace('+', " ")
}

/// What a permalink can name of a page.
pub struct Tokens<'a> {
    /// Its folders that are sections.
    pub sections: &'a [String],
    /// That of its file, or of its folder if that is the page.
    pub name: &'a str,
    pub slug: Option<&'a str>,
    pub title: &'a str,
    pub date: Option<Date>,
}

/// The pattern for the pages of one kind in a top folder.
pub fn pattern_for(settings: &DataMap, kind: &str, section: &str) -> Option<String> {
    let section = if section.is_empty() { "/" } else { section };
    let for_any_kind = || settings.section("permalinks").text(section).filter(|_| matches!(kind, "page" | "term"));
    settings.section("permalinks").section(kind).text(section).or_else(for_any_kind)
}

/// What a pattern makes of a list that has no file, if there is one for it.
pub fn list_path(settings: &DataMap, kind: &str, section: &str, name: &str) -> Option<String> {
    let tokens = Tokens { sections: &[section.to_owned()], name, slug: None, title: name, date: None };
    tokens.fill(&pattern_for(settings, kind, section)?).ok()
}

impl Tokens<'_> {
    /// Fails with a token that it does not know.
    pub fn fill(&self, pattern: &str) -> Result<String, String> {
        let mut url = String::new();
        let mut rest = pattern;
        while let Some((before, after)) = rest.split_once(':') {
            url += before;
            let end = after.find(|c: char| !c.is_ascii_alphanumeric()).unwrap_or(after.len());
            let slice = after[end..].strip_prefix('[').and_then(|inside| inside.split_once(']'));
            let value =
                self.value(&after[..end], slice.map(|(slice, _)| slice)).ok_or_else(|| after[..end].to_owned())?;
            url += &as_token(&value);
            rest = slice.map_or(&after[end..], |(_, after)| after);
        }
        Ok(url + rest)
    }

    fn value(&self, token: &str, slice: Option<&str>) -> Option<String> {
        Some(match token {
            "section" | "sectionslug" => self.sections.first().cloned().unwrap_or_default(),
            "sections" | "sectionslugs" => self.sliced(slice.unwrap_or(":"))?.join("/"),
            "title" => self.title.replace('/', "-"),
            "slug" => self.slug.map_or_else(|| self.title.replace('/', "-"), str::to_owned),
            "filename" | "contentbasename" => self.name.to_owned(),
            "slugorfilename" | "slugorcontentbasename" => self.slug.unwrap_or(self.name).to_owned(),
            _ => {
                let mut format = String::new();
                let mut rest = token;
                while !rest.is_empty() {
                    let (typed, code) = DATE_TOKENS.iter().find(|(typed, _)| rest.starts_with(typed))?;
                    format += code;
                    rest = &rest[typed.len()..];
                }
                // Without a date, Go's time is the first moment of year 1.
                let first = || Date::parse("0001-01-01", &jiff::tz::TimeZone::UTC).ok();
                let text = self.date.or_else(first)?.strftime(&format).ok()?;
                if token == "year" { text.trim_start_matches('0').to_owned() } else { text }
            }
        })
    }

    fn sliced(&self, slice: &str) -> Option<&[String]> {
        let count = self.sections.len();
        let bound = |typed: &str, otherwise: usize| match typed.trim() {
            "" => Some(otherwise),
            "last" => Some(count.saturating_sub(1)),
            number => number.parse().ok(),
        };
        let (start, end) = match slice.split_once(':') {
            Some((start, end)) => (bound(start, 0)?, bound(end, count)?),
            None => bound(slice, 0).map(|at| (at, at.saturating_add(1)))?,
        };
        Some(self.sections.get(start..end.min(count)).unwrap_or_default())
    }
}

/// The URL of a path from the root, which is a file's under `uglyURLs`.
pub fn finished(path: &str, is_ugly: bool) -> String {
    let path = path.split('/').filter(|name| !name.is_empty()).collect::<Vec<_>>().join("/");
    match () {
        () if path.is_empty() => "/".to_owned(),
        () if path.ends_with(".html") => format!("/{path}"),
        () if is_ugly => format!("/{path}.html"),
        () => format!("/{path}/"),
    }
}

pub fn is_ugly(settings: &DataMap, section: &str) -> bool {
    settings.is_on("uglyURLs") || settings.section("uglyURLs").is_on(section)
}
