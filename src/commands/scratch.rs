//! A command runs in a new folder that holds its inputs and nothing else, with an environment of its own.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::Path;

use super::process::{blame, run};
use crate::content::{Command, Content};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::media::positions_in_file;
use crate::source::{OUTSIDE, SourcePath};

/// What it takes to start a program at all.
const PASSED_ON: [&str; 4] = ["PATH", "PATHEXT", "SYSTEMROOT", "COMSPEC"];
/// Where programs keep their settings and their own caches.
const EMPTIED: [&str; 5] = ["HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"];

/// A source file as it would be published, and so without its GPS position.
fn copy_to(content: &Content, path: &SourcePath, out: &mut impl io::Write) -> Result<()> {
    let source = &content.source;
    let file = source.require(path)?;
    let patches = if content.config.keeps_location { None } else { positions_in_file(source, path)? };
    let copied = match patches {
        Some(patches) => io::copy(&mut patches.applied_to(source.open(file)?), out),
        None => io::copy(&mut source.open(file)?, out),
    };
    copied.map_err(|error| Diagnostic::io("copy", path.shown().as_ref(), error))?;
    // Opening it again fails if it changed while it was being read.
    source.open(file).map(drop)
}

/// The same in memory, for stdin.
pub fn bytes_of(content: &Content, path: &SourcePath) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    copy_to(content, path, &mut bytes).map(|()| bytes)
}

/// Gives the command's result. `inputs` are in its folder under the paths that they have in `_src`.
pub fn run_apart(
    content: &Content,
    program: &Path,
    command: &Command,
    inputs: &[SourcePath],
    stdin: Vec<u8>,
) -> Result<Vec<u8>> {
    // Not in the site's folder, where programs would find the settings and packages above them.
    let unmade = |error| Diagnostic::io("make a folder in", &std::env::temp_dir(), error);
    let scratch = tempfile::Builder::new().prefix("plainsite-").rand_bytes(12).tempdir().map_err(unmade)?;
    if let Some(outside) = inputs.iter().find(|path| path.starts_with(OUTSIDE)) {
        let fault = Diagnostic::new(format!("a command cannot be given {}, which is outside _src", outside.shown()));
        return Err(fault.help("move that file into _src"));
    }
    let (folder, home) = (scratch.path().join("site"), scratch.path().join("home"));
    [&folder, &home].into_iter().try_for_each(fs::create_dir).map_err(unmade)?;
    for input in inputs {
        let copy = folder.join(&**input);
        let made = copy.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create(&copy));
        copy_to(content, input, &mut made.map_err(unmade)?)?;
    }

    let mut process = std::process::Command::new(program);
    process.current_dir(&folder).env_clear().env("LANG", "C.UTF-8").env("TZ", "UTC");
    process.envs(PASSED_ON.into_iter().filter_map(|name| Some((name, std::env::var_os(name)?))));
    process.envs(EMPTIED.map(|name| (name, &home)));
    let help = format!("its folder holds only the {} files of its `inputs`, by their paths in _src", inputs.len());
    let mut result = run(&mut process, &command.words, stdin, &help)?;
    if let Some(output) = &command.output {
        result = written(&folder.join(output)).map_err(|why| {
            blame(&command.words, &format!("did not write `{output}`: {why}")).help("name the file that it writes")
        })?;
    }

    let own_name = scratch.path().file_name().unwrap_or_default().as_encoded_bytes();
    if memchr::memmem::find(&result, own_name).is_some() {
        let fault = blame(&command.words, "puts the path of its folder in its result, which then differs each time");
        return Err(fault.help("have it write relative paths"));
    }
    Ok(result)
}

fn written(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limits::DATA_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    let too_large = || io::Error::other(format!("it passes the limit of {} MiB", limits::DATA_BYTES / limits::MIB));
    if bytes.len() > limits::DATA_BYTES { Err(too_large()) } else { Ok(bytes) }
}
