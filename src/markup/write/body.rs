//! A written text, and what a page may ask about it. The writer has noted where everything is, so nothing is searched for.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::digest::Digest;
use crate::formats::{ascii_runs, escape, unescape};
use crate::locale::line_breaks;
use crate::markup::edits::Edited;
use crate::markup::html::tags::tags;
use crate::markup::html::text::on_one_line;
use crate::markup::lines::byte_set;
use crate::markup::writing_systems::{is_ideograph, is_unspaced_cjk, is_written_without_spaces};

/// HTML, with the places in it that matter.
#[derive(Default, Serialize, Deserialize)]
pub struct Body {
    pub html: Arc<str>,
    /// The address of each picture that is a file of its own.
    pub pictures: Vec<String>,
    /// Whether it has a table of contents.
    pub has_contents: bool,
    /// The text that a reader sees, in order.
    pub(super) runs: Vec<Run>,
    pub(super) headings: Vec<HeadingPlace>,
    /// The heading that names the page.
    pub(super) title: Option<Range<usize>>,
    /// Where `<!-- more -->` is, and the end tags of what is open there.
    pub(super) more: Option<(usize, String)>,
    /// The first with words, else the first of any kind.
    pub(super) first_paragraph: Option<Range<usize>>,
    pub(super) has_blocks: bool,
    /// The TeX of each formula, by the digest of its MathML.
    pub(super) formulas: Vec<(Digest, String)>,
    pub(super) fittings: Vec<(Range<usize>, Fitting)>,
}

/// A stretch of text.
#[derive(Serialize, Deserialize)]
pub(super) struct Run {
    pub range: Range<u32>,
    /// Whether a block starts or ends before it.
    pub follows_gap: bool,
    /// Whether it is highlighted code, whose tokens each have a `<span>`.
    pub is_code: bool,
}

#[derive(Serialize, Deserialize)]
pub(super) struct HeadingPlace {
    pub level: u8,
    pub id: Option<String>,
    /// With its tags.
    pub range: Range<usize>,
    /// Where its start tag can take `aria-level`, unless it has that.
    pub attributes_end: Option<usize>,
    /// Its own words, if a hook has written it and may have added some.
    pub words: Option<String>,
    /// Whether that hook has given it a link to itself.
    pub has_link: bool,
}

/// What is to stand at a range of the HTML in some of its uses.
#[derive(Serialize, Deserialize)]
pub(super) enum Fitting {
    /// In a frame: what a keyboard or a screen reader needs.
    Help(String),
    /// There too, the name of a task's box.
    TaskLabel,
    /// There and in a summary: a missing end tag, or nothing for a stray one.
    Repair(String),
    /// In a summary: nothing, for a footnote's number or the like.
    Aside,
}

/// One heading, with the deeper ones that follow it.
pub struct HeadingEntry {
    pub level: u8,
    pub id: Option<String>,
    pub title: String,
    pub children: Vec<HeadingEntry>,
}

/// The text from one heading to the next, for search.
#[derive(Serialize)]
pub struct Section {
    /// Empty above the first heading.
    pub id: String,
    pub heading: String,
    pub text: String,
}

/// What a screen reader is to call things.
pub struct Labels<'a> {
    pub task: &'a str,
    /// Comes before a heading's text.
    pub link_to: &'a str,
}

/// A word stands between blanks, and has a letter or a digit.
fn ascii_words(text: &str) -> usize {
    const IS_LETTER: [bool; 256] = byte_set(b"0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz");
    let (mut words, mut is_counted) = (0, false);
    for byte in text.bytes() {
        let is_letter = IS_LETTER[usize::from(byte)];
        words += usize::from(is_letter & !is_counted);
        is_counted = (is_counted | is_letter) & (byte > b' ');
    }
    words
}

/// The words in a text without spaces, other than its ideographs.
fn spaced_words(text: &str) -> usize {
    let phrases = text.split(|c| !is_written_without_spaces(c) || is_unspaced_cjk(c)).filter(|it| !it.is_empty());
    text.split(is_ideograph).filter(|part| part.contains(char::is_alphanumeric)).count()
        + phrases.map(|phrase| line_breaks(phrase).len().saturating_sub(1)).sum::<usize>()
}

