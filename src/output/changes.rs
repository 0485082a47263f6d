//! What a review is given, and what it hands to the commit.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::destination::{Destination, OnDisk};
use super::hashes::Hashes;
use super::letter_case::Respelling;
use super::manifest::Manifest;
use super::retired::Retired;
use crate::content::OutputPath;
use crate::diagnostic::Diagnostic;

/// A file of the finished site.
pub struct Output<'a> {
    pub path: &'a OutputPath,
    pub hashes: Hashes,
    /// What the staged file is to replace; none if the destination has these bytes already.
    pub replaces: Option<OnDisk>,
    /// Whether it is the page of a post.
    pub is_post: bool,
}

/// Where a path is among outputs that are in path order.
pub(super) fn position(outputs: &[Output], path: &str) -> Option<usize> {
    outputs.binary_search_by(|output| (**output.path).cmp(path)).ok()
}

/// All that a build is going to do to the destination, as a review decided it.
pub struct Changes<'a> {
    /// The files that leave the destination, in path order. A commit drops any that it finds edited since.
    pub pruned: Vec<OutputPath>,
    /// A commit adds to them.
    pub warnings: Vec<Diagnostic>,
    pub(super) destination: &'a Destination,
    pub(super) steps: Steps<'a>,
    pub(super) records: Bookkeeping,
}

/// What is done to the destination, in this order.
#[derive(Default)]
pub(super) struct Steps<'a> {
    /// The user's files that have an output's bytes; each is copied.
    pub adopt: Vec<&'a OutputPath>,
    /// The user's files that are about to be replaced.
    pub copy: Vec<&'a OutputPath>,
    /// Files that the site no longer has, each as it was found.
    pub delete: Vec<(OutputPath, OnDisk)>,
    /// Files, links and folders that are in the way, and old outputs that came back.
    pub move_to_saved: BTreeSet<String>,
    /// Paths whose folders may be left empty.
    pub vacate: Vec<OutputPath>,
    pub write: Vec<&'a Output<'a>>,
    pub respell: Vec<Respelling>,
}

impl Steps<'_> {
    /// Whether nothing is to be done. The other steps never come without a `write` or a `vacate`.
    pub fn is_empty(&self) -> bool {
        self.adopt.is_empty() && self.vacate.is_empty() && self.write.is_empty() && self.respell.is_empty()
    }
}

/// What tells later builds which files are theirs.
pub(super) struct Bookkeeping {
    pub journal: Manifest,
    pub manifest: Manifest,
    pub is_manifest_stale: bool,
    /// Where the workspace keeps its copy of the manifest, if that is stale.
    pub stale_copy: Option<PathBuf>,
    pub retired: Retired,
}
