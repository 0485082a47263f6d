//! The files that one build leaves for the next. One that is missing, damaged or from another program counts as empty.

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::content::{Content, HeaderCache};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::output::{Workspace, read_sealed, write_sealed};
use crate::source::Memory;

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

/// What is known of the source files: their digests, headers and outlines.
#[derive(Default)]
pub struct SourceCache {
    pub files: Memory,
    pub headers: HeaderCache,
}

impl SourceCache {
    /// What the last build saved, or nothing if that cannot be used.
    pub fn load(workspace: &Workspace) -> Self {
        let ((files, heads), outlines) = rayon::join(
            || read(workspace, "sources", Digest::ABSENT).unwrap_or_default().0,
            || read(workspace, "outlines", Digest::ABSENT).unwrap_or_default().0,
        );
        Self { files, headers: HeaderCache::new(heads, outlines) }
    }

    /// Writes it, if enough has changed. Reading a few files again is cheaper than writing this, so it waits until they
    /// are many.
    pub fn save(&self, workspace: &Workspace, content: &Content) -> Result<()> {
        if let Some(files) = content.source.memory_after(&self.files) {
            write(workspace, "sources", Digest::ABSENT, &(files, self.headers.live(&content.source)))?;
        }
        content.outlines_to_keep().map_or(Ok(()), |outlines| write(workspace, "outlines", Digest::ABSENT, &outlines))
    }
}
