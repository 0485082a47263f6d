//! A header line by line, for the commands that edit one and keep the rest as it was typed.

use crate::diagnostic::Origin;
use crate::formats::parse_toml;

/// The white space before a header's first key.
pub fn indent_of(header: &str) -> &str {
    let first_key = header.lines().find(|line| line.trim_start().starts_with(char::is_alphabetic)).unwrap_or("");
    &first_key[..first_key.len() - first_key.trim_start().len()]
}

/// In lower case.
fn key_of(line: &str) -> String {
    line.split([':', '=']).next().unwrap_or("").trim().trim_matches(['"', '\'']).to_lowercase()
}

/// One line of a header, with the key that it belongs to.
pub struct HeaderLine<'a> {
    /// Without the header's indent.
    pub text: &'a str,
    /// The key of the top level that it sets, or whose value it goes on with. Empty for any other line.
    pub key: String,
    pub sets_key: bool,
}

fn is_whole_toml(text: &str) -> bool {
    parse_toml(Origin { file: "", text }, 0..text.len()).is_ok()
}

/// Splits a header into lines, and finds the key of each.
pub fn header_lines(header: &str, is_toml: bool) -> Vec<HeaderLine<'_>> {
    let indent = indent_of(header);
    let mut lines = Vec::new();
    let mut key = String::new();
    // A TOML key and the part of its value so far.
    let mut unfinished = String::new();
    let mut is_in_table = false;
    for text in header.lines().map(|line| line.strip_prefix(indent).unwrap_or(line)) {
        let goes_on = match is_toml {
            true => !unfinished.is_empty(),
            false => text.starts_with([' ', '\t', ']', '}']) || text.split(' ').next() == Some("-"),
        };
        let is_filler = text.trim().is_empty() || text.trim_start().starts_with('#');
        is_in_table |= is_toml && !goes_on && text.trim_start().starts_with('[');
        if is_in_table || (is_filler && !goes_on) {
            lines.push(HeaderLine { text, key: String::new(), sets_key: false });
            continue;
        }
        if !goes_on {
            key = key_of(text);
        }
        if is_toml {
            unfinished.extend([text, "\n"]);
            let may_end = !goes_on || text.contains([']', '}']) || text.contains("\"\"\"") || text.contains("'''");
            if may_end && is_whole_toml(&unfinished) {
                unfinished.clear();
            }
        }
        lines.push(HeaderLine { text, key: if is_filler { String::new() } else { key.clone() }, sets_key: !goes_on });
    }
    lines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_line_belongs_to_the_key_above_it() {
        let keys = |header, is_toml| {
            Vec::from_iter(
                header_lines(header, is_toml)
                    .iter()
                    .map(|line| format!("{}{}", line.key, if line.sets_key { "=" } else { "" })),
            )
        };
        assert_eq!(keys("tags:\n  - a\ndraft: true\n", false), ["tags=", "tags", "draft="]);
        assert_eq!(keys("tags = [\n'a']\n[extra]\ndraft = true\n", true), ["tags=", "tags", "", ""]);
    }
}
