//! `.plainsite-manifest`: the files that builds own, each with a hash of what was written.

use std::io::{self, Read};

use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, StreamDigest};

pub const MANIFEST: &str = ".plainsite-manifest";
const HEADER: &str = "plainsite manifest ";
const VERSION: u32 = 1;

/// The text of one manifest, or of several end to end.
#[derive(Default)]
pub struct Manifest(String);

impl Manifest {
    /// `entries` come in path order.
    pub fn of<'a>(entries: impl Iterator<Item = (&'a OutputPath, Digest)>) -> Self {
        let mut text = format!("{HEADER}{VERSION}\n");
        for (path, hash) in entries {
            text.extend([str::from_utf8(&hash.hex()).unwrap_or_default(), " ", path, "\n"]);
        }
        Self(text)
    }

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

    /// Any other line is passed over, so both sides of a merge conflict count. The paths are not checked yet.
    pub fn entries(&self) -> impl Iterator<Item = (&str, Digest)> {
        self.0.lines().filter_map(|line| {
            let (hash, path) = line.split_at_checked(16)?;
            Some((path.strip_prefix(' ')?, Digest::from_hex(hash)?))
        })
    }

    pub fn as_bytes(&self) -> &[u8] {
        self.0.as_bytes()
    }
}

/// The two hashes of some bytes: the exact one, and the manifest's, which reads CRLF as LF in text.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Hashes {
    pub exact: Digest,
    pub loose: Digest,
}

/// As in git, text is what has no NUL in this many first bytes.
const SNIFFED_BYTES: usize = 8000;

impl Hashes {
    pub fn of(bytes: &[u8]) -> Self {
        let exact = Digest::of(bytes);
        let plain = Self { exact, loose: exact };
        if memchr::memchr(b'\r', bytes).is_none() { plain } else { Self::of_stream(bytes).unwrap_or(plain) }
    }

    pub fn of_stream(mut input: impl Read) -> io::Result<Self> {
        let (mut exact, mut loose) = (StreamDigest::default(), StreamDigest::default());
        let (mut chunk, mut is_text, mut held_return) = (Vec::with_capacity(1 << 16), None, false);
        while (&mut input).take(1 << 16).read_to_end(&mut chunk)? > 0 {
            exact.update(&chunk);
            if *is_text.get_or_insert_with(|| !chunk[..chunk.len().min(SNIFFED_BYTES)].contains(&0)) {
                for piece in chunk.split_inclusive(|&byte| byte == b'\r') {
                    loose.update(if held_return && piece[0] != b'\n' { b"\r" } else { b"" });
                    held_return = piece.ends_with(b"\r");
                    loose.update(&piece[..piece.len() - usize::from(held_return)]);
                }
            }
            chunk.clear();
        }
        loose.update(if held_return { b"\r" } else { b"" });
        Ok(Self { exact: exact.finish(), loose: if is_text == Some(false) { exact.finish() } else { loose.finish() } })
    }
}
