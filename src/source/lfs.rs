//! The short text that stands in for a file in a clone without Git LFS.

use std::ops::Range;

use super::path::SourcePath;
use crate::diagnostic::{Diagnostic, Kind};

/// A version, a SHA-256 hash and a size; the format's extensions make a pointer longer.
pub const USUAL_POINTER_SIZES: Range<u64> = 120..150;
pub const POINTER_SIZES: Range<u64> = 120..1024;

/// Whether these bytes are a Git LFS pointer.
pub fn is_pointer(bytes: &[u8]) -> bool {
    POINTER_SIZES.contains(&(bytes.len() as u64))
        && bytes.starts_with(b"version https://git-lfs.github.com/spec/")
        && memchr::memmem::find(bytes, b"\noid ").is_some()
}

/// The warning for a source file that is only a pointer.
pub fn warning(path: &SourcePath) -> Diagnostic {
    Diagnostic::new("this is a Git LFS pointer, and not the file that it stands for")
        .in_file(path.shown())
        .help("install Git LFS and run `git lfs pull`; in GitHub Actions, check out with `lfs: true`")
        .of_kind(Kind::Unfit)
}
