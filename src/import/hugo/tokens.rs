//! The shortcodes in a body, and the text between them.

use crate::import::shortcodes::{Call, Token, up_to};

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

fn call_of(inside: &str, typed: &str, offset: usize) -> Call {
    let (name, arguments) = inside.split_once(char::is_whitespace).unwrap_or((inside, ""));
    Call::with_arguments(name, arguments, typed, offset)
}

/// Cuts a body into text and shortcodes.
pub fn tokens(text: &str, body_start: usize) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut done = body_start;
    for (at, _) in text.match_indices('{') {
        let signs =
            [("{{<", ">}}"), ("{{%", "%}}")].into_iter().find(|(open, _)| at >= done && text[at..].starts_with(open));
        let Some((open, close)) = signs else { continue };
        let rest = &text[at + open.len()..];
        let (token, length) = if let Some(escaped) = rest.strip_prefix("/*") {
            let Some(inside) = up_to(escaped, &format!("*/{close}")) else { continue };
            (Token::Text(format!("{open}{inside}{close}").into()), inside.len() + "/**/".len())
        } else {
            let Some(length) = inside_length(rest, close) else { continue };
            let typed = &text[at..at + open.len() + length + close.len()];
            let inside = rest[..length].trim();
            let is_single =
                inside.strip_suffix('/').filter(|start| start.ends_with([' ', '"', '`', '\n']) || !start.contains(' '));
            let token = match (inside.strip_prefix('/'), is_single) {
                (Some(name), _) => Token::Close(call_of(name.trim(), typed, at)),
                (_, Some(inside)) => Token::Single(call_of(inside.trim(), typed, at)),
                _ => {
                    let call = call_of(inside, typed, at);
                    let end = call.name.clone();
                    Token::Open(call, end)
                }
            };
            (token, length)
        };
        tokens.extend([Token::Text(text[done..at].into()), token]);
        done = at + open.len() + length + close.len();
    }
    tokens.push(Token::Text(text[done..].into()));
    tokens
}
