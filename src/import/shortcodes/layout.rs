//! Fitting several lines into the list item or the quote that a tag stands in.

use pulldown_cmark::{Event, Parser};

use crate::import::reading::re;

/// What later lines need in front, to stay in the quotes and list items that `line` opens, and the rest of it.
fn split_lead(line: &str) -> (String, &str) {
    let length = re!(r"\A(?:[ \t>]|(?:[0-9]+[.)]|[-*+]) )*").find(line).map_or(0, |lead| lead.end());
    (line[..length].replace(|c| !"\t>".contains(c), " "), &line[length..])
}

/// The text after the last line break, up to a limited length.
pub fn last_line(text: &str) -> &str {
    // A line that is longer than this is no list item's start.
    const LONGEST: usize = 4000;
    text[text.floor_char_boundary(text.len().saturating_sub(LONGEST))..].rsplit('\n').next().unwrap_or("")
}

/// Whether nothing but the marks of lists and quotes precedes the end of `text` on its line.
pub fn is_line_start(text: &str) -> bool {
    split_lead(last_line(text)).1.is_empty()
}

/// Whether the end of `text` lies in a block of HTML, where Markdown would stay as typed.
pub fn is_in_html(text: &str) -> bool {
    const LONGEST: usize = 2000;
    let tail = &text[text.floor_char_boundary(text.len().saturating_sub(LONGEST))..];
    let paragraph = tail.rsplit("\n\n").next().unwrap_or(tail);
    let is_open = |event: &Event| matches!(event, Event::Html(html) if html.ends_with('x'));
    paragraph.contains('<') && Parser::new(&format!("{paragraph}x")).any(|event| is_open(&event))
}

/// The lines between two tags without the indentation and the quote marks that they share. `before` precedes the first tag.
pub fn dedent(inner: &str, before: &str) -> String {
    let quotes = split_lead(last_line(before)).0.matches('>').count();
    let unquote = |line| (0..quotes).fold(line, |rest: &str, _| rest.trim_start().strip_prefix('>').unwrap_or(rest));
    let (first, rest) = inner.split_once('\n').unwrap_or((inner, ""));
    let mut lines: Vec<_> = rest.split('\n').map(unquote).collect();
    while lines.pop_if(|last| last.trim().is_empty()).is_some() {}
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indent_of(line)).min().unwrap_or(0);
    let lines = lines.iter().map(|line| &line[shared.min(indent_of(line))..]);
    [first.trim_start()]
        .into_iter()
        .chain(lines)
        .skip_while(|line| line.trim().is_empty())
        .collect::<Vec<_>>()
        .join("\n")
}

/// Appends `block` with blank lines around it.
pub fn as_block(out: &mut String, block: &str) {
    let line = last_line(out);
    let (lead, rest) = split_lead(line);
    let blank = lead.trim_end().to_owned();
    let opens_item = line.trim_start_matches([' ', '\t', '>']).len() > rest.len();
    let above = out[..out.len() - line.len()].strip_suffix('\n').map_or("", last_line);
    if !rest.is_empty() {
        *out += &format!("\n{blank}\n{lead}");
    } else if !opens_item && !above.trim_matches([' ', '\t', '>']).is_empty() {
        out.truncate(out.len() - line.len());
        *out += &format!("{blank}\n{lead}");
    }
    for (index, line) in block.split('\n').enumerate() {
        if index > 0 {
            out.extend(["\n", if line.is_empty() { &blank } else { &lead }]);
        }
        *out += line;
    }
    out.extend(["\n", &lead]);
}
