//! The lines that are indented under another. Markdown would take them for code, so their indentation is taken off.

use std::ops::Range;

use pulldown_cmark::{Event, Tag};

use crate::markup::colons::{Line, lines_of_colons};
use crate::markup::edits::range_around;
use crate::markup::events::Events;
use crate::markup::lines::margin_of;

/// Each range of a text with what is to stand there, in rising order.
pub type Edits = Vec<(Range<usize>, String)>;

/// From so many columns on, a line is code.
pub const CODE_INDENT: usize = 4;

fn step(column: usize, blank: u8) -> usize {
    if blank == b'\t' { column + CODE_INDENT - column % CODE_INDENT } else { column + 1 }
}

/// The columns of blanks that a line starts with.
fn indent_of(line: &str) -> usize {
    line.bytes().take_while(|byte| matches!(byte, b' ' | b'\t')).fold(0, step)
}

/// Some lines that follow one another, in the same quotes.
pub struct Indented<'t> {
    /// Those that are not blank, each with its offset and without the marks of those quotes.
    lines: Vec<(usize, &'t str)>,
    /// The indentation of the line that they stand under.
    pub outer: usize,
    /// That of the last of them, or else of that line.
    pub end: usize,
}

impl<'t> Indented<'t> {
    /// Those that are indented by at least `more` columns under the line that has this `lead` and ends at `end`.
    pub fn under(text: &'t str, lead: &str, end: usize, more: usize) -> Self {
        let margin = margin_of(lead);
        let (quotes, blanks) = margin.split_at(margin.rfind('>').map_or(0, |last| last + 1));
        let mut found = Self { lines: Vec::new(), outer: indent_of(blanks), end };
        let mut start = end + 1;
        for whole in text.get(start..).unwrap_or("").split('\n') {
            match whole.strip_prefix(quotes) {
                Some(line) if line.trim().is_empty() => {}
                Some(line) if indent_of(line) >= found.outer + more => {
                    found.lines.push((start + quotes.len(), line));
                    found.end = start + whole.len();
                }
                _ => break,
            }
            start += whole.len() + 1;
        }
        found
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Their texts.
    pub fn lines(&self) -> impl Iterator<Item = &'t str> {
        self.lines.iter().map(|(_, line)| *line)
    }

    /// Moves what stands at one column to another.
    pub fn moved(&self, from: usize, to: usize) -> Edits {
        let edit = |&(start, line): &(usize, &str)| {
            let (mut column, mut length) = (0, 0);
            while column < from {
                (column, length) = (step(column, line.as_bytes()[length]), length + 1);
            }
            (start..start + length, " ".repeat(to + column - from))
        };
        self.lines.iter().map(edit).collect()
    }
}

/// Whether a component starts as far in as code would, or its body does.
pub fn has_indented_components(text: &str) -> bool {
    let is_indented = |line: &str| indent_of(line.trim_start_matches('>')) >= CODE_INDENT;
    let below = |line: &Line| text.get(line.range.end + 1..).unwrap_or("");
    lines_of_colons(text).any(|line| !line.name.is_empty() && (is_indented(line.lead) || is_indented(below(&line))))
}

/// The column at which the text of the innermost list item, definition or footnote around `at` starts.
fn column_around(text: &str, containers: &[Range<usize>], at: usize) -> usize {
    let earlier = &containers[..containers.partition_point(|range| range.start <= at)];
    let Some(container) = earlier.iter().rev().take(100).find(|range| at < range.end) else { return 0 };
    let line_start = text[..container.start].rfind('\n').map_or(0, |end| end + 1);
    let marked = text[container.start..].trim_start_matches([' ', '\t']);
    if marked.starts_with('[') {
        return CODE_INDENT;
    }
    let words = marked.trim_start_matches(|c: char| !c.is_whitespace()).trim_start_matches([' ', '\t']);
    text[line_start..text.len() - words.len()].bytes().fold(0, step)
}

/// Writers indent what a component holds, as they would in HTML. This undoes the outermost level of that.
pub fn aligned_components(text: &str, events: &Events, verbatim: &[Range<usize>]) -> Edits {
    let is_container =
        |tag: &Tag| matches!(tag, Tag::Item | Tag::DefinitionListDefinition | Tag::FootnoteDefinition(_));
    let containers = events.iter().filter(|(event, _)| matches!(event, Event::Start(tag) if is_container(tag)));
    let containers: Vec<_> = containers.map(|(_, range)| range.clone()).collect();
    let (mut edits, mut done, mut open) = (Vec::new(), 0, 0usize);
    for Line { range, lead, name, .. } in lines_of_colons(text) {
        // In a component, a line of colons cannot start indented code.
        let is_code = |code: &Range<usize>| open == 0 || code.start != range.start;
        if range.start < done || range_around(verbatim, range.start).is_some_and(is_code) {
            continue;
        } else if name.is_empty() {
            open = open.saturating_sub(1);
            continue;
        }
        let column = column_around(text, &containers, range.start);
        if lead.trim().is_empty() && indent_of(lead) >= column + CODE_INDENT {
            let whole = Indented::under(text, lead, range.end, 0);
            edits.push((range.start - lead.len()..range.start, " ".repeat(column)));
            edits.append(&mut whole.moved(whole.outer, column));
            done = whole.end;
            continue;
        }
        open += 1;
        // Below a blank line, indented text is code here too.
        let body = Indented::under(text, lead, range.end, 1);
        let follows = body.lines.first().is_some_and(|(start, _)| !text[range.end + 1..*start].contains('\n'));
        if let Some(least) = body.lines().map(indent_of).min().filter(|_| follows) {
            edits.append(&mut body.moved(least, body.outer));
            done = body.end;
        }
    }
    edits
}
