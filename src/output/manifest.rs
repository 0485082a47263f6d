//! `.plainsite-manifest`: the files that builds own, each with a hash of what was written.

use std::fs;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;

pub const MANIFEST: &str = ".plainsite-manifest";
/// In the destination only while a build is changing it: the lines that its manifest may lack.
pub(super) const JOURNAL: &str = ".plainsite-journal";
const HEADER: &str = "plainsite manifest ";
/// Starts the last line, which tells one site's manifest from another's.
const MARK: &str = "\nsite ";
const VERSION: u32 = 1;
const USUAL_LINE_BYTES: usize = 48;

/// The text of one manifest, or of several end to end.
#[derive(Default, PartialEq)]
pub struct Manifest(String);

fn entry_in(line: &str) -> Option<(&str, Digest)> {
    let (hash, path) = line.split_at_checked(16)?;
    Some((path.strip_prefix(' ')?, Digest::from_hex(hash)?))
}

impl Manifest {
    /// Writes the manifest of the site with this mark. `entries` come in path order.
    pub fn of<'a>(mark: Digest, entries: impl Iterator<Item = (&'a str, Digest)>) -> Self {
        let mut text = format!("{HEADER}{VERSION}");
        text.reserve(entries.size_hint().0 * USUAL_LINE_BYTES);
        for (path, hash) in entries {
            text.extend(["\n", str::from_utf8(&hash.hex()).unwrap_or_default(), " ", path]);
        }
        text.extend([MARK, str::from_utf8(&mark.hex()).unwrap_or_default(), "\n"]);
        Self(text)
    }

    /// Reads a manifest from disk. Empty if there is no such file, or a link in its place.
    pub(super) fn load(file: &Path) -> Result<Self> {
        if !fs::symlink_metadata(file).is_ok_and(|found| found.is_file()) {
            return Ok(Self::default());
        }
        Self::read(fs::read(file).map_err(|error| Diagnostic::io("read", file, error))?)
    }

    /// Takes the bytes of a manifest, and fails if a later version of the format wrote them.
    pub fn read(bytes: Vec<u8>) -> Result<Self> {
        let text =
            String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned());
        let version = text
            .lines()
            .take(3)
            .find_map(|line| line.trim_start_matches('\u{feff}').strip_prefix(HEADER)?.trim().parse::<u32>().ok());
        match version {
            Some(later) if later > VERSION => {
                Err(Diagnostic::new(format!("this manifest has format {later}, from a later plainsite"))
                    .in_file(MANIFEST)
                    .help("upgrade plainsite"))
            }
            _ => Ok(Self(text)),
        }
    }

    /// Each path with its hash. Any other line is passed over, so both sides of a merge conflict count. The paths are
    /// not checked yet.
    pub fn entries(&self) -> impl Iterator<Item = (&str, Digest)> {
        self.0.lines().filter_map(entry_in)
    }

    /// The mark of the site that wrote it. After a merge conflict it may have two, and earlier versions wrote none.
    pub(super) fn marks(&self) -> impl Iterator<Item = Digest> {
        self.0.split(MARK).skip(1).filter_map(|rest| Digest::from_hex(rest.get(..16)?))
    }

    /// Whether it has a line for this path.
    pub fn lists(&self, path: &str) -> bool {
        self.entries().any(|(listed, _)| listed == path)
    }

    /// The content of the file.
    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_whole_line_lists_a_path() {
        let text = "0123456789abcdef a b.html\r\nnot a hash, this c.html\n0123456789abcdef d.html";
        let manifest = Manifest::read(text.into()).unwrap();
        let listed = ["a b.html", "a", "b.html", "c.html", "d.html", "d"].map(|path| manifest.lists(path));
        assert_eq!(listed, [true, false, false, false, true, false]);
    }

    #[test]
    fn the_search_for_a_path_agrees_with_reading_every_line() {
        let pieces = ["2d06800538d394c2 ", "2d06800538d394c2 a", "a", "b", " ", "\n", "\n", "\r\n", "<<<<<<< "];
        let mut random = fastrand::Rng::with_seed(1);
        let mut listed = 0;
        for _ in 0..3000 {
            let manifest = Manifest((0..12).map(|_| pieces[random.usize(..pieces.len())]).collect());
            for path in ["a", "b", "ab", "a b"] {
                let expected = manifest.entries().any(|(entry, _)| entry == path);
                assert_eq!(manifest.lists(path), expected, "{path} in {:?}", manifest.0);
                listed += usize::from(expected);
            }
        }
        assert!(listed > 100);
    }
}
