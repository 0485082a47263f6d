//! The files that may be served: those that the destination's manifest lists, and no others.

use std::fs::File;
use std::time::SystemTime;

use parking_lot::Mutex;

use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Result};
use crate::output::{Destination, MANIFEST, Manifest};
use crate::source::Stamp;

/// A destination with its manifest, which is read again when it changes.
pub struct ServedFiles {
    destination: Destination,
    listed: Mutex<Listed>,
}

/// The manifest, as it was last read.
#[derive(Default)]
struct Listed {
    stamp: Option<Stamp>,
    manifest: Manifest,
}

impl ServedFiles {
    /// For a destination that builds are going to fill.
    pub fn new(destination: Destination) -> Self {
        Self { destination, listed: Mutex::default() }
    }

    /// For a destination that nothing is going to build.
    pub fn built(destination: Destination) -> Result<Self> {
        if !destination.dir.join(MANIFEST).is_file() {
            let fault = Diagnostic::new(format!("nothing has been built in {}", destination.dir.display()));
            return Err(fault.help("run `plainsite build` first, or name the destination with --dest"));
        }
        Ok(Self::new(destination))
    }

    fn is_listed(&self, path: &OutputPath) -> bool {
        let mut listed = self.listed.lock();
        let stamp = self.destination.stamps().trusted(MANIFEST, SystemTime::now());
        if stamp.is_none() || stamp != listed.stamp {
            *listed = Listed { stamp, manifest: self.destination.manifest() };
        }
        listed.manifest.lists(path)
    }

    /// Whether a build has left a file for this path, or may have, that is now gone.
    pub fn has_lost(&self, inside: &str) -> bool {
        let is_lost = |path: OutputPath| self.is_listed(&path) && self.destination.open(&path).is_none();
        !self.destination.dir.join(MANIFEST).is_file()
            || OutputPath::candidates(inside).filter_map(|path| OutputPath::parse(&path).ok()).any(is_lost)
    }

    /// Opens the file for a path, if the manifest lists it. A build replaces a file by renaming, so an open one stays
    /// whole.
    pub fn open(&self, path: &str) -> Option<(OutputPath, File)> {
        let path = OutputPath::parse(path).ok().filter(|parsed| **parsed == *path && self.is_listed(parsed))?;
        self.destination.open(&path).map(|file| (path, file))
    }
}
