//! What names a language, a post or a category, in this build and in later ones.

use serde::{Deserialize, Serialize};

use crate::digest::Digest;

/// Names one of the site's languages. The default language has the same id whichever it is, so that a site with one
/// language need not tell.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct LanguageId(Option<Digest>);

/// Names a post by its language and its data id.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PostId(pub Digest);

/// Names a category by its language and its data id.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CategoryId(pub Digest);

impl LanguageId {
    pub const DEFAULT: Self = Self(None);

    /// The id of any language but the default one.
    pub(super) fn of(code: &str) -> Self {
        Self(Some(Digest::of(code)))
    }

    /// Makes a digest one of this language.
    pub fn mark(self, digest: Digest) -> Digest {
        digest.with_all(self.0)
    }
}

impl PostId {
    /// The id that a post with this data id has, whether or not there is one.
    pub fn named(language: LanguageId, data_id: &str) -> Self {
        Self(language.mark(Digest::of(data_id)))
    }
}

impl CategoryId {
    /// The id that a category with this data id has, whether or not there is one.
    pub fn named(language: LanguageId, data_id: &str) -> Self {
        Self(language.mark(Digest::of(data_id)))
    }

    /// The category that is `site.data` in a language.
    pub fn root(language: LanguageId) -> Self {
        Self::named(language, "")
    }
}
