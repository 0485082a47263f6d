//! Files in a workspace that are read back only whole, and under the key that they were written with.

use std::fs::File;
use std::io::{self, Write};
use std::path::Path;

use postcard::ser_flavors::Flavor;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::disk::replace_file_by;
use crate::digest::{Digest, StreamDigest};

/// Reads a value and the digest of its file; none if it is damaged or has another key. `seal` adds the key to a digest.
pub fn read_sealed<T: DeserializeOwned>(path: &Path, seal: impl Fn(Digest) -> Digest) -> Option<(T, Digest)> {
    let bytes = std::fs::read(path).ok()?;
    let (payload, sealed) = bytes.split_last_chunk()?;
    let digest = seal(Digest::of(payload));
    if digest.hex() != *sealed {
        return None;
    }
    Some((postcard::from_bytes(payload).ok()?, digest))
}

/// Writes a value for `read_sealed`, whole or not at all.
pub fn write_sealed(path: &Path, seal: impl Fn(Digest) -> Digest, value: &impl Serialize) -> io::Result<()> {
    replace_file_by(path, |file| {
        let mut pieces = Pieces { file, waiting: Vec::new(), digest: StreamDigest::default(), written: Ok(()) };
        postcard::serialize_with_flavor(value, &mut pieces).map_err(io::Error::other)?;
        pieces.write_waiting();
        pieces.written?;
        pieces.file.write_all(&seal(pieces.digest.finish()).hex())
    })
}

/// Writes a value as it is serialized, since a whole copy in memory would be the peak of a build.
struct Pieces<'a> {
    file: &'a mut File,
    waiting: Vec<u8>,
    digest: StreamDigest,
    written: io::Result<()>,
}

impl Pieces<'_> {
    const BYTES: usize = 128 * 1024;

    #[cold]
    fn write_waiting(&mut self) {
        self.digest.update(&self.waiting);
        if self.written.is_ok() {
            self.written = self.file.write_all(&self.waiting);
        }
        self.waiting.clear();
    }
}

impl Flavor for &mut Pieces<'_> {
    type Output = ();

    #[inline]
    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.try_extend(&[byte])
    }

    #[inline]
    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        if self.waiting.len() + bytes.len() > Pieces::BYTES {
            self.write_waiting();
        }
        self.waiting.extend_from_slice(bytes);
        Ok(())
    }

    fn finalize(self) -> postcard::Result<()> {
        Ok(())
    }
}
