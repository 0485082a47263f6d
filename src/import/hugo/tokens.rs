//! The shortcodes in a body, and the text between them.

use crate::import::shortcodes::{Call, Found, Token, cut, up_to};

/// The length of a tag's inside, which ends at `closing` outside quotes.
fn inside_length(text: &str, closing: &str) -> Option<usize> {
    let mut quote = None;
    let mut chars = text[..text.floor_char_boundary(crate::limits::JINJA_TAG_BYTES / 2)].char_indices();
    while let Some((at, c)) = chars.next() {
        match (quote, c) {
            (None, _) if text[at..].starts_with(closing) => return Some(at),
            (None, '{') if text[at..].starts_with("{{") => return None,
            (None, '"' | '`') => quote = Some(c),
            (Some('"'), '\\') => _ = chars.next(),
            (Some(open), _) if open == c => quote = None,
            _ => {}
        }
    }
    None
}

fn tag_at(text: &str, at: usize) -> Option<Found<'_>> {
    let (open, close) = [("{{<", ">}}"), ("{{%", "%}}")].into_iter().find(|(open, _)| text[at..].starts_with(open))?;
    let rest = &text[at + open.len()..];
    let end_after = |length: usize| at + open.len() + length + close.len();
    if let Some(escaped) = rest.strip_prefix("/*") {
        let inside = up_to(escaped, &format!("*/{close}"))?;
        return Some((
            vec![Token::Text(format!("{open}{inside}{close}").into())],
            end_after(inside.len() + "/**/".len()),
        ));
    }
    let length = inside_length(rest, close)?;
    let call_of = |inside: &str| {
        let (name, arguments) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
        Call::with_arguments(name, arguments, &text[at..end_after(length)], at)
    };
    let inside = rest[..length].trim();
    let single =
        inside.strip_suffix('/').filter(|start| start.ends_with([' ', '"', '`', '\n']) || !start.contains(' '));
    let token = match (inside.strip_prefix('/'), single) {
        (Some(name), _) => Token::Close(call_of(name.trim())),
        (_, Some(inside)) => Token::Single(call_of(inside.trim())),
        _ => Token::Open(call_of(inside), call_of(inside).name),
    };
    Some((vec![token], end_after(length)))
}

/// Cuts a body into text and shortcodes.
pub fn tokens(text: &str, body_start: usize) -> Vec<Token<'_>> {
    cut(text, body_start, |at| tag_at(text, at))
}
