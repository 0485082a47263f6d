//! What names a post or a category, in this build and in later ones: the digest of its data id.

use serde::{Deserialize, Serialize};

use crate::digest::Digest;

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct PostId(pub Digest);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct CategoryId(pub Digest);

impl PostId {
    pub fn named(data_id: &str) -> Self {
        Self(Digest::of(data_id))
    }
}

impl CategoryId {
    pub fn named(data_id: &str) -> Self {
        Self(Digest::of(data_id))
    }

    pub fn root() -> Self {
        Self::named("")
    }
}
