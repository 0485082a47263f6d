//! Jinja and Markdown work on text, so a word stands in for what they must pass over. Only `scan` and `parse` see one.

use std::ops::Range;

use super::html::text::strip_tags;
use super::nodes::{Kind, Node};
use crate::digest::Digest;
use crate::formats::unescape;

/// Stands on both sides of a formula's word. Like the dollars, it is punctuation to Markdown's rules for emphasis.
const EDGE: &str = "\u{2e3a}";

/// What a word stands for.
pub enum Held {
    /// With its text as typed, for places where only text fits.
    Node(Node, String),
    /// HTML that Jinja printed. It may hold the words of nodes.
    Printed(String),
}

/// A word is letters and digits, so it survives in text, link targets and attributes.
#[derive(Default)]
pub struct StandIns {
    /// Digits that are in every word, and that the text does not hold.
    key: String,
    all: Vec<Held>,
}

impl StandIns {
    /// Their words are unlike those of any other text.
    pub fn of(text: &str) -> Self {
        Self { key: format!("{:010}", Digest::of(text).below(u32::MAX)), all: Vec::new() }
    }

    /// Gives it the key for a text, unless it has one.
    pub fn make_ready(&mut self, text: &str) {
        if self.key.is_empty() {
            *self = Self::of(text);
        }
    }

    /// Returns its word.
    pub fn hold(&mut self, held: Held) -> String {
        let edge = if matches!(held, Held::Node(Node { kind: Kind::Formula(_), .. }, _)) { EDGE } else { "" };
        self.all.push(held);
        format!("{edge}zq{}x{}z{edge}", self.key, self.all.len() - 1)
    }

    /// Each word in a text, and what it stands for. A filter may have changed the case of its letters.
    pub fn find(&self, text: &str) -> Vec<(Range<usize>, &Held)> {
        let word_at = |(at, key): (usize, &str)| {
            let (number, after) = text[at + key.len()..].strip_prefix(['x', 'X'])?.split_once(['z', 'Z'])?;
            let held = self.all.get(number.parse::<usize>().ok()?)?;
            let before = text[..at].strip_suffix(['q', 'Q'])?.strip_suffix(['z', 'Z'])?;
            let (before, after) = before.strip_suffix(EDGE).zip(after.strip_prefix(EDGE)).unwrap_or((before, after));
            Some((before.len()..text.len() - after.len(), held))
        };
        let mut done = 0;
        let is_clear = |(word, _): &(Range<usize>, _)| std::mem::replace(&mut done, word.end) <= word.start;
        if self.all.is_empty() {
            Vec::new()
        } else {
            text.match_indices(&self.key).filter_map(word_at).filter(is_clear).collect()
        }
    }

    /// Gives this word the nodes that it has been waiting for. Tells whether it is such a word.
    pub fn fill(&mut self, word: &str, children: &mut Vec<Node>) -> bool {
        let number =
            word.strip_prefix(&format!("zq{}x", self.key)).and_then(|rest| rest.strip_suffix('z')?.parse().ok());
        let Some(Held::Node(group, _)) = number.and_then(|number: usize| self.all.get_mut(number)) else {
            return false;
        };
        group.children = std::mem::take(children);
        true
    }

    /// The text with what `new` gives in place of each word.
    pub fn replace(&self, text: &str, mut new: impl FnMut(&Held) -> String) -> String {
        let mut out = String::with_capacity(text.len());
        let mut done = 0;
        for (word, held) in self.find(text) {
            out.extend([&text[done..word.start], &new(held)]);
            done = word.end;
        }
        out + &text[done..]
    }

    fn as_plain(&self, text: &str, of_html: impl Fn(&str) -> String) -> String {
        let typed = |held: &Held| if let Held::Node(_, typed) = held { typed.clone() } else { String::new() };
        self.replace(text, |held| match held {
            Held::Printed(html) => self.replace(&of_html(html), typed),
            node => typed(node),
        })
    }

    /// For a place where only text fits, such as a link's target or a block of code.
    pub fn as_text(&self, text: &str) -> String {
        self.as_plain(text, |html| unescape(html).into_owned())
    }

    /// The same without the tags that were printed.
    pub fn as_words(&self, text: &str) -> String {
        self.as_plain(text, strip_tags)
    }

    /// Whether a text starts with something that Jinja printed.
    pub fn starts_printed(&self, text: &str) -> bool {
        matches!(self.find(text).first(), Some((word, Held::Printed(_))) if word.start == 0)
    }
}
