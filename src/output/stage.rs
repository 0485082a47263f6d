//! Where new files wait until the build has succeeded.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::PathBuf;

use super::disk::remove_any;
use super::workspace::Workspace;
use crate::diagnostic::{Diagnostic, Result};

pub enum Payload<'a> {
    Bytes(&'a [u8]),
    File(File),
}

/// Laid out like the destination, so that a new folder moves in at once. Emptied when it is made and when it is dropped.
pub struct Stage {
    pub dir: PathBuf,
}

impl Stage {
    pub fn new(workspace: &Workspace) -> Result<Self> {
        Self::at(workspace.path("stage"))
    }

    pub(super) fn at(dir: PathBuf) -> Result<Self> {
        remove_any(&dir).map_err(|error| Diagnostic::io("remove", &dir, error))?;
        Ok(Self { dir })
    }

    /// `name` is the file's path in the destination.
    pub fn put(&self, name: &str, content: Payload) -> Result<()> {
        let path = self.dir.join(name);
        let file = File::create_new(&path)
            .or_else(|_| fs::create_dir_all(path.parent().unwrap_or(&self.dir)).and_then(|()| File::create_new(&path)));
        let written = file.and_then(|mut file| match content {
            Payload::Bytes(bytes) => file.write_all(bytes),
            Payload::File(mut source) => io::copy(&mut source, &mut file).map(drop),
        });
        written.map_err(|error| Diagnostic::io("write", &path, error))
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        let _ = remove_any(&self.dir);
    }
}
