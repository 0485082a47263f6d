//! What names a language, a post or a category, in this build and in later ones.

use serde::{Deserialize, Serialize};

use crate::digest::Digest;

/// The default language has the same id whichever it is, so that a site with one language need not tell.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LanguageId(Option<Digest>);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PostId(pub Digest);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CategoryId(pub Digest);

impl LanguageId {
    pub const DEFAULT: Self = Self(None);

    /// For any but the default one.
    pub(super) fn of(code: &str) -> Self {
        Self(Some(Digest::of(code)))
    }

    /// Makes a digest one of this language.
    pub fn mark(self, digest: Digest) -> Digest {
        digest.with_all(self.0)
    }
}

impl PostId {
    pub fn named(language: LanguageId, data_id: &str) -> Self {
        Self(language.mark(Digest::of(data_id)))
    }
}

impl CategoryId {
    pub fn named(language: LanguageId, data_id: &str) -> Self {
        Self(language.mark(Digest::of(data_id)))
    }

    pub fn root(language: LanguageId) -> Self {
        Self::named(language, "")
    }
}
