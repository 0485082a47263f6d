//! Where new files wait until the build has succeeded.

use std::fs::{self, File};
use std::io::{self, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use super::disk::remove_any;
use super::sweeper::Sweeper;
use super::workspace::Workspace;
use crate::diagnostic::{Diagnostic, Result};
use crate::source::MovableStamp;

/// Where the content of a new file comes from.
pub enum Payload<'a> {
    Bytes(&'a [u8]),
    File(File),
    Stream(&'a mut dyn Read),
}

const STREAM_BUFFER_BYTES: usize = 256 * 1024;

/// The folder of new files. It is laid out like the destination, so that a new folder moves in at once, and is emptied
/// when it is made and when it is dropped.
pub struct Stage {
    pub dir: PathBuf,
    sweeper: OnceLock<Sweeper>,
}

impl Stage {
    /// An empty stage in the workspace.
    pub fn new(workspace: &Workspace) -> Result<Self> {
        Self::at(workspace.path("stage"))
    }

    /// A folder in it, which must be kept until its files have been moved.
    pub fn inside(&self, folder: &str) -> Result<Self> {
        Self::at(self.dir.join(folder))
    }

    /// An empty stage in `dir`. Whatever was there is removed.
    pub(super) fn at(dir: PathBuf) -> Result<Self> {
        remove_any(&dir).map_err(|error| Diagnostic::io("remove", &dir, error))?;
        Ok(Self { dir, sweeper: OnceLock::new() })
    }

    /// Writes a new file. `name` is the file's path in the destination.
    pub fn put(&self, name: &str, content: Payload) -> Result<MovableStamp> {
        let path = self.dir.join(name);
        let file = File::create_new(&path)
            .or_else(|_| fs::create_dir_all(path.parent().unwrap_or(&self.dir)).and_then(|()| File::create_new(&path)));
        let written = file.and_then(|mut file| {
            match content {
                Payload::Bytes(bytes) => file.write_all(bytes)?,
                Payload::File(mut source) => _ = io::copy(&mut source, &mut file)?,
                Payload::Stream(stream) => {
                    _ = io::copy(&mut BufReader::with_capacity(STREAM_BUFFER_BYTES, stream), &mut file)?
                }
            }
            Ok(MovableStamp::of(&file.metadata()?))
        });
        written.map_err(|error| Diagnostic::io("write", &path, error))
    }

    /// Starts threads that delete, so that from now on `discard` returns at once.
    pub(super) fn expect_many_discards(&self) {
        self.sweeper.get_or_init(Sweeper::start);
    }

    /// Deletes an old output that was moved here, by the time that the stage is dropped.
    pub(super) fn discard(&self, file: &Path) -> io::Result<()> {
        let Some(sweeper) = self.sweeper.get() else { return fs::remove_file(file) };
        sweeper.take(file.to_owned());
        Ok(())
    }
}

impl Drop for Stage {
    fn drop(&mut self) {
        self.sweeper.take().into_iter().for_each(Sweeper::finish);
        let _ = remove_any(&self.dir);
    }
}
