//! The folder that a build writes to, and what is in it now.

use std::collections::BTreeSet;
use std::fs::{self, File, Metadata};
use std::path::{Component, Path, PathBuf};
use std::time::SystemTime;

use super::hashes::Hashes;
use super::manifest::{MANIFEST, Manifest};
use super::workspace::WORKSPACE_DIR;
use crate::content::{Config, OutputPath, folded};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, HashSet};
use crate::source::{SOURCE_DIR, Source, Stamp, Stamps, folders_above};

/// From the site's folder.
pub const USUAL_DESTINATION: &str = "public";

/// The folder that a build writes to, which knows where in it the sources are.
pub struct Destination {
    pub(super) root: PathBuf,
    pub dir: PathBuf,
    /// Whether it is in a workspace, where no file is the user's.
    pub(super) is_private: bool,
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

impl OnDisk {
    /// Whether it is a file with exactly this content.
    pub fn holds(self, hashes: Hashes) -> bool {
        matches!(self, Self::File(found, _) if found == hashes)
    }

    /// The file's stamp, if that is old enough to trust.
    pub fn stamp(self) -> Option<Stamp> {
        if let Self::File(_, stamp) = self { stamp } else { None }
    }
}

/// Resolves links and `..` in a path whose end may not exist yet.
fn resolve(path: &Path) -> PathBuf {
    let mut real = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => _ = real.pop(),
            Component::CurDir => {}
            _ => real.push(part),
        }
        if real.has_root() {
            real = dunce::canonicalize(&real).unwrap_or(real);
        }
    }
    real
}

/// A relative path with forward slashes on every system.
pub(super) fn with_slashes(path: &Path) -> String {
    path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/")
}

/// Those pages may be the live site, which would silently cease to change.
fn built_beside_the_sources() -> Diagnostic {
    Diagnostic::new(format!(
        "this site has been built beside _src, but with no `dest` a build goes to {USUAL_DESTINATION}/"
    ))
    .in_file("_src/config.yml")
    .note("to go on as before, add `dest: .`; where that folder is served, so are the drafts in _src")
    .note("to move, run `plainsite clean --all --dest .` in the site's folder, and serve the new one")
    .help("choose one: `dest: .`, `dest: docs` to commit the output for GitHub Pages, or `dest: public`")
}

impl Destination {
    /// The given folder, else the config's `dest`, else `public`.
    pub fn chosen(source: &Source, given: Option<&Path>, config: &Config) -> Result<Self> {
        match (given, config.text("dest")) {
            (Some(given), _) => Self::new(source, given),
            (None, Some(dest)) => Self::new(source, Path::new(dest)).map_err(|fault| fault.at(config.place_of("dest"))),
            (None, None) if source.root().join(MANIFEST).is_file() => Err(built_beside_the_sources()),
            (None, None) => Self::new(source, Path::new(USUAL_DESTINATION)),
        }
    }

    fn new(source: &Source, dir: &Path) -> Result<Self> {
        if dir.starts_with("~") {
            let fault = Diagnostic::new(format!("the destination {} would make a folder named ~", dir.display()));
            return Err(fault.help("only a shell knows that as your home: write the whole path"));
        }
        let root = source.root();
        let sources = &source.real_places;
        let dir = resolve(&root.join(dir));
        let is_reserved = |name: &std::ffi::OsStr| {
            name.eq_ignore_ascii_case(".git") || name.to_string_lossy().starts_with(WORKSPACE_DIR)
        };
        let refuse = |why: &str| {
            Err(Diagnostic::new(format!("the destination {} is {why}", dir.display()))
                .help("choose another, such as --dest public"))
        };
        if sources.iter().any(|source| dir.starts_with(source)) {
            return refuse("inside _src or a folder that the site reads, which no build may write");
        } else if dir.strip_prefix(root).unwrap_or(&dir).iter().any(is_reserved) {
            return refuse("inside .git or .plainsite");
        } else if dir.exists() && !dir.is_dir() {
            return refuse("a file");
        }
        let inside: Vec<_> =
            sources.iter().filter_map(|source| Some(with_slashes(source.strip_prefix(&dir).ok()?))).collect();
        Ok(Self {
            root: root.to_owned(),
            dir,
            is_private: false,
            sources: inside.iter().map(|path| folded(path)).collect(),
            around_sources: inside.iter().flat_map(|path| folders_above(path)).map(folded).collect(),
        })
    }

