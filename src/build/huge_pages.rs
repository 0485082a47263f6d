//! Whether the allocator gets huge pages from Linux.
//!
//! They spare a short build most of its page faults. A long one is no quicker for them, and holds half as much again.
//! One that reads all its outputs, as in a fresh clone, is slower for them on a virtual machine.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::output::WORKSPACE_DIR;

/// A build that makes this many outputs counts as long.
pub const LONG_BUILD: usize = 500;

static ARE_HELD_BACK: AtomicBool = AtomicBool::new(false);

/// For before the first allocation, which would take one. Without a cache in this folder, a long build is likely.
pub fn hold_back_huge_pages() {
    if !Path::new(WORKSPACE_DIR).exists() && are_enabled() {
        set_enabled(false);
        ARE_HELD_BACK.store(true, Ordering::Relaxed);
    }
}

/// Undoes only `hold_back_huge_pages`.
pub fn release() {
    if ARE_HELD_BACK.swap(false, Ordering::Relaxed) {
        set_enabled(true);
    }
}

/// For the rest of the process.
pub fn forgo() {
    ARE_HELD_BACK.store(false, Ordering::Relaxed);
    set_enabled(false);
}

#[cfg(target_os = "linux")]
fn are_enabled() -> bool {
    rustix::thread::transparent_huge_pages_are_disabled() == Ok(false)
}

#[cfg(not(target_os = "linux"))]
fn are_enabled() -> bool {
    false
}

#[cfg(target_os = "linux")]
fn set_enabled(is_enabled: bool) {
    let _ = rustix::thread::disable_transparent_huge_pages(!is_enabled);
}

#[cfg(not(target_os = "linux"))]
fn set_enabled(_: bool) {}
