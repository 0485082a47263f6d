//! Texts that are kept between builds, such as rendered bodies, end to end in one file.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, HashMap};
use crate::limits::MIB;

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Packed {
    offset: u64,
    length: u32,
    pub digest: Digest,
}

pub struct Pack {
    path: PathBuf,
    file: File,
    end: AtomicU64,
    /// New texts by their offsets, if they are to stay out of the file.
    in_memory: Option<Mutex<HashMap<u64, String>>>,
}

impl Pack {
    /// Whatever follows the last of `kept` is written over.
    pub fn open(path: &Path, kept: impl Iterator<Item = Packed>) -> Result<Self> {
        let file = File::options()
            .read(true)
            .write(true)
            .create(true)
            .truncate(false)
            .open(path)
            .map_err(|error| Diagnostic::io("open", path, error))?;
        let end = kept.map(|packed| packed.offset + u64::from(packed.length)).max().unwrap_or(0);
        Ok(Self { path: path.to_owned(), file, end: end.into(), in_memory: None })
    }

    /// For a pack that will not be saved, and whose file others may have open.
    pub fn sparing_file(self, spares: bool) -> Self {
        Self { in_memory: spares.then(Mutex::default), ..self }
    }

    pub fn put(&self, text: &str) -> Result<Packed> {
        let offset = self.end.fetch_add(text.len() as u64, Ordering::Relaxed);
        if let Some(texts) = &self.in_memory {
            // An empty text shares its offset with the next.
            texts.lock().entry(offset).or_default().push_str(text);
        } else {
            write_at(&self.file, text.as_bytes(), offset)
                .map_err(|error| Diagnostic::io("write", &self.path, error))?;
        }
        Ok(Packed { offset, length: text.len() as u32, digest: Digest::of(text) })
    }

    /// None if the file no longer holds it whole.
    pub fn get(&self, packed: Packed) -> Option<String> {
        let in_memory = self.in_memory.as_ref().filter(|_| packed.length > 0);
        if let Some(text) = in_memory.and_then(|texts| texts.lock().get(&packed.offset).cloned()) {
            return Some(text);
        }
        let mut bytes = vec![0; packed.length as usize];
        read_at(&self.file, &mut bytes, packed.offset).ok()?;
        (Digest::of(&bytes) == packed.digest).then(|| String::from_utf8(bytes).ok())?
    }

    /// Once most of the file is dead, keeps only `live` and moves them. Tells whether it did.
    pub fn compact(&self, live: Vec<&mut Packed>) -> Result<bool> {
        let needed: u64 = live.iter().map(|packed| u64::from(packed.length)).sum();
        if self.end.load(Ordering::Relaxed) <= 2 * needed + MIB as u64 {
            return Ok(false);
        }
        let fresh = Self::open(&self.path.with_extension("new"), std::iter::empty())?;
        for packed in live {
            // One that is lost keeps its digest, and so is found missing when it is next read.
            *packed = Packed { digest: packed.digest, ..fresh.put(&self.get(*packed).unwrap_or_default())? };
        }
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
