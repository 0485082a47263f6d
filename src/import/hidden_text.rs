//! Parts of a public post that its readers never got.

use std::ops::Range;

use super::reading::{Code, edited, re};
use crate::digest::HashMap;

/// Whether it starts with the comment that ends a summary.
pub fn is_summary_mark(html: &str) -> bool {
    re!(r"\A<!--\s*more\s*-->").is_match(html)
}

/// The comments that start outside code. `open` and `close` are their signs.
pub fn comments_in(text: &str, code: &Code, open: &str, close: &str) -> Vec<Range<usize>> {
    let mut comments = Vec::<Range<usize>>::new();
    for (start, _) in text.match_indices(open) {
        if code.holds(start) || comments.last().is_some_and(|last| start < last.end) {
            continue;
        }
        let Some(length) = text[start + open.len()..].find(close) else { break };
        comments.push(start..start + open.len() + length + close.len());
    }
    comments
}

/// Where each comment between `{#` and `#}` ends, as Nunjucks and Tera write them; by where it starts.
pub fn template_comments(text: &str, body_start: usize) -> HashMap<usize, usize> {
    // The id of a heading, or a macro's argument in TeX, starts the same way.
    let body = re!(r"\{#([\w-]*\})").replace_all(&text[body_start..], "{_$1");
    let comments = comments_in(&body, &Code::fenced_or_inline(&body), "{#", "#}");
    comments.into_iter().map(|range| (body_start + range.start, body_start + range.end)).collect()
}

/// Empties each HTML comment. The signs stay, since in Markdown they may part two blocks.
pub fn without_html_comments(text: &str, is_markdown: bool) -> String {
    let code = if is_markdown { Code::of(text) } else { Code::of_html(text) };
    // Scripts were once wrapped in a comment, which then ends in `//-->`.
    let is_note = |range: &Range<usize>| {
        let comment = &text[range.clone()];
        !is_summary_mark(comment) && !comment.trim_end_matches("-->").trim_end().ends_with("//")
    };
    let notes = comments_in(text, &code, "<!--", "-->").into_iter().filter(is_note);
    edited(text, notes.map(|range| (range, "<!-- -->".to_owned())).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn comments_are_emptied_but_not_in_code() {
        let text = "a <!-- b\n\nc --> `<!-- d -->`\n\n<!--more-->\n";
        assert_eq!(without_html_comments(text, true), "a <!-- --> `<!-- d -->`\n\n<!--more-->\n");
    }
}
