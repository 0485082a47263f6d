//! Lines of Markdown, as they stand inside quotes and lists.

use std::ops::Range;

/// For each byte, whether it is one of these. Looking that up takes no branch.
pub const fn byte_set(mut members: &[u8]) -> [bool; 256] {
    let mut set = [false; 256];
    while let [first, rest @ ..] = members {
        set[*first as usize] = true;
        members = rest;
    }
    set
}

fn is_lead(c: char) -> bool {
    " \t>-*+.)".contains(c) || c.is_ascii_digit()
}

/// The indentation and the marks of quotes and lists that a line starts with.
fn lead_of(line: &str) -> &str {
    &line[..line.find(|c| !is_lead(c)).unwrap_or(line.len())]
}

/// Takes off the marks of up to `depth` quotes.
fn without_quotes(mut line: &str, depth: usize) -> &str {
    for _ in 0..depth {
        let Some(rest) = line.trim_start_matches([' ', '\t']).strip_prefix('>') else { break };
        line = rest;
    }
    line
}

/// What precedes `at` on its line, if that is only indentation and the marks of quotes and lists.
pub fn line_lead(text: &str, at: usize) -> Option<&str> {
    let before = text[..at].trim_end_matches(is_lead);
    let lead = &text[before.len()..at];
    ((before.is_empty() || before.ends_with('\n')) && (lead.is_empty() || lead.ends_with([' ', '\t', '>'])))
        .then_some(lead)
}

/// What keeps a further line inside the quotes and lists of one that has this lead.
pub fn margin_of(lead: &str) -> String {
    lead.replace(|c: char| c != '>' && c != '\t', " ")
}

/// Whether only blanks follow `at` on its line.
pub fn ends_line(text: &str, at: usize) -> bool {
    matches!(text[at..].trim_start_matches([' ', '\t']).bytes().next(), None | Some(b'\n'))
}

/// What is left of a line inside its quotes.
pub fn without_indent_and_quotes(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>'])
}

/// Whether a paragraph ends within `text`.
pub fn has_blank_line(text: &str) -> bool {
    text.split_inclusive('\n').skip(1).any(|line| without_indent_and_quotes(line) == "\n")
}

/// Takes the marks of the quotes around `start` off the later lines of `inside`.
pub fn unquote(text: &str, start: usize, inside: &str) -> String {
    let Some((first, rest)) = inside.split_once('\n') else { return inside.to_owned() };
    let line = text[..start].rsplit('\n').next().unwrap_or("");
    let depth = lead_of(line).matches('>').count();
    let mut out = first.to_owned();
    for line in rest.split('\n') {
        out.extend(["\n", without_quotes(line, depth)]);
    }
    out
}

/// Whether a backslash makes text of the sign at `at`.
pub fn is_escaped(text: &str, at: usize) -> bool {
    text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

/// What belongs to the quote or list item around `inside`, on each of its lines but the first. `before` is the text
/// above it. With `whole_indent`, all the indentation that those lines share belongs there.
pub fn margins(before: &str, inside: &str, whole_indent: bool) -> Vec<(Range<usize>, &'static str)> {
    let lead = lead_of(before.rsplit('\n').next().unwrap_or(""));
    let depth = lead.matches('>').count();
    let starts = inside.match_indices('\n').map(|(at, _)| at + 1);
    let lines = starts.zip(inside.split('\n').skip(1)).map(|(start, line)| (start, line, without_quotes(line, depth)));
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let most = if whole_indent { usize::MAX } else { lead.rsplit('>').next().map_or(0, str::len) };
    let filled = lines.clone().filter(|(.., own)| !own.trim().is_empty());
    let indent = filled.map(|(.., own)| indent_of(own)).fold(most, usize::min);
    lines.map(|(start, line, own)| (start..start + line.len() - own.len() + indent.min(indent_of(own)), "")).collect()
}
