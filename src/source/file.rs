//! One file under `_src`, as the scan saw it.

use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::path::SourcePath;
use super::stamp::Stamp;
use crate::digest::Digest;

/// A git object id, hashed down.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct BlobId(pub Digest);

pub struct SourceFile {
    pub path: SourcePath,
    /// The spelling on disk, where that is not NFC.
    pub(super) spelling: Option<Box<str>>,
    pub size: u64,
    pub(super) stamp: Stamp,
    /// Whether a later edit is sure to change the stamp.
    pub(super) settled: bool,
    pub(super) blob: Option<BlobId>,
    /// Whether its stamp was the remembered one.
    pub(super) recalled: bool,
    /// Known from the last build, or set by the first read.
    pub(super) digest: OnceLock<Digest>,
}

impl SourceFile {
    /// The digest, if it can be had without reading the file.
    pub fn known_digest(&self) -> Option<Digest> {
        self.digest.get().copied()
    }

    pub(super) fn name_on_disk(&self) -> &str {
        self.spelling.as_deref().unwrap_or(&self.path)
    }
}
