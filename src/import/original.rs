//! A place in the old site, for the report to point at.

use std::fmt;
use std::sync::Arc;

use crate::diagnostic::Origin;

/// A file of the old site, or one item in it.
#[derive(Clone, Default)]
pub struct Original {
    pub file: Arc<str>,
    pub text: Arc<str>,
    /// Where the item starts; 0 for a whole file.
    pub start: usize,
}

/// A place in an old file. Its line is worked out only if it is shown.
#[derive(Clone)]
pub struct Spot {
    original: Original,
    within: Within,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Within {
    Whole,
    Key(String),
    Offset(usize),
    Words(String),
}

impl Original {
    /// The file's name and text, for the parsers' messages.
    pub fn origin(&self) -> Origin<'_> {
        Origin { file: &self.file, text: &self.text }
    }

    fn spot(&self, within: Within) -> Spot {
        Spot { original: self.clone(), within }
    }

    /// The file itself, or the start of the item.
    pub fn whole(&self) -> Spot {
        self.spot(if self.start == 0 { Within::Whole } else { Within::Offset(self.start) })
    }

    /// The place at a byte offset.
    pub fn at(&self, offset: usize) -> Spot {
        self.spot(Within::Offset(offset))
    }

    /// The line that sets a header key; for an item, its start.
    pub fn key(&self, key: &str) -> Spot {
        if self.start == 0 { self.spot(Within::Key(key.to_owned())) } else { self.whole() }
    }

    /// The first place that holds `words`, else the start.
    pub fn find(&self, words: &str) -> Spot {
        self.spot(Within::Words(words.to_owned()))
    }
}

impl Spot {
    /// A whole file that has not been read.
    pub fn file(shown: &str) -> Self {
        Original { file: shown.into(), ..Original::default() }.whole()
    }

    /// A key that sorts places by file, and then within it.
    pub fn order(&self) -> impl Ord + use<> {
        (self.original.file.clone(), self.original.start, self.within.clone())
    }
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Original { file, text, start } = &self.original;
        let origin = self.original.origin();
        match &self.within {
            Within::Whole => file.fmt(f),
            Within::Key(key) => origin.key(key).fmt(f),
            Within::Offset(offset) => origin.offset(*offset).fmt(f),
            Within::Words(words) => origin.offset(start + text[*start..].find(words).unwrap_or(0)).fmt(f),
        }
    }
}
