//! A sorted list of terms with their posts, cut into files.
//!
//! Whether a term starts a shard depends on its own line alone. So the cuts are the same whatever edits led to the list,
//! and an edit moves no cut but beside its own terms.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::postings::{Posting, Weight, read_postings, write_postings};
use super::script::as_script;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::Digest;
use crate::ledger::{Pack, Packed};

/// In bytes. The first term is in the file's name.
const LONGEST_FIRST_TERM: usize = 24;

/// A term, and the posts whose weight for it is new.
pub type Change = (Box<str>, Vec<Posting>);

/// One file of the index: a run of terms in order.
#[derive(Clone, Serialize, Deserialize)]
pub struct Shard {
    /// Empty for the terms before the first cut.
    pub(super) first: Box<str>,
    /// Each is a term, a space, and its postings.
    pub(super) lines: Packed,
}

/// Gets a text from the cache. If that is damaged, the error makes the build start again.
pub(super) fn read(pack: &Pack, packed: Packed) -> Result<String> {
    let text = pack.get(packed).and_then(|bytes| String::from_utf8(bytes).ok());
    text.ok_or_else(|| Diagnostic::new("the cache of the search index is damaged").of_kind(Kind::Raced))
}

impl Shard {
    /// A short hash, by which a browser tells that a shard and a catalog are from different builds.
    pub(super) fn version(&self) -> String {
        self.lines.digest.short()[..5].to_owned()
    }

    /// The name of its file. It is in hex, since a browser's blocker of advertising would refuse some words.
    pub(super) fn name(&self) -> String {
        self.first.bytes().map(|byte| format!("{byte:02x}")).collect()
    }

    /// Changes whenever its terms or postings do.
    pub fn digest(&self) -> Digest {
        self.lines.digest
    }

    /// The shard's file. Its lines need no escaping, since a term holds no backtick, backslash or dollar sign.
    pub fn to_script(&self, pack: &Pack) -> Result<String> {
        let start = as_script(&self.version());
        Ok(format!("{}+`\n{}`;\n", start.trim_end_matches([';', '\n']), read(pack, self.lines)?))
    }
}

fn term_of(line: &str) -> &str {
    line.split_once(' ').map_or(line, |(term, _)| term)
}

/// By a chance that grows with its length, so that shards come to `usual_bytes` on average.
fn starts_shard(line: &str, usual_bytes: u32) -> bool {
    let term = term_of(line);
    term.len() <= LONGEST_FIRST_TERM && (Digest::of(term).below(usual_bytes) as usize) < line.len()
}

/// Empty if no post has the term any more.
fn changed_line(old: &str, (term, changes): &mut Change) -> String {
    let mut postings = std::mem::take(changes);
    postings.sort_unstable();
    if let Some((_, old)) = old.trim_end().split_once(' ') {
        let mut kept = read_postings(old);
        kept.retain(|old| postings.binary_search_by_key(&old.post(), |new| new.post()).is_err());
        postings.append(&mut kept);
        postings.sort();
    }
    postings.retain(|posting| posting.weight() != Weight::ABSENT);
    if postings.is_empty() {
        return String::new();
    }
    let mut line = String::with_capacity(term.len() + 2 + 6 * postings.len());
    line.extend([term, " "]);
    write_postings(&postings, &mut line);
    line + "\n"
}

/// Lines with their ends, in order.
fn changed_lines(text: &str, changes: &mut [Change]) -> Vec<String> {
    let old: Vec<_> = text.split_inclusive('\n').collect();
    let position = |term: &str| old.binary_search_by_key(&term, |line| term_of(line)).ok();
    let mut lines: Vec<_> = changes
        .par_iter_mut()
        .map(|change| changed_line(position(&change.0).map_or("", |at| old[at]), change))
        .filter(|line| !line.is_empty())
        .collect();
    let is_kept = |line: &&&str| changes.binary_search_by_key(&term_of(line), |(term, _)| term).is_err();
    lines.extend(old.iter().filter(is_kept).map(|line| (*line).to_owned()));
    lines.sort_by(|a, b| term_of(a).cmp(term_of(b)));
    lines
}

/// Gathers lines, and shards that stay as they are, into shards.
struct Cutter<'a> {
    pack: &'a Pack,
    usual_bytes: u32,
    done: Vec<Shard>,
    /// The first term and the lines of a shard that may still grow.
    open: Option<(Box<str>, String)>,
}

impl Cutter<'_> {
    fn close(&mut self) -> Result<()> {
        if let Some((first, lines)) = self.open.take() {
            self.done.push(Shard { first, lines: self.pack.put(&lines)? });
        }
        Ok(())
    }

    fn add_line(&mut self, line: String) -> Result<()> {
        if starts_shard(&line, self.usual_bytes) {
            self.close()?;
            self.open = Some((term_of(&line).into(), line));
        } else if let Some((_, lines)) = &mut self.open {
            lines.push_str(&line);
        } else if let Some(before) = self.done.pop() {
            self.open = Some((before.first, read(self.pack, before.lines)? + line.as_str()));
        } else {
            self.open = Some((Box::default(), line));
        }
        Ok(())
    }
}

/// The shards after `changes`. Only those that the changes fall in are read.
pub fn apply(shards: &[Shard], mut changes: Vec<Change>, usual_bytes: u32, pack: &Pack) -> Result<Vec<Shard>> {
    changes.par_sort_unstable_by(|a, b| a.0.cmp(&b.0));
    let mut rest = &mut changes[..];
    let mut shares = Vec::new();
    for next in shards.iter().skip(1) {
        let share;
        (share, rest) = rest.split_at_mut(rest.partition_point(|(term, _)| *term < next.first));
        shares.push(share);
    }
    shares.push(rest);

    let change_one = |(at, share): (usize, &mut [Change])| {
        if share.is_empty() {
            return Ok(None);
        }
        let text = shards.get(at).map(|shard| read(pack, shard.lines)).transpose()?;
        Ok(Some(changed_lines(&text.unwrap_or_default(), share)))
    };
    let changed: Vec<_> = shares.into_par_iter().enumerate().map(change_one).collect::<Result<_>>()?;

    let mut cutter = Cutter { pack, usual_bytes, done: Vec::new(), open: None };
    for (at, lines) in changed.into_iter().enumerate() {
        match lines {
            Some(lines) => lines.into_iter().try_for_each(|line| cutter.add_line(line))?,
            None => {
                cutter.close()?;
                cutter.done.extend(shards.get(at).cloned());
            }
        }
    }
    cutter.close()?;
    Ok(cutter.done)
}
