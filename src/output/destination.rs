//! The folder that a build writes to, and what is in it now.

use std::fs::{self, File, Metadata};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use super::Hashes;
use super::workspace::WORKSPACE_DIR;
use crate::content::{Config, OutputPath};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::source::{SOURCE_DIR, Stamp};

pub struct Destination {
    pub(super) root: PathBuf,
    pub dir: PathBuf,
    /// Where `_src` is, in lower case, if the destination holds it.
    source_inside: Vec<String>,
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

fn with_slashes(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

impl Destination {
    /// The given folder, else the config's `dest`, else the site's `root`, which is canonical.
    pub fn chosen(root: &Path, given: Option<&Path>, config: &Config) -> Result<Self> {
        match (given, config.text("dest")) {
            (None, Some(dest)) => Self::new(root, Path::new(dest)).map_err(|fault| fault.at(config.place_of("dest"))),
            _ => Self::new(root, given.unwrap_or(root)),
        }
    }

    fn new(root: &Path, dir: &Path) -> Result<Self> {
        let dir = resolve(&root.join(dir));
        let sources = [root.join(SOURCE_DIR), resolve(&root.join(SOURCE_DIR))];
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
        let source_inside = sources
            .iter()
            .filter_map(|source| Some(with_slashes(source.strip_prefix(&dir).ok()?).to_lowercase()))
            .collect();
        Ok(Self { root: root.to_owned(), dir, source_inside })
    }

    /// A folder in a workspace, for output that only plainsite reads.
    pub fn private(root: &Path, dir: PathBuf) -> Self {
        Self { root: root.to_owned(), dir, source_inside: Vec::new() }
    }

    /// The same for the same destination, wherever the site is moved.
    pub(super) fn key(&self) -> Digest {
        Digest::of(with_slashes(self.dir.strip_prefix(&self.root).unwrap_or(&self.dir)))
    }

    /// Whether a path is `_src`, is in it, or holds it.
    pub(super) fn is_source(&self, path: &str) -> bool {
        let (path, holds) = (path.to_lowercase(), |outer: &str, inner: &str| {
            inner.strip_prefix(outer).is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        });
        self.source_inside.iter().any(|source| holds(source, &path) || holds(&path, source))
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
