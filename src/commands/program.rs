//! Which file a command's first word names.

use std::path::{Path, PathBuf};

use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::source::Stamp;

/// A program that has been found.
pub struct Program {
    pub path: PathBuf,
    /// Changes when its file does, or when a link comes to lead to another.
    pub digest: Digest,
}

impl Program {
    /// A name with a slash is a path from the site's folder, and any other is sought in `PATH`.
    pub fn find(root: &Path, name: &str) -> Result<Self> {
        let path = which::which_in(name, std::env::var_os("PATH"), root).map_err(|_| {
            let help = match name.contains(' ') {
                true => "no shell runs it, so give the program and each argument apart, like [\"dot\", \"-Tsvg\"]",
                false => "install it, or correct its name; a path starts at the site's folder, and must be executable",
            };
            Diagnostic::new(format!("there is no program `{name}`")).help(help)
        })?;
        let metadata = path.metadata().map_err(|error| Diagnostic::io("open", &path, error))?;
        Ok(Self { digest: Stamp::of(&metadata).digest(), path })
    }
}
