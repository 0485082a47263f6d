//! Deletes many files while the build goes on. Freeing a file's blocks mostly waits on the disk.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Sender, channel};
use std::thread::JoinHandle;

use parking_lot::Mutex;

const THREADS: usize = 12;

/// A few threads that delete the files which they are given.
pub(super) struct Sweeper {
    files: Sender<PathBuf>,
    threads: Vec<JoinHandle<()>>,
}

impl Sweeper {
    /// Starts the threads, which wait for files.
    pub fn start() -> Self {
        let (files, inbox) = channel();
        let inbox = Arc::new(Mutex::new(inbox));
        let start_one = |_| {
            let inbox = inbox.clone();
            let next = move || inbox.lock().recv().ok();
            let sweep = move || std::iter::from_fn(next).for_each(|file| _ = std::fs::remove_file(file));
            std::thread::Builder::new().spawn(sweep).ok()
        };
        Self { files, threads: (0..THREADS).filter_map(start_one).collect() }
    }

    /// Queues a file for deletion. One that cannot be deleted stays where it is.
    pub fn take(&self, file: PathBuf) {
        let _ = self.files.send(file);
    }

    /// Waits until the queue is empty.
    pub fn finish(self) {
        drop(self.files);
        self.threads.into_iter().for_each(|thread| _ = thread.join());
    }
}
