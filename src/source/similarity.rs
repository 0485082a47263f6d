//! Whether one file is another under a new name, by git's measure: half of the larger one's bytes must be in both.

use crate::digest::{Digest, HashMap};

/// A longer line counts as several.
const PIECE_BYTES: usize = 64;

/// The bytes that a file has in each of its distinct lines.
pub struct Lines {
    size: usize,
    bytes: HashMap<Digest, usize>,
}

/// Spares reading a file that is too large or too small to be alike.
pub fn sizes_allow(one: usize, other: usize) -> bool {
    one.min(other) * 2 >= one.max(other)
}

impl Lines {
    pub fn of(text: &[u8]) -> Self {
        let mut bytes = HashMap::default();
        for line in text.split_inclusive(|&byte| byte == b'\n') {
            let with_lf = line.strip_suffix(b"\r\n").map(|start| [start, b"\n"].concat());
            for piece in with_lf.as_deref().unwrap_or(line).chunks(PIECE_BYTES) {
                *bytes.entry(Digest::of(piece)).or_default() += piece.len();
            }
        }
        Self { size: text.len(), bytes }
    }

    /// In thousandths; none unless the two are alike enough.
    pub fn likeness(&self, other: &Self) -> Option<usize> {
        let in_both = |(line, bytes): (&Digest, &usize)| other.bytes.get(line).map_or(0, |theirs| *theirs.min(bytes));
        let shared: usize = self.bytes.iter().map(in_both).sum();
        (shared * 1000).checked_div(self.size.max(other.size)).filter(|&likeness| likeness >= 500)
    }
}

/// Of files that are equally alike, the one whose path ends most like the new one is taken.
pub fn common_ending(one: &str, other: &str) -> usize {
    one.rsplit('/').zip(other.rsplit('/')).take_while(|(a, b)| a == b).count()
}
