//! One post as search sees it.

use std::sync::Arc;

use parking_lot::Mutex;
use serde::Serialize;

use super::postings::Weight;
use super::script::as_script;
use super::words::{each_term, fold};
use crate::digest::{Digest, HashMap};
use crate::markup::Section;

/// How many words of prose one word counts for.
const HEADING_COUNTS: u32 = 4;
const TAG_COUNTS: u32 = 4;

/// The searchable text of a post. All of it is in the post's file in the index, so that file's digest stands for its
/// terms too.
#[derive(Serialize)]
pub struct IndexedPost {
    /// From the host's root, or from the index's folder.
    pub link: String,
    pub title: String,
    /// Like `2024-10-01`.
    pub date: Option<String>,
    pub tags: Vec<Arc<str>>,
    pub sections: Vec<Section>,
}

/// The terms of one post with their weights, and how many it has in all.
pub struct Terms {
    /// A line for each: the term, and the digit of its weight.
    pub lines: String,
    pub in_text: u32,
    pub in_title: u32,
}

/// The terms of the documents that this build has written, until the index takes them. By the digest of their paths.
#[derive(Default)]
pub struct FreshTerms(Mutex<HashMap<Digest, Terms>>);

impl FreshTerms {
    /// Keeps a document's terms, so that the index need not read its file again.
    pub fn put(&self, path: Digest, terms: Terms) {
        self.0.lock().insert(path, terms);
    }

    /// Hands over a document's terms, if this build wrote it.
    pub fn take(&self, path: Digest) -> Option<Terms> {
        self.0.lock().remove(&path)
    }
}

impl IndexedPost {
    /// The post's file in the index, from which a browser shows a result.
    pub fn to_script(&self) -> String {
        as_script(self)
    }

    /// Counts the post's terms. Those in tags and headings count for more.
    pub fn terms(&self) -> Terms {
        let title = fold(&self.title);
        let mut texts: Vec<_> = self.tags.iter().map(|tag| (fold(tag), TAG_COUNTS)).collect();
        for section in &self.sections {
            texts.extend([(fold(&section.heading), HEADING_COUNTS), (fold(&section.text), 1)]);
        }
        let bytes: usize = texts.iter().map(|(text, _)| text.len()).sum();
        let mut found =
            HashMap::<&str, (u32, bool)>::with_capacity_and_hasher(bytes.min(50_000) / 10, Default::default());
        each_term(&title, |term| found.entry(term).or_default().1 = true);
        let in_title = found.len() as u32;
        let mut in_text = 0;
        for (text, counts) in &texts {
            each_term(text, |term| {
                found.entry(term).or_default().0 += counts;
                in_text += 1;
            });
        }
        let mut lines = String::with_capacity(found.len() * 10);
        for (term, (count, is_in_title)) in found {
            lines.push_str(term);
            lines.push(Weight::new(count, is_in_title).digit());
            lines.push('\n');
        }
        Terms { lines, in_text, in_title }
    }
}

/// Reads the lines of `Terms`, which are in no order.
pub fn weights(lines: &str) -> impl Iterator<Item = (&str, Weight)> {
    let mut start = 0;
    memchr::memchr_iter(b'\n', lines.as_bytes()).filter_map(move |end| {
        let line = &lines[std::mem::replace(&mut start, end + 1)..end];
        let (term, digit) = line.split_at_checked(line.len().checked_sub(1)?)?;
        Some((term, Weight::from_digit(digit.as_bytes()[0])))
    })
}
