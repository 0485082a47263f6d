//! Reads other programs' headers and settings as leniently as they did.

use std::ops::Range;

use jiff::tz::TimeZone;

use super::findings::{Concern, Findings};
use super::original::Original;
use super::reading::re;
use crate::diagnostic::{Origin, Result};
use crate::formats::{
    Data, DataMap, Date, is_text_key, parse_json, parse_toml, parse_yaml, settings, split_post_header,
};
use crate::source::extension;

/// The language that the old program read a header or a config in.
#[derive(Clone, Copy, PartialEq)]
pub enum Syntax {
    Yaml,
    /// Version 1.1, in which `no` and `off` are false.
    OldYaml,
    Toml,
}

/// A file's header, and where its body starts. One that cannot be found counts as that of a draft.
pub fn header(original: &Original, yaml: Syntax, findings: &mut Findings) -> (DataMap, usize) {
    match split_post_header(original.origin()) {
        Ok(Some(split)) => {
            let syntax = if split.is_toml { Syntax::Toml } else { yaml };
            (keys(original, split.header, syntax, findings), split.body_start)
        }
        Ok(None) => json_header(&original.text).unwrap_or_default(),
        Err(fault) => {
            findings.add_fault(Concern::OddSyntax, &fault.reworded("no header could be read".into()));
            // The header is now part of the text, and may have said that the post is private.
            (DataMap::from_iter([("draft".into(), Data::None)]), 0)
        }
    }
}

/// Hugo takes an object, and Hexo the inside of one that ends in `;;;`.
fn json_header(text: &str) -> Option<(DataMap, usize)> {
    let (json, end) = if text.trim_start().starts_with('{') {
        let mut values = serde_json::Deserializer::from_str(text).into_iter::<serde::de::IgnoredAny>();
        values.next()?.ok()?;
        (text[..values.byte_offset()].to_owned(), values.byte_offset())
    } else {
        let inside = text.strip_prefix(";;;").unwrap_or(text);
        let (pairs, body) = inside.split_once("\n;;;")?;
        (format!("{{{pairs}}}"), text.len() - body.len())
    };
    let origin = Origin { file: "", text: &json };
    Some((settings(parse_json(origin).ok()?, origin, 0).ok()?, end))
}

/// Reads a whole file of settings, in the format that its name gives.
pub fn file(original: &Original, yaml: Syntax, findings: &mut Findings) -> Result<Data> {
    let whole = 0..original.text.len();
    match &*extension(&original.file) {
        "json" => parse_json(original.origin()),
        "toml" => parse_toml(original.origin(), whole),
        _ => match parse(&original.text, yaml) {
            Some(data @ (Data::List(_) | Data::Map(_))) => Ok(data),
            _ => Ok(keys(original, whole, yaml, findings).into()),
        },
    }
}

fn parse(text: &str, syntax: Syntax) -> Option<Data> {
    let text = if syntax == Syntax::OldYaml { with_plain_switches(text) } else { text.to_owned() };
    let read = |text: &str| match syntax {
        Syntax::Toml => parse_toml(Origin { file: "", text }, 0..text.len()).ok(),
        _ => parse_yaml(Origin { file: "", text }, 0..text.len()).ok(),
    };
    read(&text).or_else(|| read(&text.replace('\t', "  ")))
}

