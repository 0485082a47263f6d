//! All the files that a build may read, and the reading of them.

use super::file::{Contents, SourceFile};
use super::git::{self, FileHistory, GitChanges, Histories, Revision, Surroundings, repository_top};
use super::kept::KeptTexts;
use super::memory::Memory;
use super::mounts::{Mounts, OUTSIDE};
use super::path::{SOURCE_DIR, SourcePath, nfc, reach};
use super::stamp::{Stamp, hash_file};
use super::{lfs, scan};
use crate::diagnostic::{Diagnostic, Faults, Kind, Result, did_you_mean};
use crate::digest::Digest;
use crate::formats::decode;
use crate::limits;
use encoding_rs::Encoding;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::SystemTime;

/// The files of `_src` as one build sees them.
pub struct Source {
    pub(super) dir: PathBuf,
    /// Sorted by path.
    pub(super) files: Vec<SourceFile>,
    /// Nothing finds these. They count only for telling what has changed.
    pub(super) withheld: Vec<SourceFile>,
    /// For text that is not UTF-8; the config names it.
    pub(super) encoding: OnceLock<&'static Encoding>,
    pub(super) history: Histories,
    pub(super) kept: KeptTexts,
    pub mounts: Mounts,
    /// The commit that it was read from, if not from the working tree.
    pub revision: Option<Revision>,
    /// Opened when a link first leads there.
    pub(super) repository: OnceLock<Option<Surroundings>>,
    /// `_src` and whatever the links in it lead to. No build may write or remove any of these.
    pub real_places: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
    pub git_changes: Option<GitChanges>,
}

impl Source {
    /// Lists the site at `root`, a canonical path, without reading any file.
    pub fn scan(root: &Path) -> Result<Self, Faults> {
        let dir = root.join(SOURCE_DIR);
        let scan::Listing { files, mounts, real_places, kept_elsewhere, warnings } = scan::list(root, &dir)?;
        let history = Histories::new(kept_elsewhere.into_iter().chain([String::new()]).map(|folder| (folder, None)));
        let kept = KeptTexts::default();
        Ok(Self {
            history,
            kept,
            mounts,
            revision: None,
            repository: OnceLock::new(),
            dir,
            files,
            withheld: Vec::new(),
            real_places,
            encoding: OnceLock::new(),
            warnings,
            git_changes: None,
        })
    }

    /// Looks again at just these paths, and also returns their files as they were.
    /// None if a file may have come or gone, or may be reached by another path too.
    pub fn refreshed(mut self, changed: &BTreeSet<PathBuf>) -> Option<(Self, Vec<SourceFile>)> {
        if self.real_places.iter().any(|place| *place != self.dir) || !self.warnings.is_empty() {
            return None;
        }
        let started = SystemTime::now();
        let mut replaced = Vec::new();
        for path in changed {
            let names: Option<Vec<_>> = path.strip_prefix(&self.dir).ok()?.iter().map(OsStr::to_str).collect();
            let name = names?.join("/");
            let position = self.files.binary_search_by(|file| (*file.path).cmp(&nfc(&name)));
            match (position, std::fs::symlink_metadata(path)) {
                (Ok(at), Ok(found)) if found.is_file() && self.files[at].name_on_disk() == name => {
                    replaced.push(std::mem::replace(&mut self.files[at], SourceFile::new(name, &found, started)));
                }
                // An editor's temporary file.
                (Err(_), Err(_)) if !self.all_files().any(|file| file.path.starts_with(&*nfc(&name))) => {}
                _ => return None,
            }
        }
        Some((
            Self { encoding: OnceLock::new(), kept: KeptTexts::default(), repository: OnceLock::new(), ..self },
            replaced,
        ))
    }

    /// From now on no lookup finds these files.
    pub fn withhold(&mut self, is_withheld: impl Fn(&SourcePath) -> bool) {
        self.withheld.extend(self.files.extract_if(.., |file| is_withheld(&file.path)));
    }

    /// Undoes `withhold`, so that it can be decided anew.
    pub fn take_all_back(&mut self) {
        if !self.withheld.is_empty() {
            self.files.append(&mut self.withheld);
            self.files.sort_by(|a, b| a.path.cmp(&b.path));
        }
    }

