//! Results go to stdout, and all else to stderr.

use std::io::Write;

/// Prints results. A reader that has gone, as `head` does, is no fault.
pub fn say(lines: impl IntoIterator<Item = impl std::fmt::Display>) {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let _ = lines.into_iter().try_for_each(|line| writeln!(out, "{line}"));
}
