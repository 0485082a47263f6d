//! Reads other programs' YAML leniently, and writes YAML that plainsite takes.

use std::ops::Range;

use jiff::tz::TimeZone;

use super::original::Original;
use crate::diagnostic::{Diagnostic, Origin};
use crate::formats::{Data, DataMap, Date, Document, parse_yaml, split_header, yaml_string};
use crate::locale::LanguageCode;
use crate::markup::MarkdownOptions;

/// Header keys that a reader has either dealt with or left as plain data.
const ACTING_KEYS: [&str; 10] = [
    "slug",
    "permalink",
    "aliases",
    "parent",
    "template",
    "disable_erb",
    "content_type",
    "published",
    "publish",
    "draft",
];
pub const ACTING_SETTINGS: [&str; 11] = [
    "images",
    "languages",
    "dest",
    "theme",
    "default_layout",
    "renderers",
    "encoding",
    "menu",
    "social",
    "accent",
    "giscus",
];

/// A file's header, and where its body starts.
pub fn read(original: &Original, warnings: &mut Vec<Diagnostic>) -> (DataMap, usize) {
    match (Document::parse(original.origin()), split_header(original.origin())) {
        (Ok(document), _) => (DataMap::clone(&document.meta), document.body_start),
        (Err(_), Ok(Some(split))) => (read_yaml(original, split.header, warnings), split.body_start),
        (Err(fault), _) => {
            warnings.push(fault.note("the whole file is imported as the body"));
            (DataMap::default(), 0)
        }
    }
}

/// Of a key that is given twice the last value counts, as in Ruby.
pub fn read_yaml(original: &Original, range: Range<usize>, warnings: &mut Vec<Diagnostic>) -> DataMap {
    let parse = |range| parse_yaml(original.origin(), range);
    let parts = if parse(range.clone()).is_ok() { vec![range] } else { top_level_keys(&original.text, range) };
    let mut map = DataMap::default();
    for part in parts {
        let mut warn = |message: String| {
            warnings.push(Diagnostic::new(message).at(original.at(part.start)).help("check it in the new file"))
        };
        let pairs = match parse(part.clone()) {
            Ok(Data::Map(pairs)) => DataMap::clone(&pairs),
            Ok(Data::None) => continue,
            _ => {
                warn("this is not valid YAML, so it is kept as text".into());
                let typed = &original.text[part.clone()];
                let (key, value) = typed.split_once(':').unwrap_or(("original_text", typed));
                DataMap::from_iter([(key.trim().into(), value.trim().into())])
            }
        };
        for (key, value) in pairs {
            let twin = map.keys().position(|known| known.eq_ignore_ascii_case(&key));
            if let Some(index) = twin {
                map.shift_remove_index(index);
                warn(format!("the key `{key}` is given twice, so its last value is kept"));
            }
            map.insert(key, value);
        }
    }
    // Reading it back puts the keys that act into lower case.
    let text = format!("---\n{}---\n", to_yaml(&map));
    Document::parse(Origin { file: "", text: &text }).map_or(map, |document| DataMap::clone(&document.meta))
}

fn top_level_keys(text: &str, range: Range<usize>) -> Vec<Range<usize>> {
    let mut parts: Vec<Range<usize>> = Vec::new();
    let mut at = range.start;
    for line in text[range].split_inclusive('\n') {
        let continues = line.starts_with(|c: char| c.is_whitespace() || "-#]}".contains(c));
        match parts.last_mut().filter(|_| continues) {
            Some(part) => part.end += line.len(),
            None => parts.push(at..at + line.len()),
        }
        at += line.len();
    }
    parts
}

pub fn to_yaml(map: &DataMap) -> String {
    map.iter().map(|(key, value)| format!("{}: {}\n", yaml_string(key), inline(value))).collect()
}

