//! Starts a Sass child, answers its questions about files, and words what became of it.

use std::io::{BufReader, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};

use indexmap::IndexSet;

use super::child::SASS_CHILD_ARGUMENT;
use super::files::SassFiles;
use super::messages::{GREETING, ToChild, ToParent, receive, send};
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::limits;
use crate::source::SOURCE_DIR;

static ARE_CHILDREN_ALLOWED: AtomicBool = AtomicBool::new(false);

/// Promises that this executable calls `run_sass_child` when it is given `SASS_CHILD_ARGUMENT`.
pub fn allow_sass_children() {
    ARE_CHILDREN_ALLOWED.store(true, Ordering::Relaxed);
}

fn own_executable() -> Option<PathBuf> {
    // Unlike the file's name, this leads to the running program after an upgrade has replaced it.
    let running = Path::new("/proc/self/exe");
    if cfg!(target_os = "linux") && running.exists() { Some(running.into()) } else { std::env::current_exe().ok() }
}

/// A running process that will compile one stylesheet.
pub struct SassChild {
    process: Child,
    stdin: ChildStdin,
    stdout: BufReader<ChildStdout>,
}

impl SassChild {
    /// Starts the child; none inside someone else's program, or if this very version cannot be started.
    pub fn start() -> Option<Self> {
        if !ARE_CHILDREN_ALLOWED.load(Ordering::Relaxed) {
            return None;
        }
        let mut command = Command::new(own_executable()?);
        // For lists of processes.
        #[cfg(unix)]
        std::os::unix::process::CommandExt::arg0(&mut command, "plainsite");
        command.arg(SASS_CHILD_ARGUMENT).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut process = command.spawn().ok()?;
        let stdin = process.stdin.take()?;
        let stdout = BufReader::new(process.stdout.take()?);
        let mut child = Self { process, stdin, stdout };
        let mut greeting = [0; GREETING.len()];
        child.stdout.read_exact(&mut greeting).ok()?;
        (greeting == GREETING.as_bytes()).then_some(child)
    }

    /// Has the child compile a stylesheet, and answers its questions from `files`.
    pub fn compile(mut self, files: &dyn SassFiles, path: &str, load_paths: &[String]) -> Result<String> {
        let mut loaded = IndexSet::new();
        let mut message = ToChild::Compile { path: path.to_owned(), load_paths: load_paths.to_vec() };
        let what_happened = loop {
            // A child that has just met a limit reads no more, but has said why.
            let _ = send(&mut self.stdin, &message);
            message = match receive(&mut self.stdout) {
                Ok(ToParent::Exists(file)) => ToChild::Exists(files.exists(&file)),
                Ok(ToParent::Read(file)) => {
                    let text = files.read(&file)?;
                    loaded.insert(file);
                    ToChild::Text(text)
                }
                Ok(ToParent::Finished(result)) => return result,
                Ok(ToParent::OutOfTime) => {
                    break format!("passes the limit of {} seconds", limits::SASS_TIME.as_secs());
                }
                Ok(ToParent::OutOfMemory) => {
                    break format!("passes the limit of {} MiB of memory", limits::SASS_MEMORY_BYTES / limits::MIB);
                }
                Err(_) => break format!("ended the Sass compiler ({})", self.end()),
            };
        };
        loaded.shift_remove(path);
        Err(limit_fault(&what_happened, path, &loaded))
    }

    /// Returns how the process ended.
    fn end(&mut self) -> String {
        let _ = self.process.kill();
        self.process.wait().map_or_else(|error| error.to_string(), |status| status.to_string())
    }
}

impl Drop for SassChild {
    fn drop(&mut self) {
        self.end();
    }
}

/// The compiler does not tell where it is, so the files that it loaded last are the best lead.
fn limit_fault(what_happened: &str, path: &str, loaded: &IndexSet<String>) -> Diagnostic {
    const MOST_NAMED: usize = 10;
    let fault = Diagnostic::new(format!("this stylesheet {what_happened}"))
        .in_file(format!("{SOURCE_DIR}/{path}"))
        .help("look for a loop that does not end, a mixin, function or import that leads back to itself, or an @extend that multiplies selectors")
        .of_kind(Kind::Limit);
    if loaded.is_empty() {
        return fault;
    }
    let mut names: Vec<_> = loaded.iter().rev().take(MOST_NAMED).map(|file| format!("{SOURCE_DIR}/{file}")).collect();
    if loaded.len() > MOST_NAMED {
        names.push(format!("and {} more", loaded.len() - MOST_NAMED));
    }
    fault.note(format!("the cause may be in a file that it loaded, the latest first: {}", names.join(", ")))
}
