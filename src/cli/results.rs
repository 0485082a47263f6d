//! Results go to stdout, and all else to stderr.

use std::io::{ErrorKind, Write};

use crate::diagnostic::{Diagnostic, Result, with_real_paths};

/// As `say`, for results that name source files.
pub fn say_of_files(lines: impl IntoIterator<Item = impl std::fmt::Display>) -> Result<()> {
    say(lines.into_iter().map(|line| with_real_paths(&line.to_string())))
}

/// Prints results. A reader that has gone, as `head` does, is no fault.
pub fn say(lines: impl IntoIterator<Item = impl std::fmt::Display>) -> Result<()> {
    let mut out = std::io::BufWriter::new(std::io::stdout().lock());
    let written = lines.into_iter().try_for_each(|line| writeln!(out, "{line}")).and_then(|()| out.flush());
    match written {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Diagnostic::io("write to", "stdout".as_ref(), error))
        }
        _ => Ok(()),
    }
}
