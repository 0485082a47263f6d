//! Steers the parser with a character that counts as a letter, and that is taken out again.

use super::nodes::Node;
use crate::markup::edits::Edited;
use crate::markup::lines::leading_colons;
use crate::markup::options::MarkdownOptions;
use crate::markup::writing_systems::is_cjk;

/// Unicode reserves it for a program's own use.
pub const GUARD: &str = "\u{fdd0}";

pub fn guard(text: &str, options: MarkdownOptions) -> Edited<'_> {
    let mut places = Vec::new();
    if options.cjk && !text.is_ascii() {
        beside_emphasis(text, &mut places);
    }
    if options.definition_lists {
        places.extend(leading_colons(text).filter(|colon| colon.is_stray()).map(|colon| colon.at));
    }
    if !places.is_empty() && text.contains(GUARD) {
        places.clear();
    }
    places.sort_unstable();
    Edited::new(text, places.into_iter().map(|at| (at..at, GUARD)))
}

/// CommonMark wants a space on one side of `**` if the other has punctuation, and CJK text has no spaces.
fn beside_emphasis(text: &str, places: &mut Vec<usize>) {
    let mut end = 0;
    for start in memchr::memchr2_iter(b'*', b'~', text.as_bytes()) {
        if start < end {
            continue;
        }
        let sign = text.as_bytes()[start];
        end = start + text[start..].bytes().take_while(|&byte| byte == sign).count();
        let (Some(before), Some(after)) = (text[..start].chars().next_back(), text[end..].chars().next()) else {
            continue;
        };
        let is_emphasis = before != '\\' && (sign == b'*' || end - start == 2);
        if !is_emphasis || before.is_whitespace() || after.is_whitespace() || !(is_cjk(before) || is_cjk(after)) {
            continue;
        }
        match (before.is_alphanumeric(), after.is_alphanumeric()) {
            (false, true) => places.push(start),
            (true, false) => places.push(end),
            _ => {}
        }
    }
}

pub fn unguard(node: &mut Node) {
    node.each_text(|text| {
        if text.contains(GUARD) {
            *text = text.replace(GUARD, "").into();
        }
    });
}
