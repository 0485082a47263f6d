//! Fits a body to a page: what a keyboard or a screen reader needs, and a link beside each heading.

use std::ops::Range;

use super::edits::Edited;
use super::html::{Tag, element_end, strip_tags, tags_but_tokens};
use crate::formats::escape;

/// A formula in a line whose markup is longer than this may be wider than a phone.
const LONG_FORMULA_BYTES: usize = 700;

/// What a screen reader is to call things.
pub struct Labels<'a> {
    pub task: &'a str,
    /// Comes before a heading's text.
    pub link_to: &'a str,
}

struct Fitter<'a> {
    html: &'a str,
    labels: Labels<'a>,
    edits: Vec<(Range<usize>, String)>,
    /// The levels of the headings that the text is under, below the page's own.
    levels: Vec<u8>,
    /// A heading's id, and where its text starts.
    open_heading: Option<(&'a str, usize)>,
    open_tables: usize,
}

impl<'a> Fitter<'a> {
    fn attribute(&self, tag: &Tag, name: &str) -> Option<&'a str> {
        tag.attribute(self.html, name)
    }

    fn insert(&mut self, at: usize, text: impl Into<String>) {
        self.edits.push((at..at, text.into()));
    }

    /// `value` is escaped already. One that the tag has stays.
    fn set(&mut self, tag: &Tag, name: &str, value: &str) {
        if self.attribute(tag, name).is_none() {
            let typed = &self.html[tag.range.clone()];
            let inside = typed.strip_suffix(" />").or(typed.strip_suffix("\"/>").map(|_| &typed[..typed.len() - 2]));
            let end = tag.range.start + inside.map_or(typed.len() - 1, str::len);
            self.insert(end, format!(" {name}=\"{value}\""));
        }
    }

    fn start_heading(&mut self, tag: &Tag, level: u8) {
        self.open_heading = self.attribute(tag, "id").map(|id| (id, tag.range.end));
        if self.open_heading.is_some() {
            self.insert(tag.range.start, "<div class=\"heading\">");
        }
        // Writers skip levels to get a smaller heading, which a screen reader would announce as a gap.
        self.levels.retain(|&above| above < level);
        self.levels.extend((level > 1).then_some(level));
        let depth = self.levels.len() + 1;
        if depth != usize::from(level) {
            self.set(tag, "aria-level", &depth.to_string());
        }
    }

    fn end_heading(&mut self, tag: &Tag) {
        let Some((id, start)) = self.open_heading.take() else { return };
        let label = escape(&format!("{} {}", self.labels.link_to, strip_tags(&self.html[start..tag.range.start])));
        let id = id.replace('"', "&quot;");
        self.insert(tag.range.end, format!("<a class=\"anchor\" href=\"#{id}\" aria-label=\"{label}\"></a></div>"));
    }

    fn start(&mut self, tag: &Tag) {
        if let Some(level) = tag.heading_level() {
            self.start_heading(tag, level);
        } else if tag.is("table") {
            self.open_tables += 1;
            self.insert(tag.range.start, "<div class=\"scroll\" tabindex=\"0\">");
        } else if tag.is("th") && self.html[tag.range.end..].starts_with("</th>") {
            self.set(tag, "role", "cell");
        } else if tag.is("input") && self.attribute(tag, "type") == Some("checkbox") {
            if self.attribute(tag, "disabled").is_some() {
                self.set(tag, "aria-label", &escape(self.labels.task));
            }
        } else if tag.is("iframe") {
            self.set(tag, "title", &self.attribute(tag, "src").unwrap_or("iframe").replace('"', "&quot;"));
        } else if self.may_scroll(tag) {
            self.set(tag, "tabindex", "0");
        }
    }

    fn may_scroll(&self, tag: &Tag) -> bool {
        let is_long = || {
            let near = &self.html[..self.html.floor_char_boundary(tag.range.start + LONG_FORMULA_BYTES)];
            near.len() < self.html.len() && (near.len() < tag.range.end || element_end(near, tag) == tag.range.end)
        };
        (tag.is("pre") && self.attribute(tag, "class") != Some("mermaid"))
            || (tag.is("math") && (self.attribute(tag, "display") == Some("block") || is_long()))
    }

    fn end(&mut self, tag: &Tag) {
        if tag.heading_level().is_some() {
            self.end_heading(tag);
        } else if tag.is("table") && self.open_tables > 0 {
            self.open_tables -= 1;
            self.insert(tag.range.end, "</div>");
        }
    }
}

pub fn readable(html: &str, labels: Labels) -> String {
    let mut fitter = Fitter { html, labels, edits: Vec::new(), levels: Vec::new(), open_heading: None, open_tables: 0 };
    for tag in tags_but_tokens(html) {
        if tag.is_end { fitter.end(&tag) } else { fitter.start(&tag) }
    }
    Edited::new(html, fitter.edits).text.into_owned()
}
