//! Lines of Markdown, as they stand inside quotes and lists.

/// What precedes `at` on its line, if that is only indentation and the marks of quotes and lists.
pub fn line_lead(text: &str, at: usize) -> Option<&str> {
    let before = text[..at].trim_end_matches(|c: char| " \t>-*+.)".contains(c) || c.is_ascii_digit());
    let lead = &text[before.len()..at];
    ((before.is_empty() || before.ends_with('\n')) && (lead.is_empty() || lead.ends_with([' ', '\t', '>'])))
        .then_some(lead)
}

pub fn ends_line(text: &str, at: usize) -> bool {
    matches!(text[at..].trim_start_matches([' ', '\t']).bytes().next(), None | Some(b'\n'))
}

pub fn without_lead(line: &str) -> &str {
    line.trim_start_matches([' ', '\t', '>'])
}

/// Whether a paragraph ends within `text`.
pub fn has_blank_line(text: &str) -> bool {
    text.split_inclusive('\n').skip(1).any(|line| without_lead(line) == "\n")
}

/// Takes the marks of the quotes around `start` off the later lines of `inside`.
pub fn unquote(text: &str, start: usize, inside: &str) -> String {
    let Some((first, rest)) = inside.split_once('\n') else { return inside.to_owned() };
    let line = text[..start].rsplit('\n').next().unwrap_or("");
    let depth =
        line.chars().take_while(|c| " \t>-*+.)".contains(*c) || c.is_ascii_digit()).filter(|c| *c == '>').count();
    let mut out = first.to_owned();
    for mut line in rest.split('\n') {
        for _ in 0..depth {
            line = line.trim_start_matches([' ', '\t']).strip_prefix('>').unwrap_or(line);
        }
        out.extend(["\n", line]);
    }
    out
}
