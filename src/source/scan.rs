//! Walks `_src` on all cores, following links only while they stay inside the site.

use std::fs::{self, DirEntry, Metadata};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::SystemTime;

use parking_lot::Mutex;
use rayon::prelude::*;

use super::file::SourceFile;
use super::git::{Surroundings, is_submodule};
use super::mounts::{CONFIG_FILE, DATA_DIR, Mount, Mounts, OUTSIDE};
use super::path::{SOURCE_DIR, is_litter};
use crate::diagnostic::{Diagnostic, Faults, Kind, Result, name_data_folder};
use crate::limits;

struct Walk<'a> {
    /// No link may lead out of it.
    root: &'a Path,
    /// In a folder of the repository: what tells the files that git ignores.
    repository: Option<&'a Surroundings>,
    /// Those that are sources by another path.
    passed_over: Vec<PathBuf>,
    started: SystemTime,
    folder_links: AtomicUsize,
    link_targets: Mutex<Vec<PathBuf>>,
    kept_elsewhere: Mutex<Vec<String>>,
    faults: Mutex<Vec<Diagnostic>>,
    warnings: Mutex<Vec<Diagnostic>>,
}

struct Folder<'a> {
    /// With every link resolved.
    real: PathBuf,
    /// Below `_src`: empty, or ending in a slash.
    prefix: String,
    parent: Option<&'a Folder<'a>>,
}

impl Folder<'_> {
    fn lineage(&self) -> impl Iterator<Item = &Folder<'_>> {
        std::iter::successors(Some(self), |folder| folder.parent)
    }
}

