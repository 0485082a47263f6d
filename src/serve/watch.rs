//! Hears of saves from the operating system. What it misses, a full scan finds a little later.

use std::path::{Path, PathBuf};
use std::sync::mpsc;

use notify::event::{AccessKind, AccessMode, ModifyKind, RenameMode};
use notify::{Config, Event, EventKind, EventKindMask, RecommendedWatcher, RecursiveMode, Watcher};

use super::trigger::Trigger;
use crate::source::{SOURCE_DIR, is_litter};

/// Sends a trigger for each change to the sources, for as long as the result is kept. `others` are those outside `_src`.
pub fn watch(root: &Path, others: &[PathBuf], triggers: mpsc::Sender<Trigger>) -> notify::Result<RecommendedWatcher> {
    let source = root.join(SOURCE_DIR);
    let watched = [std::slice::from_ref(&source), others].concat();
    let pass_on = move |event: notify::Result<Event>| {
        if let Some(trigger) = event.map_or(Some(Trigger::Rewatch), |event| trigger_for(event, &watched)) {
            let _ = triggers.send(trigger);
        }
    };
    let config = Config::default().with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
    let mut watcher = RecommendedWatcher::new(pass_on, config)?;
    watcher.watch(root, RecursiveMode::NonRecursive)?;
    watcher.watch(&source, RecursiveMode::Recursive)?;
    for place in others {
        // An editor replaces a file, and a watch on it would stay with the old one.
        let (folder, mode) = match place.parent().filter(|_| !place.is_dir()) {
            Some(folder) => (folder, RecursiveMode::NonRecursive),
            None => (&**place, RecursiveMode::Recursive),
        };
        // If it has gone, the next build says so.
        let _ = watcher.watch(folder, mode);
    }
    Ok(watcher)
}

fn trigger_for(event: Event, watched: &[PathBuf]) -> Option<Trigger> {
    let ends_a_save = match event.kind {
        EventKind::Access(AccessKind::Close(AccessMode::Write)) => true,
        EventKind::Access(_) => return None,
        EventKind::Modify(ModifyKind::Name(RenameMode::To | RenameMode::Both)) => true,
        _ => false,
    };
    // Switching branches can replace the folder that was being watched.
    if event.need_rescan()
        || event.paths.iter().any(|path| *path == watched[0] || (watched.contains(path) && path.is_dir()))
    {
        return Some(Trigger::Rewatch);
    }
    let counts = |path: &PathBuf| {
        watched.iter().any(|place| path.starts_with(place))
            && !path.file_name().is_some_and(|name| is_litter(&name.to_string_lossy()))
    };
    // An editor that renames a file to its backup has only begun.
    let is_over = ends_a_save && event.paths.last().is_some_and(counts);
    let paths: Vec<_> = event.paths.into_iter().filter(counts).collect();
    if paths.is_empty() {
        return None;
    }
    Some(if is_over { Trigger::Saved(paths) } else { Trigger::Touched(paths) })
}
