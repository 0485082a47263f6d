//! Every question once, so that it is checked once however many results asked it.

use std::hash::Hash;
use std::sync::atomic::{AtomicU8, Ordering};

use parking_lot::Mutex;
use serde::de::{SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::reads::Reads;
use super::trace::{Read, Trace};
use crate::digest::{Digest, HashMap};

/// Questions with their answers, as stored between builds.
#[derive(Serialize)]
pub struct Table<Q>(Vec<Read<Q>>);

/// Makes room for all at once, and for a tail. Serde would trust the length only up to a megabyte, and then copy.
impl<'de, Q: Deserialize<'de>> Deserialize<'de> for Table<Q> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(Self::default())
    }
}

impl<'de, Q: Deserialize<'de>> Visitor<'de> for Table<Q> {
    type Value = Self;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a list of questions")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut reads: A) -> Result<Self, A::Error> {
        self.0.reserve_exact(reads.size_hint().map_or(0, |length| length + length / 16));
        while let Some(read) = reads.next_element()? {
            self.0.push(read);
        }
        Ok(self)
    }
}

impl<Q> Default for Table<Q> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<Q> Table<Q> {
    /// How many questions it holds.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Adds what `Ledger::since` gave for this table's length.
    pub fn append(&mut self, mut tail: Self) {
        self.0.append(&mut tail.0);
    }
}

/// What this build has entered.
struct Entered<Q> {
    reads: Vec<Read<Q>>,
    /// Positions in the whole ledger, by key.
    positions: HashMap<Digest, u32>,
}

const UNCHECKED: u8 = 0;
const HOLDS: u8 = 1;
const CHANGED: u8 = 2;

/// The last build's questions, followed by this build's.
pub struct Ledger<Q> {
    old: Vec<Read<Q>>,
    /// For each old question, whether it still has its answer, as far as that is known.
    verdicts: Vec<AtomicU8>,
    new: Mutex<Entered<Q>>,
}

impl<Q: Hash + Clone> Ledger<Q> {
    /// Starts from the last build's questions, none of which has been checked yet.
    pub fn new(Table(old): Table<Q>) -> Self {
        let verdicts = old.iter().map(|_| AtomicU8::new(UNCHECKED)).collect();
        let new = Entered { reads: Vec::new(), positions: HashMap::default() };
        Self { old, verdicts, new: Mutex::new(new) }
    }

    fn read_at<'a>(&'a self, new: &'a Entered<Q>, position: usize) -> &'a Read<Q> {
        self.old.get(position).unwrap_or_else(|| &new.reads[position - self.old.len()])
    }

    /// What `pick` makes of each question that a result asked. It must not use the ledger.
    pub fn map_questions<T>(&self, reads: &Reads, mut pick: impl FnMut(&Q) -> Option<T>) -> Vec<T> {
        let new = self.new.lock();
        reads.iter().filter_map(|position| pick(&self.read_at(&new, position).question)).collect()
    }

    /// The first question of an earlier result to which `ask` now gives another answer.
    pub fn first_change(&self, reads: &Reads, mut ask: impl FnMut(&Q) -> Digest) -> Option<&Q> {
        for position in reads.iter() {
            let read = &self.old[position];
            let mut verdict = self.verdicts[position].load(Ordering::Relaxed);
            if verdict == UNCHECKED {
                verdict = if ask(&read.question) == read.answer { HOLDS } else { CHANGED };
                self.verdicts[position].store(verdict, Ordering::Relaxed);
            }
            if verdict == CHANGED {
                return Some(&read.question);
            }
        }
        None
    }

    /// Enters the reads of a new result.
    pub fn enter(&self, trace: &Trace<Q>) -> Reads {
        self.enter_after(trace, None)
    }

