//! Sources that git's index has and the work tree lacks. A scan of the disk cannot tell that they should be there.

use std::path::Path;

use super::git::{Git, GitCall};
use crate::diagnostic::{Diagnostic, Result};
use crate::source::{Source, is_litter, repository_top};

const SUBMODULE_MODE: &str = "160000";
/// What `git ls-files -t` prints for a file that a sparse checkout leaves out.
const SKIPPED_TAG: &str = "S";

/// A fault for each submodule that is missing or behind, at any depth, and for a sparse checkout.
pub fn absent_files(source: &Source) -> Result<Vec<Diagnostic>> {
    let mut search = Search { source, faults: Vec::new() };
    if repository_top(source.root()).is_some() {
        search.repository(source.root())?;
    }
    Ok(search.faults)
}

struct Search<'a> {
    source: &'a Source,
    faults: Vec<Diagnostic>,
}

impl Search<'_> {
    fn git(&self, folder: &Path, verb: &'static str, arguments: &[&str]) -> GitCall {
        let call = Git { root: folder }.call(verb, arguments);
        if folder == self.source.root() { call } else { call.in_other_repository() }
    }

    /// Looks at what the index has below a folder, and says whether it has anything.
    fn repository(&mut self, folder: &Path) -> Result<bool> {
        let listed = self.git(folder, "ls-files", &["--stage", "-t", "-z"]).bytes()?;
        let mut first_skipped = None;
        for entry in String::from_utf8_lossy(&listed).split('\0') {
            let Some((fields, name)) = entry.split_once('\t') else { continue };
            let [tag, mode, id, _] = fields.split(' ').collect::<Vec<_>>()[..] else { continue };
            if mode != SUBMODULE_MODE && tag != SKIPPED_TAG {
                continue;
            }
            let path = folder.join(name);
            if !self.source.real_places.iter().any(|place| path.starts_with(place) || place.starts_with(&path)) {
                continue;
            }
            if mode == SUBMODULE_MODE {
                self.submodule(&path, id)?;
            } else if path.symlink_metadata().is_err() && !name.split('/').any(is_litter) {
                first_skipped.get_or_insert(path);
            }
        }
        if let Some(path) = first_skipped {
            let help = "run `git sparse-checkout disable`, or add all of _src to it";
            self.fault(&path, "this sparse checkout leaves the file out, so the site lacks it", help);
        }
        Ok(!listed.is_empty())
    }

    fn submodule(&mut self, folder: &Path, commit: &str) -> Result<()> {
        const UPDATE: &str = "run `git submodule update --init --recursive`";
        if folder.join(".git").exists() && self.repository(folder)? {
            if self.git(folder, "merge-base", &["--is-ancestor", commit, "HEAD"]).text().is_err() {
                let message = format!("this submodule lacks the changes of {commit:.7}, at which the site has it");
                self.fault(folder, &message, &format!("{UPDATE}; or `git add` it, if it is meant to be as it is"));
            }
        } else if !holds_files(folder) {
            let help = format!("{UPDATE}; or `git rm` it, if it is no longer wanted");
            self.fault(folder, "this submodule is not checked out, so the site lacks its files", &help);
        }
        Ok(())
    }

    fn fault(&mut self, path: &Path, message: &str, help: &str) {
        let shown = path.strip_prefix(self.source.root()).unwrap_or(path).display().to_string();
        self.faults.push(Diagnostic::new(message).in_file(shown).help(help));
    }
}

fn holds_files(folder: &Path) -> bool {
    folder.read_dir().into_iter().flatten().flatten().any(|entry| !is_litter(&entry.file_name().to_string_lossy()))
}
