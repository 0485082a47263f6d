//! Which files on the branch deploys wrote.

use super::branch::{Branch, DOMAIN_FILE, domain_in};
use super::git::{Git, ObjectId};
use super::objects::{self, TreeFiles};
use super::record::{RECORD_KEY, Record};
use super::remote::Remote;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap, HashSet};
use crate::output::{Hashes, MANIFEST, Manifest};

/// How many deploys back a page that has returned is looked for.
const MOST_RECORDS: usize = 100;

/// What a deploy left at a path.
enum Left {
    Blob(ObjectId),
    /// Whatever the manifest lists.
    Listed,
}

/// The files on the branch that deploys wrote, and so may replace or remove.
pub struct Deployed<'a> {
    branch: &'a Branch,
    /// Earlier versions kept their record in this file on the branch.
    manifest: Manifest,
    files: HashMap<&'a str, Left>,
    /// The other files, if the last deploy did not see them. In path order.
    pub unexplained: Vec<&'a str>,
}

impl<'a> Deployed<'a> {
    /// Works them out from the records that earlier deploys left.
    pub fn find(git: Git, branch: &'a Branch) -> Result<Self> {
        let manifest = Manifest::read(branch.read(git, MANIFEST)?.unwrap_or_default())?;
        let listed: HashSet<_> = manifest.entries().map(|(path, _)| path).chain([MANIFEST]).collect();
        let blobs = branch.files.iter().filter(|(_, file)| file.is_blob()).map(|(path, _)| path.as_str());
        let (listed, unexplained): (Vec<_>, _) = blobs.partition(|path| listed.contains(path));
        let files = listed.into_iter().map(|path| (path, Left::Listed)).collect();
        let mut deployed = Self { branch, manifest, files, unexplained };
        if let Some(tip) = &branch.tip {
            deployed.follow_records(git, tip)?;
        }
        Ok(deployed)
    }

    fn follow_records(&mut self, git: Git, tip: &ObjectId) -> Result<()> {
        let mut is_latest = true;
        for (own_tree, message) in objects::commits_with(git, tip, RECORD_KEY, MOST_RECORDS)? {
            if self.unexplained.is_empty() {
                break;
            }
            let Some(record) = Record::read(&message)? else { continue };
            match objects::files_of(git, &record.tree) {
                Ok(then) => self.learn(&record, &then, std::mem::take(&mut is_latest)),
                Err(fault) if record.tree == own_tree => return Err(fault),
                // The commit was rewritten, and this clone never had the tree that was deployed.
                Err(_) => self.unexplained.retain(|path| !record.is_foreign(path)),
            }
        }
        Ok(())
    }

    /// The latest deploy's files are its own however they were edited since. A path that it did not have is an earlier
    /// deploy's only with the very same bytes, as when a revert has brought a page back.
    fn learn(&mut self, record: &Record, then: &TreeFiles, is_latest: bool) {
        self.unexplained.retain(|&path| {
            let found = then.get(path).filter(|file| is_latest || file.id == self.branch.files[path].id);
            let Some(file) = found else { return true };
            if record.is_foreign(path) {
                return !is_latest;
            }
            self.files.insert(path, Left::Blob(file.id.clone()));
            false
        });
    }

    /// Whether a deploy wrote the file at this path.
    pub fn has(&self, path: &str) -> bool {
        self.files.contains_key(path)
    }

    /// Those of these files that a deploy wrote, and someone has changed since.
    pub fn edited<'p>(&self, git: Git, remote: &Remote, paths: Vec<&'p str>) -> Result<HashSet<&'p str>> {
        let mut edited = HashSet::default();
        let mut to_hash = Vec::new();
        for path in paths.into_iter().filter(|path| *path != MANIFEST) {
            match (self.files.get(path), self.branch.files.get(path)) {
                (Some(Left::Blob(id)), Some(now)) if *id != now.id => _ = edited.insert(path),
                (Some(Left::Listed), Some(now)) => to_hash.push((path, &now.id)),
                _ => {}
            }
        }
        let (paths, ids): (Vec<_>, Vec<_>) = to_hash.into_iter().unzip();
        if let Some(tip) = self.branch.tip.as_ref().filter(|_| !ids.is_empty()) {
            remote.fetch_missing(tip, &ids);
            let hashes = objects::read_blobs(git, &ids, |blob| Ok(Hashes::of_stream(blob)?.loose))?;
            let listed: HashSet<_> = self.manifest.entries().collect();
            edited.extend(paths.into_iter().zip(hashes).filter(|line| !listed.contains(line)).map(|(path, _)| path));
        }
        if edited.contains(DOMAIN_FILE) && self.has_same_domain(git)? {
            edited.remove(DOMAIN_FILE);
        }
        Ok(edited)
    }

    fn has_same_domain(&self, git: Git) -> Result<bool> {
        let Some(domain) = &self.branch.domain else { return Ok(false) };
        Ok(match self.files.get(DOMAIN_FILE) {
            Some(Left::Blob(id)) => domain_in(&objects::read_blob(git, id)?) == *domain,
            _ => self.manifest.entries().any(|line| line == (DOMAIN_FILE, Digest::of(format!("{domain}\n")))),
        })
    }
}
