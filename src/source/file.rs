//! One file under `_src`, as the scan saw it.

use std::fs::Metadata;
use std::path::Path;
use std::sync::OnceLock;
use std::time::SystemTime;

use serde::{Deserialize, Serialize};

use super::path::{SourcePath, nfc};
use super::stamp::Stamp;
use crate::digest::Digest;

/// A git object id, hashed down.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct BlobId(pub Digest);

/// What is learned by reading a file.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct Contents {
    pub digest: Digest,
    pub is_lfs_pointer: bool,
}

/// A file's path and stamp, and what is known of its content so far.
#[derive(Clone)]
pub struct SourceFile {
    pub path: SourcePath,
    /// The spelling on disk, where that is not NFC.
    spelling: Option<Box<str>>,
    /// Where it is read from, if it was taken out of a commit.
    pub(super) copy: Option<Box<Path>>,
    pub size: u64,
    pub(super) stamp: Stamp,
    /// Whether a later edit is sure to change the stamp.
    pub(super) is_stamp_trusted: bool,
    pub(super) blob: OnceLock<BlobId>,
    /// Whether its stamp was the remembered one.
    pub(super) recalled: bool,
    /// Known from the last build, or set by the first read.
    pub(super) contents: OnceLock<Contents>,
}

impl SourceFile {
    /// Describes a file by `metadata` that was taken after `started`.
    pub(super) fn new(path: String, metadata: &Metadata, started: SystemTime) -> Self {
        let normal = SourcePath::new(&nfc(&path));
        Self {
            spelling: (*normal != *path).then(|| path.into()),
            path: normal,
            copy: None,
            size: metadata.len(),
            stamp: Stamp::of(metadata),
            is_stamp_trusted: Stamp::is_trusted(metadata, started),
            blob: OnceLock::new(),
            recalled: false,
            contents: OnceLock::new(),
        }
    }

    /// The digest, if it can be had without reading the file.
    pub fn known_digest(&self) -> Option<Digest> {
        self.contents.get().map(|contents| contents.digest)
    }

    /// Its path below `_src` as the file system spells it, which may not be NFC.
    pub(super) fn name_on_disk(&self) -> &str {
        self.spelling.as_deref().unwrap_or(&self.path)
    }
}
