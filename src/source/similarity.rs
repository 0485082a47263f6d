//! Whether one file is another under a new name, by git's measure: half of the larger one's bytes must be in both.

use std::cmp::Reverse;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use crate::digest::{Digest, HashMap};

/// A longer line counts as several.
const PIECE_BYTES: usize = 64;

/// The bytes that a file has in each of its distinct lines.
pub struct Lines {
    size: usize,
    bytes: HashMap<Digest, usize>,
}

/// The sizes of the files that can be like one of this size.
pub fn sizes_like(size: usize) -> RangeInclusive<usize> {
    size.div_ceil(2)..=size * 2
}

impl Lines {
    /// Counts the bytes in each line, with CRLF read as LF.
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

    /// The share that two files have in common, in thousandths; none unless they are alike enough.
    pub fn likeness(&self, other: &Self) -> Option<usize> {
        let in_both = |(line, bytes): (&Digest, &usize)| other.bytes.get(line).map_or(0, |theirs| *theirs.min(bytes));
        let shared: usize = self.bytes.iter().map(in_both).sum();
        (shared * 1000).checked_div(self.size.max(other.size)).filter(|&likeness| likeness >= 500)
    }
}

/// Finds the files that are like another without comparing it with each.
#[derive(Default)]
pub struct LineIndex {
    files: HashMap<usize, Lines>,
    holders: HashMap<Digest, Vec<usize>>,
}

impl LineIndex {
    /// Makes a file findable under `number`.
    pub fn add(&mut self, number: usize, file: Lines) {
        for line in file.bytes.keys() {
            self.holders.entry(*line).or_default().push(number);
        }
        self.files.insert(number, file);
    }

    /// The number and the likeness of each file that is alike enough, by number.
    pub fn similar_to(&self, file: &Lines) -> Vec<(usize, usize)> {
        let with_holders = |(line, bytes): (&Digest, &usize)| Some((self.holders.get(line)?, *bytes));
        let mut known: Vec<_> = file.bytes.iter().filter_map(with_holders).collect();
        known.sort_by_key(|(holders, _)| Reverse(holders.len()));
        // The commonest lines cannot make a file alike by themselves until they are half of this one.
        let mut common_bytes = 0;
        let rarer = known.into_iter().skip_while(|(_, bytes)| {
            common_bytes += bytes;
            common_bytes * 2 < file.size
        });
        let candidates: BTreeSet<_> = rarer.flat_map(|(holders, _)| holders).collect();
        candidates.into_iter().filter_map(|number| Some((*number, file.likeness(&self.files[number])?))).collect()
    }
}

/// How many names two paths share at their ends. It breaks the tie between files that are equally alike.
pub fn common_ending(one: &str, other: &str) -> usize {
    one.rsplit('/').zip(other.rsplit('/')).take_while(|(a, b)| a == b).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_index_finds_what_comparing_with_each_file_finds() {
        let mut random = fastrand::Rng::with_seed(0);
        let mut line = || "x".repeat(random.usize(..4) * random.usize(..9)) + "\n";
        let texts: Vec<String> = (0..200).map(|number| (0..number % 9).map(|_| line()).collect()).collect();
        let files: Vec<_> = texts.iter().map(|text| Lines::of(text.as_bytes())).collect();
        let mut index = LineIndex::default();
        texts.iter().enumerate().for_each(|(number, text)| index.add(number, Lines::of(text.as_bytes())));
        let mut found = 0;
        for file in &files {
            let alike = files.iter().enumerate().filter_map(|(number, other)| Some((number, file.likeness(other)?)));
            assert_eq!(index.similar_to(file), Vec::from_iter(alike));
            found += index.similar_to(file).len();
        }
        assert!(found > 2 * files.len());
    }
}
