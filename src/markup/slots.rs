//! Stand-ins for finished HTML, which Markdown must pass over.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Write;

use memchr::memmem;

use super::html::{strip_tags, tags};
use super::lines::has_sign;
use super::located::Located;
use super::math::{Formula, Macros, typeset};
use super::options::MathMode;
use crate::formats::{escape, unescape};

/// Stands on both sides of a formula's token. Like the dollars, it is punctuation to Markdown's rules for emphasis.
const EDGE: &str = "\u{2e3a}";

#[derive(Clone, Copy, PartialEq)]
pub enum SlotKind {
    /// Highlighted code or maths, which hold no links.
    Code,
    /// What a Jinja expression printed, or what was made for a link or an image.
    Printed,
}

#[derive(Clone)]
struct Held {
    html: String,
    kind: SlotKind,
    formula: Option<Box<Formula>>,
}

/// A token is letters and digits, with `EDGE` around a formula's, so it survives in text, link targets and attributes.
pub struct Slots {
    prefix: String,
    prefix_finder: memmem::Finder<'static>,
    /// By the numbers in their tokens.
    slots: BTreeMap<usize, Held>,
}

impl Slots {
    /// Picks tokens that do not occur in `text`.
    pub fn avoiding(text: &str) -> Self {
        let mut prefix = "zqslotx".to_owned();
        while has_sign(text, &prefix) {
            prefix = format!("zq{}x", crate::digest::Digest::of(text).and(&prefix).short());
        }
        Self::with_prefix(prefix)
    }

    fn with_prefix(prefix: String) -> Self {
        Self { prefix_finder: memmem::Finder::new(&prefix).into_owned(), prefix, slots: BTreeMap::new() }
    }

    /// For a part of the same text.
    pub(super) fn emptied(&self) -> Self {
        Self::with_prefix(self.prefix.clone())
    }

    /// Takes from `whole` what the tokens in `text` stand for.
    pub(super) fn copy_shown(&mut self, whole: &Self, text: &str) {
        for number in whole.slots_shown_by(text) {
            self.slots.entry(number).or_insert_with(|| whole.slots[&number].clone());
        }
    }

    /// The size of all their HTML.
    pub(super) fn bytes(&self) -> usize {
        self.slots.values().map(|slot| slot.html.len()).sum()
    }

    /// Returns its number.
    fn hold(&mut self, held: Held) -> usize {
        let number = self.slots.last_key_value().map_or(0, |(last, _)| last + 1);
        self.slots.insert(number, held);
        number
    }

    /// Appends the token for `html` to `out`.
    pub fn put(&mut self, out: &mut String, html: String, kind: SlotKind) {
        let number = self.hold(Held { html, kind, formula: None });
        let _ = write!(out, "{}{number}z", self.prefix);
    }

    /// Returns its token, which stands for it as typed until it is typeset.
    pub(super) fn put_formula(&mut self, formula: Formula) -> String {
        let html = escape(&formula.typed);
        let number = self.hold(Held { html, kind: SlotKind::Code, formula: Some(formula.into()) });
        format!("{EDGE}{}{number}z{EDGE}", self.prefix)
    }

    pub fn has_formulas(&self) -> bool {
        self.slots.values().any(|slot| slot.formula.is_some())
    }

    /// Typesets the formulas that have made it into `html`, in the order in which they stand there.
    pub fn typeset(
        &mut self,
        html: &str,
        mode: MathMode,
        macros: Macros,
        id_prefix: &str,
        warnings: &mut Vec<Located>,
    ) {
        let with_formula = |number| Some((number, self.slots[&number].formula.as_deref()?));
        let shown: indexmap::IndexMap<_, _> = self.slots_shown_by(html).filter_map(with_formula).collect();
        let (numbers, formulas): (Vec<_>, Vec<_>) = shown.into_iter().unzip();
        for (number, html) in numbers.into_iter().zip(typeset(&formulas, mode, macros, id_prefix, warnings)) {
            self.set_html(number, html);
        }
        for number in Vec::from_iter(self.slots.keys().copied()) {
            let slot = &self.slots[&number];
            if slot.kind == SlotKind::Printed && self.has_token(&slot.html) {
                self.set_html(number, self.expand(&slot.html));
            }
        }
    }

    fn set_html(&mut self, number: usize, html: String) {
        self.slots.entry(number).and_modify(|slot| slot.html = html);
    }

    /// With those inside them: a macro or a filter block prints the formulas that were typed in it.
    fn slots_shown_by(&self, text: &str) -> impl Iterator<Item = usize> {
        self.slots_in(text).flat_map(|outer| {
            let slot = &self.slots[&outer];
            [outer].into_iter().chain(self.slots_in(if slot.kind == SlotKind::Printed { &slot.html } else { "" }))
        })
    }

