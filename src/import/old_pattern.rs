//! The pattern by which the old program made a post's URL, and the same in a route's words.

use regex::Regex;

pub const SLUG: &str = "<slug>";
pub const FOLDERS: &str = "<category_path>";
pub const DATA_ID: &str = "<data_id>";

/// By `strftime`'s codes.
const DATE_FIELDS: [(&str, &str); 5] = [
    ("%Y", "<date.year>"),
    ("%m", "<date.month:02>"),
    ("%-m", "<date.month>"),
    ("%d", "<date.day:02>"),
    ("%-d", "<date.day>"),
];

/// A permalink setting, as typed and as translated.
#[derive(Clone)]
pub struct OldPattern {
    pub typed: String,
    /// A `url_pattern` without its ending. None if a placeholder has no counterpart.
    pub translated: Option<String>,
    /// Whether it held for one top folder alone, such as a section or a collection.
    pub is_for_one_folder: bool,
}

impl OldPattern {
    /// Pairs a pattern with its translation; none for a URL that is written out.
    pub fn new(typed: &str, translated: Option<String>) -> Option<Self> {
        let translated = translated.map(|pattern| without_empty_names(split_ending(&pattern).0));
        let has_one_slug_at_most =
            |pattern: &String| pattern.matches(SLUG).count() + pattern.matches(DATA_ID).count() <= 1;
        typed.contains(':').then(|| Self {
            typed: typed.to_owned(),
            translated: translated.filter(has_one_slug_at_most),
            is_for_one_folder: false,
        })
    }

    /// Marks it as holding for one top folder alone.
    pub fn for_one_folder(self) -> Self {
        Self { is_for_one_folder: true, ..self }
    }

    /// Whether its URLs do not hold the slug, as in a diary that has only the day.
    pub fn lacks_slug(&self) -> bool {
        self.translated.as_ref().is_some_and(|pattern| !pattern.contains(SLUG) && !pattern.contains(DATA_ID))
    }
}

/// The `strftime` format for one of the placeholders that Hexo took over from Jekyll.
pub fn date_format(name: &str) -> Option<&'static str> {
    Some(match name {
        "year" => "%Y",
        "month" => "%m",
        "i_month" => "%-m",
        "day" => "%d",
        "i_day" => "%-d",
        "hour" => "%H",
        "minute" => "%M",
        "second" => "%S",
        _ => return None,
    })
}

/// A pattern with a value for each placeholder, whose name is the regex's group. `spell` is for the text between them.
/// Fails with a name that has no value.
pub fn filled(
    pattern: &str,
    placeholder: &Regex,
    spell: impl Fn(&str) -> String,
    value_of: impl Fn(&str) -> Option<String>,
) -> Result<String, String> {
    let mut pieces = placeholder.split(pattern).map(spell);
    let mut url = pieces.next().unwrap_or_default();
    for (found, after) in placeholder.captures_iter(pattern).zip(pieces) {
        url.extend([value_of(&found[1]).ok_or(&found[1])?, after]);
    }
    Ok(url)
}

/// The fields that stand for a `strftime` format, if a route has them all.
pub fn date_fields(format: &str) -> Option<String> {
    let fields = DATE_FIELDS.iter().fold(format.to_owned(), |format, (code, field)| format.replace(code, field));
    (!fields.contains('%')).then_some(fields)
}

/// A page's path without its ending, and that ending as a `url_pattern` has it.
pub fn split_ending(path: &str) -> (&str, &'static str) {
    match path.strip_suffix("/index.html") {
        Some(start) => (start, "/"),
        None => path.strip_suffix(".html").map_or((path, ""), |start| (start, ".html")),
    }
}

/// The path without doubled slashes, or any at its ends.
pub fn without_empty_names(path: &str) -> String {
    path.split('/').filter(|name| !name.is_empty()).collect::<Vec<_>>().join("/")
}