    fn all_files(&self) -> impl Iterator<Item = &SourceFile> {
        self.files.iter().chain(&self.withheld)
    }

    fn all_files_in_order(&self) -> Vec<&SourceFile> {
        let mut all: Vec<_> = self.all_files().collect();
        if !self.withheld.is_empty() {
            all.sort_by_key(|file| &file.path);
        }
        all
    }

    /// The digests of the files that have been read, withheld or not.
    pub fn known_digests(&self) -> impl Iterator<Item = Digest> {
        self.all_files().filter_map(SourceFile::known_digest)
    }

    /// Takes over what is known of each file that is unchanged.
    pub fn recall(&mut self, memory: &Memory, must_ask_git: bool) {
        self.git_changes = memory.apply_to(&mut self.files, &self.dir, must_ask_git);
        self.history.earlier.clone_from(&memory.history);
    }

    /// The part of `recall` that only the next build needs, and so can run on a spare core.
    pub fn finish_recall(&self, memory: &Memory) {
        if memory.is_empty() {
            git::note_blobs(&self.dir, &self.files);
        }
    }

    /// The memory to save for the next build; none if `earlier` is still good enough.
    pub fn memory_after(&self, earlier: &Memory) -> Option<Memory> {
        earlier.renewed(&self.all_files_in_order(), &self.dir, self.history.used().cloned().collect())
    }

    /// Stands for the name and the stamp of every file.
    pub fn stamp(&self) -> Digest {
        let files = self.all_files_in_order();
        files.iter().fold(Digest::ABSENT, |all, file| all.with(file.path.digest()).with(file.stamp.digest()))
    }

    /// Whether any later edit is sure to change `stamp`.
    pub fn has_trusted_stamps(&self) -> bool {
        self.all_files().all(|file| file.is_stamp_trusted)
    }

    /// Whether anything in this build has asked git what its files and its commit do not tell.
    pub fn has_asked_git(&self) -> bool {
        self.history.used().next().is_some() || (self.revision.is_none() && self.repository.get().is_some())
    }

    /// Names the encoding of files that are not UTF-8. Only the first call counts.
    pub fn set_encoding(&self, encoding: &'static Encoding) {
        self.encoding.get_or_init(|| encoding);
    }

