//! The line in a deploy's commit message that tells later deploys which files it wrote.
//!
//! A host serves every file of the branch, so this cannot be a file. Hosts also put messages into environment
//! variables, so it must stay short: it names the deployed tree, and those few paths in it that are not the site's.

use std::collections::BTreeSet;
use std::fmt;

use super::git::ObjectId;
use crate::content::encode_path;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashSet;
use crate::source::folders_above;

pub const RECORD_KEY: &str = "Plainsite-Record:";
const VERSION: u32 = 1;

/// The tree that a deploy made, and the files in it that the deploy did not write.
pub struct Record {
    /// A commit that is amended keeps its message, so its own tree may hold more than the deploy did.
    pub tree: ObjectId,
    /// Files and whole folders, percent-encoded.
    foreign: BTreeSet<String>,
}

fn steps_to(path: &str) -> impl Iterator<Item = &str> {
    folders_above(path).chain([path])
}

impl Record {
    /// Records which of the tree's `files` are not among the `outputs`.
    pub fn new<'a>(tree: ObjectId, files: impl Iterator<Item = &'a str>, outputs: &[&str]) -> Self {
        let used: HashSet<_> = outputs.iter().flat_map(|path| steps_to(path)).collect();
        let foreign = files.filter_map(|path| steps_to(path).find(|step| !used.contains(step)));
        Self { tree, foreign: foreign.map(|path| encode_path(path).into_owned()).collect() }
    }

    /// Reads the last record in a commit's message, since squashed commits have theirs from the oldest.
    pub fn read(message: &str) -> Result<Option<Self>> {
        let line = message.lines().rev().find_map(|line| line.strip_prefix(RECORD_KEY));
        let mut words = line.unwrap_or_default().split_whitespace();
        let is_id = |word: &&str| word.len() >= 40 && word.bytes().all(|byte| byte.is_ascii_hexdigit());
        match (words.next().and_then(|version| version.parse().ok()), words.next().filter(is_id)) {
            (Some(VERSION), Some(tree)) => {
                Ok(Some(Self { tree: ObjectId(tree.into()), foreign: words.map(str::to_owned).collect() }))
            }
            (Some(later), _) if later > VERSION => {
                Err(Diagnostic::new(format!("the branch has a record of format {later}, from a later plainsite"))
                    .help("upgrade plainsite"))
            }
            _ => Ok(None),
        }
    }

    /// Whether the deploy found this file on the branch, and left it alone.
    pub fn is_foreign(&self, path: &str) -> bool {
        !self.foreign.is_empty() && steps_to(path).any(|step| self.foreign.contains(&*encode_path(step)))
    }
}

impl fmt::Display for Record {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{RECORD_KEY} {VERSION} {}", self.tree)?;
        self.foreign.iter().try_for_each(|path| write!(formatter, " {path}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_names_only_what_is_not_the_sites_and_reads_back() {
        let tree = "a".repeat(40);
        let files = ["a.html", "api/x.html", "api/y/z.html", "d/by hand\n", "d/e.html"];
        let line = Record::new(ObjectId(tree.clone()), files.into_iter(), &["a.html", "d/e.html"]).to_string();
        assert_eq!(line, format!("Plainsite-Record: 1 {tree} api d/by%20hand%0A"));
        let read = Record::read(&format!("Deploy\n\n{RECORD_KEY} 1 {tree} a.html\n\n{line}\n")).unwrap().unwrap();
        assert_eq!(files.map(|path| read.is_foreign(path)), [false, true, true, true, false]);
    }

    #[test]
    fn a_damaged_line_is_none_and_a_later_format_a_fault() {
        for message in ["", "Plainsite-Record:", "Plainsite-Record: 1 --all", "Plainsite-Record: x y"] {
            assert!(Record::read(message).unwrap().is_none());
        }
        assert!(Record::read("Plainsite-Record: 2").is_err());
    }
}
