//! Writing to `_src` without ever overwriting.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use crate::diagnostic::{Diagnostic, Result};

/// Writes a file that is not there yet, with its folders.
pub fn create_new(path: &Path, bytes: &[u8]) -> Result<()> {
    let failed = |error| Diagnostic::io("create", path, error);
    if let Some(folder) = path.parent() {
        fs::create_dir_all(folder).map_err(failed)?;
    }
    let mut file = File::create_new(path).map_err(failed)?;
    file.write_all(bytes).map_err(failed)
}
