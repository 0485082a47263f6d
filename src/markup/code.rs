//! Which parts of a body are code.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use super::html::find_end_tag;
use super::lines::leading_colons;
use super::located::Located;
use super::options::{EXTENSIONS, MarkdownOptions};
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy, PartialEq)]
pub enum Dialect {
    /// With definition lists, the indented lines under a definition are no code.
    Markdown {
        has_definitions: bool,
    },
    Html,
}

impl Dialect {
    pub const PLAIN_MARKDOWN: Self = Self::Markdown { has_definitions: false };

    /// For a guess, where a post's options are not at hand.
    pub fn of_type(content_type: &str) -> Self {
        if matches!(content_type, "md" | "markdown") { Self::PLAIN_MARKDOWN } else { Self::Html }
    }

    pub fn markdown(options: MarkdownOptions) -> Self {
        Self::Markdown { has_definitions: options.definition_lists }
    }
}

pub(super) const VERBATIM_ELEMENTS: [&str; 4] = ["pre", "code", "script", "style"];
pub(super) const OPEN: &str = "<highlight";
pub(super) const CLOSE: &str = "</highlight>";

/// Whether `text` starts with the opening tag of this element.
pub(super) fn opens(text: &[u8], name: &str) -> bool {
    text.get(1..=name.len()).is_some_and(|found| found.eq_ignore_ascii_case(name.as_bytes()))
        && text.get(name.len() + 1).is_some_and(|next| next.is_ascii_whitespace() || *next == b'>')
}

/// The one of `ranges`, which are in rising order, that holds `at`.
pub fn range_around(ranges: &[Range<usize>], at: usize) -> Option<&Range<usize>> {
    ranges.get(ranges.partition_point(|range| range.end <= at)).filter(|range| range.start <= at)
}

/// Where Markdown has code of any kind, in rising order.
pub fn code_in(text: &str, dialect: Dialect) -> Vec<Range<usize>> {
    let mut scanner = Scanner::new(text, dialect);
    let mut code = Vec::<Range<usize>>::new();
    while let Some(range) = scanner.next_range(code.last().map_or(0, |last| last.end)) {
        code.push(range);
    }
    code
}

fn markdown_code(text: &str, has_definitions: bool) -> Vec<Range<usize>> {
    if !has_definitions || !leading_colons(text).any(|colon| colon.starts_definition) {
        return parsed_code(text, EXTENSIONS);
    }
    let mut bytes = text.as_bytes().to_vec();
    leading_colons(text).filter(|colon| colon.is_stray()).for_each(|colon| bytes[colon.at] = b'x');
    parsed_code(&String::from_utf8_lossy(&bytes), EXTENSIONS | Options::ENABLE_DEFINITION_LIST)
}

fn parsed_code(text: &str, extensions: Options) -> Vec<Range<usize>> {
    let events = Parser::new_ext(text, extensions).into_offset_iter();
    let mut ranges: Vec<_> = events
        .filter(|(event, _)| matches!(event, Event::Code(_) | Event::Start(Tag::CodeBlock(_))))
        .map(|(_, range)| range)
        .collect();
    ranges.sort_by_key(|range| range.start);
    ranges
}

/// Markdown's own code. What stands in a `<highlight>` must not count, but a `<highlight>` inside
/// Markdown code is none; so each likely one is blanked out, and those that turn out to be code are put back.
fn markdown_code_around_highlights(text: &str, has_definitions: bool) -> Vec<Range<usize>> {
    let mut likely = Vec::new();
    let mut done = 0;
    for (close, _) in text.match_indices(CLOSE) {
        let open = text[done..close].rfind(OPEN).map(|at| done + at).filter(|&open| !text[..open].ends_with('`'));
        done = close + CLOSE.len();
        likely.extend(open.map(|open| open..done));
    }
    let code_without = |blanked: &[Range<usize>]| {
        if blanked.is_empty() {
            return markdown_code(text, has_definitions);
        }
        let mut bytes = text.as_bytes().to_vec();
        blanked.iter().for_each(|range| bytes[range.clone()].fill(b'x'));
        markdown_code(&String::from_utf8_lossy(&bytes), has_definitions)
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
        let markdown = match dialect {
            Dialect::Markdown { has_definitions } => markdown_code_around_highlights(text, has_definitions),
            Dialect::Html => Vec::new(),
        };
        Self { text, markdown, unclosed: Vec::new(), comment_end: 0 }
    }

    /// Passes over a `<highlight>` that never closes, which may be in a raw block. If not, a later step reports it.
    pub fn next_range(&mut self, from: usize) -> Option<Range<usize>> {
        let region = self.next(from).or_else(|(unclosed, _)| self.next(unclosed + 1));
        region.ok()?.map(|(Region::Verbatim(range) | Region::Highlight(range))| range)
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
