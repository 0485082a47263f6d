//! A folder that a history builds into, and what has happened to it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use xxhash_rust::xxh3::xxh3_64;

use crate::harness::files_in;

pub const MANIFEST: &str = ".plainsite-manifest";

/// What lies in the site's folder beside the output that is built there.
pub const NOT_OUTPUT: [&str; 6] = ["_src", ".git", ".gitignore", ".plainsite", ".plainsite-saved", "out"];

pub type Files = BTreeMap<String, Vec<u8>>;

#[derive(Default)]
pub struct Destination {
    pub folder: PathBuf,
    /// Whether git or damage has been at it since the last build that succeeded.
    pub is_disturbed: bool,
    /// The manifest of the last build, for as long as the cache is sure to hold a copy.
    pub cached_manifest: String,
    /// Every line of every manifest that a build has written here since the cache was last damaged.
    pub ever_written: BTreeSet<String>,
}

impl Destination {
    pub fn new(folder: PathBuf) -> Self {
        Self { folder, ..Self::default() }
    }

    pub fn files(&self) -> Files {
        files_in(&self.folder, &NOT_OUTPUT)
    }

    pub fn manifest(&self) -> String {
        let bytes = std::fs::read(self.folder.join(MANIFEST)).unwrap_or_default();
        String::from_utf8_lossy(&bytes).into_owned()
    }

    pub fn note_build(&mut self) {
        self.is_disturbed = false;
        self.cached_manifest = self.manifest();
        self.ever_written.extend(self.cached_manifest.lines().map(str::to_owned));
    }
}

/// How a manifest lists a file without CRLF.
pub fn manifest_line(path: &str, bytes: &[u8]) -> String {
    format!("{:016x} {path}", xxh3_64(bytes))
}
