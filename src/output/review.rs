//! Decides what a build may replace and remove, without changing anything.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::saved::SAVED_DIR;
use super::{Destination, Hashes, MANIFEST, Manifest, OnDisk, Workspace};
use crate::content::{OutputPath, folded};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::{Digest, HashMap, HashSet};
use crate::source::{Stamp, file_name};

/// In the destination only while a build is changing it: the lines that its manifest may lack.
pub(super) const JOURNAL: &str = ".plainsite-journal";

/// A file of the finished site.
pub struct Output<'a> {
    pub path: &'a OutputPath,
    pub hashes: Hashes,
    /// What the staged file is to replace; none if the destination has these bytes already.
    pub replaces: Option<OnDisk>,
}

pub struct Changes<'a> {
    pub(super) destination: &'a Destination,
    pub(super) writes: Vec<&'a Output<'a>>,
    /// Orphans to delete, in path order.
    pub pruned: Vec<OutputPath>,
    /// Every orphan, also those that are gone already: their folders may be left empty.
    pub(super) orphans: Vec<OutputPath>,
    /// Files whose name changes only in case, where the file system takes both names for one.
    pub(super) recased: Vec<(OutputPath, &'a OutputPath)>,
    /// The user's files that are about to be replaced.
    pub(super) to_copy: Vec<&'a OutputPath>,
    /// The user's files, links and folders that are in the way.
    pub(super) to_move: BTreeSet<String>,
    pub(super) journal: Manifest,
    /// The new manifest, and whether the destination and the workspace have it already.
    pub(super) manifest: (Manifest, [bool; 2]),
    pub(super) record: PathBuf,
    pub warnings: Vec<Diagnostic>,
}

/// The hashes that builds have written at each path.
type Claims<'m> = BTreeMap<&'m str, Vec<Digest>>;

impl Destination {
    /// The workspace's copy of the last manifest, which knows better when git has put an older one back.
    fn record_in(&self, workspace: &Workspace) -> PathBuf {
        workspace.path(&format!("manifest-{}", self.key().short()))
    }

    /// The destination's manifest, the workspace's copy, and the journal of a build that was cut short.
    pub(super) fn manifests(&self, workspace: &Workspace) -> Result<[Manifest; 3]> {
        let read = |path: PathBuf| match std::fs::symlink_metadata(&path) {
            Ok(found) if found.is_file() => {
                Manifest::read(std::fs::read(&path).map_err(|error| Diagnostic::io("read", &path, error))?)
            }
            _ => Ok(Manifest::default()),
        };
        Ok([
            read(self.dir.join(MANIFEST))?,
            read(self.record_in(workspace)).unwrap_or_default(),
            read(self.dir.join(JOURNAL))?,
        ])
    }

    /// Stands for the manifest; none while a build that was cut short has work left.
    pub fn manifest_digest(&self) -> Option<Digest> {
        let is_whole = self.metadata(MANIFEST)?.is_file() && self.metadata(JOURNAL).is_none();
        is_whole.then(|| std::fs::read(self.dir.join(MANIFEST)).ok().map(Digest::of))?
    }

    /// `outputs` are in path order. With `force`, what is in the way is saved aside and is no fault.
    pub fn review<'a>(
        &'a self,
        workspace: &Workspace,
        outputs: &'a [Output<'a>],
        force: bool,
    ) -> Result<Changes<'a>, Faults> {
        // Even one with the right bytes: it would be taken for an output, and one day pruned.
        let into_source = outputs.iter().filter(|output| self.is_source(output.path)).map(|output| {
            Diagnostic::new(format!(
                "the output {} would go into _src, or into what a link there leads to",
                output.path
            ))
            .help("change its route or the destination, or move the linked files into _src")
        });
        Faults::check(into_source.collect())?;
        let (new, old) =
            (Manifest::of(outputs.iter().map(|output| (output.path, output.hashes.loose))), self.manifests(workspace)?);
        let is_current = [&old[0], &old[1]].map(|old| old.as_bytes() == new.as_bytes());
        let writes: Vec<_> = outputs.iter().filter(|output| output.replaces.is_some()).collect();
        let mut claims = Claims::new();
        if is_current != [true; 2] || !writes.is_empty() || !old[2].as_bytes().is_empty() {
            let settled: HashSet<_> =
                outputs.iter().filter(|output| output.replaces.is_none()).map(|output| output.path.digest()).collect();
            let distinct = old
                .iter()
                .enumerate()
                .filter(|(index, manifest)| *index == 0 || manifest.as_bytes() != old[0].as_bytes());
            for (path, hash) in distinct
                .flat_map(|(_, manifest)| manifest.entries())
                .filter(|(path, _)| !settled.contains(&Digest::of(path)))
            {
                claims.entry(path).or_default().push(hash);
            }
        }
        let (pruned, orphans, recased, to_copy, to_move, journal, warnings) = Default::default();
        let (manifest, record) = ((new, is_current), self.record_in(workspace));
        let changes = Changes {
            destination: self,
            writes,
            pruned,
            orphans,
            recased,
            to_copy,
            to_move,
            journal,
            manifest,
            record,
            warnings,
        };
        let mut review = Review { changes, claims, force, faults: Vec::new(), real_folders: HashSet::default() };
        review.orphans(outputs)?;
        review.writes();
        Faults::check(review.faults).map(|()| review.changes)
    }
}

struct Review<'a, 'm> {
    changes: Changes<'a>,
    claims: Claims<'m>,
    force: bool,
    faults: Vec<Diagnostic>,
    real_folders: HashSet<String>,
}