    /// The number of each token's slot.
    fn slots_in(&self, mut text: &str) -> impl Iterator<Item = usize> {
        std::iter::from_fn(move || {
            let (_, index, after) = self.next_token(text)?;
            text = after;
            Some(index)
        })
    }

    /// What Jinja printed, without the lines that were held, and with any token that a filter made capitals of restored.
    pub fn restored(&self, printed: &str) -> String {
        let mut text = Cow::from(printed);
        let lower = if printed.contains('Z') { printed.to_ascii_lowercase() } else { String::new() };
        for at in self.prefix_finder.find_iter(lower.as_bytes()) {
            let digits = lower[at + self.prefix.len()..].bytes().take_while(u8::is_ascii_digit).count();
            if let Some(token) = text.to_mut().get_mut(at..=at + self.prefix.len() + digits) {
                token.make_ascii_lowercase();
            }
        }
        self.release_lines(text).into_owned()
    }

    /// Stands for lines that were taken out, so that those below keep their numbers while Jinja runs.
    pub(super) fn hold_lines(&self, count: usize) -> String {
        format!("\n{}n", self.prefix).repeat(count)
    }

    pub fn release_lines<'t>(&self, text: Cow<'t, str>) -> Cow<'t, str> {
        let held = format!("{}n", self.prefix);
        if !has_sign(&text, &held) {
            return text;
        }
        // A Jinja tag on the line above may have taken the line break.
        text.replace(&self.hold_lines(1), "").replace(&held, "").into()
    }

    /// A word that the text does not hold.
    pub(super) fn prefix(&self) -> &str {
        &self.prefix
    }

    pub fn is_empty(&self) -> bool {
        self.slots.is_empty()
    }

    pub fn has_token(&self, text: &str) -> bool {
        self.next_token(text).is_some()
    }

    pub fn starts_with_token(&self, text: &str) -> bool {
        text.starts_with(&self.prefix)
    }

    /// The text before the first token, the number of that token's slot, and the text after it.
    fn next_token<'t>(&self, text: &'t str) -> Option<(&'t str, usize, &'t str)> {
        self.prefix_finder.find_iter(text.as_bytes()).find_map(|at| {
            let (number, after) = text[at + self.prefix.len()..].split_once('z')?;
            let index = number.parse::<usize>().ok()?;
            let before = &text[..at];
            let edge = if self.slots.get(&index)?.formula.is_some() { EDGE } else { "" };
            Some((before.strip_suffix(edge).unwrap_or(before), index, after.strip_prefix(edge).unwrap_or(after)))
        })
    }

    fn split<'t>(&self, text: &'t str) -> Option<(&'t str, &Held, &'t str)> {
        self.next_token(text).map(|(before, index, after)| (before, &self.slots[&index], after))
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

    fn expand_with(&self, mut text: &str, more_room: usize, write: impl Fn(&mut String, &Held)) -> String {
        let mut out = String::with_capacity(text.len() + more_room);
        while let Some((before, slot, after)) = self.split(text) {
            out.push_str(before);
            write(&mut out, slot);
            text = after;
        }
        out + text
    }

    pub fn expand(&self, text: &str) -> String {
        self.expand_with_room(text, 0)
    }

    /// The same for a text that holds all the tokens.
    pub fn expand_all(self, text: String) -> String {
        if self.is_empty() { text } else { self.expand_with_room(&text, self.bytes()) }
    }

    fn expand_with_room(&self, text: &str, more_room: usize) -> String {
        let is_in_a_tag =
            |out: &str| memchr::memrchr2(b'<', b'>', out.as_bytes()).is_some_and(|at| out[at..].starts_with('<'));
        self.expand_with(text, more_room, |out, slot| match &slot.formula {
            Some(formula) if is_in_a_tag(out) => out.push_str(&escape(&formula.typed)),
            _ => out.push_str(&slot.html),
        })
    }

    /// Expands tokens that have landed in plain text, such as a link's target or a block of code.
    pub fn expand_as_text(&self, text: &str) -> String {
        self.expand_with(text, 0, |out, slot| match &slot.formula {
            Some(formula) => out.push_str(&formula.typed),
            None => out.push_str(&unescape(&slot.html)),
        })
    }

    /// The same without tags. Formulas are as typed, since this comes before they are typeset.
    pub(super) fn expand_as_words(&self, text: &str) -> String {
        self.expand_with(text, 0, |out, slot| out.push_str(&strip_tags(&slot.html)))
    }

    pub fn printed_mut(&mut self) -> impl Iterator<Item = &mut String> {
        self.slots.values_mut().filter(|slot| slot.kind == SlotKind::Printed).map(|slot| &mut slot.html)
    }
}
