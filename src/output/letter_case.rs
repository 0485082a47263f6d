//! Destinations on file systems that take `Essays` and `essays` for one name.

use std::collections::BTreeMap;
use std::fs;
use std::io;

use super::destination::Destination;
use super::disk::rename_new;
use crate::content::{OutputPath, folded};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, HashMap};
use crate::source::{file_name, nfc, parent};

/// How a destination compares paths.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Case {
    Heeded,
    Ignored,
}

impl Case {
    /// Finds out by asking for some file in another letter case. In an empty destination the answer makes no
    /// difference.
    pub fn of(destination: &Destination) -> Self {
        let entries = fs::read_dir(&destination.dir).into_iter().flatten().flatten();
        let mut names = entries.filter_map(|entry| entry.file_name().into_string().ok());
        let Some(name) = names.find(|name| name.contains(|c: char| c.is_ascii_alphabetic())) else {
            return Self::Heeded;
        };
        let lower = destination.present_stamp(&name.to_ascii_lowercase());
        let upper = destination.present_stamp(&name.to_ascii_uppercase());
        if lower.is_some() && lower == upper { Self::Ignored } else { Self::Heeded }
    }

    /// A digest that is the same for paths that lead to the same file.
    pub fn key(self, path: &str) -> Digest {
        match self {
            Self::Heeded => Digest::of(path),
            Self::Ignored => folded(path),
        }
    }
}

/// A digest that is the same for all names that any system may take for one, such as `straße` and `STRASSE`.
pub(super) fn widely_folded(path: &str) -> Digest {
    if path.is_ascii() { folded(path) } else { folded(&path.to_uppercase()) }
}

/// A file or folder that has an output's name in another letter case.
pub(super) struct Respelling {
    pub present: String,
    pub wanted: String,
}

/// The names in folders as the disk spells them. Each folder is read once.
struct Spellings<'a> {
    destination: &'a Destination,
    folders: HashMap<Digest, HashMap<Digest, String>>,
}

impl<'a> Spellings<'a> {
    fn new(destination: &'a Destination) -> Self {
        Self { destination, folders: HashMap::default() }
    }

    /// The last part of a path, if it exists.
    fn name_of(&mut self, path: &str) -> Option<&str> {
        let read = || {
            let entries = fs::read_dir(self.destination.dir.join(parent(path))).into_iter().flatten().flatten();
            let names = entries.map(|entry| nfc(&entry.file_name().to_string_lossy()).into_owned());
            names.map(|name| (folded(&name), name)).collect()
        };
        let names = self.folders.entry(folded(parent(path))).or_insert_with(read);
        names.get(&folded(file_name(path))).map(String::as_str)
    }
}

/// Those of the outputs' folders, and of `files`, that the disk spells as no output does.
pub(super) fn misspelled<'p>(
    destination: &Destination,
    outputs: impl Iterator<Item = &'p OutputPath>,
    files: impl Iterator<Item = &'p OutputPath>,
) -> Vec<Respelling> {
    // Outputs can spell one folder in several ways. Any of those will do, or each build would rename it.
    let mut wanted = BTreeMap::<Digest, Vec<&str>>::new();
    for path in outputs.flat_map(OutputPath::folders).chain(files.map(|file| &**file)) {
        let ways = wanted.entry(folded(path)).or_default();
        if !ways.contains(&path) {
            ways.push(path);
        }
    }
    let mut spellings = Spellings::new(destination);
    let mut found = Vec::new();
    for ways in wanted.values() {
        let first = ways[0];
        if let Some(name) = spellings.name_of(first)
            && !ways.iter().any(|way| file_name(way) == name)
        {
            let folder = first.strip_suffix(file_name(first)).unwrap_or_default();
            found.push(Respelling { present: format!("{folder}{name}"), wanted: first.to_owned() });
        }
    }
    found.sort_by(|a, b| a.wanted.cmp(&b.wanted));
    found
}

/// Renames each file or folder to the letter case that its output has.
pub(super) fn respell(destination: &Destination, respellings: &[Respelling]) -> Result<()> {
    let dir = &destination.dir;
    for Respelling { present, wanted } in respellings {
        // Rename only if both names lead to one file, or the other file would be lost.
        let stamp = destination.present_stamp(present);
        if stamp.is_some() && stamp == destination.present_stamp(wanted) {
            let from = dir.join(present);
            fs::rename(&from, dir.join(wanted)).map_err(|error| Diagnostic::io("rename", &from, error))?;
        }
    }
    // Linux takes that for a rename to the same name and does nothing. There it needs a name in between.
    let mut spellings = Spellings::new(destination);
    for Respelling { present, wanted } in respellings {
        if spellings.name_of(wanted) == Some(file_name(present)) {
            rename_in_two_steps(destination, present, wanted)
                .map_err(|error| Diagnostic::io("rename", &dir.join(present), error))?;
        }
    }
    Ok(())
}

fn rename_in_two_steps(destination: &Destination, present: &str, wanted: &str) -> io::Result<()> {
    let from = destination.dir.join(present);
    let between = from.with_file_name(format!("plainsite-renaming-{}", std::process::id()));
    rename_new(&from, &between)?;
    rename_new(&between, &destination.dir.join(wanted)).inspect_err(|_| _ = rename_new(&between, &from))
}
