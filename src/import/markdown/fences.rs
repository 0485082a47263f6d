//! The options on a fence's first line.

use pulldown_cmark::{CodeBlockKind, Event, Tag};

use crate::highlight::CodeOptions;
use crate::import::body::without_holes;
use crate::import::reading::{edited, events, lines};
use crate::import::shortcodes::{code_info, split_arguments};

#[derive(Clone, Copy, PartialEq)]
pub enum FenceStyle {
    Options,
    /// As in Hexo, where the words after the language are a caption and a link.
    Caption,
}

fn translated(info: &str, style: FenceStyle) -> String {
    let words = split_arguments(info, |c| c.is_whitespace() || ",{}".contains(c));
    let first = words.first().filter(|word| word.key.is_none()).map_or("", |word| &word.value);
    let (language, file) = first.trim_start_matches('.').split_once(':').unwrap_or((first.trim_start_matches('.'), ""));
    let position = |names: &[&str]| {
        words.iter().position(|word| names.contains(&&*word.key.as_ref().unwrap_or(&word.value).to_lowercase()))
    };
    let value = |names: &[&str]| position(names).map(|at| words[at].value.as_str());
    let has_numbers = value(&["linenos"]).is_some_and(|value| value != "false");
    let start = value(&["linenostart"]).or(value(&["linenos"])).and_then(|start| start.parse().ok());
    // Its further numbers may look like words of their own.
    let marked = position(&["hl_lines"]).map_or(String::new(), |at| {
        let more = words[at + 1..].iter().take_while(|word| word.key.is_none());
        [&words[at]].into_iter().chain(more).map(|word| format!("{} ", word.value)).collect()
    });
    let caption =
        info.trim().split_once(char::is_whitespace).filter(|_| style == FenceStyle::Caption && !info.contains('='));
    let caption = caption.and_then(|(_, words)| words.split("http").next()).unwrap_or(file).trim();
    let title = value(&["title", "name", "filename", "file"]).filter(|_| info.contains('=')).unwrap_or(caption);
    let language = if language == "linenos" || language.contains(['=', '`']) { "" } else { language };
    code_info(language, has_numbers.then(|| start.unwrap_or(1)), &marked, title)
}

/// Hexo finds fences before Markdown is read, so HTML on the line above does not hide one.
pub fn part_fences_from_html(text: &str) -> String {
    let mut edits = Vec::new();
    let mut open = None;
    let mut is_in_html = false;
    for (start, line) in lines(text) {
        let fence = &line[..line.len() - line.trim_start_matches('`').len()];
        match open {
            Some(opening) => open = (line.trim_end() != opening).then_some(opening),
            None if fence.len() >= 3 && !line[fence.len()..].contains('`') => {
                if is_in_html {
                    edits.push((start..start, "\n".to_owned()));
                }
                is_in_html = false;
                open = Some(fence);
            }
            None => is_in_html = !line.trim().is_empty() && (is_in_html || line.trim_start().starts_with('<')),
        }
    }
    edited(text, edits)
}

pub fn mend_fences(text: &str, style: FenceStyle) -> String {
    let mut edits = Vec::new();
    for (event, range) in events(text) {
        let Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(info))) = event else { continue };
        let has_caption = style == FenceStyle::Caption && info.trim().contains(' ');
        let plain = without_holes(&info);
        if plain != *info || info.contains('=') || has_caption || CodeOptions::parse_fence(&info).is_err() {
            let line = text[range.clone()].lines().next().unwrap_or("");
            let start = range.start + line.len() - line.trim_start().trim_start_matches(['`', '~']).len();
            edits.push((start..range.start + line.len(), translated(&plain, style)));
        }
    }
    edited(text, edits)
}
