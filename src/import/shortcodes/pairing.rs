//! From a run of tags to calls with the text that they enclose.

use std::borrow::Cow;

use super::call::{Call, Replacement, up_to};
use super::layout::{dedent, is_in_html};
use super::writer::Writer;
use crate::digest::HashMap;
use crate::import::findings::Concern;
use crate::import::hidden_text::template_comments;
use crate::limits;

/// A piece of a body: text, or a tag of the old program.
pub enum Token<'a> {
    Text(Cow<'a, str>),
    /// One that cannot have an end tag.
    Single(Call),
    /// With what its end tag would be called.
    Open(Call, String),
    /// Its name is what it ends.
    Close(Call),
}

/// What stands at a brace, and the offset at which that ends.
pub type Found<'a> = (Vec<Token<'a>>, usize);

/// Cuts a body into text and tags. `tag_at` is asked about each brace outside the tags so far.
pub fn cut<'a>(text: &'a str, body_start: usize, mut tag_at: impl FnMut(usize) -> Option<Found<'a>>) -> Vec<Token<'a>> {
    let mut tokens = Vec::new();
    let mut done = body_start;
    for (at, _) in text.match_indices('{') {
        let Some((found, end)) = (at >= done).then(|| tag_at(at)).flatten() else { continue };
        tokens.push(Token::Text(text[done..at].into()));
        tokens.extend(found);
        done = end;
    }
    tokens.push(Token::Text(text[done..].into()));
    tokens
}

/// As `cut`, and leaves out what stands between `{#` and `#}`.
pub fn cut_without_comments<'a>(
    text: &'a str,
    body_start: usize,
    mut tag_at: impl FnMut(usize) -> Option<Found<'a>>,
) -> Vec<Token<'a>> {
    let comments = template_comments(text, body_start);
    cut(text, body_start, |at| comments.get(&at).map(|&end| (Vec::new(), end)).or_else(|| tag_at(at)))
}

/// The text that readers saw of a tag like `{{/* … */}}`, which has one of these pairs of signs.
pub fn escaped_at<'a>(text: &str, at: usize, signs: [(&str, &str); 2]) -> Option<Found<'a>> {
    let (open, close) = signs.into_iter().find(|(open, _)| text[at..].starts_with(open))?;
    let inside = up_to(text[at + open.len()..].strip_prefix("/*")?, &format!("*/{close}"))?;
    let shown = format!("{open}{inside}{close}");
    let end = at + shown.len() + "/**/".len();
    Some((vec![Token::Text(shown.into())], end))
}

/// Which of the tokens are tags that open or close a pair.
pub fn paired(tokens: &[Token]) -> Vec<bool> {
    let mut is_paired = vec![false; tokens.len()];
    let mut open = Vec::<(usize, &str)>::new();
    let mut counts = HashMap::<&str, usize>::default();
    for (index, token) in tokens.iter().enumerate() {
        match token {
            Token::Open(_, end) => {
                open.push((index, end));
                *counts.entry(end).or_default() += 1;
            }
            Token::Close(call) if counts.get(&*call.name).is_some_and(|count| *count > 0) => {
                while let Some((start, end)) = open.pop() {
                    *counts.entry(end).or_default() -= 1;
                    if end == call.name {
                        is_paired[start] = true;
                        is_paired[index] = true;
                        break;
                    }
                }
            }
            _ => {}
        }
    }
    is_paired
}

/// Pairs the tags, and writes the body with each call replaced. `built_in` gets each call with its inner text, and
/// leaves a theme's own alone.
pub fn translate(
    tokens: Vec<Token>,
    writer: &mut Writer,
    mut built_in: impl FnMut(&Call, Option<&str>, &mut Writer) -> Option<Replacement>,
) -> String {
    let mut put = |out: &mut String, call: &Call, inner: Option<&str>, writer: &mut Writer| {
        // What has inner text gets lines of its own, which end any block of HTML.
        let is_markdown = writer.is_markdown;
        writer.is_markdown &= inner.is_some() || !is_in_html(out);
        let output = built_in(call, inner.map(|inner| dedent(inner, out)).as_deref(), writer);
        writer.is_markdown = is_markdown;
        match output {
            Some(output) => writer.put(out, output, call),
            None => writer.put_theme_call(out, call, inner),
        }
    };
    let mut out = String::new();
    let mut outer = Vec::<(Call, String)>::new();
    let mut too_deep = 0;
    let is_paired = paired(&tokens);
    for (token, is_paired) in tokens.into_iter().zip(is_paired) {
        match token {
            Token::Text(text) => out += &text,
            Token::Open(call, _) if is_paired && outer.len() >= limits::EMBED_DEPTH => {
                too_deep += 1;
                writer.note(Concern::Leftover, &call);
                out += &call.typed;
            }
            Token::Open(call, _) if is_paired => outer.push((call, std::mem::take(&mut out))),
            Token::Single(call) | Token::Open(call, _) => put(&mut out, &call, None, writer),
            Token::Close(call) if !is_paired || too_deep > 0 => {
                too_deep -= usize::from(is_paired);
                writer.note(Concern::Leftover, &call);
                out += &call.typed;
            }
            Token::Close(_) => {
                let Some((call, before)) = outer.pop() else { continue };
                let inner = std::mem::replace(&mut out, before);
                put(&mut out, &call, Some(&inner), writer);
            }
        }
    }
    out
}