impl Body {
    /// What a reader sees in a range of the HTML.
    fn raw_text(&self, range: Range<usize>) -> String {
        let mut text = String::with_capacity(range.len());
        let runs = &self.runs[self.runs.partition_point(|run| (run.range.start as usize) < range.start)..];
        for run in runs.iter().take_while(|run| (run.range.start as usize) < range.end) {
            let html = &self.html[run.range.start as usize..run.range.end as usize];
            if run.follows_gap {
                text.push(' ');
            }
            if run.is_code {
                let mut done = 0;
                // The `>` of each tag is followed by text, in which there is none.
                for at in memchr::memchr2_iter(b'<', b'>', html.as_bytes()) {
                    if html.as_bytes()[at] == b'<' {
                        text.push_str(&unescape(&html[done..at]));
                    }
                    done = at + 1;
                }
            } else {
                text.push_str(&unescape(html));
            }
        }
        text
    }

    fn text(&self, range: Range<usize>) -> String {
        on_one_line(&self.raw_text(range))
    }

    /// All that it says, on one line.
    pub fn words(&self) -> String {
        self.text(0..self.html.len())
    }

    fn words_of(&self, heading: &HeadingPlace) -> String {
        heading.words.clone().unwrap_or_else(|| self.text(heading.range.clone()))
    }

    /// The address and the words of each link that leads away from it.
    pub fn links(&self) -> Vec<(String, String)> {
        let mut links = Vec::new();
        let mut open = None;
        for tag in tags(&self.html).filter(|tag| tag.is("a")) {
            let words = |(href, start): (&str, usize)| (unescape(href).into(), self.text(start..tag.range.start));
            links.extend(open.take().map(words));
            open = tag.attribute("href").filter(|href| !href.starts_with('#')).map(|href| (href, tag.range.end));
        }
        links
    }

    /// A range of the HTML with edits, of which those that are not wholly inside it or that overlap are passed over.
    fn edited(&self, range: Range<usize>, mut edits: Vec<(Range<usize>, String)>) -> String {
        edits.sort_by_key(|(edit, _)| (edit.start, edit.end));
        let mut done = range.start;
        edits.retain(|(edit, _)| (done <= edit.start && edit.end <= range.end).then(|| done = edit.end).is_some());
        let edits = edits.into_iter().map(|(edit, text)| (edit.start - range.start..edit.end - range.start, text));
        Edited::new(&self.html[range.clone()], edits).text.into_owned()
    }

    /// Up to `<!-- more -->`, else `given`, else the first paragraph with words, else the first of any kind.
    pub fn summary(&self, given: Option<&str>) -> String {
        let cut = |range| {
            let edits = self.fittings.iter().filter_map(|(range, fitting)| match fitting {
                Fitting::Repair(html) => Some((range.clone(), html.clone())),
                other => matches!(other, Fitting::Aside).then(|| (range.clone(), String::new())),
            });
            self.edited(range, edits.collect()).trim().to_owned()
        };
        match (&self.more, given, &self.first_paragraph) {
            (Some((end, end_tags)), ..) => cut(0..*end) + end_tags.as_str(),
            (_, Some(given), _) => given.to_owned(),
            (.., Some(paragraph)) => cut(paragraph.clone()),
            _ if self.has_blocks => String::new(),
            _ => self.html.trim().split("\n\n").next().unwrap_or("").to_owned(),
        }
    }

    /// The headings, each holding the deeper ones that follow it.
    pub fn headings(&self) -> Vec<HeadingEntry> {
        let mut top = Vec::<HeadingEntry>::new();
        for heading @ HeadingPlace { level, id, .. } in &self.headings {
            let mut siblings = &mut top;
            while siblings.last().is_some_and(|last| last.level < *level) {
                let last = siblings.len() - 1;
                siblings = &mut siblings[last].children;
            }
            siblings.push(HeadingEntry {
                level: *level,
                id: id.clone(),
                title: self.words_of(heading),
                children: Vec::new(),
            });
        }
        top
    }

