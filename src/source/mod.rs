//! The only reader of `_src`: what files there are, what they hold, and which have changed.

mod file;
mod git_index;
mod history;
mod path;
mod scan;
mod stamp;

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use encoding_rs::Encoding;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Faults, Kind, Result, did_you_mean};
use crate::digest::Digest;
use crate::formats::decode;
use crate::limits;
use file::BlobId;
use history::LazyHistory;

pub use file::SourceFile;
pub use history::{Commit, FileHistory, History};
pub use path::{SOURCE_DIR, SourcePath, below_source, extension, file_name, is_litter, join, nfc, parent, stem};
pub use stamp::{Stamp, Stamps, hash_file};

/// What one build tells the next about the source files, in path order.
#[derive(Default, Serialize, Deserialize)]
pub struct Memory {
    files: Vec<Remembered>,
    history: Option<History>,
}

#[derive(Serialize, Deserialize)]
struct Remembered {
    path: Digest,
    stamp: Option<Stamp>,
    blob: Option<BlobId>,
    digest: Digest,
}

pub struct Source {
    dir: PathBuf,
    /// Sorted by path.
    files: Vec<SourceFile>,
    /// For text that is not UTF-8; the config names it.
    encoding: OnceLock<&'static Encoding>,
    history: LazyHistory,
    /// `_src` and whatever the links in it lead to. No build may write or remove any of these.
    pub real_places: Vec<PathBuf>,
    pub warnings: Vec<Diagnostic>,
}

impl Source {
    /// Lists the site at `root`, a canonical path, without reading any file.
    pub fn scan(root: &Path) -> Result<Self, Faults> {
        let dir = root.join(SOURCE_DIR);
        let scan::Listing { files, real_places, warnings } = scan::list(root, &dir)?;
        Ok(Self { history: LazyHistory::default(), dir, files, real_places, encoding: OnceLock::new(), warnings })
    }

    /// Takes over the digest of each file that is unchanged, going by its stamp or else by git.
    pub fn recall(&mut self, memory: &Memory) {
        let known: crate::digest::HashMap<_, _> = memory.files.iter().map(|file| (file.path, file)).collect();
        let mut unsure = Vec::new();
        for file in &mut self.files {
            match known.get(&file.path.digest()).copied() {
                Some(old) if old.stamp == Some(file.stamp) => {
                    file.digest = old.digest.into();
                    file.blob = old.blob;
                    file.recalled = true;
                }
                old => unsure.push((file, old.and_then(|old| Some((old.blob?, old.digest))))),
            }
        }
        git_index::identify(&self.dir, unsure);
        self.history.earlier.clone_from(&memory.history);
    }

    /// What to tell the next build; none while `earlier` leaves it little to read.
    pub fn memory_after(&self, earlier: &Memory) -> Option<Memory> {
        let mut count = 0;
        let mut bytes = 0;
        for learned in self.files.iter().filter(|file| !file.recalled && file.known_digest().is_some()) {
            count += 1;
            bytes += learned.size;
        }
        let history = self.history.worth_keeping();
        let is_news = count * 200 > self.files.len() || bytes > limits::MIB as u64 || history != earlier.history;
        let remember = |file: &SourceFile| {
            let stamp = file.settled.then_some(file.stamp);
            Some(Remembered { path: file.path.digest(), stamp, blob: file.blob, digest: file.known_digest()? })
        };
        is_news.then(|| Memory { files: self.files.iter().filter_map(remember).collect(), history })
    }

    /// Stands for the name and the stamp of every file.
    pub fn stamp(&self) -> Digest {
        self.files.iter().fold(Digest::ABSENT, |all, file| all.with(file.path.digest()).with(file.stamp.digest()))
    }

    /// Whether any later edit is sure to change `stamp`.
    pub fn is_settled(&self) -> bool {
        self.files.iter().all(|file| file.settled)
    }

    pub fn has_read_history(&self) -> bool {
        self.history.was_read()
    }

    pub fn set_encoding(&self, encoding: &'static Encoding) {
        self.encoding.get_or_init(|| encoding);
    }

    pub fn encoding_name(&self) -> &'static str {
        self.encoding.get().map_or("", |encoding| encoding.name())
    }

    pub fn file(&self, path: &str) -> Option<&SourceFile> {
        self.files.binary_search_by(|file| (*file.path).cmp(path)).ok().map(|index| &self.files[index])
    }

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

    pub fn disk_path(&self, file: &SourceFile) -> PathBuf {
        self.dir.join(file.name_on_disk())
    }

    pub fn root(&self) -> &Path {
        self.dir.parent().unwrap_or(&self.dir)
    }

    /// Opens the file, provided that it is still the one that the scan saw.
    pub fn open(&self, file: &SourceFile) -> Result<File> {
        let handle = File::open(self.disk_path(file)).map_err(|error| read_failed(file, error))?;
        let metadata = handle.metadata().map_err(|error| read_failed(file, error))?;
        if Stamp::of(&metadata) == file.stamp { Ok(handle) } else { Err(raced(file)) }
    }

    /// Holds every read of a file within one build to the same content.
    pub fn confirm(&self, file: &SourceFile, digest: Digest) -> Result<()> {
        if *file.digest.get_or_init(|| digest) == digest { Ok(()) } else { Err(raced(file)) }
    }

    pub fn digest(&self, file: &SourceFile) -> Result<Digest> {
        if let Some(digest) = file.known_digest() {
            return Ok(digest);
        }
        let digest = hash_file(self.open(file)?).map_err(|error| read_failed(file, error))?;
        self.confirm(file, digest)?;
        Ok(digest)
    }

    /// Stands for what `text` would return, or for there being no such file.
    pub fn text_digest(&self, path: &str) -> Result<Digest> {
        self.file(path).map_or(Ok(Digest::ABSENT), |file| Ok(self.digest(file)?.and(self.encoding_name())))
    }

    pub fn bytes(&self, file: &SourceFile, limit: usize) -> Result<Vec<u8>> {
        if file.size > limit as u64 {
            return Err(Diagnostic::new(format!("this file is larger than the limit of {} MiB", limit / limits::MIB))
                .in_file(file.path.shown())
                .help("split it, or move it to _src/assets, where files of any size are copied"));
        }
        let mut bytes = vec![0; file.size as usize];
        self.open(file)?.read_exact(&mut bytes).map_err(|error| read_failed(file, error))?;
        self.confirm(file, Digest::of(&bytes))?;
        Ok(bytes)
    }

    /// The one way in for what users type: any marked encoding, any line ends.
    pub fn text_up_to(&self, file: &SourceFile, limit: usize) -> Result<String> {
        decode(self.bytes(file, limit)?, self.encoding.get().copied(), || file.path.shown())
    }

    pub fn text(&self, file: &SourceFile) -> Result<String> {
        self.text_up_to(file, limits::TEXT_BYTES)
    }

    pub fn history_of(&self, file: &SourceFile) -> Option<&FileHistory> {
        self.history.get(&self.dir).of(file.name_on_disk())
    }

    /// Why the history that this build read may mislead.
    pub fn history_warning(&self) -> Option<Diagnostic> {
        self.history.warning()
    }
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
