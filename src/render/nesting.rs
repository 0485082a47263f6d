//! The posts and snippets that this thread is in the middle of, so that a cycle can show its chain.

use std::cell::{Cell, RefCell};

use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::limits;
use crate::source::SourcePath;

thread_local! {
    static OPEN: RefCell<Vec<SourcePath>> = const { RefCell::new(Vec::new()) };
    static SNIPPET_CALLS: Cell<usize> = const { Cell::new(0) };
}

fn is_post(path: &SourcePath) -> bool {
    path.starts_with(crate::content::DATA_DIR)
}

/// Gives a page or a body its own allowance of snippets.
pub fn with_own_allowance<T>(work: impl FnOnce() -> T) -> T {
    let outer = SNIPPET_CALLS.replace(0);
    let result = work();
    SNIPPET_CALLS.set(outer);
    result
}

/// Runs `work` inside the post or snippet at `path`.
pub fn inside<T>(path: &SourcePath, work: impl FnOnce() -> Result<T>) -> Result<T> {
    OPEN.with_borrow_mut(|open| {
        // A body is the same whoever embeds it, so the snippets around it do not count for those in it.
        let own = if is_post(path) { 0 } else { open.iter().rposition(is_post).unwrap_or(0) };
        if let Some(start) = open[own..].iter().position(|other| other == path) {
            // From its least member, so that the cycle reads the same wherever it was entered.
            let mut cycle: Vec<_> = open[own + start..].iter().map(SourcePath::shown).collect();
            let least = cycle.iter().enumerate().min_by_key(|(_, name)| *name).map_or(0, |(index, _)| index);
            cycle.rotate_left(least);
            return Err(Diagnostic::new(format!("this makes a cycle: {} → {}", cycle.join(" → "), cycle[0])).help(
                "break the chain; a post's own content, summary, toc and word_count can be read only in its layout",
            ));
        }
        SNIPPET_CALLS.set(SNIPPET_CALLS.get() + usize::from(!is_post(path)));
        let passed = match () {
            () if open.len() >= limits::EMBED_DEPTH => {
                format!("snippets and posts nest deeper than the limit of {}", limits::EMBED_DEPTH)
            }
            () if SNIPPET_CALLS.get() > limits::SNIPPET_CALLS => {
                format!("this page passes the limit of {} snippets", limits::SNIPPET_CALLS)
            }
            () => {
                open.push(path.clone());
                return Ok(());
            }
        };
        Err(Diagnostic::new(passed).help("embed fewer of them in one another").of_kind(Kind::Limit))
    })?;
    let result = work();
    OPEN.with_borrow_mut(Vec::pop);
    result
}