impl<'a> Review<'a, '_> {
    /// The first of a path's folders that is a file or a link.
    fn blocked_at<'p>(&mut self, path: &'p OutputPath) -> Option<&'p str> {
        let unknown: Vec<_> = path.folders().take_while(|folder| !self.real_folders.contains(*folder)).collect();
        for folder in unknown.into_iter().rev() {
            if self.changes.destination.metadata(folder).is_some_and(|found| !found.is_dir()) {
                return Some(folder);
            }
            self.real_folders.insert(folder.to_owned());
        }
        None
    }

    fn orphans(&mut self, outputs: &'a [Output<'a>]) -> Result<()> {
        let destination = self.changes.destination;
        let by_folded = std::cell::LazyCell::new(|| {
            outputs.iter().map(|output| (output.path.folded(), output.path)).collect::<HashMap<_, _>>()
        });
        let is_written = |path: &str| self.changes.writes.binary_search_by(|output| (**output.path).cmp(path)).is_ok();
        let candidates: Vec<_> = self
            .claims
            .iter()
            .filter(|(path, _)| !is_written(path))
            .map(|(path, hashes)| (*path, hashes.clone()))
            .collect();
        for (typed, hashes) in candidates {
            // Anyone can have edited the manifest, so a line counts only if a route could have made it.
            let Some(path) =
                OutputPath::parse(typed).ok().filter(|path| **path == *typed && !destination.is_source(path))
            else {
                continue;
            };
            if self.blocked_at(&path).is_some() {
                continue;
            }
            let stamp = |path: &str| destination.metadata(path).map(|found| Stamp::of(&found));
            if let Some(&twin) =
                by_folded.get(&folded(&path)).filter(|twin| stamp(twin).is_some() && stamp(twin) == stamp(&path))
            {
                self.changes.recased.push((path, twin));
                continue;
            }
            match destination.inspect(&path, None)? {
                OnDisk::File(found, _) if hashes.contains(&found.loose) => self.changes.pruned.push(path.clone()),
                OnDisk::File(..) => self.changes.warnings.push(
                    Diagnostic::new(format!(
                        "{path} is no longer part of the site, but it was edited by hand, so it is kept"
                    ))
                    .help("delete it yourself, or move it to _src/assets to publish it"),
                ),
                OnDisk::Nothing | OnDisk::Other => {}
            }
            self.changes.orphans.push(path);
        }
        Ok(())
    }

    fn is_pruned(&self, path: &str) -> bool {
        self.changes.pruned.binary_search_by(|pruned| (**pruned).cmp(path)).is_ok()
    }

    /// Something that no build wrote stands where an output must go.
    fn trespass(&mut self, name: &str) {
        if self.force {
            self.changes.warnings.push(Diagnostic::new(format!(
                "{name} was not written by plainsite; it is replaced, and kept under {SAVED_DIR}"
            )));
        } else {
            let fault = Diagnostic::new(format!("the build would overwrite {name}, which it does not own"));
            self.faults.push(fault.help(format!("move it away (into _src/assets to publish it), or pass --force to replace it and keep it under {SAVED_DIR}")));
        }
    }

    fn writes(&mut self) {
        for output in self.changes.writes.clone() {
            let (path, replaces) = (output.path, output.replaces.unwrap_or(OnDisk::Nothing));
            let former_name = self.changes.recased.iter().find(|(_, new)| *new == path).map(|(old, _)| &**old);
            let written = self.claims.get(&**path).or_else(|| self.claims.get(former_name?)).cloned();
            let in_the_way = match (self.blocked_at(path), replaces, written) {
                (Some(folder), ..) => Some(folder).filter(|folder| !self.is_pruned(folder)),
                (_, OnDisk::Nothing, _) => None,
                (_, OnDisk::Other, _) => Some(&**path).filter(|_| !self.is_spent_folder(path)),
                (_, OnDisk::File(found, _), written) => {
                    if found.loose != output.hashes.loose
                        && !written.as_ref().is_some_and(|written| written.contains(&found.loose))
                    {
                        self.changes.to_copy.push(path);
                        let restored = Diagnostic::new(format!(
                            "{path} was edited by hand; it is restored, and the edited file kept under {SAVED_DIR}"
                        ));
                        match written {
                            Some(_) => self.changes.warnings.push(restored.help("make the change in _src instead")),
                            None => self.trespass(path),
                        }
                    }
                    None
                }
            };
            if let Some(name) = in_the_way.filter(|name| self.changes.to_move.insert((*name).to_owned())) {
                self.trespass(name);
            }
        }
        let claimed = self.changes.writes.iter().map(|output| output.path).chain(&self.changes.orphans);
        let earlier =
            claimed.flat_map(|path| self.claims.get(&**path).into_iter().flatten().map(move |hash| (path, *hash)));
        self.changes.journal =
            Manifest::of(self.changes.writes.iter().map(|output| (output.path, output.hashes.loose)).chain(earlier));
    }

    /// Whether a path is a folder that holds nothing but orphans.
    fn is_spent_folder(&self, path: &OutputPath) -> bool {
        let destination = self.changes.destination;
        let files = || destination.files_under(&format!("{path}/"), &|folder| file_name(folder) != ".git");
        destination.metadata(path).is_some_and(|found| found.is_dir())
            && files().is_ok_and(|files| files.iter().all(|file| self.is_pruned(file)))
    }
}
