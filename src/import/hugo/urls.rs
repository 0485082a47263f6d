//! Hugo's rules for the URL of a page, and of a heading on it.

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::config::{HugoLanguage, has_typographer};
use super::matcher::{fits, is_target};
use crate::formats::{Data, DataMap, Date};
use crate::import::keys::Keys;
use crate::import::markdown::Words;
use crate::import::old_pattern::{FOLDERS, OldPattern, SLUG, date_fields, filled, without_empty_names};
use crate::import::reading::re;

use crate::markup::github_id;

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

/// A value without the characters that Hugo loses when it reads a token as a URL and decodes it again.
pub fn as_token(value: &str) -> String {
    value.trim_end_matches('#').replace('+', " ")
}

/// What a permalink can name of a page.
pub struct Tokens<'a> {
    /// Its folders that are sections.
    pub sections: &'a [String],
    /// For each of those its slug, else its title, else its name.
    pub section_slugs: &'a [String],
    /// That of its file, or of its folder if that is the page.
    pub name: &'a str,
    pub slug: Option<&'a str>,
    pub title: &'a str,
    pub date: Option<Date>,
}

/// Whether an entry of the array form of `permalinks` holds. Only the default role and version are imported.
fn holds(entry: &DataMap, language: &HugoLanguage, kind: &str, path: &str) -> bool {
    let target = entry.section("target");
    let has_default = |dimension: &str, setting: &str, usual: &str| {
        let default = language.keys.text_or(setting, usual);
        fits(&target.texts(&format!("sites.matrix.{dimension}")), &[&default]) == Some(true)
    };
    is_target(&target, kind, &[&path.replace(' ', "-")], &language.key) == Some(true)
        && has_default("roles", "defaultContentRole", "guest")
        && has_default("versions", "defaultContentVersion", "v1.0.0")
}

/// The pattern for a page of some kind, which is at `path` in the top folder `section`.
pub fn pattern_for(language: &HugoLanguage, kind: &str, section: &str, path: &str) -> Option<String> {
    let settings = &language.keys;
    if let Some(Data::List(entries)) = settings.at("permalinks") {
        return entries.iter().filter_map(Data::as_map).find(|it| holds(it, language, kind, path))?.text("pattern");
    }
    let section = if section.is_empty() { "/" } else { section };
    let for_any_kind = || settings.section("permalinks").text(section).filter(|_| matches!(kind, "page" | "term"));
    // A list knows its section only as URLs spell it.
    let of_kind = settings.section("permalinks").section(kind);
    let by_spelling = || of_kind.text(of_kind.keys().find(|key| spelled(key, settings) == section)?);
    of_kind.text(section).or_else(by_spelling).or_else(for_any_kind)
}

/// What a pattern makes of a list that has no file, if there is one for it. One with a date moved the list with each
/// new post, and counts as none.
pub fn list_path(language: &HugoLanguage, kind: &str, section: &str, name: &str) -> Option<String> {
    let sections = &[section.to_owned()];
    let tokens = Tokens { sections, section_slugs: sections, name, slug: None, title: name, date: None };
    let path = if kind == "term" { format!("{section}/{name}") } else { section.to_owned() };
    let pattern = pattern_for(language, kind, section, &path)?;
    let has_date = token().captures_iter(&pattern).any(|token| date_format(&token[1]).is_some());
    tokens.fill(&pattern).ok().filter(|_| !has_date)
}

/// A token may have a slice, as in `:sections[1:]`.
fn token() -> &'static regex::Regex {
    re!(r":([[:alnum:]]*(?:\[[^\]]*\])?)")
}

fn date_format(token: &str) -> Option<String> {
    let mut format = String::new();
    let mut rest = token;
    while !rest.is_empty() {
        let (typed, code) = DATE_TOKENS.iter().find(|(typed, _)| rest.starts_with(typed))?;
        format += code;
        rest = &rest[typed.len()..];
    }
    Some(format)
}

