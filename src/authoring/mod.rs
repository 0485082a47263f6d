//! The commands that write to `_src`: `init`, `newpost` and `publish`.

mod init;
mod posts;

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

pub use init::{SAMPLE_URL, init, scaffold};
pub use posts::{new_post, publish};

use crate::diagnostic::{Diagnostic, Result};

/// Writes a file that is not there yet, with its folders.
pub fn create_new(path: &Path, bytes: &[u8]) -> Result<()> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder
        .and_then(|()| File::create_new(path)?.write_all(bytes))
        .map_err(|error| Diagnostic::io("create", path, error))
}
