//! Which parts of a body are code, and the `<highlight>` tag.

use std::borrow::Cow;
use std::ops::Range;

use pulldown_cmark::{Event, Parser, Tag};

use super::html::find_end_tag;
use super::jinja_tags::{JinjaKind, JinjaTag};
use super::lines::{lead_of, without_quotes};
use super::located::Located;
use super::options::EXTENSIONS;
use super::slots::{SlotKind, Slots};
use crate::diagnostic::{Diagnostic, count_lines};
use crate::highlight::{CodeOptions, highlight};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    Markdown,
    Html,
}

pub(super) const VERBATIM_ELEMENTS: [&str; 4] = ["pre", "code", "script", "style"];
const OPEN: &str = "<highlight";
const CLOSE: &str = "</highlight>";

/// Whether `text` starts with the opening tag of this element.
pub(super) fn opens(text: &[u8], name: &str) -> bool {
    text.get(1..=name.len()).is_some_and(|found| found.eq_ignore_ascii_case(name.as_bytes()))
        && text.get(name.len() + 1).is_some_and(|next| next.is_ascii_whitespace() || *next == b'>')
}

/// The one of `ranges`, which are in rising order, that holds `at`.
pub fn range_around(ranges: &[Range<usize>], at: usize) -> Option<&Range<usize>> {
    ranges.get(ranges.partition_point(|range| range.end <= at)).filter(|range| range.start <= at)
}

fn markdown_code(text: &str) -> Vec<Range<usize>> {
    let events = Parser::new_ext(text, EXTENSIONS).into_offset_iter();
    let mut ranges: Vec<_> = events
        .filter(|(event, _)| matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_))))
        .map(|(_, range)| range)
        .collect();
    ranges.sort_by_key(|range| range.start);
    ranges
}

/// Markdown's own code. What stands in a `<highlight>` must not count, but a `<highlight>` inside
/// Markdown code is none; so each likely one is blanked out, and those that turn out to be code are put back.
fn markdown_code_around_highlights(text: &str) -> Vec<Range<usize>> {
    let mut likely = Vec::new();
    let mut done = 0;
    for (close, _) in text.match_indices(CLOSE) {
        let open = text[done..close].rfind(OPEN).map(|at| done + at).filter(|&open| !text[..open].ends_with('`'));
        done = close + CLOSE.len();
        likely.extend(open.map(|open| open..done));
    }
    let code_without = |blanked: &[Range<usize>]| {
        if blanked.is_empty() {
            return markdown_code(text);
        }
        let mut bytes = text.as_bytes().to_vec();
        blanked.iter().for_each(|range| bytes[range.clone()].fill(b'x'));
        markdown_code(&String::from_utf8_lossy(&bytes))
    };
    let code = code_without(&likely);
    let count = likely.len();
    likely.retain(|tag| range_around(&code, tag.start).is_none());
    if likely.len() == count { code } else { code_without(&likely) }
}

pub(super) enum Region {
    /// Markdown code, or an element such as `<pre>`.
    Verbatim(Range<usize>),
    Highlight(Range<usize>),
}

/// Finds code from left to right, so that a caller can skip what it knows to be something else.
pub(super) struct Scanner<'a> {
    text: &'a str,
    markdown: Vec<Range<usize>>,
    /// Elements found never to close, which keeps the search linear.
    unclosed: Vec<&'static str>,
    comment_end: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        let markdown = if dialect == Dialect::Markdown { markdown_code_around_highlights(text) } else { Vec::new() };
        Self { text, markdown, unclosed: Vec::new(), comment_end: 0 }
    }

    /// The first code that starts at or after `from`.
    pub fn next(&mut self, from: usize) -> Result<Option<Region>, Located> {
        let markdown = self.markdown.get(self.markdown.partition_point(|range| range.start < from)).cloned();
        let text = self.text;
        let limit = markdown.as_ref().map_or(text.len(), |range| range.start);
        for start in memchr::memchr_iter(b'<', &text.as_bytes()[from..limit]).map(|at| from + at) {
            let rest = &text.as_bytes()[start..];
            if start < self.comment_end || text[..start].ends_with('\\') {
                continue;
            } else if rest.starts_with(b"<!--") && !self.unclosed.contains(&"<!--") {
                match text[start..].find("-->") {
                    Some(length) => self.comment_end = start + length,
                    None => self.unclosed.push("<!--"),
                }
            } else if rest.starts_with(OPEN.as_bytes()) && opens(rest, "highlight") && !self.unclosed.contains(&OPEN) {
                let fault = || {
                    Diagnostic::new("this <highlight> is never closed")
                        .help("end it with </highlight>, or put the tag in backticks to show it")
                };
                let Some(length) = text[start..].find(CLOSE) else {
                    self.unclosed.push(OPEN);
                    return Err((start, fault()));
                };
                return Ok(Some(Region::Highlight(start..start + length + CLOSE.len())));
            } else if let Some(name) =
                VERBATIM_ELEMENTS.into_iter().find(|name| opens(rest, name) && !self.unclosed.contains(name))
            {
                match find_end_tag(text, start, name) {
                    Some(end) => return Ok(Some(Region::Verbatim(start + element_tag_length(&text[start..end])..end))),
                    None => self.unclosed.push(name),
                }
            }
        }
        Ok(markdown.map(Region::Verbatim))
    }
}

