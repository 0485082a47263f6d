//! Where new files wait until the build has succeeded.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::Workspace;
use super::workspace::remove_any;
use crate::diagnostic::{Diagnostic, Result};

pub enum Content<'a> {
    Bytes(&'a [u8]),
    File(File),
}

/// Emptied when it is made and when it is dropped.
pub struct Stage {
    dir: PathBuf,
    count: AtomicUsize,
}

impl Stage {
    pub fn new(workspace: &Workspace) -> Result<Self> {
        Self::at(workspace.path("stage"))
    }

    pub(super) fn at(dir: PathBuf) -> Result<Self> {
        remove_any(&dir).map_err(|error| Diagnostic::io("remove", &dir, error))?;
        Ok(Self { dir, count: AtomicUsize::new(0) })
    }

    /// Each thread has a folder, since making files in one folder takes turns.
    pub fn put(&self, content: Content) -> Result<PathBuf> {
        let folder = self.dir.join(rayon::current_thread_index().unwrap_or(0).to_string());
        let path = folder.join(self.count.fetch_add(1, Ordering::Relaxed).to_string());
        let file =
            File::create_new(&path).or_else(|_| fs::create_dir_all(&folder).and_then(|()| File::create_new(&path)));
        let written = file.and_then(|mut file| match content {
            Content::Bytes(bytes) => file.write_all(bytes),
            Content::File(mut source) => io::copy(&mut source, &mut file).map(drop),
        });
        written.map_err(|error| Diagnostic::io("write", &path, error)).map(|()| path)
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        let _ = remove_any(&self.dir);
    }
}