    /// A folder in a workspace, for output that only plainsite reads.
    pub fn private(root: &Path, dir: PathBuf) -> Self {
        Self {
            root: root.to_owned(),
            dir,
            is_private: true,
            sources: HashSet::default(),
            around_sources: HashSet::default(),
        }
    }

    /// A folder in it, to look at outputs by their paths from there.
    pub fn inside(&self, folder: &str) -> Self {
        Self { is_private: self.is_private, ..Self::private(&self.root, self.dir.join(folder)) }
    }

    /// Names this destination in the cache, and stays the same when the site is moved.
    pub(super) fn key(&self) -> Digest {
        Digest::of(with_slashes(self.dir.strip_prefix(&self.root).unwrap_or(&self.dir)))
    }

    /// Whether it is in the site's folder, and not in that of another site inside it.
    pub(super) fn is_within_site(&self) -> bool {
        self.dir.ancestors().find(|folder| folder.join(SOURCE_DIR).is_dir()) == Some(&self.root)
    }

    /// Whether a path is a source, is in one, or holds one.
    pub(super) fn is_source(&self, path: &str) -> bool {
        let is_in = || folders_above(path).chain([path]).any(|part| self.sources.contains(&folded(part)));
        !self.sources.is_empty() && (is_in() || self.around_sources.contains(&folded(path)))
    }

    /// Checks a path from a manifest. Anyone can have edited that, so it counts only if a route could have made it.
    pub(super) fn output_path(&self, listed: &str) -> Option<OutputPath> {
        OutputPath::parse(listed).ok().filter(|path| **path == *listed && !self.is_source(path))
    }

    /// Reads the manifest. One that cannot be read lists nothing here, and is reported when the outputs are reviewed.
    pub fn manifest(&self) -> Manifest {
        Manifest::load(&self.dir.join(MANIFEST)).unwrap_or_default()
    }

    /// The stamp of whatever is at a path, however fresh.
    pub(super) fn present_stamp(&self, path: &str) -> Option<Stamp> {
        self.metadata(path).map(|found| Stamp::of(&found))
    }

    /// The metadata of whatever is at a path, without following a link there.
    pub(super) fn metadata(&self, path: &str) -> Option<Metadata> {
        fs::symlink_metadata(self.dir.join(path)).ok()
    }

    /// Looks at what stands at an output's path, and hashes it if it is a file.
    pub fn inspect(&self, path: &OutputPath) -> Result<OnDisk> {
        let Some(metadata) = self.metadata(path) else { return Ok(OnDisk::Nothing) };
        if !metadata.is_file() {
            return Ok(OnDisk::Other);
        }
        let is_trusted = Stamp::is_trusted(&metadata, SystemTime::now());
        let file = self.dir.join(&**path);
        let hashes = Hashes::of_file(&file).map_err(|error| Diagnostic::io("read", &file, error))?;
        Ok(OnDisk::File(hashes, is_trusted.then(|| Stamp::of(&metadata))))
    }

    /// A reader of stamps, for looking at many of its files.
    pub fn stamps(&self) -> Stamps {
        Stamps::under(&self.dir)
    }

    /// Opens an output for reading, unless the way to it leads through a link or into `_src`.
    pub fn open(&self, path: &OutputPath) -> Option<File> {
        let is_plain = path.folders().all(|folder| self.metadata(folder).is_some_and(|found| found.is_dir()));
        let is_output = is_plain && !self.is_source(path) && self.metadata(path)?.is_file();
        if is_output { File::open(self.dir.join(&**path)).ok() } else { None }
    }

    /// Every file and link below a folder, which is empty or ends in a slash; `enter` says which folders to look into.
    pub(super) fn files_under(&self, folder: &str, enter: &dyn Fn(&str) -> bool) -> Result<Vec<String>> {
        let dir = self.dir.join(folder);
        let mut files = Vec::new();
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

    /// Removes those folders of these files that are empty.
    pub(super) fn remove_empty_folders<'p>(&self, files: impl Iterator<Item = &'p str>) {
        let folders: BTreeSet<_> = files.flat_map(folders_above).collect();
        for folder in folders.iter().rev() {
            let _ = fs::remove_dir(self.dir.join(folder));
        }
    }
}
