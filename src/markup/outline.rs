//! What is read off a finished body: its summary, its first picture, its headings and its length.

use super::edits::Edited;
use super::html::{
    ASIDE, HeadingElement, Tag, each_text, element_end, heading_elements, strip_tags, tags, tags_with_values,
};
use super::writing_systems::{is_ideograph, is_unspaced_cjk, is_written_without_spaces};
use crate::formats::{ascii_runs, unescape};
use crate::locale::line_breaks;

/// Up to `<!-- more -->`, else `given`, else the first paragraph with words, else the first of any kind.
pub fn summary(html: &str, given: Option<&str>) -> String {
    let summary = above_the_mark(html)
        .or(given.map(str::to_owned))
        .or_else(|| paragraph_with_words(html))
        .unwrap_or_else(|| first_paragraph(html));
    let mut done = 0;
    let asides = tags(&summary).filter(|tag| summary[tag.range.clone()].ends_with(ASIDE)).filter_map(|tag| {
        let range = (tag.range.start >= done).then(|| tag.range.start..element_end(&summary, &tag))?;
        done = range.end;
        Some((range, ""))
    });
    Edited::new(&summary, asides).text.into_owned()
}

/// With every element closed.
fn above_the_mark(html: &str) -> Option<String> {
    let is_marker = |tag: &Tag| {
        tag.name == "!--"
            && html[tag.range.clone()].trim_matches(['<', '!', '-', '>', ' ']).eq_ignore_ascii_case("more")
    };
    memchr::memmem::find(html.as_bytes(), b"<!--")?;
    let mut open = Vec::<&str>::new();
    for tag in tags(html) {
        if is_marker(&tag) {
            let mut summary = html[..tag.range.start].trim().to_owned();
            for name in open.iter().rev() {
                summary.extend(["</", name, ">"]);
            }
            return Some(summary);
        } else if tag.is_end {
            if let Some(back) = open.iter().rev().take(100).position(|name| tag.is(name)) {
                open.truncate(open.len() - back - 1);
            }
        } else if !tag.is_void() && !html[tag.range.clone()].ends_with("/>") {
            open.push(tag.name);
        }
    }
    None
}

fn paragraph_with_words(html: &str) -> Option<String> {
    let mut starts = tags(html).filter(|tag| tag.is("p") && !tag.is_end);
    let has_words = |paragraph: &String| strip_tags(paragraph).contains(char::is_alphanumeric);
    starts.find_map(|start| Some(first_paragraph(&html[start.range.start..])).filter(has_words))
}

fn first_paragraph(html: &str) -> String {
    let mut paragraphs = tags(html).filter(|tag| tag.is("p"));
    match (paragraphs.next(), paragraphs.next()) {
        (Some(start), Some(end)) if end.is_end => html[start.range.start..end.range.end].to_owned(),
        (Some(start), next) => {
            html[start.range.start..next.map_or(html.len(), |tag| tag.range.start)].trim_end().to_owned()
        }
        (None, _) if tags(html).any(|tag| tag.is_block()) => String::new(),
        (None, _) => html.trim().split("\n\n").next().unwrap_or("").to_owned(),
    }
}

/// The address of the first picture that is a file of its own.
pub fn first_image(html: &str) -> Option<String> {
    memchr::memmem::find(html.as_bytes(), b"<img")?;
    let mut sources = tags_with_values(html).filter(|tag| tag.is("img")).filter_map(|tag| tag.attribute(html, "src"));
    let source = sources.find(|source| !source.is_empty() && !source.starts_with("data:"))?;
    Some(unescape(source).into_owned())
}

pub struct Heading {
    pub level: u8,
    pub id: Option<String>,
    pub title: String,
    pub children: Vec<Heading>,
}

/// The headings, each holding the deeper ones that follow it.
pub fn headings(html: &str) -> Vec<Heading> {
    let mut top = Vec::<Heading>::new();
    for HeadingElement { level, id, text: title, .. } in heading_elements(html) {
        let mut siblings = &mut top;
        while siblings.last().is_some_and(|last| last.level < level) {
            let last = siblings.len() - 1;
            siblings = &mut siblings[last].children;
        }
        siblings.push(Heading { level, id, title, children: Vec::new() });
    }
    top
}

#[derive(Default)]
pub struct Length {
    /// Each ideograph counts as one.
    pub words: usize,
    /// How many of those are ideographs.
    ideographs: usize,
}

/// For each byte, whether it starts a word and whether it goes on with one.
const IN_WORDS: [(bool, bool); 256] = {
    let mut table = [(false, false); 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = (byte.is_ascii_alphanumeric(), !(byte as char).is_whitespace());
        byte += 1;
    }
    table
};

/// Without a branch, since spaces come too irregularly to be predicted.
fn count_ascii_words(text: &str, in_word: &mut bool) -> usize {
    let mut words = 0;
    let mut is_inside = *in_word;
    for byte in text.bytes() {
        let (starts, goes_on) = IN_WORDS[usize::from(byte)];
        words += usize::from(starts & !is_inside);
        is_inside = starts | (is_inside & goes_on);
    }
    *in_word = is_inside;
    words
}

impl Length {
    pub fn of(html: &str) -> Self {
        let mut length = Self::default();
        let mut in_word = false;
        each_text(html, |text| {
            for (ascii, other) in ascii_runs(&unescape(text)) {
                length.words += count_ascii_words(ascii, &mut in_word);
                length.add_beyond_ascii(other, &mut in_word);
            }
        });
        length
    }

    fn add_beyond_ascii(&mut self, text: &str, in_word: &mut bool) {
        for c in text.chars() {
            let is_ideograph = is_ideograph(c);
            self.words += usize::from(is_ideograph || (!*in_word && c.is_alphanumeric()));
            self.ideographs += usize::from(is_ideograph);
            *in_word = !is_ideograph && !c.is_whitespace() && (*in_word || c.is_alphanumeric());
        }
        if !text.is_empty() {
            let needs_dictionary = |c: char| is_written_without_spaces(c) && !is_unspaced_cjk(c);
            let phrases = text.split(|c| !needs_dictionary(c)).filter(|phrase| !phrase.is_empty());
            self.words += phrases.map(|phrase| line_breaks(phrase).len().saturating_sub(1)).sum::<usize>();
        }
    }

    pub fn minutes(&self) -> usize {
        const WORDS_PER_MINUTE: usize = 200;
        // Two ideographs take about as long as a word.
        (self.words - self.ideographs / 2).div_ceil(WORDS_PER_MINUTE).max(1)
    }
}
