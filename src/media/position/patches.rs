//! Bytes to overwrite in a file while it is copied.

use std::cmp::Reverse;
use std::io::{self, Read};
use std::ops::Range;

/// A part of a file.
pub type Span = Range<u64>;

/// What is written over a part of a file.
pub enum Fill {
    Repeated(u8),
    Bytes(Vec<u8>),
}

/// One overwritten part of a file, whose length stays the same.
pub struct Patch {
    pub span: Span,
    pub fill: Fill,
}

/// All the patches for one file, in order and without overlaps.
pub struct Patches(Vec<Patch>);

impl Patches {
    /// Sorts the patches. Where two overlap, the outer or earlier one holds.
    pub(super) fn new(mut patches: Vec<Patch>) -> Self {
        patches.sort_by_key(|patch| (patch.span.start, Reverse(patch.span.end)));
        let mut covered = 0;
        patches.retain_mut(|Patch { span, fill }| {
            let start = span.start.max(covered);
            if start >= span.end {
                return false;
            }
            if let Fill::Bytes(bytes) = fill {
                bytes.drain(..(start - span.start) as usize);
            }
            (span.start, covered) = (start, span.end);
            true
        });
        Self(patches)
    }

    /// The patched file, given all of the original.
    pub fn applied_to_bytes(&self, mut original: Vec<u8>) -> Vec<u8> {
        self.apply(0, &mut original);
        original
    }

    /// Patches `bytes`, which lie at `offset` in the file.
    fn apply(&self, offset: u64, bytes: &mut [u8]) {
        let end = offset + bytes.len() as u64;
        let first = self.0.partition_point(|patch| patch.span.end <= offset);
        for Patch { span, fill } in self.0[first..].iter().take_while(|patch| patch.span.start < end) {
            let start = span.start.max(offset);
            let target = &mut bytes[(start - offset) as usize..(span.end.min(end) - offset) as usize];
            match fill {
                Fill::Repeated(byte) => target.fill(*byte),
                Fill::Bytes(new) => target.copy_from_slice(&new[(start - span.start) as usize..][..target.len()]),
            }
        }
    }

    /// The patched file as a stream, given the original from its start.
    pub fn applied_to(&self, original: impl Read) -> impl Read {
        Patched { patches: self, original, offset: 0 }
    }
}

struct Patched<'a, R> {
    patches: &'a Patches,
    original: R,
    offset: u64,
}

impl<R: Read> Read for Patched<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.original.read(buffer)?;
        self.patches.apply(self.offset, &mut buffer[..length]);
        self.offset += length as u64;
        Ok(length)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn overlapping_patches_give_the_same_bytes_in_reads_of_any_size() {
        let patches = Patches::new(vec![
            Patch { span: 4..8, fill: Fill::Bytes(b"wxyz".to_vec()) },
            Patch { span: 2..4, fill: Fill::Repeated(b'!') },
            Patch { span: 2..6, fill: Fill::Repeated(b'-') },
        ]);
        for size in 1..=10 {
            let mut stream = patches.applied_to(&b"0123456789"[..]);
            let mut patched = Vec::new();
            while stream.by_ref().take(size).read_to_end(&mut patched).unwrap() > 0 {}
            assert_eq!(patched, b"01----yz89");
        }
    }
}
