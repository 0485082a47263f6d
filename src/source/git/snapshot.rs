//! The files of `_src` in a commit. One that the working tree has too is read from there, and only the others are
//! taken out of git, so the cost follows the size of the change.

use std::collections::VecDeque;
use std::fs;
use std::path::Path;
use std::rc::Rc;
use std::time::SystemTime;

use git2::{IndexEntryFlag, ObjectType, Oid, Repository, TreeEntry};

use super::checkout::{Staged, discover};
use super::history::{Histories, Start};
use super::revision::Revision;
use super::{submodules, trees};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::source::file::SourceFile;
use crate::source::mounts::{CONFIG_FILE, DATA_DIR, Mounts, OUTSIDE};
use crate::source::path::{SOURCE_DIR, is_litter, join, nfc};

const LINK_MODE: i32 = 0o120000;
/// As many as Linux follows for one path.
const MOST_LINKS_IN_PATH: usize = 40;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Folder,
    File,
    Link,
}

/// The site's repository or a submodule's, at one commit.
struct Module {
    repository: Repository,
    commit: Oid,
    /// Its place in the work tree, as a prefix.
    folder: String,
}

#[derive(Clone)]
struct Node {
    module: Rc<Module>,
    id: Oid,
    kind: Kind,
    /// From the top of the work tree, with every link resolved. A folder's ends in a slash, or is empty.
    real: String,
}

struct Reading<'a> {
    revision: &'a Revision,
    top: Node,
    work_tree: &'a Path,
    /// What no link may lead out of, as a prefix.
    bounds: &'a str,
    staged: Option<Staged>,
    present: Present<'a>,
    scratch: &'a Path,
    folder_links: usize,
    files: Vec<SourceFile>,
    starts: Vec<(String, Option<Start>)>,
}

/// Gives the working tree's file at a path, with the place that it is read from.
type Present<'a> = &'a dyn Fn(&str) -> Option<SourceFile>;

/// The sources in a commit.
pub struct PastFiles {
    /// In path order.
    pub files: Vec<SourceFile>,
    pub history: Histories,
    pub mounts: Mounts,
}

/// None if the commit has no site here. `scratch` is a folder for the files that are not `present`. The `usual` folders
/// are read besides those that the commit's config names.
pub fn files_at(
    revision: &Revision,
    root: &Path,
    present: Present,
    scratch: &Path,
    usual: &Mounts,
) -> Result<Option<PastFiles>> {
    let failed = |error| unreadable(revision, "the site", &error);
    let (repository, site) = discover(root).map_err(failed)?;
    let tree = repository.find_commit(revision.commit).map_err(failed)?.tree_id();
    let work_tree = root.ancestors().nth(site.matches('/').count()).unwrap_or(root);
    let site = former_place(&repository, tree, work_tree, &site).map_err(failed)?.unwrap_or(site);
    let staged = Staged::read(&repository);
    let module = Module { repository, commit: revision.commit, folder: String::new() };
    let mut reading = Reading {
        revision,
        staged,
        top: Node { module: module.into(), id: tree, kind: Kind::Folder, real: String::new() },
        work_tree,
        bounds: &site,
        present,
        scratch,
        folder_links: 0,
        files: Vec::new(),
        starts: Vec::new(),
    };
    reading.mount(&[&site, SOURCE_DIR].concat(), "")?;
    let config = reading.resolve(&format!("{site}{SOURCE_DIR}/{CONFIG_FILE}"))?.filter(|node| node.kind == Kind::File);
    let mut mounts = Mounts::of_config(&config.map(|node| reading.bytes(&node)).transpose()?.unwrap_or_default())?;
    let has_data = reading.files.iter().any(|file| file.path.starts_with(DATA_DIR));
    mounts.data = mounts.data.or(usual.data.clone()).filter(|_| !has_data);
    mounts.readable.extend_from_slice(&usual.readable);
    reading.bounds = "";
    for (mount, path) in mounts.with_paths() {
        join(&site, &mount.place).map_or(Ok(()), |from_top| reading.mount(&from_top, &path))?;
    }
    let Reading { mut files, starts, .. } = reading;
    files.retain(|file| file.path.strip_prefix(OUTSIDE).is_none_or(|place| mounts.source_at(place) == *file.path));
    files.sort_by(|a, b| a.path.cmp(&b.path));
    files.dedup_by(|a, b| a.path == b.path);
    Ok((!starts.is_empty()).then(|| PastFiles { files, history: Histories::new(starts), mounts }))
}

