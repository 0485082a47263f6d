//! Which files may be left in a destination after git or damage, although a clean build has none such.

use super::destination::{Destination, manifest_line};

/// What a build could have known of a file that it left.
#[derive(Debug)]
pub enum Stray {
    /// The manifest that the build found, or the cache's copy, lists it with these bytes.
    Listed,
    /// The build named it in a warning.
    Reported,
    /// An earlier build wrote these bytes, and git brought them back without a manifest that lists them.
    CameBack,
    /// No build that the cache remembers wrote these bytes: they are damage or a merge conflict, or it is an empty folder.
    Foreign,
}

impl Stray {
    pub fn of(path: &str, bytes: &[u8], destination: &Destination, manifest_before: &str, warnings: &[String]) -> Self {
        let line = manifest_line(path, bytes);
        if manifest_before.lines().chain(destination.cached_manifest.lines()).any(|listed| listed == line) {
            Self::Listed
        } else if warnings.iter().any(|warning| warning.contains(path)) {
            Self::Reported
        } else if destination.ever_written.contains(&line) {
            Self::CameBack
        } else {
            Self::Foreign
        }
    }

    pub fn is_tolerated(&self) -> bool {
        match self {
            Self::Listed => false,
            Self::Reported => true,
            Self::CameBack => false,
            Self::Foreign => true,
        }
    }
}
