//! The versions of a site, and which pages each has.

use crate::content::{BaseUrl, OutputPath};
use crate::digest::{Digest, HashSet};

/// One version of the site.
pub struct Version {
    /// The working tree may have none.
    pub name: Option<String>,
    /// What its outputs' paths start with: empty, or ending in a slash.
    pub folder: String,
    /// The digests of its pages' paths from there.
    pub pages: HashSet<Digest>,
}

/// All versions, the working tree first.
pub struct VersionSet {
    /// That of the working tree.
    pub url: BaseUrl,
    pub all: Vec<Version>,
}

impl VersionSet {
    /// Stands for all that a version with these pages can learn of the others.
    pub fn digest_for(&self, pages: &[OutputPath]) -> Digest {
        Digest::ABSENT.with_all(self.all.iter().map(|other| {
            let has = Vec::from_iter(pages.iter().map(|page| other.pages.contains(&page.digest())));
            Digest::of_value(&(&other.name, &other.folder, has))
        }))
    }
}