    /// The text from heading to heading. A heading without an id gets that of the one above it.
    pub fn sections(&self) -> Vec<Section> {
        let mut all = Vec::new();
        let (mut id, mut heading, mut done) = ("", String::new(), 0);
        for next in &self.headings {
            all.push(Section { id: id.to_owned(), heading, text: self.text(done..next.range.start) });
            (id, heading, done) = (next.id.as_deref().unwrap_or(id), self.words_of(next), next.range.end);
        }
        all.push(Section { id: id.to_owned(), heading, text: self.text(done..self.html.len()) });
        all.retain(|section| !section.heading.is_empty() || !section.text.is_empty());
        all
    }

    /// Its words, of which each ideograph is one, and the minutes that it takes to read them.
    pub fn length(&self) -> (usize, usize) {
        const WORDS_PER_MINUTE: usize = 200;
        let text = self.raw_text(0..self.html.len());
        let (mut words, mut ideographs) = (0, 0);
        let mut rest = &*text;
        while let Some((ascii, other)) = ascii_runs(rest).next() {
            // A word with any other letter goes by the rules for other scripts.
            let start = if other.is_empty() { ascii.len() } else { ascii.trim_end_matches(|c| c > ' ').len() };
            let end = start + rest[start..].find(|c| c <= ' ').unwrap_or(rest.len() - start);
            words += ascii_words(&rest[..start]) + rest[start..end].split_whitespace().map(spaced_words).sum::<usize>();
            ideographs += rest[start..end].matches(is_ideograph).count();
            rest = &rest[end..];
        }
        // Two ideographs take about as long as a word.
        (words + ideographs, (words + ideographs.div_ceil(2)).div_ceil(WORDS_PER_MINUTE).max(1))
    }

    /// The heading that names the page, and its words.
    pub fn title(&self) -> Option<(&str, String)> {
        let range = self.title.clone()?;
        let own = self.headings.iter().find(|heading| range.contains(&heading.range.start));
        let words = own.and_then(|heading| heading.words.clone()).unwrap_or_else(|| self.text(range.clone()));
        Some((self.html[range].trim(), words))
    }

    /// Fitted to a frame: with every tag closed, what a keyboard or a screen reader needs, and a link beside each heading.
    pub fn readable(&self, labels: Labels, with_title: bool) -> String {
        let left_out = self.title.clone().filter(|_| !with_title);
        let fitted = |(range, fitting): &(Range<usize>, Fitting)| match fitting {
            Fitting::Help(html) | Fitting::Repair(html) => Some((range.clone(), html.clone())),
            Fitting::TaskLabel => Some((range.clone(), format!(" aria-label=\"{}\"", escape(labels.task)))),
            Fitting::Aside => None,
        };
        let mut edits: Vec<_> = self.fittings.iter().filter_map(fitted).collect();
        edits.extend(left_out.clone().map(|title| (title, String::new())));
        // The levels of the headings that the text is under, below the page's own.
        let mut levels = Vec::new();
        for heading @ HeadingPlace { level, id, range, attributes_end, has_link, .. } in &self.headings {
            if left_out.as_ref().is_some_and(|title| title.contains(&range.start)) {
                continue;
            }
            // Writers skip levels to get a smaller heading, which a screen reader would announce as a gap.
            levels.retain(|above| above < level);
            levels.extend((*level > 1).then_some(*level));
            let depth = levels.len() + 1;
            let at = attributes_end.filter(|_| depth != usize::from(*level));
            edits.extend(at.map(|at| (at..at, format!(" aria-level=\"{depth}\""))));
            let Some(id) = id.as_ref().filter(|_| !has_link) else { continue };
            let label = escape(&format!("{} {}", labels.link_to, self.words_of(heading)));
            let link = format!("<a class=\"anchor\" href=\"#{}\" aria-label=\"{label}\"></a></div>", escape(id));
            edits.extend([(range.start..range.start, "<div class=\"heading\">".into()), (range.end..range.end, link)]);
        }
        self.edited(0..self.html.len(), edits)
    }
}
