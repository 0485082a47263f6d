//! Steers the parser with a character that counts as a letter, and that is taken out again.

use pulldown_cmark::{CodeBlockKind, CowStr, Event, Tag};

use crate::markup::edits::Edited;
use crate::markup::lines::without_lead;
use crate::markup::options::MarkdownOptions;
use crate::markup::scripts::is_cjk;

/// Unicode reserves it for a program's own use.
pub const GUARD: &str = "\u{fdd0}";

pub fn guard(text: &str, options: MarkdownOptions) -> Edited<'_> {
    let mut places = Vec::new();
    if options.cjk && !text.is_ascii() {
        beside_emphasis(text, &mut places);
    }
    if options.definition_lists {
        before_colons(text, &mut places);
    }
    if !places.is_empty() && text.contains(GUARD) {
        places.clear();
    }
    places.sort_unstable();
    Edited::new(text, places.into_iter().map(|at| (at..at, GUARD)))
}

/// CommonMark wants a space on one side of `**` if the other has punctuation, and CJK text has no spaces.
fn beside_emphasis(text: &str, places: &mut Vec<usize>) {
    let mut end = 0;
    for start in memchr::memchr2_iter(b'*', b'~', text.as_bytes()) {
        if start < end {
            continue;
        }
        let sign = text.as_bytes()[start];
        end = start + text[start..].bytes().take_while(|&byte| byte == sign).count();
        let (Some(before), Some(after)) = (text[..start].chars().next_back(), text[end..].chars().next()) else {
            continue;
        };
        let is_emphasis = before != '\\' && (sign == b'*' || end - start == 2);
        if !is_emphasis || before.is_whitespace() || after.is_whitespace() || !(is_cjk(before) || is_cjk(after)) {
            continue;
        }
        match (before.is_alphanumeric(), after.is_alphanumeric()) {
            (false, true) => places.push(start),
            (true, false) => places.push(end),
            _ => {}
        }
    }
}

/// The parser takes any colon that starts a line for a definition, even that of `:smile:`.
fn before_colons(text: &str, places: &mut Vec<usize>) {
    for colon in memchr::memchr_iter(b':', text.as_bytes()) {
        let before = text[..colon].trim_end_matches([' ', '\t', '>']);
        if !before.is_empty() && !before.ends_with('\n') {
            continue;
        }
        let line = without_lead(text[colon..].lines().next().unwrap_or(""));
        let is_definition = line[1..].starts_with([' ', '\t']) && !line[1..].trim().is_empty();
        let is_under_a_table_head = line.contains('|') && line.chars().all(|c| ":-| \t".contains(c));
        if !is_definition && !is_under_a_table_head {
            places.push(colon);
        }
    }
}

pub fn unguard(event: &mut Event) {
    let clean = |text: &mut CowStr| {
        if text.contains(GUARD) {
            *text = text.replace(GUARD, "").into();
        }
    };
    match event {
        Event::Text(text) | Event::Code(text) | Event::Html(text) | Event::InlineHtml(text) => clean(text),
        Event::FootnoteReference(text)
        | Event::Start(Tag::FootnoteDefinition(text) | Tag::CodeBlock(CodeBlockKind::Fenced(text))) => clean(text),
        Event::Start(Tag::Link { dest_url, title, .. } | Tag::Image { dest_url, title, .. }) => {
            clean(dest_url);
            clean(title);
        }
        _ => {}
    }
}
