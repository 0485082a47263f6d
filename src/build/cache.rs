//! The files that one build leaves for the next. One that is missing, damaged or from another program counts as empty.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::content::{HeaderCache, live_heads};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::output::{Workspace, read_sealed, write_sealed};
use crate::query::{LinkCache, Site};
use crate::source::{Memory, Source};

const PROGRAM: &str = concat!(env!("CARGO_PKG_VERSION"), " ", env!("PLAINSITE_BUILD_ID"));

/// A file is read back only by this program, and for the same `purpose`.
fn seal(purpose: Digest) -> impl Fn(Digest) -> Digest {
    move |payload| payload.and(PROGRAM).with(purpose)
}

/// Reads a file of the cache, and gives its value with a digest of the file.
pub fn read<T: DeserializeOwned>(workspace: &Workspace, name: &str, purpose: Digest) -> Option<(T, Digest)> {
    read_sealed(&workspace.path(name), seal(purpose))
}

/// Replaces a file of the cache. Only a `read` with the same `purpose` will take it.
pub fn write(workspace: &Workspace, name: &str, purpose: Digest, value: &impl Serialize) -> Result<()> {
    let path = workspace.path(name);
    write_sealed(&path, seal(purpose), value).map_err(|error| Diagnostic::io("save the cache", &path, error))
}

/// What is known of the source files: their digests and their headers.
#[derive(Default)]
pub struct SourceCache {
    pub files: Memory,
    pub headers: HeaderCache,
}

impl SourceCache {
    /// What the last build saved, or nothing if that cannot be used.
    pub fn load(workspace: &Workspace) -> Self {
        let (files, headers) = read(workspace, "sources", Digest::ABSENT).unwrap_or_default().0;
        Self { files, headers }
    }

    /// Writes it, if enough has changed. Reading a few files again is cheaper than writing this, so it waits until they
    /// are many.
    pub fn save(&self, workspace: &Workspace, source: &Source) -> Result<()> {
        match source.memory_after(&self.files) {
            Some(files) => write(workspace, "sources", Digest::ABSENT, &(files, live_heads(&self.headers, source))),
            None => Ok(()),
        }
    }
}

/// The links that an earlier build found in the bodies. Only a site that reads `backlinks` has this file.
pub fn load_links(workspace: &Workspace) -> LinkCache {
    read(workspace, "links", Digest::ABSENT).unwrap_or_default().0
}

/// Writes the links of the bodies, if this build has read any new ones.
pub fn save_links(workspace: &Workspace, site: &Site) -> Result<()> {
    site.new_links().map_or(Ok(()), |links| write(workspace, "links", Digest::ABSENT, links))
}
