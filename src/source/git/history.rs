//! When and by whom each file under `_src` was committed.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use encoding_rs::{Encoding, UTF_8};
use git2::{ErrorCode, Oid, Repository, Signature, Time};
use indexmap::IndexSet;
use serde::{Deserialize, Serialize};

use super::checkout::{FORMAT_HELP, discover, repository_top};
use super::lineage::{CommitTime, follow};
use crate::diagnostic::Diagnostic;
use crate::digest::Digest;
use crate::source::path::{SourcePath, nfc};

/// What `post.git` shows of a file.
pub struct FileHistory<'a> {
    pub created: CommitTime,
    pub updated: CommitTime,
    /// Who created it.
    pub author: &'a str,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct FileDates {
    created: CommitTime,
    updated: CommitTime,
    author: usize,
}

/// As a commit has it, before `.mailmap`.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Author {
    name: String,
    email: String,
}

/// The dates and authors of all the files in one folder, as of one commit.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct History {
    /// The head and folder that were walked.
    key: Digest,
    /// By the path below that folder, in NFC.
    files: BTreeMap<String, FileDates>,
    authors: IndexSet<Author>,
    warning: Option<Diagnostic>,
}

struct Current {
    history: History,
    /// Of each author. `.mailmap` can change while the head stays, so these are not kept.
    names: Vec<String>,
}

/// A folder as it was in a commit.
pub struct Start {
    pub git_dir: PathBuf,
    pub commit: Oid,
    /// The folder's path in that repository.
    pub prefix: String,
}

/// `_src`, or a folder in it that git has elsewhere: a submodule, or one that a link leads to.
struct Part {
    /// Below `_src`, as the disk spells it: empty, or ending in a slash.
    folder: String,
    /// In place of `HEAD`.
    start: Option<Start>,
    current: OnceLock<Current>,
}

/// Walks a history only for a build that reads it, and only if the head has moved.
pub struct Histories {
    pub earlier: Vec<History>,
    /// Each comes after those that hold it.
    parts: Vec<Part>,
}

impl Histories {
    /// For these folders below `_src`. Nothing is read yet.
    pub fn new(folders: impl IntoIterator<Item = (String, Option<Start>)>) -> Self {
        let part = |(folder, start)| Part { folder, start, current: OnceLock::new() };
        let mut parts: Vec<_> = folders.into_iter().map(part).collect();
        parts.sort_by(|a, b| a.folder.cmp(&b.folder));
        Self { earlier: Vec::new(), parts }
    }

    /// The history of a file; none if it was never committed.
    pub fn of(&self, on_disk: impl Fn(&str) -> PathBuf, path: &SourcePath) -> Option<FileHistory<'_>> {
        let (part, inside) =
            self.parts.iter().rev().find_map(|part| Some((part, path.strip_prefix(&*nfc(&part.folder))?)))?;
        let Current { history, names } = part.current.get_or_init(|| {
            self.read(&on_disk(&part.folder), part.start.as_ref()).unwrap_or_else(|error| {
                let has_history =
                    error.code() != ErrorCode::UnbornBranch && repository_top(&on_disk(&part.folder)).is_some();
                let warning = has_history.then(|| unreadable(&error));
                Current { history: History { warning, ..History::default() }, names: Vec::new() }
            })
        });
        let entry = history.files.get(inside)?;
        Some(FileHistory { created: entry.created, updated: entry.updated, author: names.get(entry.author)? })
    }

    /// The histories that this build has read.
    pub fn used(&self) -> impl Iterator<Item = &History> {
        self.parts.iter().filter_map(|part| Some(&part.current.get()?.history))
    }

    /// The first warning about a history that this build has read.
    pub fn warning(&self) -> Option<Diagnostic> {
        self.used().find_map(|history| history.warning.clone())
    }

    fn read(&self, dir: &Path, start: Option<&Start>) -> Result<Current, git2::Error> {
        let (repository, prefix) = match start {
            Some(Start { git_dir, prefix, .. }) => {
                (Repository::open(git_dir).or_else(|_| Repository::open_bare(git_dir))?, prefix.clone())
            }
            None => discover(dir)?,
        };
        let head = match start {
            Some(start) => repository.find_commit(start.commit)?,
            None => repository.head()?.peel_to_commit()?,
        };
        let key = Digest::of(head.id().as_bytes()).and(&prefix);
        // A clone can deepen, or be made shallow, while its head stays.
        let history = match self.earlier.iter().find(|earlier| earlier.key == key) {
            Some(earlier) if earlier.warning.is_none() && is_whole(&repository) => earlier.clone(),
            _ => History { key, ..walk(&repository, &head, &prefix)? },
        };
        let mailmap = repository.mailmap()?;
        let name = |author: &Author| {
            let signature = Signature::new(&author.name, &author.email, &Time::new(0, 0));
            let mapped = signature.and_then(|signature| mailmap.resolve_signature(&signature));
            mapped.map_or(author.name.clone(), |mapped| String::from_utf8_lossy(mapped.name_bytes()).into_owned())
        };
        Ok(Current { names: history.authors.iter().map(name).collect(), history })
    }
}

/// Neither shallow nor partial.
fn is_whole(repository: &Repository) -> bool {
    let has_promisor = || -> Result<bool, git2::Error> {
        Ok(repository.config()?.entries(Some(r"^remote\..*\.promisor$"))?.next().is_some())
    };
    !repository.is_shallow() && !has_promisor().unwrap_or(true)
}

fn walk(repository: &Repository, head: &git2::Commit, prefix: &str) -> Result<History, git2::Error> {
    let lineages = match follow(repository, head, prefix) {
        Err(error) if error.code() == ErrorCode::NotFound && !is_whole(repository) => {
            return Ok(History { warning: Some(partial("are empty")), ..History::default() });
        }
        other => other?,
    };
    let mut history = History::default();
    for (path, span) in lineages.files {
        let first = repository.find_commit(span.first)?;
        let (author, _) = history.authors.insert_full(author_of(&first));
        let entry =
            FileDates { created: time_of(&first), updated: time_of(&repository.find_commit(span.last)?), author };
        history.files.insert(nfc(&path[prefix.len()..]).into_owned(), entry);
    }
    if repository.is_shallow() {
        let warning = Diagnostic::new(format!("this is a shallow clone, so {FIELDS} may be wrong"));
        history.warning =
            Some(warning.help("run `git fetch --unshallow`; in GitHub Actions, check out with `fetch-depth: 0`"));
    } else if lineages.is_doubtful {
        history.warning = Some(partial("may be wrong"));
    }
    Ok(history)
}

fn time_of(commit: &git2::Commit) -> CommitTime {
    let when = commit.author().when();
    CommitTime { seconds: when.seconds(), offset_minutes: when.offset_minutes() }
}

fn author_of(commit: &git2::Commit) -> Author {
    let encoding = commit.header_field_bytes("encoding").ok().and_then(|label| Encoding::for_label(&label));
    let text = |bytes: &[u8]| encoding.unwrap_or(UTF_8).decode_without_bom_handling(bytes).0.into_owned();
    let author = commit.author();
    Author { name: text(author.name_bytes()), email: text(author.email_bytes()) }
}

const FIELDS: &str = "`git.created`, `git.updated` and `git.author`";

fn partial(outcome: &str) -> Diagnostic {
    Diagnostic::new(format!("this partial clone lacks some of the history, so {FIELDS} {outcome}"))
        .help("run `git fetch --refetch --no-filter`, or clone without `--filter`")
}

fn unreadable(error: &git2::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot read the git history, so `git.*` fields are empty: {}", error.message()))
        .help(FORMAT_HELP)
}
