//! Which cache suits `diff`, which only reads one and so cannot bring it up to date.
//!
//! A note beside each ledger names the flags that it was made with. Only speed depends on it.

use std::path::PathBuf;

use super::options::{Options, Target};
use super::results;
use crate::digest::Digest;
use crate::output::Workspace;

fn note_path(options: &Options, target: &Target) -> PathBuf {
    Workspace::folder(&options.root, target.workspace_name()).join("flags")
}

/// Those that can change every page.
fn flags(options: &Options) -> Digest {
    Digest::of_value(&(options.settings.local, &options.settings.env, &options.base_url))
}

/// Whether a target's cache was made with the same flags as these.
pub fn suits(options: &Options, target: &Target) -> bool {
    std::fs::read(note_path(options, target)).is_ok_and(|noted| noted == flags(options).hex())
}

/// Notes which flags the cache was just made with.
pub fn note_flags(options: &Options) {
    if !suits(options, &options.target) {
        let _ = std::fs::write(note_path(options, &options.target), flags(options).hex());
    }
}

/// Notes that the cache is of no use, so that `diff` passes over it or renews it.
pub fn note_outdated(options: &Options) {
    let _ = std::fs::remove_file(note_path(options, &options.target));
}

/// The target whose cache `diff` should use: of those that suit, the one that was used last.
pub fn best_target(options: &Options) -> Target {
    let suited = [Target::Production, Target::Destination(None)].into_iter().filter(|target| suits(options, target));
    let freshest = suited.max_by_key(|target| results::saved_at(&options.root, target.workspace_name()));
    freshest.unwrap_or(Target::Production)
}
