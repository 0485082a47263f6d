//! What a build says about files in the destination that are, or may be, the user's.

use std::path::Path;

use super::saved::SAVED_DIR;
use crate::diagnostic::Diagnostic;

const DELETE_OR_PUBLISH: &str = "delete it yourself, or move it to _src/assets to publish it";

/// One warning for any number of files, and none for none.
pub fn about_all(paths: &[impl ToString], what: &str) -> Option<Diagnostic> {
    const NAMED: usize = 10;
    let mut names = paths.iter().take(NAMED).map(ToString::to_string).collect::<Vec<_>>().join(", ");
    if paths.len() > NAMED {
        names += &format!(" and {} more", paths.len() - NAMED);
    }
    (!paths.is_empty()).then(|| Diagnostic::new(format!("{what}: {names}")))
}

/// For files that were there already with the bytes that the build makes.
pub(super) fn adopted(paths: &[impl ToString]) -> Option<Diagnostic> {
    let what = format!(
        "builds now own these files, which were there already with the right bytes; copies are kept under {SAVED_DIR}"
    );
    Some(about_all(paths, &what)?.help("if builds elsewhere wrote them, commit .plainsite-manifest with the output"))
}

/// For adopted files that have left the site.
pub(super) fn adopted_and_pruned(paths: &[impl ToString]) -> Option<Diagnostic> {
    let what =
        format!("these files are removed, but were yours before builds owned them, and are kept under {SAVED_DIR}");
    Some(about_all(paths, &what)?.help("copy back any that you want; builds then leave it alone"))
}

/// For former outputs that came back, as after a checkout, and are moved away.
pub(super) fn returned(paths: &[impl ToString]) -> Option<Diagnostic> {
    let what =
        format!("these files of earlier builds came back, but are not part of the site, and are moved to {SAVED_DIR}");
    Some(about_all(paths, &what)?.help("to publish one, restore its source or put it in _src/assets"))
}

/// For a file at a former output's path that no build is known to have written.
pub(super) fn returned_and_kept(path: &str) -> Diagnostic {
    Diagnostic::new(format!(
        "{path} is no longer part of the site, but a file is there that may be yours, so it is kept"
    ))
    .help(DELETE_OR_PUBLISH)
}

/// For an output that has left the site, but was edited by hand.
pub(super) fn edited_and_kept(path: &str) -> Diagnostic {
    Diagnostic::new(format!("{path} is no longer part of the site, but it was edited by hand, so it is kept"))
        .help(DELETE_OR_PUBLISH)
}

/// For an output that was edited by hand, and is written again.
pub(super) fn edited_and_restored(path: &str) -> Diagnostic {
    Diagnostic::new(format!("{path} was edited by hand; it is restored, and the edited file kept under {SAVED_DIR}"))
        .help("make the change in _src instead")
}

/// For a file that another program wrote between the review and the commit.
pub(super) fn changed_during_build(path: &str) -> Diagnostic {
    Diagnostic::new(format!("{path} appeared or changed while the build ran; that version is kept under {SAVED_DIR}"))
        .help("make the change in _src instead")
}

/// For a file of the user's that `--force` replaces.
pub(super) fn replaced_by_force(path: &str) -> Diagnostic {
    Diagnostic::new(format!("{path} was not written by plainsite; it is replaced, and kept under {SAVED_DIR}"))
}

/// The error for a file of the user's at an output's path.
pub(super) fn not_owned(path: &str) -> Diagnostic {
    Diagnostic::new(format!("the build would overwrite {path}, which it does not own")).help(format!(
        "move it away (into _src/assets to publish it), or pass --force to replace it and keep it under {SAVED_DIR}"
    ))
}

/// The error for a destination that holds another site.
pub(super) fn another_sites_folder(dir: &Path) -> Diagnostic {
    Diagnostic::new(format!("{} holds what another site has built, going by its manifest", dir.display()))
        .note("if those files are this site's, `plainsite build --force` takes the folder over")
        .help("give each site a folder of its own with `dest` or --dest; one may be inside the other")
}

/// For such a destination, once `--force` has taken it.
pub(super) fn taken_over(dir: &Path) -> Diagnostic {
    Diagnostic::new(format!("{} held what another site had built; no build owns the rest of that now", dir.display()))
        .help("`plainsite clean` lists those files, and can move them away")
}

/// For a folder of the user's whose name differs from an output's only in letter case.
pub(super) fn folder_keeps_its_case(present: &str, wanted: &str) -> Diagnostic {
    Diagnostic::new(format!("outputs for {wanted}/ land in your folder {present}/, since letter case is ignored here"))
        .help("rename one of the two, or links will break on a host that heeds case")
}

/// For outputs that git would commit as Git LFS pointers.
pub(super) fn bound_for_lfs(paths: &[&str]) -> Option<Diagnostic> {
    let what = "git will commit these outputs through Git LFS, and GitHub Pages would serve pointers";
    Some(about_all(paths, what)?.help("limit the rule in .gitattributes to _src/, or publish with `plainsite deploy`"))
}
