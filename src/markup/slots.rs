//! Stand-ins for finished HTML, which Markdown must pass over.

use std::fmt::Write;

use memchr::memmem;

use super::html::tags;

#[derive(Clone, Copy, PartialEq)]
pub enum SlotKind {
    /// Highlighted code, which holds no links.
    Code,
    /// What a Jinja expression printed.
    Printed,
}

struct Slot {
    html: String,
    kind: SlotKind,
}

/// A token is letters and digits only, so it survives in text, link targets and attributes alike.
pub struct Slots {
    prefix: String,
    slots: Vec<Slot>,
}

impl Slots {
    /// Picks tokens that do not occur in `text`.
    pub fn avoiding(text: &str) -> Self {
        let mut prefix = "zqslotx".to_owned();
        while memmem::find(text.as_bytes(), prefix.as_bytes()).is_some() {
            prefix = format!("zq{}x", crate::digest::Digest::of(text).and(&prefix).short());
        }
        Self { prefix, slots: Vec::new() }
    }

    /// Appends the token for `html` to `out`.
    pub fn put(&mut self, out: &mut String, html: String, kind: SlotKind) {
        let _ = write!(out, "{}{}z", self.prefix, self.slots.len());
        self.slots.push(Slot { html, kind });
    }

    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    pub fn starts_with_token(&self, text: &str) -> bool {
        text.starts_with(&self.prefix)
    }

    /// The text before the first token, that token's slot, and the text after it.
    fn split<'t>(&self, text: &'t str) -> Option<(&'t str, &Slot, &'t str)> {
        memmem::find_iter(text.as_bytes(), self.prefix.as_bytes()).find_map(|at| {
            let (number, rest) = text[at + self.prefix.len()..].split_once('z')?;
            Some((&text[..at], self.slots.get(number.parse::<usize>().ok()?)?, rest))
        })
    }

    /// Where the first token that stands for a block is in `text`.
    pub(super) fn find_block(&self, text: &str) -> Option<std::ops::Range<usize>> {
        let mut rest = text;
        loop {
            let (before, slot, after) = self.split(rest)?;
            let html = slot.html.trim_start();
            if tags(html).next().is_some_and(|tag| tag.range.start == 0 && tag.is_block()) {
                let start = text.len() - rest.len() + before.len();
                let end = text.len() - after.len();
                return Some(start..end);
            }
            rest = after;
        }
    }

    pub fn expand(&self, mut text: &str) -> String {
        let mut out = String::with_capacity(text.len());
        while let Some((before, slot, after)) = self.split(text) {
            out.extend([before, &slot.html]);
            text = after;
        }
        out + text
    }

    /// Expands tokens that have landed in plain text, such as a link's target or a block of code.
    pub fn expand_as_text(&self, mut text: &str) -> String {
        let mut out = String::new();
        while let Some((before, slot, after)) = self.split(text) {
            out.extend([before, &html_escape::decode_html_entities(&slot.html)]);
            text = after;
        }
        out + text
    }

    pub fn printed_mut(&mut self) -> impl Iterator<Item = &mut String> {
        self.slots.iter_mut().filter(|slot| slot.kind == SlotKind::Printed).map(|slot| &mut slot.html)
    }
}
