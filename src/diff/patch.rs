//! The changed text, as a unified diff.

use std::path::Path;

use git2::Patch;
use rayon::prelude::*;

use super::changes::Differences;
use crate::build::{Role, Sides, Snapshot};
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Result};

/// A unified diff for each file, in path order. Derived files are left out, since they repeat what the others show.
pub fn patches(Sides { before, after }: &Sides, changes: &Differences) -> Result<Vec<String>> {
    let mut pairs: Vec<_> = changes.moved.iter().map(|moved| (Some(moved.from), Some(moved.to))).collect();
    pairs.extend(changes.removed.iter().map(|&path| (Some(path), None)));
    pairs.extend(changes.added.iter().map(|&path| (None, Some(path))));
    pairs.extend(changes.changed.iter().map(|&path| (Some(path), Some(path))));
    pairs.sort_by_key(|(old, new)| new.or(*old));
    let patch_of = |&(old, new): &(_, Option<_>)| patch(before.as_ref().zip(old), new.map(|path| (after, path)));
    // Gathered first, so that the fault is the same whichever thread is quickest.
    let made: Vec<_> = pairs.par_iter().map(patch_of).collect();
    made.into_iter().filter_map(Result::transpose).collect()
}

/// None where that side has no such file.
type Version<'a> = Option<(&'a Snapshot, &'a OutputPath)>;

fn patch(old: Version, new: Version) -> Result<Option<String>> {
    let output =
        |version: Version<'_>| version.and_then(|(side, path)| side.output(path)).map(|it| (it.role, it.digest));
    if output(old) == output(new) || output(new).or(output(old)).is_some_and(|(role, _)| role == Role::Derived) {
        return Ok(None);
    }
    let name = |side: &str, version: Version| version.map_or("/dev/null".into(), |(_, path)| format!("{side}/{path}"));
    let text = |version: Version| -> Result<Option<String>> {
        let Some((side, path)) = version else { return Ok(Some(String::new())) };
        Ok(side.bytes(path)?.filter(|bytes| !bytes.contains(&0)).and_then(|bytes| String::from_utf8(bytes).ok()))
    };
    let old_name = name("a", old);
    let new_name = name("b", new);
    Ok(Some(match text(old)?.zip(text(new)?) {
        Some((old, new)) => format!("\n--- {old_name}\n+++ {new_name}\n{}", hunks(&old, &new)?),
        None => format!("\nBinary files {old_name} and {new_name} differ"),
    }))
}

fn hunks(old: &str, new: &str) -> Result<String> {
    let name = Some(Path::new("file"));
    let whole = Patch::from_buffers(old.as_bytes(), name, new.as_bytes(), name, None).and_then(|mut it| it.to_buf());
    let whole = whole.map_err(|error| Diagnostic::new(format!("cannot compare two texts: {}", error.message())))?;
    let whole = String::from_utf8_lossy(&whole);
    let hunks = whole.find("\n@@ ").map_or("", |header_end| &whole[header_end + 1..]);
    Ok(hunks.strip_suffix('\n').unwrap_or(hunks).to_owned())
}
