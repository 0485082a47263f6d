//! The rules for `%%comments%%`.

use std::ops::Range;

use super::layout::Layout;
use crate::diagnostic::Diagnostic;
use crate::markup::edits::range_around;
use crate::markup::lines::{ends_line, is_escaped, line_lead};

const AS_TEXT: &str = "for two percent signs, write \\%\\% or put them in backticks";

/// Where the next comment may open. Of three percent signs, the first is text.
pub fn next_opening(text: &str, from: usize) -> Option<usize> {
    let mut at = from;
    loop {
        at += memchr::memmem::find(text.as_bytes().get(at..)?, b"%%")?;
        let length = text[at..].bytes().take(100).take_while(|&byte| byte == b'%').count();
        let start = at + usize::from(length % 2 == 1 || is_escaped(text, at));
        if text[start..].starts_with("%%") && !is_in_percent_encoding(text, start) {
            return Some(start);
        }
        at = start + 1;
    }
}

/// As in `?off=50%%20`.
fn is_in_percent_encoding(text: &str, at: usize) -> bool {
    matches!(text.as_bytes()[at + 2..], [b'0'..=b'9', b'0'..=b'9' | b'A'..=b'F', ..]) && is_in_address(text, at)
}

/// Whether `at` is in a URL or a link's target, where a sign is only that.
pub fn is_in_address(text: &str, at: usize) -> bool {
    const LONGEST: usize = 2000;
    let near = &text[text.ceil_char_boundary(at.saturating_sub(LONGEST))..at];
    let word = near.rsplit([' ', '\t', '\n', ')', '<', '>']).next().unwrap_or("");
    word.contains("://") || word.contains("](")
}

/// Past the `%%` that closes the comment at `start`, if that comes before `limit`.
pub fn comment_end(text: &str, start: usize, limit: usize, layout: &Layout) -> Option<usize> {
    // One in a whole fence, or between backticks, is only shown in the comment.
    let is_quoted = |at: usize| {
        let code = range_around(&layout.code, at).map_or("", |range| text[range.clone()].trim_end());
        let is_fence = |fence: &&str| code.starts_with(fence) && code.ends_with(fence) && code.contains('\n');
        ["```", "~~~"].iter().any(is_fence) || (text[..at].ends_with('`') && text[at + 2..].starts_with('`'))
    };
    let mut closings = text.get(start + 2..limit)?.match_indices("%%").map(|(length, _)| start + 2 + length);
    let first = closings.clone().next();
    closings.find(|&close| !is_quoted(close)).or(first).map(|close| close + 2)
}

/// The start of the line, if nothing but indentation and the marks of quotes precede `at` on it.
fn own_line_start(text: &str, at: usize) -> Option<usize> {
    line_lead(text, at).filter(|lead| lead.chars().all(|c| " \t>".contains(c))).map(|lead| at - lead.len())
}

/// Alone on its lines a comment takes them with it, so that it does not part a list or a table.
pub fn with_own_lines(text: &str, comment: Range<usize>) -> Range<usize> {
    let after = text[comment.end..].trim_start_matches([' ', '\t']).strip_prefix('\n');
    own_line_start(text, comment.start).zip(after).map_or(comment, |(start, after)| start..text.len() - after.len())
}

/// Whether the text after a comment may be laid out otherwise without it, as after a stray backtick.
pub fn may_move_code(text: &str, comment: &Range<usize>, layout: &Layout) -> bool {
    let runs_on = |ranges| range_around(ranges, comment.end).is_some_and(|range| range.start > comment.start);
    let after = &text[comment.end..];
    let hides_a_block = line_lead(text, comment.start).is_some()
        && (after.trim_start_matches(' ').starts_with(['`', '~', '<', '\t']) || after.starts_with("  "));
    let splits_an_end = text[..comment.start].ends_with('-') && after.starts_with(['-', '>']);
    splits_an_end
        || runs_on(&layout.code)
        || runs_on(&layout.html_blocks)
        || hides_a_block
        || text[..comment.start].ends_with('`')
}

/// In a vault it hides the rest of the note, as in Obsidian. Elsewhere it may not be meant as a comment.
pub fn never_closed(is_in_vault: bool) -> Diagnostic {
    let effect = if is_in_vault { ", so the rest of the note is left out" } else { "" };
    Diagnostic::new(format!("this %% comment is never closed{effect}")).help(format!("end it with %%; {AS_TEXT}"))
}

/// Two stray `%%` must not delete the sections between them. Those on lines of their own are not stray.
pub fn check_headings(text: &str, comment: &Range<usize>, layout: &Layout) -> Result<(), Diagnostic> {
    let next = layout.headings.get(layout.headings.partition_point(|&heading| heading <= comment.start));
    let is_alone = |at: usize| own_line_start(text, at).is_some() && ends_line(text, at + 2);
    // The line of an underlined heading is known for one only after the comment has ended in it.
    let is_crossed =
        |&start: &usize| text.get(start..comment.end).is_some_and(|it| it.starts_with('#') || it.contains('\n'));
    if !next.is_some_and(is_crossed) || (is_alone(comment.start) && is_alone(comment.end - 2)) {
        return Ok(());
    }
    Err(Diagnostic::new("this %% and the next one have a heading between them, so they may not be meant as a comment")
        .help(format!("to leave all of it out, put each %% on a line of its own; {AS_TEXT}")))
}

/// For a value in a header, which is not Markdown. A `%%` without a partner stays.
pub fn line_without_comments(mut text: &str) -> String {
    let mut shown = String::new();
    while let Some(start) = next_opening(text, 0)
        && let Some(end) = comment_end(text, start, text.len(), &Layout::default())
    {
        shown += &text[..start];
        text = &text[end..];
    }
    (shown + text).trim().to_owned()
}
