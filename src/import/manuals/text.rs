//! Passes over a page's Markdown that both readers use.

use std::cell::RefCell;
use std::ops::Range;

use regex::{Captures, Regex};

use crate::digest::HashSet;
use crate::highlight::CodeOptions;
use crate::import::body::known_language;
use crate::import::findings::{Concern, Findings};
use crate::import::markdown::{Words, keep_heading_ids};
use crate::import::original::Original;
use crate::import::reading::{Code, edited, lines, re};
use crate::markup::{Edited, MarkdownOptions, in_one_spelling};

/// The text of a group, which is empty if it took no part.
pub fn group<'t>(found: &Captures<'t>, number: usize) -> &'t str {
    found.get(number).map_or("", |group| group.as_str())
}

/// Replaces each match that starts outside code, and for which `new` has a text.
pub fn replace_in_prose(text: &str, pattern: &Regex, mut new: impl FnMut(&Captures) -> Option<String>) -> String {
    if !pattern.is_match(text) {
        return text.to_owned();
    }
    let code = Code::of(text);
    let edits = pattern.captures_iter(text).filter_map(|found| {
        let range = found.get(0)?.range();
        let indent = text[range.clone()].len() - text[range.clone()].trim_start().len();
        (!code.holds(range.start + indent)).then(|| Some((range, new(&found)?)))?
    });
    edited(text, edits.collect())
}

/// A block of code between fences.
pub struct Fence {
    /// What follows the opening fence.
    pub info: Range<usize>,
    pub body: Range<usize>,
    /// With both fences.
    pub whole: Range<usize>,
}

/// Those at any depth, since the body of a box or a tab is indented.
pub fn fences(text: &str) -> Vec<Fence> {
    let mut all = Vec::new();
    let mut open: Option<(&str, usize, Range<usize>)> = None;
    for (start, line) in lines(text) {
        let Some(found) = re!(r"^([\s>]*(?:[-*+] +|\d+\. +)?)(`{3,}|~{3,})([^`]*)$").captures(line) else {
            continue;
        };
        let (lead, signs, info) = (group(&found, 1).len(), group(&found, 2), group(&found, 3));
        let end = start + line.len();
        match open.clone() {
            None => open = Some((signs, lead, end - info.len()..end)),
            Some((opening, depth, first))
                if signs.starts_with(opening) && info.trim().is_empty() && lead < depth + 4 =>
            {
                all.push(Fence { whole: first.start - opening.len()..end, body: first.end..start, info: first });
                open = None;
            }
            Some(_) => {}
        }
    }
    all
}

/// Takes from each fence the options and the language that a build would object to.
pub fn with_known_languages(text: &str, original: &Original, findings: &mut Findings) -> String {
    let mut edits = Vec::new();
    for Fence { info, .. } in fences(text) {
        let typed = &text[info.clone()];
        let Some(first) = re!(r"[^\s,{}]+").find(typed) else { continue };
        let name = first.as_str().trim_start_matches('.').to_lowercase();
        let is_known = known_language(&name) == name || matches!(&*name, "mermaid" | "math");
        if CodeOptions::parse_fence(typed).is_err() {
            findings.add(Concern::OddSyntax, original.find(typed), "options of a fence that are left out");
            let jinja = if typed.ends_with(" jinja") { " jinja" } else { "" };
            edits.push((info, format!("{}{jinja}", known_language(&name))));
        } else if name.contains('=') {
            edits.push((info.start + first.start()..info.start + first.start(), "text ".to_owned()));
        } else if !is_known {
            findings.add(Concern::UnknownLanguage, original.find(typed), name);
            edits.push((info.start + first.start()..info.start + first.end(), "text".to_owned()));
        }
    }
    edited(text, edits)
}

/// Keeps the ids that `slug` made. The old program put `sign` and a number after one that came again.
pub fn with_old_ids(text: &str, sign: char, slug: impl Fn(&Words) -> String) -> String {
    let taken = RefCell::new(HashSet::default());
    keep_heading_ids(text, |words| {
        let plain = slug(words);
        let mut taken = taken.borrow_mut();
        let numbered = (1..).map(|number| format!("{plain}{sign}{number}"));
        let first = Some(plain.clone()).filter(|id| !id.is_empty());
        first.into_iter().chain(numbered).find(|id| taken.insert(id.clone())).unwrap_or_default()
    })
}

/// The text with its boxes and tabs as components, whose bodies are not indented, and so not taken for code.
pub fn with_components(text: &str) -> String {
    let rewritten = in_one_spelling(&Edited::unchanged(text), MarkdownOptions::USUAL);
    rewritten.map_or_else(|| text.to_owned(), |it| it.text.into_owned())
}

/// Whether a build would take anything outside code for Jinja.
pub fn has_braces(text: &str) -> bool {
    let text = &*with_components(text);
    replace_in_prose(text, re!(r"(?m)\{#[^\s{}]+\} *$|(\{[{%#])"), |found| found.get(1).map(|_| String::new())) != text
}
