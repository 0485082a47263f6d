//! The lines of colons that start and end components, and where such lines are only text.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use super::events::Events;
use super::html::tags::{COMMENT, tags};
use super::lines::line_lead;

/// A line of three or more colons.
pub struct Line<'t> {
    /// From the colons to its end.
    pub range: Range<usize>,
    /// The indentation, and the marks of quotes and lists.
    pub lead: &'t str,
    pub colons: usize,
    /// Empty for a line that ends a component.
    pub name: &'t str,
    pub rest: &'t str,
}

/// Where no block can start: in blocks of code, and in the comments, scripts and code of raw HTML.
pub fn verbatim(text: &str, events: &Events) -> Vec<Range<usize>> {
    let mut ranges = Vec::new();
    for (event, block) in events {
        if let Event::Start(Tag::CodeBlock(_)) = event {
            ranges.push(block.clone());
        } else if let Event::Start(Tag::HtmlBlock) = event {
            let mut code_start = None;
            for tag in tags(&text[block.clone()]) {
                let range = block.start + tag.range.start..block.start + tag.end();
                match (tag.is("pre"), code_start) {
                    (true, Some(start)) if tag.is_end => ranges.push(code_start.take().unwrap_or(start)..range.end),
                    (true, None) if !tag.is_end => code_start = Some(range.start),
                    (_, None) if tag.is(COMMENT) || tag.raw_text.is_some() => ranges.push(range),
                    _ => {}
                }
            }
            ranges.extend(code_start.map(|start| start..block.end));
        }
    }
    ranges
}

/// Each such line of a text, also in its code.
pub fn lines_of_colons(text: &str) -> impl Iterator<Item = Line<'_>> {
    memchr::memmem::find_iter(text.as_bytes(), ":::").filter_map(|start| line_at(text, start))
}

fn line_at(text: &str, start: usize) -> Option<Line<'_>> {
    let lead = line_lead(text, start)?;
    let line = text[start..].split('\n').next()?;
    let typed = line.trim_start_matches(':');
    let colons = line.len() - typed.len();
    // Pandoc has `{.name}`, and MyST `{name}`.
    let words = typed.trim().strip_prefix('{').map_or(typed.trim(), |inside| inside.trim_start_matches([' ', '.']));
    let rest = words.trim_start_matches(|c: char| c.is_alphanumeric() || "-_/".contains(c));
    let name = &words[..words.len() - rest.len()];
    let rest = rest.strip_prefix('}').filter(|_| words.len() < typed.trim().len()).unwrap_or(rest);
    let is_name = name.starts_with(char::is_alphabetic) && (rest.is_empty() || rest.starts_with([' ', '\t', '[', '{']));
    (typed.trim().is_empty() || is_name).then(|| Line { range: start..start + line.len(), lead, colons, name, rest })
}
