//! What `plainsite clean` finds and removes.

use super::claims::Manifests;
use super::commit::commit;
use super::destination::{Destination, with_slashes};
use super::letter_case::Case;
use super::manifest::{MANIFEST, Manifest};
use super::owner::SiteMark;
use super::review::review;
use super::saved::Saved;
use super::stage::Stage;
use super::workspace::Workspace;
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::HashSet;
use crate::source::{SOURCE_DIR, file_name, nfc};

/// The files that no build owns, bar `_src`, dot files, READMEs, licences, and other repositories and sites.
pub fn unowned_files(destination: &Destination, workspace: &Workspace) -> Result<Vec<String>> {
    if !destination.dir.is_dir() {
        return Ok(Vec::new());
    }
    let case = Case::of(destination);
    let manifests = Manifests::load(destination, workspace)?;
    let mut owned: HashSet<_> = manifests.entries().map(|(path, _)| case.key(path)).collect();
    // Another site may build into a folder around this one.
    for outer in destination.dir.ancestors().skip(1) {
        let way_in = with_slashes(destination.dir.strip_prefix(outer).unwrap_or(outer)) + "/";
        let manifest = Manifest::load(&outer.join(MANIFEST)).unwrap_or_default();
        owned.extend(manifest.entries().filter_map(|(path, _)| Some(case.key(path.strip_prefix(&way_in)?))));
    }
    let mut files = destination.files_under("", &|folder| !is_spared(destination, folder))?;
    files.retain(|path| !owned.contains(&case.key(&nfc(path))) && !is_spared(destination, path));
    Ok(files)
}

fn is_spared(destination: &Destination, path: &str) -> bool {
    let name = file_name(path).to_lowercase();
    let holds = |mark: &str| destination.metadata(&format!("{path}/{mark}")).is_some();
    // No path in text leads to a name that is not UTF-8.
    destination.metadata(path).is_none()
        || name == SOURCE_DIR
        || [".", "readme", "license", "licence"].iter().any(|start| name.starts_with(start))
        || destination.is_source(path)
        || [".git", MANIFEST, SOURCE_DIR].into_iter().any(holds)
}

/// Moves files to `.plainsite-saved/`, and returns the folder that they went to.
pub fn move_to_saved(destination: &Destination, files: &[String]) -> Result<Option<String>> {
    let mut saved = Saved::new(&destination.root);
    for file in files {
        saved.take(&destination.dir.join(file), file)?;
    }
    destination.remove_empty_folders(files.iter().map(String::as_str));
    Ok(saved.folder())
}

/// Removes what builds own, as a build of an empty site would; returns those files, and warnings.
pub fn remove_owned(
    destination: &Destination,
    workspace: &Workspace,
    site: SiteMark,
) -> Result<(Vec<OutputPath>, Vec<Diagnostic>), Faults> {
    if !destination.dir.is_dir() {
        return Ok((Vec::new(), Vec::new()));
    }
    let mut changes = review(destination, workspace, site, &[], false)?;
    commit(&mut changes, &Stage::new(workspace)?)?;
    let manifest = destination.dir.join(MANIFEST);
    std::fs::remove_file(&manifest).map_err(|error| Diagnostic::io("remove", &manifest, error))?;
    Ok((changes.pruned, changes.warnings))
}
