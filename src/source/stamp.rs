//! Telling that a file is unchanged without reading it.

use std::fs::Metadata;
use std::io::{self, Read};
use std::path::Path;
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use serde::{Deserialize, Serialize};

use crate::digest::{Digest, StreamDigest};

/// A file's size, times and identity, hashed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Stamp(Digest);

impl Stamp {
    /// The stamp of a file with this metadata.
    pub fn of(metadata: &Metadata) -> Self {
        FileFacts::of(metadata).stamp()
    }

    /// The stamp from the fields of git's index, where the identity has 32 bits.
    pub(super) fn from_parts(size: u64, changed: Duration, modified: Duration, identity: u32) -> Self {
        let parts = [size, changed.as_nanos() as u64, modified.as_nanos() as u64, identity.into()];
        Self(Digest::of(parts.map(u64::to_le_bytes).as_flattened()))
    }

    /// The stamp as a digest, to mix with others.
    pub fn digest(self) -> Digest {
        self.0
    }

    /// Whether any later write is sure to change the stamp. File times advance in ticks, and a second write within one
    /// tick leaves them alone. So a stamp is trusted only if its tick was over by `now`. Without a change time, which
    /// no program can set back, it is never trusted.
    pub fn is_trusted(metadata: &Metadata, now: SystemTime) -> bool {
        is_tick_over(changed_at(metadata), now)
    }
}

/// All of a stamp that a rename leaves alone.
#[derive(Clone, Copy, PartialEq)]
pub struct MovableStamp(Stamp);

impl MovableStamp {
    /// The stamp that a file with this metadata will keep when it is renamed.
    pub fn of(metadata: &Metadata) -> Self {
        FileFacts::of(metadata).movable_stamp()
    }
}

struct FileFacts {
    size: u64,
    changed: Duration,
    modified: Duration,
    identity: u32,
}

impl FileFacts {
    fn of(metadata: &Metadata) -> Self {
        let modified = since_epoch(metadata.modified());
        Self { size: metadata.len(), changed: changed_at(metadata), modified, identity: identity(metadata) as u32 }
    }

    fn stamp(&self) -> Stamp {
        Stamp::from_parts(self.size, self.changed, self.modified, self.identity)
    }

    fn movable_stamp(&self) -> MovableStamp {
        MovableStamp(Stamp::from_parts(self.size, Duration::ZERO, self.modified, self.identity))
    }
}

fn is_tick_over(changed: Duration, now: SystemTime) -> bool {
    let tick = Duration::from_millis(if changed.subsec_nanos() == 0 { 2000 } else { 20 });
    cfg!(unix) && changed + tick < since_epoch(Ok(now))
}

/// Gives the stamps of files in one folder. On Linux it holds the folder open, which spares walking its path for each.
pub struct Stamps {
    #[cfg(target_os = "linux")]
    folder: Option<std::fs::File>,
    #[cfg(not(target_os = "linux"))]
    folder: std::path::PathBuf,
}

impl Stamps {
    /// The stamp of a file; none if there is no such file, or its stamp is too fresh to trust at `now`.
    pub fn trusted(&self, path: &str, now: SystemTime) -> Option<Stamp> {
        self.facts(path).filter(|facts| is_tick_over(facts.changed, now)).map(|facts| facts.stamp())
    }

    /// The same, if the file is still the one that was `written` elsewhere and that no other program saw before `moved`.
    pub fn trusted_as(&self, path: &str, written: MovableStamp, moved: SystemTime, now: SystemTime) -> Option<Stamp> {
        let facts = self.facts(path)?;
        let is_as_written = facts.movable_stamp() == written && is_tick_over(facts.modified, moved);
        (is_as_written && is_tick_over(facts.changed, now)).then(|| facts.stamp())
    }
}

#[cfg(target_os = "linux")]
impl Stamps {
    /// Opens the folder whose files will be asked for.
    pub fn under(folder: &Path) -> Self {
        Self { folder: std::fs::File::open(folder).ok() }
    }

    fn facts(&self, path: &str) -> Option<FileFacts> {
        let found = rustix::fs::statat(self.folder.as_ref()?, path, rustix::fs::AtFlags::SYMLINK_NOFOLLOW).ok()?;
        let modified = u64::try_from(found.st_mtime).map(|seconds| Duration::new(seconds, found.st_mtime_nsec as u32));
        Some(FileFacts {
            size: found.st_size as u64,
            changed: Duration::new(found.st_ctime.max(0) as u64, found.st_ctime_nsec as u32),
            modified: modified.unwrap_or_default(),
            identity: found.st_ino as u32,
        })
    }
}

#[cfg(not(target_os = "linux"))]
impl Stamps {
    /// Notes the folder whose files will be asked for.
    pub fn under(folder: &Path) -> Self {
        Self { folder: folder.to_owned() }
    }

    fn facts(&self, path: &str) -> Option<FileFacts> {
        Some(FileFacts::of(&std::fs::symlink_metadata(self.folder.join(path)).ok()?))
    }
}

/// A file's time as the span since 1970; zero if it is unknown or earlier.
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

#[cfg(test)]
#[cfg(unix)]
mod tests {
    use super::*;

    #[test]
    fn a_file_that_was_edited_after_its_move_gets_no_stamp() {
        let folder = tempfile::tempdir().unwrap();
        let [staged, page] = ["staged", "page"].map(|name| folder.path().join(name));
        std::fs::write(&staged, "ours").unwrap();
        let written = MovableStamp::of(&staged.metadata().unwrap());
        std::thread::sleep(Duration::from_millis(30));
        std::fs::rename(&staged, &page).unwrap();
        let later = SystemTime::now() + Duration::from_secs(9);
        let stamp = |moved| Stamps::under(folder.path()).trusted_as("page", written, moved, later);
        assert_eq!(stamp(later), Some(Stamp::of(&page.metadata().unwrap())));
        assert_eq!(stamp(page.metadata().unwrap().modified().unwrap()), None, "an edit in that tick would not show");
        std::fs::write(&page, "mine").unwrap();
        assert_eq!(stamp(later), None);
    }
}
