//! Pairs each page that left its path with the one that it became.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use crate::build::{Role, Snapshot, SnapshotOutput};
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::limits;
use crate::source::similarity::{LineIndex, Lines, common_ending};
use crate::source::{SourcePath, extension};

/// A page's old path and its new one.
pub struct Move<'a> {
    pub from: &'a OutputPath,
    pub to: &'a OutputPath,
}

/// Outputs, by the file that they are made from.
type BySource<'a> = BTreeMap<&'a SourcePath, Vec<&'a OutputPath>>;

/// Those of `side` where `other` has nothing, or only a redirect.
fn only_in<'a>(side: &'a Snapshot, other: &Snapshot) -> BySource<'a> {
    let mut found = BySource::new();
    for SnapshotOutput { path, source, .. } in side.outputs().filter(|output| output.role == Role::Address) {
        if let Some(source) = source.filter(|_| other.output(path).is_none_or(|there| there.role == Role::Redirect)) {
            found.entry(source).or_default().push(path);
        }
    }
    found
}

struct Pairing<'a> {
    left: BySource<'a>,
    arrived: BySource<'a>,
    moves: Vec<Move<'a>>,
}

impl<'a> Pairing<'a> {
    /// A post may have several pages, as of several types.
    fn pair(&mut self, old: &SourcePath, new: &SourcePath) {
        if !self.left.contains_key(old) {
            return;
        }
        let Some(mut arrived) = self.arrived.remove(new) else { return };
        for from in self.left.remove(old).unwrap_or_default() {
            let same_type = arrived.iter().position(|to| extension(to) == extension(from));
            if let Some(at) = same_type.or((!arrived.is_empty()).then_some(0)) {
                self.moves.push(Move { from, to: arrived.remove(at) });
            }
        }
    }
}

/// The pages that changed their paths, in the order of the old paths.
pub fn find_moves<'a>(before: &'a Snapshot, after: &'a Snapshot) -> Result<Vec<Move<'a>>> {
    let mut pairing = Pairing { left: only_in(before, after), arrived: only_in(after, before), moves: Vec::new() };
    for (old, paths) in pairing.left.clone() {
        pairing.pair(old, old);
        // An alias says where a page went, however much it was rewritten.
        if let Some(new) = paths.iter().find_map(|path| after.output(path)?.source) {
            pairing.pair(old, new);
        }
    }
    let missing_from = |sources: &BySource<'a>, side: &Snapshot| -> Vec<&'a SourcePath> {
        sources.keys().copied().filter(|path| side.content().source.file(path).is_none()).collect()
    };

    let mut by_digest = HashMap::<Digest, Vec<_>>::default();
    for new in missing_from(&pairing.arrived, before) {
        by_digest.entry(after.content().source.text_digest(new)?).or_default().push(new);
    }
    for old in missing_from(&pairing.left, after) {
        let same = by_digest.get(&before.content().source.text_digest(old)?).into_iter().flatten();
        let free = same.filter(|new| pairing.arrived.contains_key(**new));
        if let Some(new) = free.min_by_key(|new| Reverse(common_ending(old, new))) {
            pairing.pair(old, new);
        }
    }

    let gone = missing_from(&pairing.left, after);
    let come = missing_from(&pairing.arrived, before);
    for (old, new) in alike(&posts_among(before, gone)?, posts_among(after, come)?) {
        pairing.pair(old, new);
    }
    pairing.moves.sort_by_key(|moved| moved.from);
    Ok(pairing.moves)
}

fn posts_among<'a>(side: &Snapshot, paths: Vec<&'a SourcePath>) -> Result<Vec<(&'a SourcePath, Lines)>> {
    let content = side.content();
    let read = |path: &'a SourcePath| {
        Ok((path, Lines::of(&content.source.bytes(content.source.require(path)?, limits::TEXT_BYTES)?)))
    };
    paths.into_iter().filter(|path| content.tree.post_in(path).is_some()).map(read).collect()
}

/// The likeliest pairs come first.
fn alike<'a>(
    gone: &[(&'a SourcePath, Lines)],
    come: Vec<(&'a SourcePath, Lines)>,
) -> impl Iterator<Item = (&'a SourcePath, &'a SourcePath)> + use<'a> {
    /// Of very many files that are all alike, each is offered only the likeliest.
    const MOST_OFFERED: usize = 100;
    let mut index = LineIndex::default();
    let mut new_paths = Vec::new();
    for (new, lines) in come {
        index.add(new_paths.len(), lines);
        new_paths.push(new);
    }
    let mut pairs = Vec::new();
    for (old, lines) in gone {
        let pair = |(at, likeness): (usize, usize)| {
            (Reverse((likeness, common_ending(old, new_paths[at]))), *old, new_paths[at])
        };
        let mut own: Vec<_> = index.similar_to(lines).into_iter().map(pair).collect();
        own.sort();
        pairs.extend(own.into_iter().take(MOST_OFFERED));
    }
    pairs.sort();
    pairs.into_iter().map(|(_, old, new)| (old, new))
}
