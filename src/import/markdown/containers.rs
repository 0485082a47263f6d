//! The blocks between `:::kind` and `:::`, which markdown-it and Pandoc read.

use crate::formats::escape;
use crate::import::reading::{Code, edited, lines, re};

/// Whether a line outside its code starts like one of them.
pub fn has_colon_lines(text: &str) -> bool {
    let code = std::cell::LazyCell::new(|| Code::of(text));
    re!(r"(?m)^[-*+>0-9.) \t]*:::").find_iter(text).any(|colons| !code.holds(colons.end() - 1))
}

/// Each becomes a box like a callout's. One that is never closed runs to the end, as it did.
pub fn mend_containers(text: &str) -> String {
    let code = Code::fenced_or_inline(text);
    let mut edits = Vec::new();
    let mut open = 0;
    for (start, line) in lines(text) {
        let marks = line.trim_start();
        let indent = &line[..line.len() - marks.len()];
        if !marks.starts_with(":::") || code.holds(start + indent.len()) {
            continue;
        }
        let html = match marks.trim_matches(|c: char| c == ':' || c.is_whitespace()) {
            "" if open == 0 => continue,
            "" => {
                open -= 1;
                "</div>".to_owned()
            }
            words => {
                open += 1;
                opening(words)
            }
        };
        edits.push((start..start + line.len(), format!("\n{indent}{html}\n")));
    }
    edited(text, edits) + &*"\n\n</div>".repeat(open)
}

fn opening(words: &str) -> String {
    let (kind, title) = words.split_once(char::is_whitespace).unwrap_or((words, ""));
    let kind: String = kind.to_lowercase().chars().filter(|&c| c.is_alphanumeric() || c == '-').collect();
    let mut html = format!("<div class=\"callout markdown-alert-{kind}\">");
    // In Pandoc's braces, the further words are attributes.
    if !title.is_empty() && !words.starts_with('{') {
        html += &format!("<div class=\"callout-title\">{}</div>", escape(title.trim()));
    }
    html
}
