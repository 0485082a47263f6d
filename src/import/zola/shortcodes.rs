//! The shortcodes in a body, as Zola had them before 0.23.

use crate::formats::Data;
use crate::import::shortcodes::{Call, Token, cut_without_comments, split_arguments, up_to};
use crate::limits;

fn value_of(typed: String, is_quoted: bool) -> Data {
    match typed.strip_prefix('[').and_then(|list| list.strip_suffix(']')) {
        _ if is_quoted => typed.into(),
        Some(items) => split_arguments(items, is_gap).into_iter().map(|item| Data::from(item.value)).collect(),
        None => {
            typed.parse().map(Data::Bool).or_else(|_| typed.parse().map(Data::Int)).unwrap_or_else(|_| typed.into())
        }
    }
}

fn is_gap(c: char) -> bool {
    c.is_whitespace() || c == ','
}

/// The call that `text` starts with, and what follows its bracket. Zola's strings have no escapes.
fn call_at(text: &str) -> Option<(Call, &str)> {
    let after_name = text.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '_');
    let name = &text[..text.len() - after_name.len()];
    let inside = after_name.trim_start_matches(' ').strip_prefix('(').filter(|_| !name.is_empty())?;
    let mut quote = None;
    let is_end = |c: char| {
        quote = if quote == Some(c) { None } else { quote.or(Some(c).filter(|c| "\"'`".contains(*c))) };
        quote.is_none() && "){".contains(c)
    };
    let end = inside[..inside.floor_char_boundary(limits::JINJA_TAG_BYTES / 2)].find(is_end)?;
    let mut call = Call { name: name.to_owned(), ..Call::default() };
    for argument in split_arguments(&inside[..end], is_gap) {
        call.named.insert(argument.key?.into(), value_of(argument.value, argument.is_quoted));
    }
    Some((call, inside[end..].strip_prefix(')')?))
}

/// The token for the tag that `text` starts with, and what follows it.
fn token_at<'a>(text: &'a str, offset: usize, may_end: bool) -> Option<(Token<'a>, &'a str)> {
    let (open, close) = [("{{", "}}"), ("{%", "%}")].into_iter().find(|(open, _)| text.starts_with(open))?;
    let rest = &text[open.len()..];
    if let Some(escaped) = rest.strip_prefix("/*") {
        let inside = up_to(escaped, &format!("*/{close}"))?;
        return Some((
            Token::Text(format!("{open}{inside}{close}").into()),
            &escaped[inside.len() + 2 + close.len()..],
        ));
    }
    let typed = |after: &str| text[..text.len() - after.len()].to_owned();
    let closed = |rest: &'a str| rest.trim_start().strip_prefix(close);
    if let Some(after) = rest.trim_start().strip_prefix("end").and_then(closed).filter(|_| open == "{%" && may_end) {
        return Some((
            Token::Close(Call { name: "end".into(), typed: typed(after), offset, ..Call::default() }),
            after,
        ));
    }
    let (call, rest) = call_at(rest.trim_start())?;
    let after = closed(rest)?;
    let call = Call { typed: typed(after), offset, ..call };
    Some((if open == "{{" { Token::Single(call) } else { Token::Open(call, "end".into()) }, after))
}

/// Cuts a body into text and shortcodes.
pub fn tokens(text: &str, body_start: usize) -> Vec<Token<'_>> {
    let mut open = 0;
    cut_without_comments(text, body_start, |at| {
        let (token, after) = token_at(&text[at..], at, open > 0)?;
        match token {
            Token::Open(..) => open += 1,
            Token::Close(_) => open -= 1,
            _ => {}
        }
        Some((vec![token], text.len() - after.len()))
    })
}
