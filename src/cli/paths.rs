//! Paths as the command line gives them.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Result};
use crate::source::SOURCE_DIR;

/// The site's folder: the given one, else the nearest with a `_src` from here upward.
pub fn find_root(given: Option<&Path>) -> Result<PathBuf> {
    let start = given.unwrap_or(Path::new("."));
    let start = dunce::canonicalize(start).map_err(|error| Diagnostic::io("open", start, error))?;
    let found = start
        .ancestors()
        .take(if given.is_some() { 1 } else { usize::MAX })
        .find(|folder| folder.join(SOURCE_DIR).is_dir());
    found.map(Path::to_owned).ok_or_else(|| {
        Diagnostic::new(format!(
            "there is no {SOURCE_DIR} in {}{}",
            start.display(),
            if given.is_some() { "" } else { " or above it" }
        ))
        .help("run `plainsite init` to start a site, or name a site's folder with --root")
    })
}

/// Makes a path on the command line absolute, from the current folder.
pub fn from_here(path: Option<&PathBuf>) -> Result<Option<PathBuf>> {
    path.map(|path| std::path::absolute(path).map_err(|error| Diagnostic::io("resolve", path, error))).transpose()
}
