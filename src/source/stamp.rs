//! Telling that a file is unchanged without reading it.

use std::fs::Metadata;
use std::io::{self, Read};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::digest::{Digest, StreamDigest};

/// A file's size, times and identity, hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp(Digest);

impl Stamp {
    pub fn of(metadata: &Metadata) -> Self {
        Self::from_parts(
            metadata.len(),
            changed_at(metadata),
            since_epoch(metadata.modified()),
            identity(metadata) as u32,
        )
    }

    /// The identity has 32 bits, as in git's index.
    pub(super) fn from_parts(size: u64, changed: Duration, modified: Duration, identity: u32) -> Self {
        let parts = [size, changed.as_nanos() as u64, modified.as_nanos() as u64, identity.into()];
        Self(Digest::of(parts.map(u64::to_le_bytes).as_flattened()))
    }

    pub fn digest(self) -> Digest {
        self.0
    }

    /// File times advance in ticks, and a second write within one tick leaves them alone. So a stamp
    /// is trusted only if its tick was over by `now`. Without a change time, which no program can
    /// set back, it is never trusted.
    pub fn is_settled(metadata: &Metadata, now: SystemTime) -> bool {
        let changed = changed_at(metadata);
        let tick = Duration::from_millis(if changed.subsec_nanos() == 0 { 2000 } else { 20 });
        cfg!(unix) && changed + tick < since_epoch(Ok(now))
    }
}

pub(super) fn since_epoch(time: io::Result<SystemTime>) -> Duration {
    time.ok().and_then(|time| time.duration_since(UNIX_EPOCH).ok()).unwrap_or_default()
}

#[cfg(unix)]
fn changed_at(metadata: &Metadata) -> Duration {
    use std::os::unix::fs::MetadataExt;
    Duration::new(metadata.ctime().max(0) as u64, metadata.ctime_nsec() as u32)
}

#[cfg(not(unix))]
fn changed_at(metadata: &Metadata) -> Duration {
    since_epoch(metadata.modified())
}

#[cfg(unix)]
fn identity(metadata: &Metadata) -> u64 {
    std::os::unix::fs::MetadataExt::ino(metadata)
}

#[cfg(not(unix))]
fn identity(metadata: &Metadata) -> u64 {
    since_epoch(metadata.created()).as_nanos() as u64
}

/// `Digest::of` for a file of any size.
pub fn hash_file(mut file: impl Read) -> io::Result<Digest> {
    let mut digest = StreamDigest::default();
    io::copy(&mut file, &mut digest)?;
    Ok(digest.finish())
}