/// Where the site was, if its folder has moved since: the only site of the commit that is no longer there.
fn former_place(
    repository: &Repository,
    tree: Oid,
    work_tree: &Path,
    site: &str,
) -> Result<Option<String>, git2::Error> {
    if trees::find(repository, tree, &[site, SOURCE_DIR].concat())?.is_some() {
        return Ok(None);
    }
    let routes = format!("{SOURCE_DIR}/routes.rhai");
    let files = trees::changes(repository, None, tree, "")?;
    let sites = files.iter().filter_map(|file| file.path.strip_suffix(&routes));
    let is_folder = |place: &&str| place.is_empty() || place.ends_with('/');
    let gone: Vec<_> = sites.filter(is_folder).filter(|place| !work_tree.join(place).join(&routes).exists()).collect();
    Ok(if let [only] = gone[..] { Some(only.to_owned()) } else { None })
}

fn unreadable(revision: &Revision, what: &str, error: &git2::Error) -> Diagnostic {
    Diagnostic::new(format!("cannot read {what} at {}: {}", revision.name, error.message()))
        .help("in a partial clone, run `git fetch --refetch --no-filter`")
}

fn unfetched(Revision { name, .. }: &Revision, path: &str) -> Diagnostic {
    Diagnostic::new(format!("this clone lacks the submodule {path} as it was at {name}"))
        .help(format!("check {name} out once, and run `git submodule update --init --recursive`"))
}

fn bad_link(path: &str, why: &str) -> Diagnostic {
    Diagnostic::new(format!("the symbolic link {path} {why}")).help("compare with a commit in which the site builds")
}