fn inline(value: &Data) -> String {
    match value {
        Data::None => "null".to_owned(),
        Data::Bool(flag) => flag.to_string(),
        Data::Int(number) => number.to_string(),
        Data::Float(number) => format!("{number:?}"),
        Data::List(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Data::Map(map) => {
            let pairs: Vec<_> =
                map.iter().map(|(key, value)| format!("{}: {}", yaml_string(key), inline(value))).collect();
            format!("{{ {} }}", pairs.join(", "))
        }
        other => yaml_string(&other.to_text().unwrap_or_default()),
    }
}

/// A single value that is not empty.
pub fn text(map: &DataMap, key: &str) -> Option<String> {
    Some(map.get(key)?.to_text()?.into_owned()).filter(|text| !text.trim().is_empty())
}

pub fn flag(map: &DataMap, key: &str) -> Option<bool> {
    map.get(key)?.to_flag()
}

/// The single values of a list, or of one value alone.
pub fn texts(map: &DataMap, key: &str) -> Vec<String> {
    let items = map.get(key).map_or(&[][..], Data::items);
    items.iter().filter_map(|item| Some(item.to_text()?.into_owned())).filter(|text| !text.is_empty()).collect()
}

pub fn date(map: &DataMap, key: &str) -> Option<Date> {
    Date::parse(&text(map, key)?, &TimeZone::UTC).ok()
}

/// Keeps a value under a name that does nothing. Returns whether there was one.
pub fn set_aside(map: &mut DataMap, key: &str) -> bool {
    let value = map.shift_remove(key).filter(|value| !value.is_none() && value.as_str() != Some(""));
    let Some(value) = value else { return false };
    map.insert(format!("original_{key}").into(), value);
    true
}

pub fn set_aside_with_warning(map: &mut DataMap, key: &str, why: &str, original: &Original) -> Option<Diagnostic> {
    set_aside(map, key).then(|| {
        Diagnostic::new(format!("`{key}` {why}, so it is kept as `original_{key}`"))
            .at(original.key(key))
            .help(format!("to make it act, write `{key}` in the new file as plainsite reads it"))
    })
}

pub fn has_unknown_lang(keys: &DataMap) -> bool {
    text(keys, "lang").is_some_and(|typed| LanguageCode::known(&typed).is_none())
}

pub fn may_be_set_aside(key: &str) -> bool {
    let checked = ["layout", "updated_date", "url", "timezone", "markdown", "math", "summary", "lang"];
    ACTING_KEYS.iter().chain(&ACTING_SETTINGS).chain(&checked).any(|known| *known == key)
}

/// Sets aside each key that would stop a build, or that would act here though it did not there.
pub fn set_aside_unfit_keys(header: &mut DataMap, original: &Original, warnings: &mut Vec<Diagnostic>) {
    // The old layouts are not imported, and each has its own warning.
    set_aside(header, "layout");
    let is_single = |value: &Data| value.to_text().is_some();
    let is_flat = |key: &str| header.get(key).is_none_or(|value| value.items().iter().all(is_single));
    let mut unfit = ACTING_KEYS.map(|key| (key, "means something else here")).to_vec();
    for key in ["title", "description", "summary", "lang"] {
        if !header.get(key).is_some_and(is_single) {
            unfit.push((key, "is not text"));
        }
    }
    if has_unknown_lang(header) {
        unfit.push(("lang", "is not the code of a language"));
    }
    if header.get("math").is_some_and(|math| MarkdownOptions::default().set("math", math).is_err()) {
        unfit.push(("math", "is not mathml, tex or a switch"));
    }
    if header.get("markdown").is_some_and(|options| options.as_map().is_some()) {
        unfit.push(("markdown", "means something else here"));
    }
    for key in ["tags", "tag", "author"] {
        if !is_flat(key) {
            unfit.push((key, "is not text"));
        }
    }
    for key in ["date", "updated_date"] {
        if date(header, key).is_none() {
            unfit.push((key, "is not a date that plainsite can be sure of"));
        }
    }
    for (key, why) in unfit {
        warnings.extend(set_aside_with_warning(header, key, why, original));
    }
}

/// Neither the gem nor Jekyll knew `draft:`, but its author cannot have meant the post to be public.
pub fn take_draft(header: &mut DataMap, original: &Original, warnings: &mut Vec<Diagnostic>) -> bool {
    let Some(is_draft) = flag(header, "draft") else { return false };
    header.shift_remove("draft");
    if is_draft {
        let warning = Diagnostic::new("`draft` did not hide this post in the old site, but does here");
        warnings.push(warning.at(original.key("draft")).help("remove it from the new file to publish the post"));
    }
    is_draft
}