impl Tokens<'_> {
    /// The path that a pattern gives this page. Fails with a token that it does not know.
    pub fn fill(&self, pattern: &str) -> Result<String, String> {
        filled(pattern, token(), str::to_owned, |token| Some(as_token(&self.value(token)?)))
    }

    /// The same pattern in a route's words, for a page that comes to lie in `folder`.
    pub fn pattern(&self, pattern: &str, folder: &str, settings: &DataMap) -> Option<OldPattern> {
        let spell = |text: &str| spelled(text, settings);
        let field = |token: &str| {
            if !token.starts_with("section") {
                return date_format(token).map_or(Some(SLUG.to_owned()), |format| date_fields(&format));
            }
            let sections = self.value(token)?;
            if token.ends_with('s') && spell(&sections) == folder {
                return Some(FOLDERS.to_owned());
            }
            // A pattern is for one top section, so only that name is the same in all its URLs.
            let is_top = [self.sections, self.section_slugs].iter().any(|all| all.first() == Some(&sections));
            (sections.is_empty() || is_top).then(|| spell(&sections))
        };
        OldPattern::new(pattern, filled(pattern, token(), spell, field).ok()).map(OldPattern::for_one_folder)
    }

    fn value(&self, token: &str) -> Option<String> {
        let (token, slice) = token.trim_end_matches(']').split_once('[').unwrap_or((token, ":"));
        let sections = if token.starts_with("sectionslug") { self.section_slugs } else { self.sections };
        Some(match token {
            "section" | "sectionslug" => sections.first().cloned().unwrap_or_default(),
            "sections" | "sectionslugs" => sliced(sections, slice)?.join("/"),
            "title" => self.title.replace('/', "-"),
            "slug" => self.slug.map_or_else(|| self.title.replace('/', "-"), str::to_owned),
            "filename" | "contentbasename" => self.name.to_owned(),
            "slugorfilename" | "slugorcontentbasename" => self.slug.unwrap_or(self.name).to_owned(),
            _ => {
                let format = date_format(token)?;
                // Without a date, Go's time is the first moment of year 1.
                let first = || Date::parse("0001-01-01", &jiff::tz::TimeZone::UTC).ok();
                let text = self.date.or_else(first)?.strftime(&format).ok()?;
                if token == "year" { text.trim_start_matches('0').to_owned() } else { text }
            }
        })
    }
}

fn sliced<'a>(sections: &'a [String], slice: &str) -> Option<&'a [String]> {
    let count = sections.len();
    let bound = |typed: &str, otherwise: usize| match typed.trim() {
        "" => Some(otherwise),
        "last" => Some(count.saturating_sub(1)),
        number => number.parse().ok(),
    };
    let (start, end) = match slice.split_once(':') {
        Some((start, end)) => (bound(start, 0)?, bound(end, count)?),
        None => bound(slice, 0).map(|at| (at, at.saturating_add(1)))?,
    };
    Some(sections.get(start..end.min(count)).unwrap_or_default())
}

/// The URL of a path from the root, which is a file's under `uglyURLs`.
pub fn finished(path: &str, is_ugly: bool) -> String {
    let path = without_empty_names(path);
    if path.is_empty() || path.ends_with(".html") {
        return format!("/{path}");
    }
    format!("/{path}{}", if is_ugly { ".html" } else { "/" })
}

/// Whether `uglyURLs` holds in a section, so that its pages end in `.html`.
pub fn is_ugly(settings: &DataMap, section: &str) -> bool {
    settings.is_on("uglyURLs") || settings.section("uglyURLs").is_on(section)
}

/// The id that Hugo gives a heading with these words.
pub fn heading_id(words: &Words, settings: &DataMap) -> String {
    let parser = settings.section("markup").section("goldmark").section("parser");
    let is_blackfriday = settings.text("markup.defaultMarkdownHandler").is_some_and(|name| name.starts_with("black"));
    let kind = parser.first_text(&["autoIDType", "autoHeadingIDType"]);
    let words = if has_typographer(settings) { &words.with_dashes } else { &words.typed };
    let words = words.trim().to_lowercase();
    let as_on_github = |words: &str| github_id(words).replace(is_combining_mark, "");
    match kind.as_deref() {
        Some("github-ascii") => as_on_github(&words.nfd().filter(char::is_ascii).collect::<String>()),
        _ if is_blackfriday || kind.as_deref() == Some("blackfriday") => {
            words.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
        }
        _ => as_on_github(&words),
    }
}
