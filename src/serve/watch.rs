//! Hears of saves from the operating system. An event is only a hint: the build finds what changed.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::trigger::Trigger;
use crate::source::{SOURCE_DIR, is_litter};

/// Watches for as long as the result is kept.
pub fn watch(root: &Path, triggers: mpsc::Sender<Trigger>) -> notify::Result<RecommendedWatcher> {
    let source = root.join(SOURCE_DIR);
    let watched = source.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let counts = |path: &PathBuf| {
            path.starts_with(&watched) && !path.file_name().is_some_and(|name| is_litter(&name.to_string_lossy()))
        };
        let trigger = match event {
            Err(_) => Trigger::Rewatch,
            Ok(event) if matches!(event.kind, EventKind::Access(_)) => return,
            // Switching branches can replace the folder that was being watched.
            Ok(event) if event.need_rescan() || event.paths.contains(&watched) => Trigger::Rewatch,
            Ok(event) if event.paths.iter().any(counts) => Trigger::Saved,
            Ok(_) => return,
        };
        let _ = triggers.send(trigger);
    })?;
    watcher.watch(root, RecursiveMode::NonRecursive)?;
    watcher.watch(&source, RecursiveMode::Recursive)?;
    Ok(watcher)
}