/// What a walk of `_src` found.
pub struct Listing {
    pub files: Vec<SourceFile>,
    pub mounts: Mounts,
    pub real_places: Vec<PathBuf>,
    /// The folders that git has under another path or in another repository, each ending in a slash.
    pub kept_elsewhere: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

/// Lists every file in `dir`, the `_src` of the site at `root`.
pub fn list(root: &Path, dir: &Path) -> Result<Listing, Faults> {
    let mut walk = Walk {
        root,
        repository: None,
        passed_over: Vec::new(),
        started: SystemTime::now(),
        folder_links: AtomicUsize::new(0),
        link_targets: Mutex::default(),
        kept_elsewhere: Mutex::default(),
        faults: Mutex::default(),
        warnings: Mutex::default(),
    };
    let real = dunce::canonicalize(dir).map_err(|error| Diagnostic::io("read", dir, error))?;
    walk.confine(&real, "")?;
    walk.link_targets.lock().extend([dir.to_owned(), real.clone()]);
    let mut files = walk.folder(&Folder { real, prefix: String::new(), parent: None })?;
    let config = files.iter().find(|file| *file.path == *CONFIG_FILE && file.size <= limits::HEADER_BYTES as u64);
    let mounts = Mounts::of_config(&config.and_then(|_| fs::read(dir.join(CONFIG_FILE)).ok()).unwrap_or_default())?;
    name_data_folder(mounts.data.as_ref().map(|data| &*data.place));
    let repository = mounts.with_paths().next().map(|_| Surroundings::of(root)).transpose()?.flatten();
    (walk.root, walk.repository) = (repository.as_ref().map_or(root, |it| &it.top), repository.as_ref());
    for (mount, path) in mounts.with_paths() {
        if !path.starts_with(OUTSIDE) && files.iter().any(|file| file.path.starts_with(DATA_DIR)) {
            let why = format!("is to hold the pages, but the folder data in {SOURCE_DIR} has files too");
            return Err(mount.fault(&why, "move them there, or remove `data_folder`").into());
        }
        files.append(&mut walk.mounted(root, mount, path)?);
    }
    files.par_sort_by(|a, b| a.path.cmp(&b.path));
    // One of the repository's folders may hold another.
    files.dedup_by(|a, b| a.path.starts_with(OUTSIDE) && a.name_on_disk() == b.name_on_disk());
    let mut faults = sorted(walk.faults.into_inner());
    let warnings = sorted(walk.warnings.into_inner());
    for pair in files.windows(2) {
        if pair[0].path == pair[1].path {
            faults.push(same_name(&pair[0], &pair[1]));
        }
    }
    Faults::check(faults)?;
    let kept_elsewhere = walk.kept_elsewhere.into_inner();
    Ok(Listing { files, mounts, real_places: walk.link_targets.into_inner(), kept_elsewhere, warnings })
}

/// Threads report in any order.
fn sorted(mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
    diagnostics.sort_by_cached_key(Diagnostic::to_string);
    diagnostics
}

fn same_name(first: &SourceFile, second: &SourceFile) -> Diagnostic {
    let a = first.name_on_disk().escape_default();
    let b = second.name_on_disk().escape_default();
    Diagnostic::new(format!("`{a}` and `{b}` differ only in Unicode form"))
        .in_file(first.path.shown())
        .help("rename one of them")
}

enum Scanned {
    File(SourceFile),
    Folder(Vec<SourceFile>),
    Nothing,
}

impl Scanned {
    fn first_path(&self) -> Option<&str> {
        match self {
            Self::File(file) => Some(&file.path),
            Self::Folder(files) => Some(&files.first()?.path),
            Self::Nothing => None,
        }
    }
}

fn about(path: &str, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(message).in_file(format!("{SOURCE_DIR}/{path}"))
}

fn failed(path: &Path, error: std::io::Error) -> Diagnostic {
    let kind = if error.kind() == ErrorKind::NotFound { Kind::Raced } else { Kind::Plain };
    Diagnostic::io("read", path, error).of_kind(kind)
}

impl Walk<'_> {
    /// The files of a folder or a file that the config names. `path` is the one that it has as a source.
    fn mounted(&mut self, site: &Path, mount: &Mount, path: String) -> Result<Vec<SourceFile>> {
        let missing = |_| mount.fault("is not there", "give its path from the folder that holds _src");
        let real = dunce::canonicalize(site.join(&mount.place)).map_err(missing)?;
        let metadata = fs::metadata(&real).map_err(missing)?;
        let outside =
            || mount.fault("is not among the repository's own files", "a site reads only those; move it there");
        self.confine(&real, &path).map_err(|_| outside())?;
        if site.starts_with(&real) {
            return Err(mount.fault("holds the site itself", "name the folders and files in it that the site needs"));
        } else if self.is_ignored(&real, &metadata) {
            return Err(
                mount.fault("is ignored by git, so the site may not read it", "commit it, or move it into _src")
            );
        } else if !path.starts_with(OUTSIDE) && !metadata.is_dir() {
            return Err(mount.fault("is no folder", "name the folder that holds the pages"));
        }
        self.link_targets.lock().push(real.clone());
        self.kept_elsewhere.lock().push(format!("{path}/"));
        let (is_data, top) =
            (!path.starts_with(OUTSIDE), Folder { real: real.clone(), prefix: String::new(), parent: None });
        let found = self.resolved(&top, || real.clone(), path, &metadata)?;
        self.passed_over.extend(is_data.then_some(real));
        Ok(match found {
            Scanned::File(file) => vec![file],
            Scanned::Folder(files) => files,
            Scanned::Nothing => Vec::new(),
        })
    }

    fn is_ignored(&self, real: &Path, metadata: &Metadata) -> bool {
        self.passed_over.iter().any(|folder| folder == real)
            || self.repository.is_some_and(|it| it.ignores(real, metadata.is_dir()))
    }

    fn folder(&self, folder: &Folder) -> Result<Vec<SourceFile>> {
        if folder.lineage().count() > limits::FOLDER_DEPTH {
            let message = format!("folders nest deeper than the limit of {}", limits::FOLDER_DEPTH);
            return Err(about(&folder.prefix, message).help("flatten the tree"));
        }
        let entries: Vec<_> =
            fs::read_dir(&folder.real).and_then(Iterator::collect).map_err(|error| failed(&folder.real, error))?;
        let is_left_over = |name: &str| is_litter(name) && name != ".git";
        let is_empty = entries.iter().all(|entry| is_left_over(&entry.file_name().to_string_lossy()));
        if is_empty && is_submodule(&folder.real) {
            let warning = about(&folder.prefix, "this submodule is not checked out, so the site lacks its files");
            let warning = warning.help("run `git submodule update --init --recursive`");
            self.warnings.lock().push(warning.of_kind(Kind::Unfit));
        }
        let visit = |entry| {
            self.entry(folder, entry).unwrap_or_else(|fault| {
                self.faults.lock().push(fault);
                Scanned::Nothing
            })
        };
        let mut found: Vec<_> = entries.par_iter().map(visit).collect();
        // Now the names are in the processor's cache, and the sort of all files is left with little to do.
        found.sort_unstable_by(|a, b| a.first_path().cmp(&b.first_path()));
        let mut files = Vec::with_capacity(found.len());
        for one in found {
            match one {
                Scanned::File(file) => files.push(file),
                Scanned::Folder(more) => files.extend(more),
                Scanned::Nothing => {}
            }
        }
        Ok(files)
    }

