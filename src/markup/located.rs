//! Where in a text something went wrong.

use crate::diagnostic::Diagnostic;

/// A fault or warning at a byte offset of the text that was given; the caller knows the file.
pub type Located = (usize, Diagnostic);
