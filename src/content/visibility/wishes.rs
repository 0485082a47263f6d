//! What a header, with the folders above it, says about being published.

use std::sync::Arc;

use jiff::tz::TimeZone;

use super::reason::Reason;
use crate::content::typed_header::{TypedHeader, place_of};
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, DataMap, Date, draft_switches};
use crate::source::{Source, SourcePath};

/// The keys that other tools have for it, and their values. Any switch that says to publish outweighs them.
const HINTS: [(&[&str], &[&str]); 3] = [
    (&["status", "state", "visibility"], &["draft", "private", "unpublished"]),
    (&["drafts", "is_draft", "is-draft", "isdraft", "unpublished"], &["true", "yes"]),
    (&["public", "dg-publish"], &["false", "no"]),
];

/// The keys of one header, or of one folder's `defaults`.
#[derive(Clone)]
pub struct Layer {
    pub keys: Arc<DataMap>,
    /// None for what a folder's name says.
    pub file: Option<SourcePath>,
    /// A layer of a higher rank is nearer to the post, and overrides this one.
    pub rank: usize,
}

/// What a post's keys say of whether, and when, it is to be public.
#[derive(Clone, Default)]
pub struct Wish {
    pub draft: Option<Reason>,
    pub is_unlisted: bool,
    pub from: Option<Date>,
    pub until: Option<Date>,
}

impl Wish {
    /// All that either asks.
    pub fn and(self, other: &Self) -> Self {
        Self {
            draft: other.draft.clone().or(self.draft),
            is_unlisted: self.is_unlisted || other.is_unlisted,
            from: self.from.max(other.from),
            until: self.until.into_iter().chain(other.until).min(),
        }
    }
}

fn is_empty(value: &Data) -> bool {
    value.is_none() || value.as_str().is_some_and(|text| text.trim().is_empty())
}

/// Whether a key is a switch that makes a draft with this value.
fn hides(key: &str, value: &Data) -> bool {
    draft_switches().any(|(switch, hides_if)| switch.eq_ignore_ascii_case(key) && value.to_flag() == Some(hides_if))
}

/// The switches with which this header makes a draft, or leaves it open.
pub fn hiding_keys(header: &DataMap) -> Vec<&'static str> {
    let may_hide = |key: &&str| header.get(*key).is_some_and(|value| is_empty(value) || hides(key, value));
    draft_switches().map(|(key, _)| key).filter(may_hide).collect()
}

/// The layers that apply to one post or folder, the nearest first.
pub struct Layers<'a> {
    pub own: &'a [Layer],
    pub inherited: &'a [Layer],
    /// The file that is judged, which a reason need not name.
    pub subject: Option<&'a SourcePath>,
    pub source: &'a Source,
    pub zone: &'a TimeZone,
}

impl Layers<'_> {
    fn all(&self) -> impl Iterator<Item = &Layer> + Clone {
        self.own.iter().chain(self.inherited)
    }

    /// What the nearest layers with a value for the key say. An empty key overrides nothing.
    fn given<'s>(&'s self, key: &'s str) -> impl Iterator<Item = (&'s Layer, &'s Data)> {
        let all = self.all().filter_map(move |layer| Some((layer, layer.keys.get(key).filter(|it| !is_empty(it))?)));
        let mut nearest = None;
        all.take_while(move |(layer, _)| *nearest.get_or_insert(layer.rank) == layer.rank)
    }

    fn other_file(&self, layer: &Layer) -> Option<SourcePath> {
        layer.file.clone().filter(|file| Some(file) != self.subject)
    }

    fn no_switch(&self, layer: &Layer, key: &str) -> Diagnostic {
        let fault = Diagnostic::new(format!("`{key}` is a switch"));
        let place = layer.file.as_ref().map(|file| place_of(self.source, file, key));
        fault.maybe_at(place).help("write true or false; if the key is your own, rename it")
    }

    fn dates(&self, key: &str) -> Result<Vec<Date>> {
        let date_in = |(layer, _): (&Layer, _)| {
            let header = TypedHeader { keys: &layer.keys, path: layer.file.as_ref()?, source: self.source };
            header.date(key, self.zone).transpose()
        };
        self.given(key).filter_map(date_in).collect()
    }

    /// A date that cannot be read is reported when the post is loaded, which a draft is not.
    pub fn date(&self) -> Option<Date> {
        let typed = self.given("date").next()?.1.to_text()?;
        Date::parse(typed.trim_start_matches("[[").trim_end_matches("]]"), self.zone).ok()
    }

    fn hint(&self) -> Option<Reason> {
        let says_draft = |key: &str, value: &Data| {
            // A note may link to its status, or write it as a tag.
            let is_among = |all: &[&str], text: &str| {
                all.iter().any(|one| one.eq_ignore_ascii_case(text.trim().trim_matches(['[', ']', '#'])))
            };
            let (_, values) = HINTS.iter().find(|(keys, _)| is_among(keys, key))?;
            let said = value.items().iter().filter_map(Data::to_text).find(|text| is_among(values, text))?;
            let is_in_force = |layer: &Layer| layer.keys.get(key).is_some_and(|it| std::ptr::eq(it, value));
            self.given(key).any(|(layer, _)| is_in_force(layer)).then(|| format!("{key}: {said}"))
        };
        // As a note's template leaves it.
        let is_unfilled =
            |key: &str, value: &Data| is_empty(value) && key != "private" && draft_switches().any(|(it, _)| it == key);
        self.all().find_map(|layer| {
            let line = layer.keys.iter().find_map(|(key, value)| {
                match key.strip_suffix(':') {
                    // Dataview writes `draft:: true`.
                    Some(bare) if hides(bare, value) => Some(format!("{key}: {}", value.to_text()?)),
                    _ if is_unfilled(key, value) => Some(format!("{key}:")),
                    _ => says_draft(key, value),
                }
            })?;
            Some(Reason::Hinted { line, file: self.other_file(layer) })
        })
    }

    /// Where two keys or two files disagree, the one that holds back wins.
    pub fn wish(&self) -> Result<Wish> {
        let mut wish = Wish::default();
        let mut says_to_publish = false;
        let mut unclear = None;
        for (key, hides_if) in draft_switches() {
            for (layer, value) in self.given(key) {
                let text = value.to_text().unwrap_or_default();
                match value.to_flag() {
                    Some(flag) if flag != hides_if => says_to_publish |= key != "private",
                    Some(_) if layer.file.is_none() => wish.draft = Some(Reason::InDraftsFolder),
                    Some(flag) => {
                        wish.draft = Some(Reason::Said { line: format!("{key}: {flag}"), file: self.other_file(layer) })
                    }
                    // Many headers say when something was published.
                    None if !hides_if && text.contains(|c: char| c.is_ascii_digit()) => {
                        says_to_publish = true;
                        wish.from = wish.from.max(Date::parse(&text, self.zone).ok());
                    }
                    None => unclear = Some(self.no_switch(layer, key)),
                }
            }
        }
        if wish.draft.is_none() && !says_to_publish {
            wish.draft = self.hint();
        }
        // Nothing else that a draft says can matter yet.
        match (unclear.map_or(Ok(()), Err).and_then(|()| self.add_others(&mut wish)), &wish.draft) {
            (Err(fault), None) => Err(fault),
            _ => Ok(wish),
        }
    }

    fn add_others(&self, wish: &mut Wish) -> Result<()> {
        for (layer, value) in self.given("unlisted") {
            wish.is_unlisted |= value.to_flag().ok_or_else(|| self.no_switch(layer, "unlisted"))?;
        }
        wish.until = self.dates("expires")?.into_iter().min();
        Ok(())
    }
}
