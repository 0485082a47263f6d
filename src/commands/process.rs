//! Runs a program within the limits, without a shell.

use std::io::{Read, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::limits;

/// Reads on a thread that is not waited for, since a child's own children can hold a pipe open.
fn drain(pipe: Option<impl Read + Send + 'static>) -> mpsc::Receiver<Vec<u8>> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes = Vec::new();
        let _ = pipe.map(|pipe| pipe.take(limits::DATA_BYTES as u64 + 1).read_to_end(&mut bytes));
        let _ = sender.send(bytes);
    });
    receiver
}

/// A fault of the command that was typed as `words`.
pub fn blame(words: &[String], what: &str) -> Diagnostic {
    Diagnostic::new(format!("the command `{}` {what}", words.join(" ")))
}

/// Runs a renderer's command in the site's folder, and gives its stdout.
pub fn run_in(folder: &Path, program: &Path, words: &[String], input: Vec<u8>) -> Result<Vec<u8>> {
    run(Command::new(program).current_dir(folder), words, input, "run it by hand on this text to see why")
}

/// Gives what it wrote to stdout. `help` is for one that fails.
pub fn run(command: &mut Command, words: &[String], input: Vec<u8>, help: &str) -> Result<Vec<u8>> {
    command.args(words.iter().skip(1)).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().map_err(|error| {
        blame(words, &format!("cannot be started: {error}")).help("see that it runs by hand on this machine")
    })?;
    let stdin = child.stdin.take();
    std::thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(&input)));
    let stdout = drain(child.stdout.take());
    let stderr = drain(child.stderr.take());

    let deadline = Instant::now() + limits::COMMAND_TIME;
    let output = stdout.recv_timeout(limits::COMMAND_TIME).ok().filter(|output| output.len() <= limits::DATA_BYTES);
    let mut status = None;
    while output.is_some() && status.is_none() && Instant::now() < deadline {
        status = child.try_wait().ok().flatten();
        if status.is_none() {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
    let Some((output, status)) = output.zip(status) else {
        let _ = child.kill().and_then(|()| child.wait());
        let (seconds, size) = (limits::COMMAND_TIME.as_secs(), limits::DATA_BYTES / limits::MIB);
        let fault = blame(words, &format!("passes the limit of {seconds} seconds or {size} MiB"));
        return Err(fault.help("it must write its result and end; leave out any --watch").of_kind(Kind::Limit));
    };
    if !status.success() {
        let said = stderr.recv_timeout(Duration::from_secs(1)).unwrap_or_default();
        let said = anstream::adapter::strip_str(&String::from_utf8_lossy(&said)).to_string();
        let said: String = said.trim().chars().take(2000).collect();
        let what = format!("failed ({status}){}{said}", if said.is_empty() { "" } else { ": " });
        return Err(blame(words, &what).help(help));
    }
    Ok(output)
}
