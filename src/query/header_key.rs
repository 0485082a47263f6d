//! The name of a header key, as a question holds it.

use std::fmt;
use std::ops::Deref;

use serde::{Deserialize, Serialize};

use crate::digest::Name;

/// Nearly every page asks for these, so the ledger has each of them for every post.
const USUAL: [&str; 13] = [
    "layout",
    "lang",
    "description",
    "author",
    "authors",
    "image",
    "cover",
    "toc",
    "comments",
    "sitemap",
    "search",
    "is_root",
    "sidebar_root",
];

#[derive(Clone, Hash, Serialize, Deserialize)]
pub struct HeaderKey(Spelling);

#[derive(Clone, Hash, Serialize, Deserialize)]
enum Spelling {
    /// A position in `USUAL`, which takes no allocation to load.
    Usual(u8),
    Other(Name),
}

impl HeaderKey {
    pub fn new(name: &str) -> Self {
        Self(match USUAL.iter().position(|usual| *usual == name) {
            Some(position) => Spelling::Usual(position as u8),
            None => Spelling::Other(Name::new(name)),
        })
    }
}

impl Deref for HeaderKey {
    type Target = str;

    fn deref(&self) -> &str {
        match &self.0 {
            Spelling::Usual(position) => USUAL[usize::from(*position)],
            Spelling::Other(name) => name,
        }
    }
}

impl fmt::Display for HeaderKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self)
    }
}
