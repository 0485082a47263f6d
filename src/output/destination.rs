//! The folder that a build writes to, and what is in it now.

use std::fs::{self, File, Metadata};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use super::Hashes;
use super::workspace::WORKSPACE_DIR;
use crate::content::{Config, OutputPath, folded};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, HashSet};
use crate::source::{Source, Stamp};

pub struct Destination {
    pub(super) root: PathBuf,
    pub dir: PathBuf,
    /// Where in the destination the sources are, and the folders around those; each by its folded path.
    sources: HashSet<Digest>,
    around_sources: HashSet<Digest>,
}

/// What stands at an output's path.
#[derive(Clone, Copy, PartialEq)]
pub enum OnDisk {
    Nothing,
    /// The stamp is none if it cannot be trusted yet.
    File(Hashes, Option<Stamp>),
    /// A folder, a link or something stranger.
    Other,
}

/// Resolves links and `..` in a path whose end may not exist yet.
fn resolve(path: &Path) -> PathBuf {
    path.components().fold(PathBuf::new(), |mut real, part| {
        match part {
            Component::ParentDir => _ = real.pop(),
            Component::CurDir => {}
            _ => real.push(part),
        }
        dunce::canonicalize(&real).ok().filter(|_| real.has_root()).unwrap_or(real)
    })
}

/// The folders that hold a path, folded.
fn folders_of(path: &str) -> impl Iterator<Item = Digest> {
    path.match_indices('/').map(|(slash, _)| folded(&path[..slash]))
}

fn with_slashes(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

impl Destination {
    /// The given folder, else the config's `dest`, else the site's root.
    pub fn chosen(source: &Source, given: Option<&Path>, config: &Config) -> Result<Self> {
        match (given, config.text("dest")) {
            (None, Some(dest)) => Self::new(source, Path::new(dest)).map_err(|fault| fault.at(config.place_of("dest"))),
            _ => Self::new(source, given.unwrap_or(source.root())),
        }
    }

    fn new(source: &Source, dir: &Path) -> Result<Self> {
        let (root, sources) = (source.root(), &source.real_places);
        let dir = resolve(&root.join(dir));
        let is_private = |name: &std::ffi::OsStr| {
            name.eq_ignore_ascii_case(".git") || name.to_string_lossy().starts_with(WORKSPACE_DIR)
        };
        let refuse = |why: &str| {
            Err(Diagnostic::new(format!("the destination {} is {why}", dir.display()))
                .help("choose another, such as --dest public"))
        };
        if sources.iter().any(|source| dir.starts_with(source)) {
            return refuse("inside _src, which no build may write");
        } else if dir.strip_prefix(root).unwrap_or(&dir).iter().any(is_private) {
            return refuse("inside .git or .plainsite");
        } else if dir.exists() && !dir.is_dir() {
            return refuse("a file");
        }
        let inside: Vec<_> =
            sources.iter().filter_map(|source| Some(with_slashes(source.strip_prefix(&dir).ok()?))).collect();
        let (sources, around_sources) = (
            inside.iter().map(|path| folded(path)).collect(),
            inside.iter().flat_map(|path| folders_of(path)).collect(),
        );
        Ok(Self { root: root.to_owned(), dir, sources, around_sources })
    }

    /// A folder in a workspace, for output that only plainsite reads.
    pub fn private(root: &Path, dir: PathBuf) -> Self {
        Self { root: root.to_owned(), dir, sources: HashSet::default(), around_sources: HashSet::default() }
    }

    /// The same for the same destination, wherever the site is moved.
    pub(super) fn key(&self) -> Digest {
        Digest::of(with_slashes(self.dir.strip_prefix(&self.root).unwrap_or(&self.dir)))
    }

    /// Whether a path is a source, is in one, or holds one.
    pub(super) fn is_source(&self, path: &str) -> bool {
        let is_in = || folders_of(path).chain([folded(path)]).any(|part| self.sources.contains(&part));
        !self.sources.is_empty() && (is_in() || self.around_sources.contains(&folded(path)))
    }

    pub(super) fn metadata(&self, path: &str) -> Option<Metadata> {
        fs::symlink_metadata(self.dir.join(path)).ok()
    }

    /// Reads the file only if its stamp is not the `known` one.
    pub fn inspect(&self, path: &OutputPath, known: Option<(Hashes, Stamp)>) -> Result<OnDisk> {
        let Some(metadata) = self.metadata(path) else { return Ok(OnDisk::Nothing) };
        let stamp = Stamp::of(&metadata);
        match known {
            _ if !metadata.is_file() => Ok(OnDisk::Other),
            Some((hashes, known)) if known == stamp => Ok(OnDisk::File(hashes, Some(stamp))),
            _ => {
                let (settled, file) = (Stamp::is_settled(&metadata, SystemTime::now()), self.dir.join(&**path));
                let hashes = File::open(&file).and_then(Hashes::of_stream);
                Ok(OnDisk::File(
                    hashes.map_err(|error| Diagnostic::io("read", &file, error))?,
                    settled.then_some(stamp),
                ))
            }
        }
    }

    /// The stamp of a file that was just written, unless that is too fresh to trust at `now`.
    pub fn stamp(&self, path: &str, now: SystemTime) -> Option<Stamp> {
        self.metadata(path).filter(|metadata| Stamp::is_settled(metadata, now)).map(|metadata| Stamp::of(&metadata))
    }

    /// Opens an output for reading, unless the way to it leads through a link or into `_src`.
    pub fn open(&self, path: &OutputPath) -> Option<File> {
        let is_plain = path.folders().all(|folder| self.metadata(folder).is_some_and(|found| found.is_dir()));
        let is_output = is_plain && !self.is_source(path) && self.metadata(path)?.is_file();
        is_output.then(|| File::open(self.dir.join(&**path)).ok())?
    }

    /// Every file and link below a folder, which is empty or ends in a slash; `enter` says which folders to look into.
    pub(super) fn files_under(&self, folder: &str, enter: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
        let (dir, mut files) = (self.dir.join(folder), Vec::new());
        let failed = |error| Diagnostic::io("read", &dir, error);
        for entry in fs::read_dir(&dir).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let path = format!("{folder}{}", entry.file_name().to_string_lossy());
            if entry.file_type().map_err(failed)?.is_dir() && enter(&path) {
                files.extend(self.files_under(&(path + "/"), enter)?);
            } else {
                files.push(path);
            }
        }
        files.sort();
        Ok(files)
    }
}
