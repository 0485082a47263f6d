//! Paths with forward slashes, whatever the platform.

use std::borrow::Cow;
use std::ops::Deref;

use serde::{Deserialize, Serialize};
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, Name};

pub const SOURCE_DIR: &str = "_src";

/// A path below `_src`, in NFC.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct SourcePath(Name);

impl SourcePath {
    /// Wraps a path that is in its normal form already.
    pub fn new(path: &str) -> Self {
        Self(Name::new(path))
    }

    /// Reads a path that a user typed inside `folder`.
    pub fn resolve(folder: &str, typed: &str) -> Result<Self> {
        join(folder, typed).map(|path| Self::new(&path)).ok_or_else(|| {
            Diagnostic::new(format!("`{typed}` leads outside {SOURCE_DIR}"))
                .help(format!("a site reads only what is under {SOURCE_DIR}: move the file there"))
        })
    }

    /// Reads a path from `_src` that may lead to one of the repository's folders.
    pub fn anywhere(typed: &str) -> Self {
        Self::new(&reach("", typed))
    }

    /// The hash of the path, at no cost.
    pub fn digest(&self) -> Digest {
        self.0.digest()
    }

    /// The path as messages give it.
    pub fn shown(&self) -> String {
        format!("{SOURCE_DIR}/{}", self.0)
    }
}

impl Deref for SourcePath {
    type Target = str;

    fn deref(&self) -> &str {
        &self.0
    }
}

/// The text in Unicode's composed form, so that names from macOS compare equal to typed ones.
pub fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { Cow::Borrowed(text) } else { Cow::Owned(text.nfc().collect()) }
}

/// Follows `path` from `folder`, or from the top if it starts with a slash. None if it climbs above the top.
pub fn join(folder: &str, path: &str) -> Option<String> {
    let (start, path) = path.strip_prefix('/').map_or((folder, path), |from_top| ("", from_top));
    let is_plain = |pair: &[u8]| !matches!(pair, b"//" | b"/.");
    if start.is_empty()
        && !path.starts_with(['/', '.'])
        && !path.ends_with('/')
        && path.as_bytes().windows(2).all(is_plain)
    {
        return Some(nfc(path).into_owned());
    }
    let mut parts = Vec::new();
    for part in start.split('/').chain(path.split('/')) {
        match part {
            "" | "." => {}
            ".." => drop(parts.pop()?),
            _ => parts.push(part),
        }
    }
    Some(nfc(&parts.join("/")).into_owned())
}

/// As `join`, but what climbs above the top starts with `..`.
pub fn reach(folder: &str, path: &str) -> String {
    let mut parts = Vec::new();
    for part in folder.split('/').chain(path.split('/')).filter(|part| !matches!(*part, "" | ".")) {
        if parts.pop_if(|last| part == ".." && *last != "..").is_none() {
            parts.push(part);
        }
    }
    nfc(&parts.join("/")).into_owned()
}

/// A file's path below `_src`, from the name that messages give it.
pub fn below_source(file: &str) -> Option<&str> {
    file.strip_prefix(SOURCE_DIR)?.strip_prefix('/')
}

/// Names are short, so a plain loop beats a search that must first be set up.
fn last_slash(path: &str) -> Option<usize> {
    path.bytes().rposition(|byte| byte == b'/')
}

/// The folder that holds a path; empty at the top.
pub fn parent(path: &str) -> &str {
    last_slash(path).map_or("", |slash| &path[..slash])
}

/// The folders that hold a path, from the outermost.
pub fn folders_above(path: &str) -> impl DoubleEndedIterator<Item = &str> {
    path.match_indices('/').map(|(slash, _)| &path[..slash])
}

/// What follows the last slash.
pub fn file_name(path: &str) -> &str {
    last_slash(path).map_or(path, |slash| &path[slash + 1..])
}

fn split_name(path: &str) -> (&str, &str) {
    let name = file_name(path);
    let dot = name.bytes().rposition(|byte| byte == b'.').filter(|&dot| dot > 0);
    dot.map_or((name, ""), |dot| (&name[..dot], &name[dot + 1..]))
}

/// The file's name without its extension.
pub fn stem(path: &str) -> &str {
    split_name(path).0
}

/// The file's extension in lower case, without the dot.
pub fn extension(path: &str) -> Cow<'_, str> {
    let typed = split_name(path).1;
    if typed.bytes().any(|byte| byte.is_ascii_uppercase()) { typed.to_ascii_lowercase().into() } else { typed.into() }
}

/// Whether this is the name of a file that editors, file managers or git leave lying about.
pub fn is_litter(name: &str) -> bool {
    const ENDINGS: [&str; 6] = ["~", ".swp", ".swo", ".swx", "___jb_tmp___", "___jb_old___"];
    const NAMES: [&str; 5] = [".DS_Store", "Icon\r", "Thumbs.db", "desktop.ini", ".git"];
    ENDINGS.iter().any(|ending| name.ends_with(ending))
        || NAMES.iter().any(|litter| name.eq_ignore_ascii_case(litter))
        || name.starts_with(".#")
        || name.starts_with("._")
        || (name.len() > 1 && name.starts_with('#') && name.ends_with('#'))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_followed_but_never_above_the_top() {
        assert_eq!(join("a/b", "../c/./d").as_deref(), Some("a/c/d"));
        assert_eq!(join("a/b", "/c").as_deref(), Some("c"));
        assert_eq!(join("a", "../../c"), None);
    }

    #[test]
    fn a_path_comes_apart_at_its_last_slash_and_dot() {
        let path = "a.b/c/photo.old.JPG";
        assert_eq!(
            [parent(path), file_name(path), stem(path), &extension(path)],
            ["a.b/c", "photo.old.JPG", "photo.old", "jpg"]
        );
        assert_eq!(Vec::from_iter(folders_above(path)), ["a.b", "a.b/c"]);
        assert_eq!([parent("top"), &extension("a.b/top")], ["", ""]);
        assert_eq!(nfc("e\u{301}"), "é");
    }
}
