//! The results of commands, each under the digest of all that it was made from.

use std::fs::{self, File};
use std::path::PathBuf;
use std::sync::Once;
use std::time::{Duration, SystemTime};

use super::program::Program;
use super::scratch::{bytes_of, run_apart};
use crate::content::{Command, Content};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::output::{read_sealed, write_sealed};
use crate::query::Stdin;
use crate::source::SourcePath;

/// A result that no build has wanted for so long is removed.
const KEPT_FOR: Duration = Duration::from_secs(14 * 24 * 3600);

/// One run of a command, with its inputs found.
pub struct Call {
    program: PathBuf,
    command: Command,
    inputs: Vec<SourcePath>,
    stdin: Stdin,
    /// Stands for all of that.
    pub digest: Digest,
}

impl Call {
    /// Fails if a pattern of its `inputs` finds no file.
    pub fn new(content: &Content, program: &Program, command: &Command, stdin: &Stdin) -> Result<Self> {
        let own_file = if let Stdin::File(path) = stdin { Some(path.clone()) } else { None };
        let mut inputs = Vec::from_iter(own_file);
        for pattern in &command.inputs {
            let found = content.glob(pattern)?;
            if found.is_empty() {
                return Err(Diagnostic::new(format!("no file matches the input `{pattern}`"))
                    .help("a pattern starts at _src, like \"js/**\"; withheld files are not found"));
            }
            inputs.extend(found.into_iter().map(|file| file.path));
        }
        inputs.sort();
        inputs.dedup();
        let mut digest = Digest::of_value(&(command, stdin, &inputs, content.config.keeps_location, program.digest));
        for input in &inputs {
            digest = digest.with(content.source.digest(content.source.require(input)?)?);
        }
        Ok(Self { program: program.path.clone(), command: command.clone(), inputs, stdin: stdin.clone(), digest })
    }
}

/// Spares a command from running again when only the text around its fence has changed, or its output was removed.
pub struct Store {
    folder: PathBuf,
    /// Whether every command is to run anew.
    is_ignored: bool,
    swept: Once,
}

impl Store {
    /// The folder is made when there is a first result.
    pub fn new(folder: PathBuf, is_ignored: bool) -> Self {
        Self { folder, is_ignored, swept: Once::new() }
    }

    /// Runs the command, unless its result is known.
    pub fn result_of(&self, content: &Content, call: &Call) -> Result<Vec<u8>> {
        let path = self.folder.join(&*String::from_utf8_lossy(&call.digest.hex()));
        let seal = |payload: Digest| payload.with(call.digest);
        if let Some((known, _)) = (!self.is_ignored).then(|| read_sealed(&path, seal)).flatten() {
            let _ = File::options().write(true).open(&path).and_then(|file| file.set_modified(SystemTime::now()));
            return Ok(known);
        }
        let stdin = match &call.stdin {
            Stdin::Text(text) => text.as_bytes().to_vec(),
            Stdin::File(path) => bytes_of(content, path)?,
        };
        let result = run_apart(content, &call.program, &call.command, &call.inputs, stdin)?;
        self.swept.call_once(|| self.sweep());
        // Without it the next build is only slower.
        let _ = fs::create_dir_all(&self.folder).and_then(|()| write_sealed(&path, seal, &result));
        Ok(result)
    }

    fn sweep(&self) {
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            let age = entry.metadata().and_then(|metadata| metadata.modified()).map(|time| time.elapsed());
            if matches!(age, Ok(Ok(age)) if age > KEPT_FOR) {
                let _ = fs::remove_file(entry.path());
            }
        }
    }
}
