//! The shortcodes in a body, and the text between them.

use crate::import::reading::re;
use crate::import::shortcodes::{Call, Found, Token, cut, escaped_at, near};

/// Up to a tag's end, which is not sought in quotes. It holds no start of another tag.
const INSIDE: &str = r#"((?s:\{?(?:"(?:\\.|[^"\\])*"|`[^`]*`|[^"`{]))*?)"#;

fn tag_at(text: &str, at: usize) -> Option<Found<'_>> {
    let tag = re!(&format!(r"\A\{{\{{(?:<{INSIDE}>|%{INSIDE}%)\}}\}}"));
    let (typed, [inside]) = tag.captures(near(&text[at..]))?.extract();
    let call_of = |inside: &str| {
        let (name, arguments) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
        Call::with_arguments(name, arguments, typed, at)
    };
    let inside = inside.trim();
    let single =
        inside.strip_suffix('/').filter(|start| start.ends_with([' ', '"', '`', '\n']) || !start.contains(' '));
    let token = match (inside.strip_prefix('/'), single) {
        (Some(name), _) => Token::Close(call_of(name.trim())),
        (_, Some(inside)) => Token::Single(call_of(inside.trim())),
        _ => Token::Open(call_of(inside), call_of(inside).name),
    };
    Some((vec![token], at + typed.len()))
}

/// Cuts a body into text and shortcodes.
pub fn tokens(text: &str, body_start: usize) -> Vec<Token<'_>> {
    cut(text, body_start, |at| match text[at..].get(3..5) {
        Some("/*") => escaped_at(text, at, [("{{<", ">}}"), ("{{%", "%}}")]),
        _ => tag_at(text, at),
    })
}
