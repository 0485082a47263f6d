//! What the remote's branch holds.

use super::git::{Git, ObjectId};
use super::objects::{self, TreeFiles};
use super::remote::Remote;
use crate::diagnostic::Result;
use crate::source::{SOURCE_DIR, folders_above};

/// GitHub commits this file itself, without a line's end, when a domain is entered in the settings.
pub const DOMAIN_FILE: &str = "CNAME";

/// The domain that a CNAME file names, in lower case.
pub fn domain_in(file: &[u8]) -> String {
    String::from_utf8_lossy(file).trim_start_matches('\u{feff}').trim().to_lowercase()
}

/// The remote's branch as it was last fetched.
#[derive(Default)]
pub struct Branch {
    /// None if there is no such branch yet.
    pub tip: Option<ObjectId>,
    pub files: TreeFiles,
    pub domain: Option<String>,
}

impl Branch {
    /// Fetches the branch, and lists its files.
    pub fn fetch(git: Git, remote: &Remote) -> Result<Self> {
        let Some(tip) = remote.fetch()? else { return Ok(Self::default()) };
        let mut branch = Self { files: objects::files_of(git, &tip)?, tip: Some(tip), domain: None };
        branch.domain = branch.read(git, DOMAIN_FILE)?.map(|file| domain_in(&file));
        Ok(branch)
    }

    /// The bytes of a file on the branch, if it has that file.
    pub fn read(&self, git: Git, path: &str) -> Result<Option<Vec<u8>>> {
        self.files.get(path).filter(|file| file.is_blob()).map(|file| objects::read_blob(git, &file.id)).transpose()
    }

    /// Whether the branch has a site's sources on it. `prefix` is the site's folder in its own repository.
    pub fn holds_sources(&self, prefix: &str) -> bool {
        let folders = [format!("{SOURCE_DIR}/"), format!("{prefix}{SOURCE_DIR}/")];
        let routes = format!("/{SOURCE_DIR}/routes.rhai");
        self.files.keys().any(|path| folders.iter().any(|folder| path.starts_with(folder)) || path.ends_with(&routes))
    }

    /// The files that writing `path` would displace: those below it, those where it needs a folder, and itself.
    pub fn in_the_way<'a>(&'a self, path: &'a str) -> impl Iterator<Item = &'a str> {
        let folder = format!("{path}/");
        let from_folder = self.files.range(folder.clone()..).map(|(other, _)| other.as_str());
        let below = from_folder.take_while(move |other| other.starts_with(&folder));
        let steps = folders_above(path).chain([path]);
        below.chain(steps.filter(|step| self.files.contains_key(*step)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_domain_is_read_however_its_file_was_saved() {
        assert_eq!(domain_in("\u{feff}Example.ORG\r\n".as_bytes()), "example.org");
    }
}
