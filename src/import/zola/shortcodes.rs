//! The shortcodes in a body, as Zola had them before 0.23.

use crate::formats::Data;
use crate::import::reading::re;
use crate::import::shortcodes::{Call, Found, Token, cut_without_comments, escaped_at, near, split_arguments};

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

/// The tag at `at`. `open` counts those that wait for their `{% end %}`.
fn tag_at<'a>(text: &str, at: usize, open: &mut usize) -> Option<Found<'a>> {
    let call_of =
        |name: &str, typed: &str| Call { name: name.into(), typed: typed.into(), offset: at, ..Call::default() };
    if let Some(end) = re!(r"\A\{%\s*end\s*%\}").find(&text[at..]) {
        *open = open.checked_sub(1)?;
        return Some((vec![Token::Close(call_of("end", end.as_str()))], at + end.len()));
    }
    // Zola's strings have no escapes.
    let tag = re!(r#"\A\{([{%])\s*([[:word:]]+) *\(((?:"[^"]*"|'[^']*'|`[^`]*`|[^"'`){])*)\)\s*([}%])\}"#);
    let (typed, [first, name, arguments, last]) = tag.captures(near(&text[at..]))?.extract();
    let mut call = call_of(name, typed);
    for argument in split_arguments(arguments, is_gap) {
        call.named.insert(argument.key?.into(), value_of(argument.value, argument.is_quoted));
    }
    let token = match (first, last) {
        ("{", "}") => Token::Single(call),
        ("%", "%") => Token::Open(call, "end".into()),
        _ => return None,
    };
    *open += usize::from(first == "%");
    Some((vec![token], at + typed.len()))
}

/// Cuts a body into text and shortcodes.
pub fn tokens(text: &str, body_start: usize) -> Vec<Token<'_>> {
    let open = &mut 0;
    cut_without_comments(text, body_start, |at| {
        escaped_at(text, at, [("{{", "}}"), ("{%", "%}")]).or_else(|| tag_at(text, at, open))
    })
}
