//! The HTML in Markdown that Hugo leaves out, unless `unsafe` is on.

use std::ops::Range;

use pulldown_cmark::{Event, Tag, TagEnd};

use super::tokens::tokens;
use crate::import::hidden_text::is_summary_mark;
use crate::import::reading::events;
use crate::import::shortcodes::{Call, Token, paired};
use crate::limits;

/// Stands for each byte that is left out, so that offsets hold.
const GAP: char = '\0';
const EMPTY_COMMENT: &str = "<!-- -->";

/// The body, or the inner text of a shortcode.
struct Passage {
    /// Of its opening tag, and of its text.
    opening: usize,
    start: usize,
    is_markdown: bool,
    shortcodes: Vec<Range<usize>>,
}

/// A body without its HTML.
pub struct SafeText {
    /// The whole file, with gaps.
    text: String,
    /// Where the first piece of HTML stood.
    pub first_gap: Option<usize>,
}

impl SafeText {
    /// `has_markdown` tells whether a shortcode's inner text is read as such.
    pub fn of(text: &str, body_start: usize, has_markdown: impl Fn(&Call) -> bool) -> Self {
        let mut bytes = text.as_bytes().to_vec();
        let mut first_gap = None::<usize>;
        for passage in passages(text, body_start, has_markdown) {
            for (range, is_between_lists) in html_in(text, &passage) {
                first_gap = Some(first_gap.map_or(range.start, |first| first.min(range.start)));
                bytes[range.clone()].fill(GAP as u8);
                // Two lists would become one.
                if is_between_lists && range.len() >= EMPTY_COMMENT.len() {
                    bytes[range.start..][..EMPTY_COMMENT.len()].copy_from_slice(EMPTY_COMMENT.as_bytes());
                }
            }
        }
        Self { text: String::from_utf8_lossy(&bytes).into_owned(), first_gap }
    }

    /// Cuts what is left of the body into text and shortcodes.
    pub fn tokens(&self, body_start: usize) -> Vec<Token<'_>> {
        let closed = |token| match token {
            Token::Text(text) => Token::Text(text.replace(GAP, "").into()),
            other => other,
        };
        tokens(&self.text, body_start).into_iter().map(closed).collect()
    }
}

/// Those that are Markdown, each with its end.
fn passages(text: &str, body_start: usize, has_markdown: impl Fn(&Call) -> bool) -> Vec<(Passage, usize)> {
    let tokens = tokens(text, body_start);
    let mut ended = Vec::new();
    let mut outer = Vec::new();
    let mut current = Passage { opening: body_start, start: body_start, is_markdown: true, shortcodes: Vec::new() };
    for (token, is_paired) in tokens.iter().zip(paired(&tokens)) {
        let (Token::Open(call, _) | Token::Single(call) | Token::Close(call)) = token else { continue };
        let end = call.offset + call.typed.len();
        if !is_paired {
            current.shortcodes.push(call.offset..end);
        } else if matches!(token, Token::Open(..)) {
            let is_markdown = outer.len() < limits::EMBED_DEPTH && has_markdown(call);
            let inner = Passage { opening: call.offset, start: end, is_markdown, shortcodes: Vec::new() };
            outer.push(std::mem::replace(&mut current, inner));
        } else if let Some(above) = outer.pop() {
            let inner = std::mem::replace(&mut current, above);
            current.shortcodes.push(inner.opening..end);
            ended.push((inner, call.offset));
        }
    }
    ended.push((current, text.len()));
    ended.retain(|(passage, _)| passage.is_markdown);
    ended
}

/// Each block or tag, with whether it follows a list.
fn html_in(text: &str, (passage, end): &(Passage, usize)) -> Vec<(Range<usize>, bool)> {
    // Hugo too puts a word in place of each shortcode before it reads the Markdown.
    let mut markdown = text[passage.start..*end].to_owned();
    for range in &passage.shortcodes {
        markdown.replace_range(range.start - passage.start..range.end - passage.start, &"x".repeat(range.len()));
    }
    let mut found = Vec::new();
    let mut follows_list = false;
    for (event, range) in events(&markdown) {
        let html = markdown[range.clone()].trim_end();
        if matches!(event, Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_)) && !is_summary_mark(html) {
            let start = passage.start + range.start;
            found.push((start..start + html.len(), follows_list));
        }
        follows_list = matches!(event, Event::End(TagEnd::List(_)));
    }
    found
}
