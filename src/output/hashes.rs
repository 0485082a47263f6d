//! What a file holds, as an exact hash and as one that git's changes of line ends leave alone.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use memchr::memchr;

use crate::digest::{Digest, StreamDigest};

/// The two hashes of some bytes: the exact one, and the manifest's, which reads CRLF as LF in text.
#[derive(Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Hashes {
    pub exact: Digest,
    pub loose: Digest,
}

/// As in git, text is what has no NUL in this many first bytes.
const SNIFFED_BYTES: usize = 8000;

const CHUNK_BYTES: usize = 1 << 16;

impl Hashes {
    /// Hashes bytes that are in memory.
    pub fn of(bytes: &[u8]) -> Self {
        // Reading from memory cannot fail.
        Self::of_chunks(bytes).unwrap_or(Self { exact: Digest::ABSENT, loose: Digest::ABSENT })
    }

    /// Hashes a file of any size.
    pub(super) fn of_file(file: &Path) -> io::Result<Self> {
        Self::of_stream(File::open(file)?)
    }

    /// Hashes all that `input` gives, a chunk at a time.
    pub fn of_stream(input: impl Read) -> io::Result<Self> {
        Self::of_chunks(BufReader::with_capacity(CHUNK_BYTES, input))
    }

    fn of_chunks(mut input: impl BufRead) -> io::Result<Self> {
        let mut exact = StreamDigest::default();
        // Up to the first CR the two are one.
        let mut loose = None;
        let (mut is_text, mut unsniffed) = (true, SNIFFED_BYTES);
        while let chunk @ [_, ..] = input.fill_buf()? {
            let length = chunk.len();
            is_text &= memchr(0, &chunk[..length.min(unsniffed)]).is_none();
            if is_text && (loose.is_some() || memchr(b'\r', chunk).is_some()) {
                loose.get_or_insert_with(|| TextDigest { digest: exact.clone(), holds_return: false }).update(chunk);
            }
            exact.update(chunk);
            unsniffed = unsniffed.saturating_sub(length);
            input.consume(length);
        }
        let exact = exact.finish();
        Ok(Self { exact, loose: loose.filter(|_| is_text).map_or(exact, TextDigest::finish) })
    }
}

/// Hashes CRLF as LF, also where the pair is split over two chunks.
struct TextDigest {
    digest: StreamDigest,
    holds_return: bool,
}

impl TextDigest {
    fn update(&mut self, chunk: &[u8]) {
        let mut start = 0;
        for end in memchr::memchr_iter(b'\r', chunk).map(|at| at + 1).chain([chunk.len()]) {
            let piece = &chunk[std::mem::replace(&mut start, end)..end];
            if piece.is_empty() {
                continue;
            }
            if self.holds_return && !piece.starts_with(b"\n") {
                self.digest.update(b"\r");
            }
            self.holds_return = piece.ends_with(b"\r");
            self.digest.update(piece.strip_suffix(b"\r").unwrap_or(piece));
        }
    }

    fn finish(mut self) -> Digest {
        if self.holds_return {
            self.digest.update(b"\r");
        }
        self.digest.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_loose_hash_reads_crlf_as_lf() {
        let (unix, windows) = (Hashes::of(b"a\nb\n"), Hashes::of(b"a\r\nb\r\n"));
        assert!(unix.loose == windows.loose && unix.exact != windows.exact);
        assert!(Hashes::of(b"\0\r\n").loose != Hashes::of(b"\0\n").loose);
    }

    #[test]
    fn bytes_hash_alike_in_one_piece_and_as_a_stream() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let mut bytes = vec![b'a'; random.choice([0, 300, SNIFFED_BYTES - 2, CHUNK_BYTES - 2]).unwrap()];
            bytes.extend((0..random.usize(..6)).map(|_| random.choice(*b"ab\n\r\0").unwrap()));
            assert!(Hashes::of(&bytes) == Hashes::of_stream(&bytes[..]).unwrap(), "{} bytes", bytes.len());
        }
    }
}
