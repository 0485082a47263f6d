//! The changes as lines, and as JSON.

use serde_json::json;

use super::aliases;
use super::changes::Differences;
use crate::build::{Role, Sides};

/// A line for each difference. The URLs that would be lost come first, and derived files last.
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
    // A small edit changes many files of the search index, which would bury its pages.
    let mut derived = Vec::new();
    for (word, paths) in [("removed", &changes.removed), ("added", &changes.added), ("changed", &changes.changed)] {
        for path in paths {
            let output = after.output(path).or_else(|| before.as_ref()?.output(path));
            let list =
                if output.is_some_and(|output| output.role == Role::Derived) { &mut derived } else { &mut lines };
            list.push(format!("{word:8} {path}"));
        }
    }
    lines.append(&mut derived);
    lines
}

/// The differences as `--json` prints them.
pub fn json(Differences { added, changed, removed, moved, .. }: &Differences) -> serde_json::Value {
    let moved: Vec<_> = moved.iter().map(|moved| json!({ "from": moved.from, "to": moved.to })).collect();
    json!({ "added": added, "changed": changed, "removed": removed, "moved": moved })
}

/// The summary, like `1 added, 0 changed, 0 removed, 2 moved`.
pub fn counts(Differences { added, changed, removed, moved, .. }: &Differences) -> String {
    format!("{} added, {} changed, {} removed, {} moved", added.len(), changed.len(), removed.len(), moved.len())
}