impl Reading<'_> {
    /// Adds the files at a path from the top, if there is anything. `path` is the one that it has as a source.
    fn mount(&mut self, from_top: &str, path: &str) -> Result<()> {
        match self.resolve(from_top)? {
            Some(node) if node.kind == Kind::Folder => {
                let prefix = if path.is_empty() { String::new() } else { format!("{path}/") };
                self.start_history(&node, &prefix);
                self.folder(&node, &prefix, &mut Vec::new())
            }
            Some(node) if path.starts_with(OUTSIDE) => self.file(&node, path.into()).map(|file| self.files.push(file)),
            _ => Ok(()),
        }
    }

    fn start_history(&mut self, Node { module, real, .. }: &Node, folder: &str) {
        let git_dir = module.repository.path().to_owned();
        let start = Start { git_dir, commit: module.commit, prefix: real[module.folder.len()..].to_owned() };
        self.starts.push((folder.to_owned(), Some(start)));
    }

    /// None for a submodule that was never fetched and has not changed, which a build finds empty too.
    fn child(&self, folder: &Node, entry: &TreeEntry) -> Result<Option<Node>> {
        let real = [&folder.real, &*String::from_utf8_lossy(entry.name_bytes())].concat();
        let mut node = Node { module: folder.module.clone(), id: entry.id(), kind: Kind::Folder, real };
        match entry.kind() {
            Some(ObjectType::Tree) => node.real.push('/'),
            Some(ObjectType::Commit) => {
                let place = self.work_tree.join(&node.real);
                let Some(repository) = submodules::holder_of(entry.id(), &folder.module.repository, &place) else {
                    let staged = self.staged.as_ref().and_then(|staged| staged.entry(&node.real));
                    let is_unchanged = staged.is_some_and(|staged| staged.id == entry.id());
                    return if is_unchanged { Ok(None) } else { Err(unfetched(self.revision, &node.real)) };
                };
                let tree = repository.find_commit(entry.id()).map(|commit| commit.tree_id());
                node.id = tree.map_err(|error| unreadable(self.revision, &node.real, &error))?;
                node.real.push('/');
                node.module = Module { repository, commit: entry.id(), folder: node.real.clone() }.into();
            }
            _ => node.kind = if entry.filemode() == LINK_MODE { Kind::Link } else { Kind::File },
        }
        Ok(Some(node))
    }

    fn bytes(&self, node: &Node) -> Result<Vec<u8>> {
        let blob =
            node.module.repository.find_blob(node.id).map_err(|error| unreadable(self.revision, &node.real, &error))?;
        Ok(blob.content().to_vec())
    }

    /// What is at a path from the top, following links while they stay inside the site.
    fn resolve(&self, path: &str) -> Result<Option<Node>> {
        let outside = || bad_link(path, "leads outside the site");
        let mut names: VecDeque<_> = path.split('/').map(str::to_owned).collect();
        let mut way = vec![self.top.clone()];
        let mut links = 0;
        while let Some(name) = names.pop_front() {
            let folder = way.last().ok_or_else(outside)?;
            match &*name {
                "" | "." => continue,
                ".." => {
                    way.pop();
                    continue;
                }
                _ if folder.kind != Kind::Folder => return Ok(None),
                _ => {}
            }
            let tree = folder.module.repository.find_tree(folder.id);
            let tree = tree.map_err(|error| unreadable(self.revision, path, &error))?;
            let found = tree.get_name(&name).map(|entry| self.child(folder, &entry)).transpose()?.flatten();
            drop(tree);
            let Some(node) = found else { return Ok(None) };
            if node.kind != Kind::Link {
                way.push(node);
                continue;
            }
            links += 1;
            if links > MOST_LINKS_IN_PATH {
                return Err(bad_link(path, "makes a loop"));
            }
            let mut target = String::from_utf8_lossy(&self.bytes(&node)?).into_owned();
            if target.starts_with('/') {
                target = Path::new(&target).strip_prefix(self.work_tree).map_err(|_| outside())?.display().to_string();
                way.truncate(1);
            }
            target.rsplit('/').for_each(|name| names.push_front(name.to_owned()));
        }
        way.pop().filter(|node| node.real.starts_with(self.bounds)).ok_or_else(outside).map(Some)
    }

    /// `above` has the real paths of the folders on the way to this one.
    fn folder(&mut self, folder: &Node, prefix: &str, above: &mut Vec<String>) -> Result<()> {
        if above.len() >= limits::FOLDER_DEPTH || self.folder_links > limits::FOLDER_LINKS {
            let fault = Diagnostic::new(format!("{SOURCE_DIR}/{prefix} passes the limit of folders or links to them"));
            return Err(fault.help("compare with a commit in which the site builds"));
        }
        above.push(folder.real.clone());
        let tree = folder.module.repository.find_tree(folder.id);
        for entry in &tree.map_err(|error| unreadable(self.revision, &folder.real, &error))? {
            let name = String::from_utf8_lossy(entry.name_bytes());
            let Some(mut node) = self.child(folder, &entry)?.filter(|_| !is_litter(&name)) else { continue };
            let is_link = node.kind == Kind::Link;
            if is_link {
                let Some(target) = self.resolve(&node.real)? else { continue };
                if target.kind == Kind::Folder && above.iter().any(|folder| folder.starts_with(&target.real)) {
                    return Err(bad_link(&node.real, "makes a loop"));
                }
                self.folder_links += usize::from(target.kind == Kind::Folder);
                node = target;
            }
            let path = [prefix, &name].concat();
            if node.kind == Kind::Folder {
                let prefix = path + "/";
                if is_link || node.real == node.module.folder {
                    self.start_history(&node, &prefix);
                }
                self.folder(&node, &prefix, above)?;
            } else {
                let file = self.file(&node, path)?;
                self.files.push(file);
            }
        }
        above.pop();
        Ok(())
    }

    fn file(&self, node: &Node, path: String) -> Result<SourceFile> {
        if let Some(file) = (self.present)(&nfc(&path)).filter(|file| self.is_checked_out(node, file)) {
            return Ok(file);
        }
        // Numbered, since a name in a commit can be anything.
        let copy = self.scratch.join(self.files.len().to_string());
        let bytes = self.bytes(node)?;
        let written = fs::create_dir_all(self.scratch).and_then(|()| fs::write(&copy, bytes));
        let metadata = written.and_then(|()| copy.metadata()).map_err(|error| Diagnostic::io("write", &copy, error))?;
        let mut file = SourceFile::new(path, &metadata, SystemTime::now());
        file.copy = Some(copy.into());
        Ok(file)
    }

    /// Whether a file holds a blob, or what git made of the blob when it checked it out.
    fn is_checked_out(&self, node: &Node, file: &SourceFile) -> bool {
        let entry = self.staged.as_ref().and_then(|staged| staged.entry(&node.real));
        if let Some((staged, entry)) = self.staged.as_ref().zip(entry.as_ref())
            && staged.describes(entry, file)
        {
            return entry.id == node.id;
        }
        let is_clean_after_filters = || {
            let is_assumed = |flags| IndexEntryFlag::from_bits_truncate(flags).is_valid();
            let is_staged = entry.is_some_and(|entry| {
                entry.id == node.id && u64::from(entry.file_size) == file.size && !is_assumed(entry.flags)
            });
            let size = node.module.repository.odb().and_then(|objects| objects.read_header(node.id));
            is_staged
                && size.is_ok_and(|(size, _)| size as u64 != file.size)
                && node
                    .module
                    .repository
                    .status_file(Path::new(&node.real))
                    .is_ok_and(|status| !status.is_wt_modified())
        };
        file.copy.as_ref().is_some_and(|path| Oid::hash_file(ObjectType::Blob, path) == Ok(node.id))
            || is_clean_after_filters()
    }
}