/// The opening tag is markup, not code: `<script src="{{ url_for("a.js") }}">` works.
fn element_tag_length(element: &str) -> usize {
    element.find('>').map_or(0, |end| end + 1)
}

/// The HTML for the `<highlight>` element at `range`.
fn render(
    text: &str,
    range: Range<usize>,
    literal: impl Fn(&str) -> String,
    warnings: &mut Vec<Located>,
) -> Result<String, Located> {
    let located = |fault| (range.start, fault);
    let inside = &text[range.start + OPEN.len()..range.end - CLOSE.len()];
    let (info, code) = inside
        .split_once('>')
        .ok_or_else(|| located(Diagnostic::new("this <highlight> tag lacks its >").help("write <highlight ruby>")))?;
    let mut options = CodeOptions::parse_tag(info).map_err(located)?;
    options.inline = !code.contains('\n');
    let code = if options.inline {
        Cow::from(code)
    } else {
        unindent(text[..range.start].rsplit('\n').next().unwrap_or(""), code).into()
    };
    let (html, warning) = highlight(&literal(&code), &options);
    warnings.extend(warning.map(located));
    Ok(html)
}

/// Takes off each line what belongs to the quote or list item around it; `lead` precedes the tag on its line.
fn unindent(lead: &str, code: &str) -> String {
    let markers = lead_of(lead);
    let depth = markers.matches('>').count();
    let (first, rest) = code.split_once('\n').unwrap_or((code, ""));
    let mut lines: Vec<_> = rest.split('\n').map(|line| without_quotes(line, depth)).collect();
    lines.pop_if(|last| last.trim().is_empty());
    let indent_of = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let tag_indent = markers.rsplit('>').next().map_or(0, str::len);
    let indent =
        lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indent_of(line)).fold(tag_indent, usize::min);
    let lines = lines.iter().map(|line| &line[indent.min(indent_of(line))..]);
    Some(first)
        .filter(|first| !first.trim().is_empty())
        .into_iter()
        .chain(lines)
        .flat_map(|line| [line, "\n"])
        .collect()
}

/// Replaces each `<highlight>` element of a body with a slot.
pub fn lift_highlights<'a>(
    text: &'a str,
    dialect: Dialect,
    slots: &mut Slots,
    warnings: &mut Vec<Located>,
) -> Result<Cow<'a, str>, Located> {
    if memchr::memmem::find(text.as_bytes(), OPEN.as_bytes()).is_none() {
        return Ok(text.into());
    }
    let mut scanner = Scanner::new(text, dialect);
    let mut out = String::new();
    let mut done = 0;
    let mut at = 0;
    while let Some(region) = scanner.next(at)? {
        match region {
            Region::Verbatim(range) => at = range.end,
            Region::Highlight(range) => {
                out.push_str(&text[done..range.start]);
                done = range.end;
                at = range.end;
                let html = render(text, range, |code| slots.expand_as_text(code), warnings)?;
                slots.put(&mut out, html, SlotKind::Code);
            }
        }
    }
    Ok((out + &text[done..]).into())
}

/// Replaces each `<highlight>` element of a Jinja template with its HTML, keeping every line's number.
pub fn expand_in_template(text: &str, warnings: &mut Vec<Located>) -> Result<String, Located> {
    let mut out = String::new();
    let mut done = 0;
    let mut skipped_to = 0;
    let mut raw_end = 0;
    for start in memchr::memchr2_iter(b'<', b'{', text.as_bytes()) {
        let rest = &text[start..];
        let is_raw = start < raw_end;
        if start < skipped_to || (is_raw && rest.starts_with('{')) {
            continue;
        }
        match JinjaTag::at(text, start) {
            Some(tag) if tag.kind == JinjaKind::Raw => raw_end = tag.range.end,
            Some(tag) => skipped_to = tag.range.end,
            None if rest.starts_with("<!--") => skipped_to = rest.find("-->").map_or(text.len(), |end| start + end),
            None if rest.starts_with(OPEN) && opens(rest.as_bytes(), "highlight") => {
                let Some(Region::Highlight(range)) = Scanner::new(text, Dialect::Html).next(start)? else { continue };
                let html = render(text, range.clone(), str::to_owned, warnings)?.replace('{', "&#123;");
                let lost_lines = "\n".repeat(count_lines(&text[range.clone()]).saturating_sub(count_lines(&html)));
                let (open, close) = if is_raw { ("{% endraw %}{#", "#}{% raw %}") } else { ("{#", "#}") };
                out.extend([&text[done..range.start], &html, open, &lost_lines, close]);
                done = range.end;
                skipped_to = range.end;
            }
            None => {}
        }
    }
    Ok(out + &text[done..])
}
