//! Warnings about output paths that work here but not on every system.

use crate::content::{OutputPath, folded};
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, HashMap, HashSet};
use crate::source::parent;

/// Warns of names that Windows or macOS cannot hold. `paths` come in path order, so every build gives the same
/// warnings.
pub fn name_warnings<'a>(paths: impl Iterator<Item = &'a OutputPath> + Clone) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    // The files of one folder follow each other, and so do their equal warnings.
    for warning in paths.clone().filter_map(OutputPath::windows_warning) {
        if warnings.last() != Some(&warning) {
            warnings.push(warning);
        }
    }
    warnings.extend(folders_alike(paths));
    warnings
}

/// Folders that differ only in letter case.
fn folders_alike<'a>(paths: impl Iterator<Item = &'a OutputPath>) -> Vec<Diagnostic> {
    let mut first_spellings = HashMap::<Digest, &str>::default();
    let mut reported = HashSet::default();
    let mut warnings = Vec::new();
    let mut last_folder = "";
    for path in paths {
        if parent(path) == last_folder {
            continue;
        }
        last_folder = parent(path);
        for folder in path.folders() {
            let first = *first_spellings.entry(folded(folder)).or_insert(folder);
            // Where the parents differ too, the warning about those says it all.
            if first != folder && parent(first) == parent(folder) && reported.insert(folder) {
                let message = format!(
                    "the output folders {first}/ and {folder}/ differ only in letter case, so macOS and Windows take them for one"
                );
                warnings.push(
                    Diagnostic::new(message)
                        .help("spell both alike in the folders, tags or routes that they come from"),
                );
            }
        }
    }
    warnings
}