    fn entry(&self, folder: &Folder, entry: &DirEntry) -> Result<Scanned> {
        let os_name = entry.file_name();
        let name = os_name.to_string_lossy();
        if is_litter(&name) {
            if name == ".git" {
                self.kept_elsewhere.lock().push(folder.prefix.clone());
            }
            return Ok(Scanned::Nothing);
        }
        let path = [&folder.prefix, &*name].concat();
        if os_name.to_str().is_none() {
            return Err(about(&path, "this file's name is not UTF-8").help("rename it"));
        }
        let metadata = match entry.metadata() {
            Ok(metadata) => metadata,
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(Scanned::Nothing),
            Err(error) => return Err(failed(&entry.path(), error)),
        };
        if (self.repository.is_some() || !self.passed_over.is_empty()) && self.is_ignored(&entry.path(), &metadata) {
            Ok(Scanned::Nothing)
        } else if metadata.is_symlink() {
            self.link(folder, &entry.path(), path)
        } else {
            self.resolved(folder, || entry.path(), path, &metadata)
        }
    }

    fn resolved(
        &self,
        folder: &Folder,
        real: impl FnOnce() -> PathBuf,
        path: String,
        metadata: &Metadata,
    ) -> Result<Scanned> {
        if metadata.is_dir() {
            return self
                .folder(&Folder { real: real(), prefix: path + "/", parent: Some(folder) })
                .map(Scanned::Folder);
        }
        if !metadata.is_file() {
            self.warnings.lock().push(about(&path, "this is neither a file nor a folder, so it is skipped"));
            return Ok(Scanned::Nothing);
        }
        Ok(Scanned::File(SourceFile::new(path, metadata, self.started)))
    }

    fn link(&self, folder: &Folder, link: &Path, path: String) -> Result<Scanned> {
        let real = match dunce::canonicalize(link) {
            Ok(real) => real,
            Err(error) if error.kind() == ErrorKind::NotFound => {
                let warning = about(&path, "this symbolic link leads nowhere, so it is skipped");
                let warning = warning.help("mend or remove it; if it leads into a submodule, check that out");
                self.warnings.lock().push(warning.of_kind(Kind::Unfit));
                return Ok(Scanned::Nothing);
            }
            Err(error) => {
                let fault = about(&path, format!("cannot follow this symbolic link: {error}"));
                return Err(fault.help("mend or remove it"));
            }
        };
        self.confine(&real, &path)?;
        self.link_targets.lock().push(real.clone());
        let metadata = fs::metadata(&real).map_err(|error| failed(link, error))?;
        if self.is_ignored(&real, &metadata) {
            return Ok(Scanned::Nothing);
        }
        if metadata.is_dir() {
            if folder.lineage().any(|above| above.real.starts_with(&real)) {
                return Err(about(&path, "this symbolic link makes a loop: it leads to a folder that holds it")
                    .help("remove it"));
            }
            if self.folder_links.fetch_add(1, Ordering::Relaxed) >= limits::FOLDER_LINKS {
                let message =
                    format!("{SOURCE_DIR} passes the limit of {} symbolic links to folders", limits::FOLDER_LINKS);
                return Err(Diagnostic::new(message).help("look for links that lead to further links"));
            }
            self.kept_elsewhere.lock().push(format!("{path}/"));
        }
        self.resolved(folder, || real, path, &metadata)
    }

    fn confine(&self, real: &Path, path: &str) -> Result<()> {
        let is_private =
            |part: &std::ffi::OsStr| part.eq_ignore_ascii_case(".git") || part.eq_ignore_ascii_case(".plainsite");
        match real.strip_prefix(self.root) {
            Ok(inside) if !inside.iter().any(is_private) => Ok(()),
            _ => Err(about(path, "this symbolic link leads outside the site")
                .help("copy what it points to into the site instead")),
        }
    }
}
