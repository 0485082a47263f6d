//! A renderer that is another program: text to its stdin, HTML from its stdout.

use std::io::{Read, Write};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::limits;
use crate::query::{Reader, config_place, question};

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

/// It runs in the site's root, without a shell.
pub fn run(reader: &Reader, command: &[String], input: &str) -> Result<String> {
    let fault = |what: String| {
        Diagnostic::new(format!("the renderer command `{}` {what}", command.join(" ")))
            .at(config_place(reader, "renderers"))
    };
    let (program, arguments) = command.split_first().ok_or_else(|| fault("names no program".into()))?;
    let Some(root) = reader.ask(question::CommandFolder)? else {
        return Err(fault("needs --allow-commands".into())
            .help("if you trust this site to run that program, pass --allow-commands"));
    };
    let program = if program.contains('/') { root.join(program) } else { program.into() };
    let spawned = Command::new(program)
        .args(arguments)
        .current_dir(&root)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn();
    let mut child = spawned.map_err(|error| {
        fault(format!("cannot be started: {error}")).help("install the program, or correct its name")
    })?;
    let stdin = child.stdin.take();
    let input = input.to_owned();
    std::thread::spawn(move || stdin.map(|mut stdin| stdin.write_all(input.as_bytes())));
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
        let what = format!(
            "passes the limit of {} seconds or {} MiB",
            limits::COMMAND_TIME.as_secs(),
            limits::DATA_BYTES / limits::MIB
        );
        return Err(fault(what).help("it must read stdin, write HTML to stdout, and end").of_kind(Kind::Limit));
    };
    if !status.success() {
        let said = stderr.recv_timeout(Duration::from_secs(1)).unwrap_or_default();
        let said: String = String::from_utf8_lossy(&said).trim().chars().take(2000).collect();
        return Err(fault(format!("failed ({status}){}{said}", if said.is_empty() { "" } else { ": " }))
            .help("run it by hand on this text to see why"));
    }
    String::from_utf8(output).map_err(|_| fault("wrote something that is not UTF-8".into()).help("make it write UTF-8"))
}
