//! The lines of code that Zola leaves out for `hide_lines`.

use std::ops::RangeInclusive;

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use crate::import::reading::{edited, events};

/// The lines that an option such as `hl_lines=1 3-5` names.
fn lines_under(key: &str, info: &str) -> Vec<RangeInclusive<usize>> {
    let values = info.split(',').filter_map(|option| option.trim().strip_prefix(key)?.strip_prefix('='));
    let range = |typed: &str| {
        let (first, last) = typed.split_once('-').unwrap_or((typed, typed));
        let [first, last] = [first.parse::<usize>().ok()?, last.parse().ok()?];
        Some(first.min(last)..=first.max(last))
    };
    values.flat_map(str::split_whitespace).filter_map(range).collect()
}

pub fn without_hidden_lines(text: &str) -> String {
    let mut edits = Vec::new();
    for (event, range) in events(text) {
        let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event else { continue };
        let [hidden, marked] = ["hide_lines", "hl_lines"].map(|key| lines_under(key, &info));
        let lines: Vec<_> = text[range.clone()].split_inclusive('\n').collect();
        let [opening, code @ .., closing] = &lines[..] else { continue };
        if hidden.is_empty() {
            continue;
        }
        let is_among = |ranges: &[RangeInclusive<usize>], number: &usize| ranges.iter().any(|it| it.contains(number));
        let shown: Vec<_> = (1..).zip(code).filter(|(number, _)| !is_among(&hidden, number)).collect();
        let still_marked = (1..).zip(&shown).filter(|(_, (old_number, _))| is_among(&marked, old_number));
        let marks: String = still_marked.map(|(number, _): (usize, _)| format!("{number} ")).collect();
        let options: Vec<_> = opening.trim_end().split(',').filter(|option| !option.contains("hl_lines=")).collect();
        let marks = if marks.is_empty() { marks } else { format!(",hl_lines={marks}") };
        let code: String = shown.iter().map(|(_, line)| **line).collect();
        edits.push((range, format!("{}{marks}\n{code}{closing}", options.join(","))));
    }
    edited(text, edits)
}
