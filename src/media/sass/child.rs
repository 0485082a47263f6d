//! The process that compiles one stylesheet. It holds itself to the limits, so they hold without a parent too.

use std::cell::RefCell;
use std::io::{self, Write};
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::{Duration, Instant};
use std::{process, thread};

use super::compiler;
use super::files::SassFiles;
use super::messages::{GREETING, ToChild, ToParent, receive, send};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::limits;

/// As its first argument, makes the program a Sass child.
pub const SASS_CHILD_ARGUMENT: &str = "--sass-child";

/// Memory fills by some megabytes in this time.
const CHECK_EVERY: Duration = Duration::from_millis(5);

/// Compiles the stylesheet that the parent names on stdin, and then ends the process.
pub fn run_sass_child() -> ! {
    let (sender, inbox) = mpsc::channel();
    thread::spawn(move || listen(&sender));
    let compiling = thread::Builder::new().stack_size(stack_bytes()).spawn(move || compile(inbox));
    let Ok(compiling) = compiling else { process::exit(1) };
    let started = Instant::now();
    while !compiling.is_finished() {
        thread::sleep(CHECK_EVERY);
        if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > limits::SASS_MEMORY_BYTES) {
            end_with(&ToParent::OutOfMemory);
        }
        if started.elapsed() > limits::SASS_TIME {
            end_with(&ToParent::OutOfTime);
        }
    }
    process::exit(1)
}

/// More than can be filled, so that endless recursion meets the limit on memory and is no crash; or, where address
/// space is rationed, what the build's own threads have.
fn stack_bytes() -> usize {
    let ample = 2 * limits::SASS_MEMORY_BYTES;
    let trial = thread::Builder::new().stack_size(ample).spawn(|| {});
    if trial.is_ok_and(|thread| thread.join().is_ok()) { ample } else { limits::STACK_BYTES }
}

/// The system closes stdin when the parent ends, however it ends.
fn listen(sender: &Sender<ToChild>) {
    let mut stdin = io::stdin().lock();
    while let Ok(message) = receive(&mut stdin) {
        let _ = sender.send(message);
    }
    process::exit(1)
}

fn compile(inbox: Receiver<ToChild>) {
    if greet().is_ok()
        && let Ok(ToChild::Compile { path, load_paths }) = inbox.recv()
    {
        let files = ParentFiles { inbox, known_to_exist: RefCell::default() };
        end_with(&ToParent::Finished(compiler::compile(&files, &path, &load_paths)));
    }
}

fn greet() -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    stdout.write_all(GREETING.as_bytes())?;
    stdout.flush()
}

/// Keeps stdout locked to the end, so that no other thread starts a message.
fn end_with(message: &ToParent) -> ! {
    let mut stdout = io::stdout().lock();
    let _ = send(&mut stdout, message);
    process::exit(0)
}

struct ParentFiles {
    inbox: Receiver<ToChild>,
    /// The compiler seeks a file anew for each `@use` of it.
    known_to_exist: RefCell<HashMap<String, bool>>,
}

impl ParentFiles {
    fn ask(&self, question: &ToParent) -> Option<ToChild> {
        send(&mut io::stdout().lock(), question).ok()?;
        self.inbox.recv().ok()
    }
}

impl SassFiles for ParentFiles {
    fn exists(&self, path: &str) -> bool {
        let ask = || matches!(self.ask(&ToParent::Exists(path.to_owned())), Some(ToChild::Exists(true)));
        *self.known_to_exist.borrow_mut().entry(path.to_owned()).or_insert_with(ask)
    }

    fn read(&self, path: &str) -> Result<String> {
        match self.ask(&ToParent::Read(path.to_owned())) {
            Some(ToChild::Text(text)) => Ok(text),
            _ => Err(Diagnostic::new("the build is over")),
        }
    }
}
