//! The changes as lines, and as JSON.

use serde_json::json;

use super::aliases;
use super::changes::Differences;
use crate::build::Sides;

/// The URLs that would be lost come first.
pub fn lines(Sides { before, after }: &Sides, changes: &Differences) -> Vec<String> {
    let url = &before.as_ref().unwrap_or(after).content().config.url;
    let mut lines = Vec::new();
    for lost in &changes.lost {
        lines.push(format!("lost     {}", url.of(lost)));
        let moved = changes.moved.binary_search_by_key(lost, |moved| moved.from).ok().map(|at| &changes.moved[at]);
        if let Some((file, line)) = moved.and_then(|moved| aliases::line_for(after, moved)) {
            lines.push(format!("         to keep it, put this in the header of {}:", file.shown()));
            lines.push(format!("         {line}"));
        }
    }
    lines.extend(changes.moved.iter().map(|moved| format!("moved    {} -> {}", moved.from, moved.to)));
    for (word, paths) in [("removed", &changes.removed), ("added", &changes.added), ("changed", &changes.changed)] {
        lines.extend(paths.iter().map(|path| format!("{word:8} {path}")));
    }
    lines
}

pub fn json(Differences { added, changed, removed, moved, .. }: &Differences) -> serde_json::Value {
    let moved: Vec<_> = moved.iter().map(|moved| json!({ "from": moved.from, "to": moved.to })).collect();
    json!({ "added": added, "changed": changed, "removed": removed, "moved": moved })
}

pub fn counts(Differences { added, changed, removed, moved, .. }: &Differences) -> String {
    format!("{} added, {} changed, {} removed, {} moved", added.len(), changed.len(), removed.len(), moved.len())
}
