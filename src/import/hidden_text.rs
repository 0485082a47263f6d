//! Parts of a public post that its readers never got.

use std::ops::Range;

use super::markdown::{Code, edited};
use crate::digest::HashMap;

/// A tag with one of these anywhere in its name kept its text from some readers.
const LOCKING_STEMS: [&str; 13] = [
    "encrypt",
    "protect",
    "passw",
    "paywall",
    "restrict",
    "loggedin",
    "membership",
    "membersonly",
    "premiumcontent",
    "notetoself",
    "s2if",
    "mepr",
    "pmpro",
];
/// So did one with one of these among the words of its name.
const HIDING_WORDS: [&str; 14] = [
    "comment",
    "private",
    "secret",
    "hidden",
    "hide",
    "draft",
    "unpublished",
    "confidential",
    "redact",
    "redacted",
    "members",
    "subscribers",
    "premium",
    "locked",
];
/// In a longer name these mean other things, as in `internal-link`.
const HIDING_NAMES: [&str; 12] =
    ["todo", "fixme", "internal", "ignore", "omit", "member", "subscriber", "paid", "lock", "access", "devonly", "wip"];
const LOCKING_ARGUMENTS: [&str; 6] = ["password", "passphrase", "capability", "roles", "membership", "memberships"];

/// Whether a tag of a plugin or a theme seems to have kept what it encloses from the public.
pub fn hides_its_text(name: &str, has_argument: impl Fn(&str) -> bool) -> bool {
    let name = name.to_lowercase();
    let words: Vec<_> = name.split(|c: char| !c.is_alphanumeric()).collect();
    let joined = words.concat();
    is_hiding_name(&joined)
        || LOCKING_STEMS.iter().any(|stem| joined.contains(stem))
        || words.iter().any(|word| HIDING_WORDS.contains(word))
        || LOCKING_ARGUMENTS.into_iter().any(has_argument)
}

/// Whether the whole name says so, which makes even the tag's arguments private.
pub fn is_hiding_name(name: &str) -> bool {
    HIDING_WORDS.iter().chain(&HIDING_NAMES).any(|word| name.eq_ignore_ascii_case(word))
}

/// Whether it starts with the comment that ends a summary.
pub fn is_summary_mark(html: &str) -> bool {
    let after_word = html.strip_prefix("<!--").and_then(|rest| rest.trim_start().strip_prefix("more"));
    after_word.is_some_and(|rest| rest.trim_start().starts_with("-->"))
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

/// Where a body has comments between `{#` and `#}`, as Nunjucks and Tera write them.
pub struct TemplateComments(HashMap<usize, usize>);

impl TemplateComments {
    /// Finds the template comments in a body.
    pub fn in_body(text: &str, body_start: usize) -> Self {
        // The id of a heading, or a macro's argument in TeX, starts the same way.
        let is_id =
            |after: &str| after.trim_start_matches(|c: char| c.is_alphanumeric() || "-_".contains(c)).starts_with('}');
        let mut body = text[body_start..].to_owned();
        for (at, _) in text[body_start..].match_indices("{#") {
            if is_id(&body[at + 2..]) {
                body.replace_range(at..at + 2, "{_");
            }
        }
        let comments = comments_in(&body, &Code::fenced_or_inline(&body), "{#", "#}");
        Self(comments.into_iter().map(|range| (body_start + range.start, body_start + range.end)).collect())
    }

    /// The end of the one that starts at this offset.
    pub fn end_from(&self, start: usize) -> Option<usize> {
        self.0.get(&start).copied()
    }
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
    fn names_that_hide_are_told_from_those_that_do_not() {
        for name in ["hugo-encryptor", "members_only", "um_loggedin", "s2If", "TODO", "dev-only"] {
            assert!(hides_its_text(name, |_| false), "{name}");
        }
        for name in ["internal-link", "team_member", "hideToggle", "spoiler", "note"] {
            assert!(!hides_its_text(name, |_| false), "{name}");
        }
    }

    #[test]
    fn comments_are_emptied_but_not_in_code() {
        let text = "a <!-- b\n\nc --> `<!-- d -->`\n\n<!--more-->\n";
        assert_eq!(without_html_comments(text, true), "a <!-- --> `<!-- d -->`\n\n<!--more-->\n");
    }
}
