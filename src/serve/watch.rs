//! Hears of saves from the operating system. An event is only a hint: the build finds what changed.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use notify::{Event, EventKind, RecommendedWatcher, RecursiveMode, Watcher};

use super::rebuild::Prompt;
use crate::source::{SOURCE_DIR, is_litter};

/// Watches for as long as the result is kept.
pub fn watch(root: &Path, prompts: mpsc::Sender<Prompt>) -> notify::Result<RecommendedWatcher> {
    let source = root.join(SOURCE_DIR);
    let watched = source.clone();
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        let counts = |path: &PathBuf| {
            path.starts_with(&watched) && !path.file_name().is_some_and(|name| is_litter(&name.to_string_lossy()))
        };
        let prompt = match event {
            Err(_) => Prompt::Rewatch,
            Ok(event) if matches!(event.kind, EventKind::Access(_)) => return,
            // Switching branches can replace the folder that was being watched.
            Ok(event) if event.need_rescan() || event.paths.contains(&watched) => Prompt::Rewatch,
            Ok(event) if event.paths.iter().any(counts) => Prompt::Saved,
            Ok(_) => return,
        };
        let _ = prompts.send(prompt);
    })?;
    watcher.watch(root, RecursiveMode::NonRecursive)?;
    watcher.watch(&source, RecursiveMode::Recursive)?;
    Ok(watcher)
}
