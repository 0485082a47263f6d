//! What the passes share: the parser's view of a text, and edits to it.

use std::ops::Range;

use pulldown_cmark::{Event, Options, Parser, Tag};

use crate::markup::{Dialect, EXTENSIONS, Edited, code_in, range_around};

/// A regex that is compiled when it is first used.
macro_rules! re {
    ($pattern:expr) => {{
        static COMPILED: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("the pattern is valid"));
        &*COMPILED
    }};
}
pub(super) use re;

pub type Edit = (Range<usize>, String);

pub fn events(text: &str) -> impl Iterator<Item = (Event<'_>, Range<usize>)> {
    Parser::new_ext(text, EXTENSIONS | Options::ENABLE_MATH).into_offset_iter()
}

/// Those parts in which Markdown is not read.
pub fn html_blocks(text: &str) -> impl Iterator<Item = Range<usize>> {
    events(text).filter(|(event, _)| matches!(event, Event::Start(Tag::HtmlBlock))).map(|(_, range)| range)
}

/// Of two that overlap, the one that starts first counts.
pub fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    let mut done = 0;
    edits.retain(|(range, _)| {
        let is_clear = range.start >= done;
        if is_clear {
            done = range.end;
        }
        is_clear
    });
    Edited::new(text, edits).text.into_owned()
}

/// Where a text has code.
#[derive(Default)]
pub struct Code(Vec<Range<usize>>);

impl Code {
    pub fn of(text: &str) -> Self {
        Self(code_in(text, Dialect::Markdown))
    }

    pub fn of_html(text: &str) -> Self {
        Self(code_in(text, Dialect::Html))
    }

    /// With what stands between two dollars too.
    pub fn with_formulas(text: &str) -> Self {
        let mut ranges = code_in(text, Dialect::Markdown);
        ranges.extend(events(text).filter(|(event, _)| matches!(event, Event::DisplayMath(_))).map(|(_, range)| range));
        ranges.sort_by_key(|range| range.start);
        ranges.dedup_by(|inner, outer| inner.end <= outer.end);
        Self(ranges)
    }

    /// Without indented code and HTML's own.
    pub fn fenced_or_inline(text: &str) -> Self {
        let is_marked = |range: &Range<usize>| text[range.clone()].trim_start().starts_with(['`', '~']);
        Self(code_in(text, Dialect::Markdown).into_iter().filter(is_marked).collect())
    }

    pub fn holds(&self, at: usize) -> bool {
        range_around(&self.0, at).is_some()
    }

    /// The first that ends after `at`.
    pub fn next_from(&self, at: usize) -> Option<&Range<usize>> {
        self.0.get(self.0.partition_point(|range| range.end <= at))
    }
}

/// Each line without its end, and where it starts.
pub fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n').scan(0, |at, line| {
        let start = std::mem::replace(at, *at + line.len());
        Some((start, line.trim_end_matches('\n')))
    })
}
