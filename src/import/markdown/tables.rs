//! Tables that GitHub's stricter rules would leave as text.

use pulldown_cmark::{Event, Tag};

use crate::import::reading::{edited, events};

/// Where a table needed a line of dashes.
#[derive(Clone, Copy)]
pub enum Rule {
    Optional,
    UnderHeader,
}

/// A table may have several lines of dashes or of equals signs, with any number of cells.
pub fn mend_tables(text: &str, rule: Rule) -> String {
    let is_rule = |line: &str| line.contains(['-', '=']) && line.chars().all(|c| "|+-=: \t".contains(c));
    let cells = |line: &str| line.trim().trim_matches('|').replace("\\|", "").matches('|').count() + 1;
    let mut edits = Vec::new();
    for (event, range) in events(text) {
        if !matches!(event, Event::Start(Tag::Paragraph)) {
            continue;
        }
        let lead = &text[text[..range.start].trim_end_matches([' ', '>']).len()..range.start];
        let rows: Vec<_> = text[range.clone()].lines().map(|row| row.trim_start_matches([' ', '>'])).collect();
        let is_table = rows.iter().all(|row| row.contains('|') || is_rule(row))
            && match rule {
                Rule::Optional => text[range.start..].starts_with('|') || rows.iter().any(|row| is_rule(row)),
                Rule::UnderHeader => rows.get(1).is_some_and(|row| is_rule(row) && row.contains('|')),
            };
        if !is_table || text[..range.start - lead.len()].ends_with(|c| c != '\n') {
            continue;
        }
        let rows = &rows[rows.iter().take_while(|row| is_rule(row)).count()..];
        let mut body: Vec<_> = rows.iter().filter(|row| !is_rule(row)).map(|row| row.to_string()).collect();
        let Some(width) = body.iter().map(|row| cells(row)).max() else { continue };
        let head = if rows.get(1).is_some_and(|row| is_rule(row)) { body.remove(0) } else { "| |".to_owned() };
        let head = format!("|{}|{}", head.trim().trim_matches('|'), " |".repeat(width - cells(&head)));
        body.splice(..0, [head, format!("|{}", "---|".repeat(width))]);
        edits.push((range, body.join(&format!("\n{lead}")) + "\n"));
    }
    edited(text, edits)
}