    /// The name of that encoding; empty if the config names none.
    pub fn encoding_name(&self) -> &'static str {
        self.encoding.get().map_or("", |encoding| encoding.name())
    }

    /// The file at a path below `_src`, unless there is none or it is withheld.
    pub fn file(&self, path: &str) -> Option<&SourceFile> {
        self.files.binary_search_by(|file| (*file.path).cmp(path)).ok().map(|index| &self.files[index])
    }

    /// As `file`, with an error that suggests near names.
    pub fn require(&self, path: &str) -> Result<&SourceFile> {
        self.file(path).ok_or_else(|| {
            let near = did_you_mean(path, self.files.iter().map(|file| &*file.path));
            Diagnostic::new(format!("there is no file {SOURCE_DIR}/{path}")).maybe_help(near)
        })
    }

    /// The files whose paths start with `prefix`, in path order.
    pub fn under(&self, prefix: &str) -> &[SourceFile] {
        let rest = &self.files[self.files.partition_point(|file| &*file.path < prefix)..];
        &rest[..rest.partition_point(|file| file.path.starts_with(prefix))]
    }

    /// Where the file's bytes are read from.
    pub fn disk_path(&self, file: &SourceFile) -> PathBuf {
        file.copy.as_deref().map_or_else(|| self.on_disk(file.name_on_disk()), Path::to_owned)
    }

    /// Where the working tree has the source, or the folder of them, at a path.
    pub fn on_disk(&self, path: &str) -> PathBuf {
        let is_mounted = path.starts_with(OUTSIDE) || self.mounts.data.is_some();
        if is_mounted { self.root().join(self.mounts.place_of(path)) } else { self.dir.join(path) }
    }

    /// The sources that a path on the command line could mean, from the current folder or from the site's.
    pub fn paths_meant_by(&self, given: &Path) -> impl Iterator<Item = String> {
        let real = |path: PathBuf| Some(dunce::canonicalize(path.parent()?).ok()?.join(path.file_name()?));
        let as_typed = [std::path::absolute(given).unwrap_or_default(), self.root().join(given)];
        let place_of = move |path: PathBuf| {
            let (climbs, inside) =
                self.root().ancestors().enumerate().find_map(|(up, it)| Some((up, path.strip_prefix(it).ok()?)))?;
            Some(reach(&OUTSIDE.repeat(climbs), &inside.to_str()?.replace(std::path::MAIN_SEPARATOR, "/")))
        };
        let all = as_typed.clone().into_iter().chain(as_typed.into_iter().filter_map(real));
        let paths = all.filter_map(place_of).map(|place| self.mounts.source_at(&place));
        paths.filter(|path| !path.starts_with(OUTSIDE) || !self.under(path).is_empty())
    }

    /// The path from the repository's top that a path leads to from a folder of sources, if the repository has something
    /// there that is no part of the site.
    pub fn in_repository(&self, folder: &str, path: &str) -> Option<String> {
        let place =
            Some(self.mounts.follow(folder, path)).filter(|it| self.mounts.source_at(it).starts_with(OUTSIDE))?;
        let repository = self.repository.get_or_init(|| Surroundings::of(self.root()).ok().flatten());
        repository.as_ref()?.path_of(&place, self.revision.as_ref().map(|revision| revision.commit))
    }

    /// The site's folder, which holds `_src`.
    pub fn root(&self) -> &Path {
        self.dir.parent().unwrap_or(&self.dir)
    }

    /// Opens the file, provided that it is still the one that the scan saw.
    pub fn open(&self, file: &SourceFile) -> Result<File> {
        let handle = File::open(self.disk_path(file)).map_err(|error| read_failed(file, error))?;
        let metadata = handle.metadata().map_err(|error| read_failed(file, error))?;
        if Stamp::of(&metadata) == file.stamp { Ok(handle) } else { Err(raced(file)) }
    }

    /// Fails if this build has read the file before, and found other content.
    pub fn confirm(&self, file: &SourceFile, digest: Digest) -> Result<()> {
        // Only its bytes tell whether it is a pointer.
        if file.contents.get().is_none() && lfs::POINTER_SIZES.contains(&file.size) {
            self.bytes(file, limits::TEXT_BYTES)?;
        }
        hold(file, Contents { digest, is_lfs_pointer: false })
    }

    /// The digest of a file's bytes. It is read only if that is not known.
    pub fn digest(&self, file: &SourceFile) -> Result<Digest> {
        if let Some(digest) = file.known_digest() {
            return Ok(digest);
        } else if lfs::POINTER_SIZES.contains(&file.size) {
            return self.bytes(file, limits::TEXT_BYTES).map(Digest::of);
        }
        let digest = hash_file(self.open(file)?).map_err(|error| read_failed(file, error))?;
        self.confirm(file, digest)?;
        Ok(digest)
    }

    /// Stands for what `text` would return, or for there being no such file.
    pub fn text_digest(&self, path: &str) -> Result<Digest> {
        self.file(path).map_or(Ok(Digest::ABSENT), |file| Ok(self.digest(file)?.and(self.encoding_name())))
    }

    /// Reads a whole file. Fails if it is larger than `limit`, or has changed during the build.
    pub fn bytes(&self, file: &SourceFile, limit: usize) -> Result<Vec<u8>> {
        if file.size > limit as u64 {
            return Err(Diagnostic::new(format!("this file is larger than the limit of {} MiB", limit / limits::MIB))
                .in_file(file.path.shown())
                .help("split it, or move it to _src/assets, where files of any size are copied"));
        }
        let mut bytes = vec![0; file.size as usize];
        self.open(file)?.read_exact(&mut bytes).map_err(|error| read_failed(file, error))?;
        hold(file, Contents { digest: Digest::of(&bytes), is_lfs_pointer: lfs::is_pointer(&bytes) })?;
        Ok(bytes)
    }

    /// Reads and decodes a text file of at most `limit` bytes.
    pub fn text_up_to(&self, file: &SourceFile, limit: usize) -> Result<String> {
        decode(&self.bytes(file, limit)?, self.encoding.get().copied(), || file.path.shown()).map_err(|fault| {
            let help = "save it as UTF-8, or name its encoding in _src/config.yml, such as `encoding: windows-1252`";
            fault.helped_instead(help.into())
        })
    }

    /// As `text_up_to`, with the usual limit for text.
    pub fn text(&self, file: &SourceFile) -> Result<String> {
        let kept = file.known_digest().and_then(|digest| self.kept.copy(digest));
        kept.map_or_else(|| self.text_up_to(file, limits::TEXT_BYTES), Ok)
    }

    /// Keeps what `text` gave, so that its next use need not read the file.
    pub fn keep_text(&self, file: &SourceFile, text: String) {
        if let Some(digest) = file.known_digest() {
            self.kept.offer(digest, text);
        }
    }

    /// As `text`, and frees any copy that was kept.
    pub fn take_text(&self, file: &SourceFile) -> Result<String> {
        let kept = file.known_digest().and_then(|digest| self.kept.take(digest));
        kept.map_or_else(|| self.text_up_to(file, limits::TEXT_BYTES), Ok)
    }

    /// When and by whom a file was committed; none if it never was.
    pub fn history_of(&self, file: &SourceFile) -> Option<FileHistory<'_>> {
        self.history.of(|folder| self.on_disk(folder), &file.path)
    }

    /// A warning for every file that is a Git LFS pointer, whether or not this build read it.
    pub fn lfs_warnings(&self) -> impl Iterator<Item = Diagnostic> {
        let is_pointer = |file: &&SourceFile| {
            lfs::POINTER_SIZES.contains(&file.size)
                && self.digest(file).is_ok()
                && file.contents.get().is_some_and(|contents| contents.is_lfs_pointer)
        };
        self.files.iter().filter(is_pointer).map(|file| lfs::warning(&file.path))
    }

    /// A warning for each part of the site that is not on this machine: a pointer, an empty submodule, a broken link.
    pub fn gaps(&self) -> Vec<Diagnostic> {
        let absent = self.warnings.iter().filter(|warning| warning.kind() == Kind::Unfit);
        absent.cloned().chain(self.lfs_warnings()).collect()
    }

    /// Those of these paths in a folder that a clone would lack, although it would have the rest of that folder.
    pub fn left_out_of_clones(&self, folder: &str, paths: Vec<String>) -> Vec<String> {
        git::left_out_of_clones(&self.on_disk(folder), paths).unwrap_or_default()
    }

    /// The text of each `.gitignore` from `_src` up to the top of its repository. Only a message may depend on it.
    pub fn ignore_rules_above(&self) -> impl Iterator<Item = String> {
        let top = repository_top(&self.dir).unwrap_or(self.root());
        let folders = self.dir.ancestors().take_while(move |folder| folder.starts_with(top));
        folders.filter_map(|folder| std::fs::read_to_string(folder.join(".gitignore")).ok())
    }

    /// Why the history that this build read may mislead.
    pub fn history_warning(&self) -> Option<Diagnostic> {
        self.history.warning().map(|warning| warning.of_kind(Kind::Unfit))
    }
}

fn hold(file: &SourceFile, read: Contents) -> Result<()> {
    if file.contents.get_or_init(|| read).digest == read.digest { Ok(()) } else { Err(raced(file)) }
}

fn raced(file: &SourceFile) -> Diagnostic {
    Diagnostic::new("this file kept changing during the build")
        .in_file(file.path.shown())
        .help("build again")
        .of_kind(Kind::Raced)
}

fn read_failed(file: &SourceFile, error: std::io::Error) -> Diagnostic {
    match error.kind() {
        std::io::ErrorKind::NotFound | std::io::ErrorKind::UnexpectedEof => raced(file),
        _ => Diagnostic::io("read", Path::new(&file.path.shown()), error),
    }
}
