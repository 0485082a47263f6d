//! Reads and writes trees, blobs and commits, without the user's index or work tree.

use std::collections::BTreeMap;
use std::io::{self, BufRead, Read};
use std::path::Path;

use super::git::{Git, ObjectId};
use crate::diagnostic::{Diagnostic, Result};

/// A file of a tree, which may be a link or a submodule too.
#[derive(Clone)]
pub struct TreeFile {
    mode: String,
    pub id: ObjectId,
    /// As git has it, which need not be UTF-8.
    name: Vec<u8>,
}

impl TreeFile {
    /// An entry for an ordinary file that is not executable.
    pub fn file(path: &str, id: ObjectId) -> Self {
        Self { mode: "100644".into(), id, name: path.into() }
    }

    /// False for a submodule, which has no content in this repository.
    pub fn is_blob(&self) -> bool {
        self.mode != "160000"
    }
}

/// The files of a tree, by path.
pub type TreeFiles = BTreeMap<String, TreeFile>;

/// Lists all the files of a tree or a commit.
pub fn files_of(git: Git, tree: &ObjectId) -> Result<TreeFiles> {
    let listed = git.call("ls-tree", &["-r", "-z", "--full-tree", &tree.0]).bytes()?;
    let parse = |record: &[u8]| {
        let (fields, name) = record.split_at(memchr::memchr(b'\t', record)?);
        let [mode, _, id] = str::from_utf8(fields).ok()?.split(' ').collect::<Vec<_>>()[..] else { return None };
        let entry = TreeFile { mode: mode.into(), id: ObjectId(id.into()), name: name[1..].to_vec() };
        let path = String::from_utf8(entry.name.clone()).unwrap_or_else(|_| entry.name.escape_ascii().to_string());
        Some((path, entry))
    };
    Ok(listed.split(|&byte| byte == 0).filter_map(parse).collect())
}

/// The tree and the message of the newest commits up to `tip` whose message has this text, from the newest.
pub fn commits_with(git: Git, tip: &ObjectId, text: &str, most: usize) -> Result<Vec<(ObjectId, String)>> {
    let [grep, count] = [format!("--grep={text}"), format!("--max-count={most}")];
    let flags = ["--topo-order", "--encoding=UTF-8", "--format=%x00%T%n%B", &grep, &count, &tip.0, "--"];
    let listed = git.call("rev-list", &flags).text()?;
    let commits = listed.split('\0').skip(1).filter_map(|commit| commit.split_once('\n'));
    Ok(commits.map(|(tree, message)| (ObjectId(tree.into()), message.into())).collect())
}

/// Streams each blob to `read` in one run of git, and returns the results.
pub fn read_blobs<T>(git: Git, ids: &[&ObjectId], read: impl Fn(&mut dyn Read) -> io::Result<T>) -> Result<Vec<T>> {
    git.call("cat-file", &["--batch"]).input_lines(ids).read(|output| {
        let read_one = |_| {
            let mut header = String::new();
            output.read_line(&mut header)?;
            let size = header.split_whitespace().nth(2).and_then(|size| size.parse().ok());
            let value = read(&mut output.take(size.ok_or_else(|| io::Error::other(header.trim()))?))?;
            output.read_exact(&mut [0]).map(|()| value)
        };
        ids.iter().map(read_one).collect()
    })
}

/// The content of one blob.
pub fn read_blob(git: Git, id: &ObjectId) -> Result<Vec<u8>> {
    git.call("cat-file", &["blob", &id.0]).bytes()
}

/// The blobs of files in a folder, byte for byte: neither Git LFS nor a rule for line ends has a say.
pub fn hash_files(git: Git, folder: &Path, paths: &[&str], must_store: bool) -> Result<Vec<ObjectId>> {
    let flags: Vec<_> = ["--no-filters", "--stdin-paths"].into_iter().chain(must_store.then_some("-w")).collect();
    let line = |path: &&str| [folder.join(path).as_os_str().as_encoded_bytes(), b"\n"].concat();
    let listed = git.call("hash-object", &flags).input(paths.iter().flat_map(line).collect()).text()?;
    Ok(listed.lines().map(|id| ObjectId(id.into())).collect())
}

/// Stores a tree of these files. `index` is a path for a scratch file, which no other process uses.
pub fn write_tree(git: Git, files: &TreeFiles, index: &Path) -> Result<ObjectId> {
    /// These describe the user's work tree, of which this index knows nothing.
    const SETTINGS: [&str; 5] = [
        "core.ignoreCase=false",
        "core.sparseCheckout=false",
        "core.splitIndex=false",
        "core.fsmonitor=false",
        "index.sparse=false",
    ];
    // Left by the last deploy, the lock by one that was killed.
    for file in [index, &index.with_extension("lock")].into_iter().filter(|file| file.exists()) {
        std::fs::remove_file(file).map_err(|error| Diagnostic::io("remove", file, error))?;
    }
    let call = |verb, flags: &[&str]| git.call_with(&SETTINGS, verb, flags).env("GIT_INDEX_FILE", index);
    let record = |entry: &TreeFile| [format!("{} {}\t", entry.mode, entry.id).as_bytes(), &entry.name, b"\0"].concat();
    call("update-index", &["-z", "--index-info"]).input(files.values().flat_map(record).collect()).text()?;
    // A partial clone lacks the blobs that stay as they are.
    let tree = call("write-tree", &["--missing-ok"]).id()?;
    // Git passes over a path that it finds unsafe, and still succeeds.
    let written = files_of(git, &tree)?;
    match files.keys().find(|path| !written.contains_key(*path)) {
        Some(path) => {
            Err(Diagnostic::new(format!("git refuses the path {path}")).help("give that output another name"))
        }
        None => Ok(tree),
    }
}

/// Stores a commit on no local branch, with the identity and the signature that `git commit` would give it.
pub fn write_commit(git: Git, tree: &ObjectId, parent: Option<&ObjectId>, message: String) -> Result<ObjectId> {
    let mut arguments = vec![&*tree.0];
    arguments.extend(parent.iter().flat_map(|parent| ["-p", &parent.0]));
    // Unlike `git commit`, `commit-tree` does not look at this.
    arguments.extend(git.is_set("commit.gpgSign")?.then_some("-S"));
    let may_guess = !git.is_set("user.useConfigOnly")?;
    let mut call = git.call("commit-tree", &arguments).help("see whether `git commit` works, signing included");
    for role in ["AUTHOR", "COMMITTER"] {
        // As on a CI machine, where nobody has told git a name.
        if may_guess && git.call("var", &[&format!("GIT_{role}_IDENT")]).text().is_err() {
            call = call.env(&format!("GIT_{role}_NAME"), "plainsite");
            call = call.env(&format!("GIT_{role}_EMAIL"), "plainsite@localhost");
        }
    }
    call.input(message.into()).id()
}
