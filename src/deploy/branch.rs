//! What the remote's branch holds, and which of it deploys wrote.

use super::git::{Git, ObjectId};
use super::objects::{self, TreeFiles};
use super::remote::Remote;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashSet};
use crate::output::{Hashes, MANIFEST, Manifest};
use crate::source::{SOURCE_DIR, folders_above};

/// GitHub commits this file itself, without a line's end, when a domain is entered in the settings.
pub const DOMAIN_FILE: &str = "CNAME";

pub fn domain_in(file: &[u8]) -> String {
    String::from_utf8_lossy(file).trim_start_matches('\u{feff}').trim().to_lowercase()
}

#[derive(Default)]
pub struct Branch {
    /// None if there is no such branch yet.
    pub tip: Option<ObjectId>,
    pub files: TreeFiles,
    pub manifest: Manifest,
    pub domain: Option<String>,
}

impl Branch {
    pub fn fetch(git: Git, remote: &Remote) -> Result<Self> {
        let Some(tip) = remote.fetch()? else { return Ok(Self::default()) };
        let files = objects::files_of(git, &tip)?;
        let read = |path: &str| {
            files.get(path).filter(|entry| entry.is_blob()).map(|entry| objects::read_blob(git, &entry.id)).transpose()
        };
        let manifest = Manifest::read(read(MANIFEST)?.unwrap_or_default())?;
        let domain = read(DOMAIN_FILE)?.map(|file| domain_in(&file));
        Ok(Self { tip: Some(tip), files, manifest, domain })
    }

    /// `prefix` is the site's folder in its own repository.
    pub fn holds_sources(&self, prefix: &str) -> bool {
        let folders = [format!("{SOURCE_DIR}/"), format!("{prefix}{SOURCE_DIR}/")];
        let routes = format!("/{SOURCE_DIR}/routes.rhai");
        self.files.keys().any(|path| folders.iter().any(|folder| path.starts_with(folder)) || path.ends_with(&routes))
    }

    /// Those of these files that are as a deploy left them.
    pub fn untouched<'p>(&self, git: Git, remote: &Remote, paths: Vec<&'p str>) -> Result<HashSet<&'p str>> {
        let blob = |path: &'p str| self.files.get(path).filter(|entry| entry.is_blob()).map(|entry| (path, &entry.id));
        let (paths, ids): (Vec<_>, Vec<_>) = paths.into_iter().filter_map(blob).unzip();
        if let Some(tip) = &self.tip {
            remote.fetch_missing(tip, &ids);
        }
        let hashes = objects::read_blobs(git, &ids, |blob| Ok(Hashes::of_stream(blob)?.loose))?;
        let mut found: Vec<_> = paths.into_iter().zip(hashes).collect();
        found.extend(self.domain.iter().map(|domain| (DOMAIN_FILE, Digest::of(format!("{domain}\n")))));
        let owned: HashSet<_> = self.manifest.entries().collect();
        Ok(found.into_iter().filter(|line| owned.contains(line)).map(|(path, _)| path).collect())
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
