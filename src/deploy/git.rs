//! Runs the user's own `git`, which knows their settings, credentials and repository format.

use std::fmt;
use std::io::{self, BufReader, IsTerminal, Read, Write};
use std::path::Path;
use std::process::{ChildStdout, Command, Stdio};

use crate::diagnostic::{Diagnostic, Result};

/// The id of a commit, tree or blob, in hex of any length.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ObjectId(pub String);

impl fmt::Display for ObjectId {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

/// Runs git in one folder.
#[derive(Clone, Copy)]
pub struct Git<'a> {
    pub root: &'a Path,
}

/// One run of git, yet to start.
pub struct GitCall {
    command: Command,
    verb: &'static str,
    input: Vec<u8>,
    help: &'static str,
}

impl Git<'_> {
    /// Prepares `git VERB ARGUMENTS`.
    pub fn call(self, verb: &'static str, arguments: &[&str]) -> GitCall {
        self.call_with(&[], verb, arguments)
    }

    /// As `call`, with settings like `core.ignoreCase=false` for this run alone.
    pub fn call_with(self, settings: &[&str], verb: &'static str, arguments: &[&str]) -> GitCall {
        let mut command = Command::new("git");
        command.current_dir(self.root).env("LC_ALL", "C");
        command.args(settings.iter().flat_map(|setting| ["-c", setting])).arg(verb).args(arguments);
        if !io::stdin().is_terminal() {
            command.env("GIT_TERMINAL_PROMPT", "0");
        }
        GitCall { command, verb, input: Vec::new(), help: "check the repository with `git status`" }
    }

    /// The value of a key in git's config, if it has one.
    pub fn setting(self, key: &str) -> Option<String> {
        self.call("config", &["--get", key]).text().ok()
    }

    /// Whether a switch in git's config is on.
    pub fn is_set(self, switch: &str) -> Result<bool> {
        Ok(self.call("config", &["--type=bool", "--default=false", switch]).text()? == "true")
    }
}

impl GitCall {
    /// Sets an environment variable for this run.
    pub fn env(mut self, name: &str, value: impl AsRef<std::ffi::OsStr>) -> Self {
        self.command.env(name, value);
        self
    }

    /// Drops the variables that, inside a hook, would lead git to the repository that runs the hook.
    pub fn in_other_repository(mut self) -> Self {
        for name in ["GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE"] {
            self.command.env_remove(name);
        }
        self
    }

    /// Gives git these bytes on stdin.
    pub fn input(self, input: Vec<u8>) -> Self {
        Self { input, ..self }
    }

    /// Gives git these lines on stdin.
    pub fn input_lines(self, lines: impl IntoIterator<Item = impl fmt::Display>) -> Self {
        self.input(lines.into_iter().flat_map(|line| format!("{line}\n").into_bytes()).collect())
    }

    /// Sets the advice to show if git fails.
    pub fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Runs git, and returns all that it printed.
    pub fn bytes(self) -> Result<Vec<u8>> {
        self.read(|output| {
            let mut bytes = Vec::new();
            output.read_to_end(&mut bytes).map(|_| bytes)
        })
    }

    /// Runs git, and returns its output without the last line's end.
    pub fn text(self) -> Result<String> {
        Ok(String::from_utf8_lossy(&self.bytes()?).trim_end_matches(['\r', '\n']).to_owned())
    }

    /// Runs a command that prints one object's id.
    pub fn id(self) -> Result<ObjectId> {
        self.text().map(ObjectId)
    }

    /// Runs git, and hands over its output as it comes, since that may be as large as the site.
    pub fn read<T>(mut self, read: impl FnOnce(&mut BufReader<ChildStdout>) -> io::Result<T>) -> Result<T> {
        let failed = |error: io::Error| {
            Diagnostic::new(format!("cannot run git: {error}")).help("install git, which deploy works through")
        };
        let command = self.command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().map_err(failed)?;
        let mut said = Vec::new();
        let result = std::thread::scope(|scope| {
            let input = child.stdin.take();
            let errors = child.stderr.take();
            scope.spawn(|| input.map(|mut input| input.write_all(&self.input)));
            scope.spawn(|| errors.map(|mut errors| errors.read_to_end(&mut said)));
            read(&mut BufReader::new(child.stdout.take().ok_or(io::ErrorKind::BrokenPipe)?))
        });
        let status = child.wait().map_err(failed)?;
        let said = String::from_utf8_lossy(&said);
        let cause = match result {
            Ok(value) if status.success() => return Ok(value),
            Ok(_) => String::new(),
            Err(error) => format!(": {error}"),
        };
        let has_moved = said.contains("fetch first") || said.contains("non-fast-forward");
        let help = if has_moved { "the branch moved meanwhile: deploy again" } else { self.help };
        let fault = Diagnostic::new(format!("`git {}` failed{cause}", self.verb)).help(help);
        let notes = said.lines().map(str::trim).filter(|line| !line.is_empty() && !line.starts_with("hint:"));
        Err(notes.fold(fault, Diagnostic::note))
    }
}
