//! Lines of Markdown, as they stand inside quotes and lists.

fn is_lead(c: char) -> bool {
    " \t>-*+.)".contains(c) || c.is_ascii_digit()
}

/// The indentation and the marks of quotes and lists that a line starts with.
pub fn lead_of(line: &str) -> &str {
    &line[..line.find(|c| !is_lead(c)).unwrap_or(line.len())]
}

/// Takes off the marks of up to `depth` quotes.
pub fn without_quotes(mut line: &str, depth: usize) -> &str {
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

pub fn ends_line(text: &str, at: usize) -> bool {
    matches!(text[at..].trim_start_matches([' ', '\t']).bytes().next(), None | Some(b'\n'))
}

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

pub fn is_escaped(text: &str, at: usize) -> bool {
    text[..at].bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1
}

pub fn has_sign(text: &str, sign: &str) -> bool {
    memchr::memmem::find(text.as_bytes(), sign.as_bytes()).is_some()
}

/// A colon that starts a line.
pub struct LeadingColon {
    pub at: usize,
    pub starts_definition: bool,
    is_under_a_table_head: bool,
}

impl LeadingColon {
    /// The parser would take it for a definition too, even that of `:smile:`.
    pub fn is_stray(&self) -> bool {
        !self.starts_definition && !self.is_under_a_table_head
    }
}

pub fn leading_colons(text: &str) -> impl Iterator<Item = LeadingColon> {
    memchr::memchr_iter(b':', text.as_bytes()).filter_map(|at| {
        let before = text[..at].trim_end_matches([' ', '\t', '>']);
        if !before.is_empty() && !before.ends_with('\n') {
            return None;
        }
        let rest = text[at + 1..].lines().next().unwrap_or("");
        Some(LeadingColon {
            at,
            starts_definition: rest.starts_with([' ', '\t']) && !rest.trim().is_empty(),
            is_under_a_table_head: rest.contains('|') && rest.chars().all(|c| ":-| \t".contains(c)),
        })
    })
}
