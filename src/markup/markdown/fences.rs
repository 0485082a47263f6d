//! A block of code to HTML.

use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;
use crate::highlight::{CodeOptions, highlight};
use crate::markup::options::MarkdownOptions;

/// The value of `title=`, and the rest of a fence's first line.
fn split_title(info: &str) -> Option<(&str, String)> {
    let starts_word = |&(at, _): &(usize, &str)| at == 0 || info[..at].ends_with([' ', '\t', ',', '{']);
    let (start, key) = info.match_indices("title=").find(starts_word)?;
    let value = &info[start + key.len()..];
    let (title, after) = match value.chars().next() {
        Some(quote @ ('"' | '\'')) => value[1..].split_once(quote).unwrap_or((&value[1..], "")),
        _ => value.split_at(value.find([' ', '\t', ',', '}']).unwrap_or(value.len())),
    };
    Some((title, [&info[..start], after].concat()))
}

/// With a warning if it had to stay plain.
pub fn code_block(code: &str, info: &str, options: MarkdownOptions) -> Result<(String, Option<Diagnostic>)> {
    let titled = options.code_titles.then(|| split_title(info)).flatten();
    let parsed = CodeOptions::parse_fence(titled.as_ref().map_or(info, |(_, rest)| rest))?;
    let (html, warning) = match options.mermaid && parsed.language == "mermaid" {
        true => (format!("<pre class=\"mermaid\">{}</pre>", html_escape::encode_text(code)), None),
        false => highlight(code, &parsed),
    };
    Ok(match titled.filter(|(title, _)| !title.is_empty()) {
        Some((title, _)) => {
            (format!("<figure class=\"code\"><figcaption>{}</figcaption>{html}</figure>", escape(title)), warning)
        }
        None => (html, warning),
    })
}