    /// The same for one that replaces an `earlier` result. If it reads as much as a sitemap does, it keeps the
    /// entries that still hold, or each new post would make the whole ledger worth writing again.
    pub fn enter_after(&self, trace: &Trace<Q>, earlier: Option<&Reads>) -> Reads {
        const MANY_READS: usize = 500;
        let earlier = earlier.filter(|_| trace.reads.len() >= MANY_READS).into_iter().flat_map(Reads::iter);
        let kept: HashMap<_, _> = earlier.map(|position| (self.old[position].key(), position)).collect();
        let new = &mut *self.new.lock();
        let position_of = |(key, read): &(Digest, Read<Q>)| {
            if let Some(&position) = kept.get(key) {
                return position;
            }
            let add = || {
                new.reads.push(read.clone());
                (self.old.len() + new.reads.len() - 1) as u32
            };
            *new.positions.entry(*key).or_insert_with(add) as usize
        };
        trace.reads.iter().map(position_of).collect()
    }

    /// How many questions it holds, of the last build and of this one.
    pub fn len(&self) -> usize {
        self.old.len() + self.new.lock().reads.len()
    }

    /// All that has been entered since the table had this length, in this build or earlier ones.
    pub fn since(&self, length: usize) -> Table<Q> {
        Table([&self.old[length..], &self.new.lock().reads].concat())
    }

    /// The table for the next build: only what `live` results asked, which are renumbered to match.
    pub fn close<'a>(&self, live: impl Iterator<Item = &'a mut Reads>) -> Closed<'_, Q> {
        const UNSEEN: u32 = u32::MAX;
        let new = self.new.lock();
        let mut kept = Vec::new();
        let mut moved_to = vec![UNSEEN; self.old.len() + new.reads.len()];
        let mut keep = |position: usize| {
            if moved_to[position] == UNSEEN {
                // A question that both builds asked is kept once.
                let same = self.old.get(position).and_then(|read| new.positions.get(&read.key()));
                let chosen = same.map_or(position, |&same| same as usize);
                if moved_to[chosen] == UNSEEN {
                    moved_to[chosen] = kept.len() as u32;
                    kept.push(chosen as u32);
                }
                moved_to[position] = moved_to[chosen];
            }
            moved_to[position] as usize
        };
        for reads in live {
            *reads = reads.iter().map(&mut keep).collect();
        }
        Closed { ledger: self, kept }
    }
}

/// Is stored as a `Table`, without being copied into one.
pub struct Closed<'a, Q> {
    ledger: &'a Ledger<Q>,
    kept: Vec<u32>,
}

impl<Q: Hash + Clone + Serialize> Serialize for Closed<'_, Q> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let new = self.ledger.new.lock();
        serializer.collect_seq(self.kept.iter().map(|&position| self.ledger.read_at(&new, position as usize)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stored(closed: Closed<String>) -> Table<String> {
        postcard::from_bytes(&postcard::to_stdvec(&closed).unwrap()).unwrap()
    }

    fn read(ledger: &Ledger<String>, questions: &[&str]) -> Reads {
        let mut trace = Trace::default();
        for question in questions {
            trace.record(question.to_string(), Digest::of(question));
        }
        ledger.enter(&trace)
    }

    #[test]
    fn a_shared_question_is_kept_once_and_checked_once() {
        let first = Ledger::new(Table::default());
        let mut results = [read(&first, &["a", "b"]), read(&first, &["b", "c"])];
        let second = Ledger::new(stored(first.close(results.iter_mut())));
        let mut asked = 0;
        let mut ask = |question: &String| {
            asked += 1;
            Digest::of(if *question == "c" { "edited" } else { question })
        };
        assert_eq!(second.first_change(&results[0], &mut ask), None);
        assert_eq!(second.first_change(&results[1], &mut ask), Some(&"c".to_owned()));
        assert_eq!(asked, 3);

        results[1] = read(&second, &["b"]);
        let Table(kept) = stored(second.close(results.iter_mut()));
        assert_eq!(kept.iter().map(|read| &read.question).collect::<Vec<_>>(), ["a", "b"]);
    }
}