/// Reads the keys in a range. Of a key that is given twice the last value counts, as in Ruby.
pub fn keys(original: &Original, range: Range<usize>, syntax: Syntax, findings: &mut Findings) -> DataMap {
    let is_sound = parse(&original.text[range.clone()], syntax).is_some();
    let parts = if is_sound { vec![range] } else { top_level_keys(&original.text, range, syntax) };
    let mut by_lower_case = indexmap::IndexMap::new();
    for part in parts {
        let typed = &original.text[part.clone()];
        let mut note = |detail: String| findings.add(Concern::OddSyntax, original.at(part.start), detail);
        let pairs = match parse(typed, syntax) {
            Some(Data::Map(pairs)) => DataMap::clone(&pairs),
            Some(Data::None) => continue,
            _ => {
                note("it cannot be read, and is kept as text".into());
                let sign = if syntax == Syntax::Toml { '=' } else { ':' };
                let (key, value) = typed.split_once(sign).unwrap_or(("original_text", typed));
                DataMap::from_iter([(key.trim().into(), value.trim().into())])
            }
        };
        for (key, value) in pairs {
            if by_lower_case.insert(key.to_ascii_lowercase(), (key.clone(), value)).is_some() {
                note(format!("`{key}` is given twice, and its last value is kept"));
            }
        }
    }
    let map: DataMap = by_lower_case.into_values().collect();
    // This puts the keys that act into lower case.
    settings(map.clone().into(), original.origin(), 0).unwrap_or(map)
}

fn top_level_keys(text: &str, range: Range<usize>, syntax: Syntax) -> Vec<Range<usize>> {
    let mut parts: Vec<Range<usize>> = Vec::new();
    let mut at = range.start;
    let mut is_in_table = false;
    for line in text[range].split_inclusive('\n') {
        let starts_table = syntax == Syntax::Toml && line.starts_with('[');
        let continues = is_in_table || line.starts_with(|c: char| c.is_whitespace() || "-#]}".contains(c));
        is_in_table |= starts_table;
        match parts.last_mut().filter(|_| continues && !starts_table) {
            Some(part) => part.end += line.len(),
            None => parts.push(at..at + line.len()),
        }
        at += line.len();
    }
    parts
}

/// YAML 1.1 with `true` and `false` for its other switches, so that it means the same here.
pub fn with_plain_switches(yaml: &str) -> String {
    let switch = |typed: &str| match &*typed.trim().to_lowercase() {
        "yes" | "on" => typed.replace(typed.trim(), "true"),
        "no" | "off" => typed.replace(typed.trim(), "false"),
        _ => typed.to_owned(),
    };
    let mut out = String::new();
    // Lines that are indented further than this are text, or items of a key that is.
    let mut text_below = None;
    for line in yaml.split_inclusive('\n') {
        let item = line.trim_start_matches([' ', '-']);
        let indent = line.len() - item.len();
        if line.trim().is_empty() || text_below.is_some_and(|least| indent > least) {
            out += line;
            continue;
        }
        let has_key = item.split_once(':').filter(|(_, value)| value.starts_with(char::is_whitespace));
        let (key, rest) = has_key.unwrap_or(("", item));
        let value = rest.split(" #").next().unwrap_or(rest);
        let is_text =
            is_text_key(key) || key.starts_with("categor") || value.trim_start().starts_with(['|', '>', '"', '\'']);
        text_below = is_text.then_some(indent);
        let is_flow = value.trim_start().starts_with(['[', '{']) && !value.contains(['"', '\'']);
        let new_value = match value {
            _ if is_text || (has_key.is_none() && !line.trim_start().starts_with('-')) => value.to_owned(),
            // A part that ends in a colon is a key, and stays.
            _ if is_flow => re!(r"[^,\[\]{}:]+:?").replace_all(value, |part: &regex::Captures| switch(&part[0])).into(),
            _ => switch(value),
        };
        out.extend([&line[..line.len() - rest.len()], &new_value, &rest[value.len()..]]);
    }
    out
}

/// Reads a date, passing over an offset, and then a time, that cannot be read.
pub fn date(typed: &str, zone: &TimeZone) -> Option<Date> {
    let words: Vec<_> = typed.split_whitespace().take(8).collect();
    let day = words.first().and_then(|first| first.split('T').next()).map(str::to_owned);
    let shorter = (1..=words.len()).rev().map(|count| words[..count].join(" "));
    shorter.chain(day).find_map(|text| Date::parse(&text, zone).ok())
}
