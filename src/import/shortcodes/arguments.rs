//! The words of a tag: bare, in quotes, or after `key=`.

use crate::import::reading::re;

/// One word of a tag, with its key if it has one.
pub struct Argument {
    pub key: Option<String>,
    pub value: String,
    pub is_quoted: bool,
}

/// The text in the quotes that `text` starts with, and what follows them.
fn unquoted(text: &str) -> Option<(String, &str)> {
    let (typed, [inside]) = re!(r#"\A(?:"((?:\\"|[^"])*)"|'((?:\\'|[^'])*)'|`([^`]*)`)"#).captures(text)?.extract();
    let quote = &typed[..1];
    Some((inside.replace(&format!("\\{quote}"), quote), &text[typed.len()..]))
}

/// Splits a tag's text wherever `is_gap` holds. Quotes and brackets keep a value together.
pub fn split_arguments(text: &str, is_gap: fn(char) -> bool) -> Vec<Argument> {
    let mut arguments = Vec::new();
    let mut rest = text.trim_start_matches(is_gap);
    while !rest.is_empty() {
        let after_name = rest.trim_start_matches(|c: char| c.is_alphanumeric() || "_-".contains(c));
        let name = &rest[..rest.len() - after_name.len()];
        let value_start = after_name.trim_start().strip_prefix('=').filter(|_| !name.is_empty());
        let key = value_start.map(|_| name.to_owned());
        rest = value_start.map_or(rest, str::trim_start);
        let quoted = unquoted(rest);
        let is_quoted = quoted.is_some();
        let (value, after) = quoted.unwrap_or_else(|| {
            let list_end = rest.starts_with('[').then(|| rest.find(']')).flatten().filter(|_| key.is_some());
            let (word, after) = rest.split_at(list_end.map(|end| end + 1).or(rest.find(is_gap)).unwrap_or(rest.len()));
            (word.to_owned(), after)
        });
        arguments.push(Argument { key, value, is_quoted });
        rest = after.trim_start_matches(is_gap);
    }
    arguments
}
