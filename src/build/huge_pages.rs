//! Whether the allocator gets huge pages from Linux.
//!
//! They spare a short build most of its page faults. A long one is no quicker for them, and holds half as much again.
//! One that reads all its outputs, as in a fresh clone, is slower for them on a virtual machine.

/// A build that makes this many outputs counts as long.
pub const LONG_BUILD: usize = 500;

/// For the rest of the process.
pub fn forgo() {
    #[cfg(target_os = "linux")]
    let _ = rustix::thread::disable_transparent_huge_pages(true);
}
