//! An index as one build leaves it for the next. A first build is an update of the empty one.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::document::{Terms, weights};
use super::postings::{PostNumber, Posting, Weight, write_number};
use super::script::{FORMAT, as_script};
use super::shards::{self, Shard};
use crate::diagnostic::Result;
use crate::digest::{Digest, HashMap};
use crate::ledger::{Pack, Packed};

/// A post's terms are spread over most shards. So the newest posts have a few shards of their own, and join the
/// others only when they have come to this many.
const RECENT_POSTS: usize = 16;

/// The two sets of shards. The newest posts have their own, so that a new post rewrites few files.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum Tier {
    Older,
    Recent,
}

impl Tier {
    /// The tier of the post at this position from the newest, among so many that have a date.
    pub fn of(position: usize, dated: usize) -> Self {
        if position < dated % RECENT_POSTS { Self::Recent } else { Self::Older }
    }
}

/// A post that is to be in the index.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Entry {
    pub number: PostNumber,
    pub tier: Tier,
    /// That of its document's file.
    pub digest: Digest,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Indexed {
    entry: Entry,
    terms: Packed,
    in_text: u32,
    in_title: u32,
}

/// The posts that can be found, and the shards of their terms.
#[derive(Default, Serialize, Deserialize)]
pub struct Index {
    /// By number.
    posts: Vec<Indexed>,
    /// For each tier.
    shards: [Vec<Shard>; 2],
}

/// For each tier, by term.
#[derive(Default)]
struct PostingChanges([HashMap<Box<str>, Vec<Posting>>; 2]);

impl PostingChanges {
    fn add(&mut self, entry: Entry, term: &str, weight: Weight) {
        let terms = &mut self.0[entry.tier as usize];
        let posting = Posting::new(entry.number, weight);
        match terms.get_mut(term) {
            Some(postings) => postings.push(posting),
            None => _ = terms.insert(term.into(), vec![posting]),
        }
    }

    /// Each side is a post with the lines of its terms.
    fn add_difference(&mut self, old: Option<(Entry, &str)>, new: Option<(Entry, &str)>) {
        let mut gone: HashMap<_, _> = old.iter().flat_map(|(_, lines)| weights(lines)).collect();
        if let Some((entry, lines)) = new {
            let stays = old.is_some_and(|(old, _)| old.tier == entry.tier);
            for (term, weight) in weights(lines) {
                if !stays || gone.remove(term) != Some(weight) {
                    self.add(entry, term, weight);
                }
            }
        }
        if let Some((entry, _)) = old {
            gone.into_keys().for_each(|term| self.add(entry, term, Weight::ABSENT));
        }
    }

    fn merge(&mut self, other: Self) {
        for (own, other) in self.0.iter_mut().zip(other.0) {
            for (term, mut postings) in other {
                own.entry(term).or_default().append(&mut postings);
            }
        }
    }
}

/// A query loads a shard for each word, and the catalog lists them all, so both grow as the root of the site's size.
fn usual_shard_bytes(posts: usize) -> u32 {
    3000 << (posts / 256).max(1).ilog(4)
}

impl Index {
    fn post(&self, number: PostNumber) -> Option<&Indexed> {
        self.posts.binary_search_by_key(&number, |post| post.entry.number).ok().map(|at| &self.posts[at])
    }

    /// Whether it is up to date for `entries`, which are in the order of their numbers.
    pub fn is_of(&self, entries: &[Entry]) -> bool {
        self.posts.iter().map(|post| &post.entry).eq(entries)
    }

    /// The index of `entries`, which are in the order of their numbers. `terms` gives those of one, by its position.
    pub fn updated(
        &self,
        entries: &[Entry],
        terms: &(impl Fn(usize) -> Result<Terms> + Sync),
        pack: &Pack,
    ) -> Result<Self> {
        let usual_bytes = usual_shard_bytes(entries.len());
        if !self.posts.is_empty() && usual_shard_bytes(self.posts.len()) != usual_bytes {
            return Self::default().updated(entries, terms, pack);
        }
        // A table of changes for each thread, not for each post.
        let share = entries.len().div_ceil(rayon::current_num_threads()).max(1);
        let update_share = |(index, entries): (usize, &[Entry])| {
            let mut changes = PostingChanges::default();
            let update = |(at, entry): (usize, &Entry)| {
                self.update_post(*entry, || terms(index * share + at), &mut changes, pack)
            };
            let posts = entries.iter().enumerate().map(update).collect::<Result<Vec<_>>>()?;
            Ok((posts, changes))
        };
        let mut posts = Vec::with_capacity(entries.len());
        let mut changes = PostingChanges::default();
        for (mut own, more) in entries.par_chunks(share).enumerate().map(update_share).collect::<Result<Vec<_>>>()? {
            posts.append(&mut own);
            changes.merge(more);
        }
        let mut updated = Self { posts, ..Self::default() };
        for gone in self.posts.iter().filter(|post| updated.post(post.entry.number).is_none()) {
            changes.add_difference(Some((gone.entry, &shards::read(pack, gone.terms)?)), None);
        }
        for ((new, old), changes) in updated.shards.iter_mut().zip(&self.shards).zip(changes.0) {
            *new = shards::apply(old, changes.into_iter().collect(), usual_bytes, pack)?;
        }
        Ok(updated)
    }

    fn update_post(
        &self,
        entry: Entry,
        terms: impl FnOnce() -> Result<Terms>,
        changes: &mut PostingChanges,
        pack: &Pack,
    ) -> Result<Indexed> {
        let old = match self.post(entry.number) {
            Some(old) if old.entry == entry => return Ok(*old),
            Some(old) => Some((old.entry, shards::read(pack, old.terms)?)),
            None => None,
        };
        let terms = terms()?;
        changes.add_difference(old.as_ref().map(|(entry, lines)| (*entry, &**lines)), Some((entry, &terms.lines)));
        Ok(Indexed { entry, terms: pack.put(&terms.lines)?, in_text: terms.in_text, in_title: terms.in_title })
    }

    /// Each shard with its path inside the index's folder.
    pub fn shards(&self) -> impl Iterator<Item = (String, &Shard)> {
        let tiers = self.shards.iter().enumerate();
        tiers.flat_map(|(tier, all)| all.iter().map(move |it| (format!("words/{tier}-{}.js", it.name()), it)))
    }

    /// The script that lists the posts with their lengths, and the shards.
    pub fn catalog(&self) -> String {
        let mut posts = String::new();
        let mut previous = PostNumber::FIRST;
        for post in &self.posts {
            post.entry.number.write_after(&mut previous, &mut posts);
            write_number(post.in_text.isqrt(), &mut posts);
            write_number(post.in_title, &mut posts);
        }
        let version = Digest::ABSENT.with_all(self.posts.iter().map(|post| post.entry.digest)).short();
        let list = |shards: &Vec<Shard>| shards.iter().map(|it| format!("{} {}", it.first, it.version())).collect();
        let tiers: Vec<Vec<_>> = self.shards.iter().map(list).collect();
        as_script(&json!({ "format": FORMAT, "version": version, "posts": posts, "tiers": tiers }))
    }

    /// All that it keeps in the pack.
    pub fn packed(&mut self) -> impl Iterator<Item = &mut Packed> {
        let of_shards = self.shards.iter_mut().flatten().map(|shard| &mut shard.lines);
        self.posts.iter_mut().map(|post| &mut post.terms).chain(of_shards)
    }
}
