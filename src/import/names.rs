//! File names that are safe whatever the old site held, and sets of paths that are taken.

use crate::content::{folded, split_date};
use crate::digest::{Digest, HashSet};
use crate::source::{folders_above, nfc, parent, stem};

/// Leaves room for a date, a number and an extension in a name of 255 bytes.
const LONGEST_NAME: usize = 180;

/// One name without characters that a file system refuses, and that `data/` neither skips nor reads a date from.
pub fn safe_name(typed: &str) -> String {
    let name = nfc(typed).replace(|c: char| c.is_control() || "/\\:*?\"<>{}|".contains(c), "-");
    let name = name.trim_start_matches(|c: char| c.is_whitespace() || "_.#-".contains(c));
    let name = name[..name.floor_char_boundary(LONGEST_NAME)]
        .trim_end_matches(|c: char| c.is_whitespace() || ".~_".contains(c));
    match name {
        "" => "untitled".to_owned(),
        _ if split_date(name).0.is_some() => format!("on-{name}"),
        _ => name.to_owned(),
    }
}

/// Joins folders into a path of safe names, to a limited depth.
pub fn folder_path(folders: &[String]) -> String {
    const DEEPEST: usize = 16;
    folders.iter().take(DEEPEST).map(|folder| safe_name(folder)).collect::<Vec<_>>().join("/")
}

/// The names in a path, without empty ones.
pub fn folders_of(path: &str) -> Vec<String> {
    path.split('/').filter(|name| !name.is_empty()).map(str::to_owned).collect()
}

/// `name`, then `name-2`, `name-3` and so on.
pub fn numbered(name: &str) -> impl Iterator<Item = String> {
    (1u32..).map(move |number| if number == 1 { name.to_owned() } else { format!("{name}-{number}") })
}

/// Paths of files, compared as a file system that ignores case would.
#[derive(Default)]
pub struct TakenPaths {
    files: HashSet<Digest>,
    folders: HashSet<Digest>,
}

fn ancestors(path: &str) -> impl Iterator<Item = Digest> {
    folders_above(path).map(folded)
}

impl TakenPaths {
    /// Whether a file stands where `path` needs a folder.
    pub fn blocks_way_to(&self, path: &str) -> bool {
        ancestors(path).any(|folder| self.files.contains(&folder))
    }

    /// Whether a new file can have this path.
    pub fn is_free(&self, path: &str) -> bool {
        let key = folded(path);
        !self.files.contains(&key) && !self.folders.contains(&key) && !self.blocks_way_to(path)
    }

    /// Takes a path for a folder.
    pub fn insert_folder(&mut self, path: &str) {
        self.folders.extend(ancestors(&format!("{path}/")));
    }

    /// Takes a path for a file, and those above it for folders.
    pub fn insert(&mut self, path: &str) {
        self.files.insert(folded(path));
        self.folders.extend(ancestors(path));
    }

    /// Takes `path` if it is free.
    pub fn claim(&mut self, path: &str) -> bool {
        let is_free = self.is_free(path);
        if is_free {
            self.insert(path);
        }
        is_free
    }
}

/// The path up to the last dot of its file's name.
pub fn without_extension(path: &str) -> String {
    within(parent(path), stem(path))
}

/// The path of `name` in `folder`, which may be empty.
pub fn within(folder: &str, name: &str) -> String {
    if folder.is_empty() { name.to_owned() } else { format!("{folder}/{name}") }
}

/// The folders that hold a path, from the innermost to the root.
pub fn folders_up_from(path: &str) -> impl Iterator<Item = &str> {
    folders_above(path).rev().chain([""])
}
