//! Texts that are kept between builds, such as rendered bodies, end to end in one file.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use parking_lot::{Mutex, MutexGuard};
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::limits::MIB;

/// Where a text is in a pack, and the digest that tells whether it is still there.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Packed {
    offset: u64,
    length: u32,
    pub digest: Digest,
}

/// A file of texts that many threads can read and add to at once.
pub struct Pack {
    path: PathBuf,
    file: File,
    tail: Mutex<Tail>,
    /// Holds the last tail, and is locked while that is being written.
    outgoing: Mutex<Vec<u8>>,
    /// Whether new texts are to stay out of the file.
    spares_file: bool,
}

/// The texts that are not written yet. The kernel takes a few long writes much faster than many short ones.
struct Tail {
    offset: u64,
    text: Vec<u8>,
}

const LONGEST_TAIL: usize = MIB / 2;

impl Pack {
    /// Opens or creates the file. Whatever follows the last of `kept` is written over.
    pub fn open(path: &Path, kept: impl Iterator<Item = Packed>) -> Result<Self> {
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)
            .map_err(|error| Diagnostic::io("open", path, error))?;
        let offset = kept.map(|packed| packed.offset + u64::from(packed.length)).max().unwrap_or(0);
        let tail = Mutex::new(Tail { offset, text: Vec::new() });
        let outgoing = Mutex::default();
        Ok(Self { path: path.to_owned(), file, tail, outgoing, spares_file: false })
    }

    /// Keeps new texts out of the file, for a pack that will not be saved and that others may have open.
    pub fn sparing_file(self, spares_file: bool) -> Self {
        Self { spares_file, ..self }
    }

    /// Adds a text, and tells where to find it again.
    pub fn put(&self, text: impl AsRef<[u8]>) -> Result<Packed> {
        let text = text.as_ref();
        let digest = Digest::of(text);
        let mut tail = self.tail.lock();
        let offset = tail.offset + tail.text.len() as u64;
        tail.text.extend_from_slice(text);
        if tail.text.len() > LONGEST_TAIL && !self.spares_file {
            self.write(tail)?;
        }
        Ok(Packed { offset, length: text.len() as u32, digest })
    }

    /// Other threads may add to the next tail meanwhile.
    fn write(&self, mut tail: MutexGuard<Tail>) -> Result<()> {
        let mut outgoing = self.outgoing.lock();
        outgoing.clear();
        std::mem::swap(&mut tail.text, &mut outgoing);
        let offset = tail.offset;
        tail.offset += outgoing.len() as u64;
        drop(tail);
        write_at(&self.file, &outgoing, offset).map_err(|error| Diagnostic::io("write", &self.path, error))
    }

    /// Reads a text back. None if the file no longer holds it whole.
    pub fn get(&self, packed: Packed) -> Option<Vec<u8>> {
        let length = packed.length as usize;
        let tail = self.tail.lock();
        if let Some(start) = packed.offset.checked_sub(tail.offset) {
            let text = tail.text.get(start as usize..)?.get(..length)?;
            return (Digest::of(text) == packed.digest).then(|| text.to_owned());
        }
        drop(tail);
        // Waits, in case it is on its way into the file.
        drop(self.outgoing.lock());
        let mut bytes = vec![0; length];
        read_at(&self.file, &mut bytes, packed.offset).ok()?;
        (Digest::of(&bytes) == packed.digest).then_some(bytes)
    }

    /// Completes the file. Once most of it is dead, keeps only `live` and moves them. Tells whether it did.
    pub fn save(&self, live: Vec<&mut Packed>) -> Result<bool> {
        self.write(self.tail.lock())?;
        let needed: u64 = live.iter().map(|packed| u64::from(packed.length)).sum();
        if self.tail.lock().offset <= 2 * needed + MIB as u64 {
            return Ok(false);
        }
        let fresh = Self::open(&self.path.with_extension("new"), std::iter::empty())?;
        for packed in live {
            // One that is lost keeps its digest, and so is found missing when it is next read.
            *packed = Packed { digest: packed.digest, ..fresh.put(self.get(*packed).unwrap_or_default())? };
        }
        fresh.write(fresh.tail.lock())?;
        replace_open_file(&fresh.path, &self.path).map_err(|error| Diagnostic::io("replace", &self.path, error))?;
        Ok(true)
    }
}

/// Windows may refuse a rename over a file that is open, but lets that file be moved away first.
fn replace_open_file(fresh: &Path, path: &Path) -> io::Result<()> {
    if fs::rename(fresh, path).is_ok() {
        return Ok(());
    }
    // If it stays behind, its ending has the next build remove it.
    let old = path.with_extension("old.new");
    fs::rename(path, &old)?;
    fs::rename(fresh, path)?;
    fs::remove_file(old)
}

#[cfg(unix)]
fn read_at(file: &File, bytes: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::read_exact_at(file, bytes, offset)
}

#[cfg(unix)]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    std::os::unix::fs::FileExt::write_all_at(file, bytes, offset)
}

/// A short read or write fails the digest check later.
#[cfg(windows)]
fn read_at(file: &File, bytes: &mut [u8], offset: u64) -> io::Result<()> {
    std::os::windows::fs::FileExt::seek_read(file, bytes, offset).map(drop)
}

#[cfg(windows)]
fn write_at(file: &File, bytes: &[u8], offset: u64) -> io::Result<()> {
    std::os::windows::fs::FileExt::seek_write(file, bytes, offset).map(drop)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_text_can_be_read_at_any_time_while_others_are_being_added() {
        let folder = tempfile::tempdir().unwrap();
        let pack = Pack::open(&folder.path().join("pack"), std::iter::empty()).unwrap();
        let put_and_get = |name: &str| {
            for number in 0..200 {
                let text = format!("{name} {number} ").repeat(10_000);
                assert!(pack.get(pack.put(&text).unwrap()) == Some(text.into_bytes()));
            }
        };
        std::thread::scope(|scope| ["a", "b", "c"].map(|name| _ = scope.spawn(move || put_and_get(name))));
    }
}
