//! kramdown, as Jekyll sets it up.

use pulldown_cmark::{Event, Tag};

use super::attribute_lists::{Braces, apply_attribute_lists};
use super::emphasis::mend_emphasis;
use super::fences::{FenceStyle, mend_fences};
use super::html_blocks::part_html_blocks;
use super::maths::{Tex, mend_maths};
use super::tables::{Rule, mend_tables};
use crate::formats::escape;
use crate::import::reading::{Code, edited, events, lines, re};

pub fn from_kramdown(text: &str, parses_html_blocks: bool) -> String {
    let parses_html_blocks = parses_html_blocks || text.contains("parse_block_html=\"true\"");
    let text = mend_definitions(&without_extensions(text));
    let text = part_html_blocks(&text, parses_html_blocks);
    let text = with_abbreviations(&mend_tables(&mend_targets(&text), Rule::Optional));
    let text = apply_attribute_lists(&text, Braces::Kramdown);
    let text = mend_maths(&text, Tex { inline_was_read: true, ..Tex::default() });
    mend_fences(&mend_emphasis(&text), FenceStyle::Options)
}

/// `{::comment}`, `{::nomarkdown}` and `{::options}`.
fn without_extensions(text: &str) -> String {
    let code = Code::of(text);
    let mut edits = Vec::new();
    let mut comment_start = None;
    for (at, _) in text.match_indices("{:").filter(|(at, _)| !code.holds(*at)) {
        let rest = &text[at + 2..text.floor_char_boundary(at + 1000)];
        let Some((inside, _)) = rest.split_once('}').filter(|_| rest.starts_with([':', '/'])) else { continue };
        let end = at + inside.len() + 3;
        match comment_start {
            Some((start, name)) if inside.strip_prefix('/').is_some_and(|ended| ended.is_empty() || ended == name) => {
                edits.push((start..end, String::new()));
                comment_start = None;
            }
            Some(_) => {}
            None if inside.ends_with('/') => edits.push((at..end, String::new())),
            None if inside.starts_with(":comment") => comment_start = Some((at, "comment")),
            // It is for another output format.
            None if inside.starts_with(":nomarkdown") && inside.contains("type=") && !inside.contains("html") => {
                comment_start = Some((at, "nomarkdown"))
            }
            None => edits.push((at..end, String::new())),
        }
    }
    edited(text, edits)
}

/// The target in `[name]: target` may be any words, which is a common way to write a comment.
fn mend_definitions(text: &str) -> String {
    let code = Code::of(text);
    let mut edits = Vec::new();
    let mut may_start = true;
    for (start, line) in lines(text) {
        let definition = line.trim_start_matches(' ').strip_prefix('[').and_then(|rest| rest.split_once("]:"));
        let is_link = |(name, _): &(&str, &str)| !name.starts_with('^') && !name.contains(']');
        let target = definition.filter(is_link).filter(|_| may_start && !code.holds(start)).map(|(_, it)| it.trim());
        may_start = target.is_some() || line.trim().is_empty() || line.starts_with('#');
        // CommonMark shows nothing of a line that it takes for a definition too.
        if let Some(target) = target.filter(|target| !target.is_empty() && events(line).next().is_some()) {
            let end = start + line.trim_end().len();
            edits.push((end - target.len()..end, format!("<{}>", target.replace('<', "%3C").replace('>', "%3E"))));
        }
    }
    edited(text, edits)
}

/// The target of a link may hold spaces.
fn mend_targets(text: &str) -> String {
    let code = Code::of(text);
    let mut edits = Vec::new();
    // It ends at the bracket that closes it, past any pairs inside.
    for link in re!(r"\]\((?:[^\n<()]|\((?:[^\n<()]|\([^\n<()]*\))*\))*\)").find_iter(text) {
        let start = link.start() + "](".len();
        let target = re!(" [\"']").split(&text[start..link.end() - 1]).next().unwrap_or("");
        if target.trim().contains(' ') && !code.holds(start) {
            edits.push((start..start + target.len(), target.trim().replace(' ', "%20").replace("\\)", ")")));
        }
    }
    edited(text, edits)
}

/// `*[HTML]: its meaning` explains each use of that word.
fn with_abbreviations(text: &str) -> String {
    const MOST: usize = 200;
    const LONGEST_MEANING: usize = 1000;
    let code = Code::of(text);
    let mut edits = Vec::new();
    let mut meanings = Vec::new();
    for (start, line) in lines(text).filter(|(start, _)| !code.holds(*start)) {
        if let Some((word, meaning)) = line.strip_prefix("*[").and_then(|rest| rest.split_once("]:"))
            && meaning.len() <= LONGEST_MEANING
        {
            if !word.is_empty() && meanings.len() < MOST {
                meanings.push((word, meaning.trim()));
            }
            edits.push((start..start + line.len(), String::new()));
        }
    }
    let mut image_end = 0;
    for (event, range) in events(text).take_while(|_| !meanings.is_empty()) {
        if matches!(event, Event::Start(Tag::Image { .. })) {
            image_end = range.end;
        }
        if !matches!(event, Event::Text(_)) || range.start < image_end || code.holds(range.start) {
            continue;
        }
        let words = &text[range.clone()];
        for (word, meaning) in &meanings {
            for (at, end) in words.match_indices(word).map(|(at, _)| (at, at + word.len())) {
                if !words[..at].ends_with(char::is_alphanumeric) && !words[end..].starts_with(char::is_alphanumeric) {
                    let tag = format!("<abbr title=\"{}\">{word}</abbr>", escape(meaning));
                    edits.push((range.start + at..range.start + end, tag));
                }
            }
        }
    }
    edited(text, edits)
}
