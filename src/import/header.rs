//! Headers and settings as plainsite takes them.

use jiff::tz::TimeZone;

use super::findings::{Concern, Findings};
use super::keys::{Keys, has_value};
use super::names::numbered;
use super::original::Original;
use crate::formats::{Data, DataMap, Date, KeyRule, yaml_string};
use crate::locale::LanguageCode;
use crate::markup::MarkdownOptions;

pub const ACTING_SETTINGS: [&str; 15] = [
    "images",
    "future",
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
    "taxonomies",
    "look_folder",
    "markdown",
];

/// Writes keys as the lines of a header or a config.
pub fn to_yaml(map: &DataMap) -> String {
    let entry = |(key, value): (&std::sync::Arc<str>, &Data)| {
        let key = yaml_string(key);
        match value {
            Data::Map(inner) if !inner.is_empty() => {
                format!("{key}:\n{}", to_yaml(inner).lines().map(|line| format!("  {line}\n")).collect::<String>())
            }
            Data::List(items) if items.iter().any(|item| item.as_map().is_some()) => {
                format!("{key}:\n{}", items.iter().map(|item| format!("  - {}\n", inline(item))).collect::<String>())
            }
            _ => format!("{key}: {}\n", inline(value)),
        }
    };
    map.iter().map(entry).collect()
}

fn inline(value: &Data) -> String {
    match value {
        Data::None => "null".to_owned(),
        Data::Bool(flag) => flag.to_string(),
        Data::Int(number) => number.to_string(),
        Data::Float(number) => format!("{number:?}").replace("inf", ".inf").replace("NaN", ".nan"),
        Data::List(items) => format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", ")),
        Data::Map(map) => {
            let pairs: Vec<_> =
                map.iter().map(|(key, value)| format!("{}: {}", yaml_string(key), inline(value))).collect();
            format!("{{ {} }}", pairs.join(", "))
        }
        Data::Text(text) => yaml_string(text),
    }
}

/// A date for a header, as short as it can be in a site with this time zone.
pub fn date_value(date: Date, zone: &TimeZone) -> Data {
    let day = date.to_string();
    let is_whole_day = Date::parse(&day, zone).is_ok_and(|midnight| midnight.identity() == date.identity());
    if is_whole_day { day.into() } else { date.rfc3339().into() }
}

/// Renames a key to `original_KEY`, where it does nothing. Returns whether there was one.
pub fn deactivate(map: &mut DataMap, key: &str) -> bool {
    let Some(value) = map.shift_remove(key).filter(has_value) else { return false };
    let free = numbered(&format!("original_{key}")).find(|name| !map.contains_key(&**name));
    map.insert(free.unwrap_or_default().into(), value);
    true
}

/// As `deactivate`, with a line in the report that says why.
pub fn deactivate_noting(map: &mut DataMap, key: &str, why: &str, original: &Original, findings: &mut Findings) {
    if deactivate(map, key) {
        findings.add(Concern::InactiveKey, original.key(key), format!("`{key}` {why}"));
    }
}

/// Whether `lang` is set to something that names no language.
pub fn has_unknown_lang(keys: &DataMap) -> bool {
    keys.text("lang").is_some_and(|typed| LanguageCode::known(&typed).is_none())
}

/// Whether an import ever renames this key to `original_KEY`.
pub fn may_be_deactivated(key: &str) -> bool {
    let checked = ["layout", "updated_date", "url", "timezone", "math", "summary", "lang"];
    KeyRule::OursAlone.keys().chain(ACTING_SETTINGS).chain(checked).any(|known| known == key)
}

/// Renames each key that would stop a build, or that would act here though it did not there.
pub fn deactivate_unfit_keys(header: &mut DataMap, original: &Original, findings: &mut Findings) {
    // The old layouts are not imported, and the report names each.
    deactivate(header, "layout");
    let is_single = |value: &Data| value.to_text().is_some();
    let is_flat = |key: &str| header.items(key).iter().all(|item| is_single(item) || item.is_none());
    let mut unfit: Vec<_> =
        KeyRule::OursAlone.keys().map(|key| (key.to_owned(), "means something else here")).collect();
    let mut add = |key: &str, why| unfit.push((key.to_owned(), why));
    for key in ["title", "description", "summary", "lang"] {
        if !header.get(key).is_some_and(is_single) {
            add(key, "is not text");
        }
    }
    if has_unknown_lang(header) {
        add("lang", "is not the code of a language");
    }
    if header.get("math").is_some_and(|math| MarkdownOptions::default().set("math", math).is_err()) {
        add("math", "is not mathml, tex or a switch");
    }
    for key in header.keys().filter(|key| key.split('.').next() == Some("markdown")) {
        add(key, "means something else here");
    }
    for key in ["tags", "tag", "author"].into_iter().filter(|key| !is_flat(key)) {
        add(key, "is not text");
    }
    for key in ["date", "updated_date"].into_iter().filter(|key| header.date(key).is_none()) {
        add(key, "is not a date that plainsite can be sure of");
    }
    for (key, why) in unfit {
        deactivate_noting(header, &key, why, original, findings);
    }
}

/// Where the old program did not know `draft:`, its author still cannot have meant the post to be public.
pub fn take_draft(header: &mut DataMap, original: &Original, findings: &mut Findings) -> bool {
    let Some(is_draft) = header.flag("draft") else { return false };
    header.take("draft");
    if is_draft {
        findings.add(Concern::MadeDraft, original.key("draft"), "`draft` did not hide it in the old site");
    }
    is_draft
}

/// Gives `image` the first of these that the header has, unless it names a picture already.
pub fn choose_image(header: &mut DataMap, paths: &[&str]) {
    let is_named = |key: &&str| header.at(key).is_some_and(|value| value.to_flag().is_none());
    if !["image", "cover"].iter().any(is_named) {
        let first = paths.iter().find_map(|path| header.texts(path).into_iter().find(|name| name.contains(['.', '/'])));
        header.extend(first.map(|path| ("image".into(), path.into())));
    }
}

/// Gives `summary` the text of `excerpt`, unless the header has one already.
pub fn choose_summary(header: &mut DataMap) {
    let is_switch = header.flag("excerpt").is_some();
    if !is_switch && header.text("summary").is_none() {
        header.extend(header.text("excerpt").map(|excerpt| ("summary".into(), excerpt.into())));
    }
}
