//! Files in a workspace that are read back only whole, and under the key that they were written with.

use std::io;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;

use super::disk::replace_file;
use crate::digest::Digest;

/// The value, and a digest of the file. `seal` adds the key to the digest of a payload.
pub fn read_sealed<T: DeserializeOwned>(path: &Path, seal: impl Fn(Digest) -> Digest) -> Option<(T, Digest)> {
    let bytes = std::fs::read(path).ok()?;
    let (payload, sealed) = bytes.split_last_chunk()?;
    let digest = seal(Digest::of(payload));
    if digest.hex() != *sealed {
        return None;
    }
    Some((postcard::from_bytes(payload).ok()?, digest))
}

pub fn write_sealed(path: &Path, seal: impl Fn(Digest) -> Digest, value: &impl Serialize) -> io::Result<()> {
    let mut bytes = postcard::to_stdvec(value).map_err(io::Error::other)?;
    bytes.extend(seal(Digest::of(&bytes)).hex());
    replace_file(path, &bytes)
}
