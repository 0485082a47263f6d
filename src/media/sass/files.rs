//! All that the Sass compiler can see.

use crate::diagnostic::Result;

/// Files by their paths below `_src`.
pub trait SassFiles {
    fn exists(&self, path: &str) -> bool;
    fn read(&self, path: &str) -> Result<String>;
}
