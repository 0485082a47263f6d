//! Outputs that are still as a build wrote them, going by the manifest alone.

use std::io::Read;

use super::destination::Destination;
use super::hashes::Hashes;
use crate::content::OutputPath;
use crate::digest::{Digest, HashSet};

/// Finds files of earlier builds to reuse, such as resized images, when there is no cache.
pub struct EarlierOutputs<'a> {
    destination: &'a Destination,
    /// Each path's digest with that of its file.
    listed: HashSet<(Digest, Digest)>,
}

impl<'a> EarlierOutputs<'a> {
    /// Reads the destination's manifest.
    pub fn load(destination: &'a Destination) -> Self {
        let manifest = destination.manifest();
        Self { destination, listed: manifest.entries().map(|(path, hash)| (Digest::of(path), hash)).collect() }
    }

    /// The bytes at a path, if they are those that the manifest lists.
    pub fn read(&self, path: &OutputPath) -> Option<Vec<u8>> {
        let mut bytes = Vec::new();
        self.destination.open(path)?.read_to_end(&mut bytes).ok()?;
        self.listed.contains(&(path.digest(), Hashes::of(&bytes).exact)).then_some(bytes)
    }
}
