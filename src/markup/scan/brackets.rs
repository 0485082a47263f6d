//! LaTeX's own delimiters, `\(…\)` and `\[…\]`. To Markdown they are escaped brackets, so what they hold decides.

use super::dollars::{Found, LONGEST_DISPLAY, LONGEST_INLINE, found, window};
use crate::markup::lines::{ends_line, has_blank_line, line_lead};

/// The maths that the backslash at `start` opens. It must close before `code`, where Markdown's next code starts.
pub fn brackets_at(text: &str, start: usize, code: usize) -> Option<Found> {
    let is_display = text[start..].starts_with("\\[");
    let (open, close) = if is_display { ("\\[", "\\]") } else { ("\\(", "\\)") };
    let longest = if is_display { LONGEST_DISPLAY } else { LONGEST_INLINE };
    let near = window(text, start + 2, longest.min(code.saturating_sub(start + 2)));
    let mut at = 0;
    let length = loop {
        at += near.get(at..)?.find('\\')?;
        match near.get(at..at + 2) {
            Some(pair) if pair == close => break at,
            // Stopping here also keeps the search linear.
            Some(pair) if pair == open => return None,
            Some("\\\\") => at += 2,
            _ => at += 1,
        }
    };
    let (inside, end) = (&near[..length], start + length + 4);
    let is_block = is_display && line_lead(text, start).is_some() && ends_line(text, end);
    // As in f\(x\) and list\[i\].
    let follows_a_name = text[..start].ends_with(|c: char| c.is_ascii_alphanumeric());
    let is_maths = match shape_of(inside) {
        Shape::Tex => true,
        Shape::Sum => !follows_a_name && (is_block || !is_display || inside.contains('=')),
        Shape::Symbols if is_display => is_block && inside.starts_with('\n'),
        Shape::Symbols => !follows_a_name,
        Shape::Words => false,
    };
    (is_maths && (is_block || !has_blank_line(inside))).then(|| found(text, start, inside, end, is_display))
}

#[derive(Debug, PartialEq)]
enum Shape {
    /// With a command, a power or an index.
    Tex,
    /// Letters and numbers with signs between them.
    Sum,
    /// A variable, or a few.
    Symbols,
    Words,
}

fn shape_of(inside: &str) -> Shape {
    let word_at = |at: usize| inside[at..].bytes().take_while(u8::is_ascii_alphabetic).count();
    // Whoever escapes brackets escapes other signs too, and doubles a path's backslashes.
    let has_command =
        inside.match_indices('\\').any(|(at, _)| word_at(at + 1) >= 2 && !inside[..at].ends_with(['\\', ':']));
    let is_script = |(at, sign): (usize, &str)| {
        let (before, after) = (&inside[..at], &inside[at + 1..]);
        let base = before.chars().rev().take_while(char::is_ascii_alphabetic).count();
        let is_short =
            after.starts_with('{') || (word_at(at + 1) <= 2 && base <= 2 && after.starts_with(|c: char| c != ' '));
        is_short && !before.is_empty() && !before.ends_with(['\\', ' ']) && (sign == "^" || !after.starts_with('_'))
    };
    if has_command || inside.match_indices(['^', '_']).any(is_script) {
        return Shape::Tex;
    }
    let is_function = |word: &str| ["sin", "cos", "tan", "log", "exp", "min", "max", "mod"].contains(&word);
    let mut words = inside.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
    let is_short = |word: &str| word.is_ascii() && word.len() <= 3 || word.chars().all(|c| ('Α'..='ω').contains(&c));
    let has_sign = inside.contains(['=', '+', '<', '>', '≤', '≥', '×']) && inside.contains(char::is_alphanumeric);
    let is_escaped_prose = inside.contains(['\\', '&', '@', '$', '%', '"', '#']);
    match words.clone().next() {
        _ if is_escaped_prose => Shape::Words,
        _ if has_sign && words.clone().all(is_short) => Shape::Sum,
        Some(_)
            if words.all(|word| (is_short(word) && word.chars().count() == 1) || is_function(word))
                && !inside.ends_with('.') =>
        {
            Shape::Symbols
        }
        _ => Shape::Words,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_maths(text: &str) -> bool {
        brackets_at(text, text.find('\\').unwrap(), text.len()).is_some()
    }

    #[test]
    fn brackets_are_maths_if_they_hold_tex() {
        let maths = [
            r"\(\pi r^2\)",
            r"\(x\)",
            r"\( f(x, y) \)",
            r"\(a + b = 2\)",
            r"\(x_i\)",
            r"\(O(n log n)\)",
            r"\[ E = mc^2 \]",
            r"so \[y = ax + b\] and",
            "\\[\nx\n\\]",
            r"\[a \\[2pt] \alpha\]",
            r"\(\{x\} \in S\)",
        ];
        let text = [
            r"\[1\]",
            r"\[1, 2\]",
            r"\[a\]",
            r"\[sic\]",
            r"\[citation needed\]",
            r"\[^1\]",
            r"\[file_name\]",
            r"\[my\_id\]",
            r"\[+\]",
            r"\(see above\)",
            r"\(2024\)",
            r"file\(s\)",
            r"\(e.g.\)",
            r"\[\[Note\]\]",
            r"\[C:\Users\]",
            r"\(C++ only\)",
            r"\[x",
        ];
        assert_eq!(maths.iter().find(|it| !is_maths(it)), None);
        assert_eq!(text.iter().find(|it| is_maths(it)), None);
    }
}
