//! Where the Markdown parser finds code, raw HTML and headings in a text as it was typed.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::highlight_tag::{CLOSE, OPEN};
use crate::markup::edits::range_around;
use crate::markup::events::{Events, events};
use crate::markup::options::MarkdownOptions;

/// Each in rising order.
#[derive(Default)]
pub struct Layout {
    pub code: Vec<Range<usize>>,
    pub html_blocks: Vec<Range<usize>>,
    pub headings: Vec<usize>,
}

impl Layout {
    /// With the events, if they are those of the very text.
    ///
    /// What stands in a `<highlight>` must not count, but a `<highlight>` inside Markdown code is none. So each likely
    /// one is blanked out, and those that turn out to be code are put back.
    pub fn of(text: &str, options: MarkdownOptions) -> (Self, Option<Events<'_>>) {
        let mut likely = Vec::new();
        let mut done = 0;
        for close in memchr::memmem::find_iter(text.as_bytes(), CLOSE) {
            let open = text[done..close].rfind(OPEN).map(|at| done + at).filter(|&open| !text[..open].ends_with('`'));
            done = close + CLOSE.len();
            likely.extend(open.map(|open| open..done));
        }
        if likely.is_empty() {
            let events = events(text, options);
            return (Self::from_events(&events), Some(events));
        }
        let without = |blanked: &[Range<usize>]| {
            let mut bytes = text.as_bytes().to_vec();
            blanked.iter().for_each(|range| bytes[range.clone()].fill(b'x'));
            Self::from_events(&events(&String::from_utf8_lossy(&bytes), options))
        };
        let layout = without(&likely);
        let count = likely.len();
        likely.retain(|tag| range_around(&layout.code, tag.start).is_none());
        (if likely.len() == count { layout } else { without(&likely) }, None)
    }

    fn from_events(events: &Events) -> Self {
        let mut layout = Self::default();
        for (event, range) in events {
            match event {
                Event::Code(_) | Event::Start(Tag::CodeBlock(_)) => layout.code.push(range.clone()),
                Event::Start(Tag::HtmlBlock) => layout.html_blocks.push(range.clone()),
                Event::Start(Tag::Heading { .. }) => layout.headings.push(range.start),
                _ => {}
            }
        }
        layout
    }

    /// The code that starts at `at` or later.
    pub fn code_from(&self, at: usize) -> &[Range<usize>] {
        &self.code[self.code.partition_point(|range| range.start < at)..]
    }
}
