//! A post's header as other tools and slips of the hand leave it. Missing one would publish a draft.

use std::ops::Range;

use super::data::parse_flag;
use super::header::{Document, Split, split_header};
use super::header_keys::KeyRule;
use crate::diagnostic::{Diagnostic, Origin, Result};

/// Past these a line that looks like a header's is prose.
const MOST_LINES: usize = 100;

fn lines(text: &str) -> impl Iterator<Item = (&str, Range<usize>)> {
    let is_blank = |c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}');
    let mut end = 0;
    let all = text.split_inclusive('\n').map(move |line| {
        end += line.len();
        (line.trim_matches(is_blank), end - line.len()..end)
    });
    all.filter(|(line, _)| !line.is_empty())
}

/// The key in lower case, and the value.
fn setting(line: &str) -> Option<(String, &str)> {
    let (key, value) = line.split_once([':', '='])?;
    // Hugo's headers may be JSON, which is reported and not read.
    let key = key.trim_start_matches(['{', ' ']).trim_matches('"');
    let value = value.trim_end_matches([',', '}']);
    let is_key = key.trim_end().chars().all(|c| c.is_alphanumeric() || "_-".contains(c)) && !key.is_empty();
    (is_key && !value.starts_with('/')).then(|| (key.trim_end().to_lowercase(), value.trim()))
}

fn is_telling(line: &str) -> bool {
    setting(line).is_some_and(|(key, _)| KeyRule::ShowsHeader.holds_for(&key))
}

/// `typed` is the line with its indent.
fn may_be_in_header(line: &str, typed: &str) -> bool {
    setting(line).is_some() || typed.starts_with([' ', '\t']) || line.starts_with(['-', '#', '['])
}

/// Whether the line would keep a post from the public, if it stood in its header.
fn holds_back(line: &str) -> bool {
    let Some((key, value)) = setting(line) else { return false };
    // Dataview writes `draft:: true`.
    let value = value.split(" #").next().unwrap_or(value).trim_matches([':', ' ', '"', '\'']);
    match &*key {
        key if key == "unlisted" || KeyRule::HidesIf(true).holds_for(key) => {
            parse_flag(value) == Some(true) && value != "1"
        }
        key if KeyRule::HidesIf(false).holds_for(key) => parse_flag(value) == Some(false),
        _ => false,
    }
}

/// Where a body has such a line in what looks like a second header: at its start, or below a line of `---`.
pub fn stray_switches(body: &str) -> impl Iterator<Item = usize> {
    let fences = ["\n---\n", "\n+++\n"].map(|fence| memchr::memmem::find_iter(body.as_bytes(), fence.as_bytes()));
    [0].into_iter().chain(fences.into_iter().flatten()).filter_map(|start| {
        let rest = &body[start..];
        let block = lines(rest).take(MOST_LINES);
        let mut block =
            block.take_while(|(line, range)| *line == "+++" || may_be_in_header(line, &rest[range.clone()]));
        Some(start + block.find(|(line, _)| holds_back(line))?.1.start)
    })
}

/// As `split_header`, and also with space before the opening line or, as Hexo allows, without that line.
pub fn split_post_header(origin: Origin) -> Result<Option<Split>> {
    match split_header(origin)? {
        None => split_loosely(origin.text).map(|split| split.within_limit(origin)).transpose(),
        found => Ok(found),
    }
}

fn split_loosely(text: &str) -> Option<Split> {
    let (first, first_range) = lines(text).next()?;
    let (fence, start) = match first {
        "---" | "+++" => (first, first_range.end),
        _ => setting(first).map(|_| ("---", first_range.start))?,
    };
    let mut is_header = false;
    for (line, range) in lines(text).skip_while(|(_, range)| range.start < start).take(MOST_LINES) {
        if line == fence {
            return is_header.then_some(Split {
                header: start..range.start,
                is_toml: fence == "+++",
                body_start: range.end,
            });
        }
        if !may_be_in_header(line, &text[range]) {
            return None;
        }
        is_header |= is_telling(line);
    }
    None
}

/// Also tells whether the body opens with lines that look like a header's.
pub fn parse_post(origin: Origin) -> Result<(Document, bool)> {
    let split = split_post_header(origin)?;
    if split.is_some() {
        return Ok((Document::from_split(origin, split)?, false));
    }
    let is_prose = |(line, range): &(&str, Range<usize>)| {
        !line.starts_with("```")
            && !line.starts_with("~~~")
            && !line.starts_with("<pre")
            && !line.starts_with("<highlight")
            && !origin.text[range.clone()].starts_with("    ")
    };
    let opening: Vec<_> = lines(origin.text).take(20).take_while(is_prose).collect();
    if let Some((_, range)) = opening.iter().find(|(line, _)| holds_back(line)) {
        return Err(Diagnostic::new("this line would hold the post back, but it is in no header")
            .at(origin.offset(range.start))
            .help(
                "put the header at the very top, between two lines of ---; if the line is text, put it in backticks",
            ));
    }
    let top: Vec<_> = opening.iter().take(6).map(|(line, _)| *line).collect();
    let has_fence = top.windows(2).any(|pair| matches!(pair[0], "---" | "+++" | "{") && is_telling(pair[1]));
    let looks_like_header = has_fence || top.iter().filter(|line| is_telling(line)).count() >= 2;
    Ok((Document::from_split(origin, None)?, looks_like_header))
}
