//! Every question once, so that it is checked once however many results asked it.

use std::sync::atomic::{AtomicU8, Ordering};

use parking_lot::Mutex;
use serde::{Deserialize, Serialize};

use super::trace::{Trace, key};
use super::{Question, Topic, untracked};
use crate::digest::{Digest, HashMap, Name};

#[derive(Clone, Copy, Serialize, Deserialize)]
struct Entry {
    topic: Topic,
    /// Indexes into the table's names.
    subject: u32,
    detail: u32,
    answer: Digest,
}

/// Questions with their answers, as stored between builds.
#[derive(Default, Serialize, Deserialize)]
pub struct Table {
    names: Vec<Name>,
    entries: Vec<Entry>,
}

/// How much of a table there is, or was.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    names: usize,
    pub questions: usize,
}

impl Table {
    pub fn extent(&self) -> Extent {
        Extent { names: self.names.len(), questions: self.entries.len() }
    }

    /// Adds what `Ledger::since` gave for this table's extent.
    pub fn append(&mut self, mut tail: Self) {
        self.names.append(&mut tail.names);
        self.entries.append(&mut tail.entries);
    }

    fn question(&self, entry: &Entry) -> Question<'_> {
        Question {
            topic: entry.topic,
            subject: &self.names[entry.subject as usize],
            detail: &self.names[entry.detail as usize],
        }
    }

    fn key(&self, entry: &Entry) -> Digest {
        key(
            entry.topic,
            self.names[entry.subject as usize].digest(),
            self.names[entry.detail as usize].digest(),
            entry.answer,
        )
    }
}

/// What one result read, as positions in the ledger.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Reads(Box<[u32]>);

/// A table that is being filled.
#[derive(Default)]
struct Growing {
    table: Table,
    names: HashMap<Digest, u32>,
    entries: HashMap<Digest, u32>,
}

impl Growing {
    fn name(&mut self, digest: Digest, make: impl FnOnce() -> Name) -> u32 {
        *self.names.entry(digest).or_insert_with(|| {
            self.table.names.push(make());
            self.table.names.len() as u32 - 1
        })
    }
}

const UNCHECKED: u8 = 0;
const HOLDS: u8 = 1;
const CHANGED: u8 = 2;

/// The last build's questions, followed by this build's.
#[derive(Default)]
pub struct Ledger {
    old: Table,
    verdicts: Vec<AtomicU8>,
    new: Mutex<Growing>,
}

impl Ledger {
    pub fn new(old: Table) -> Self {
        let verdicts = old.entries.iter().map(|_| AtomicU8::new(UNCHECKED)).collect();
        Self { old, verdicts, new: Mutex::default() }
    }

    /// What `read` makes of each question that a result asked. It must not use the ledger.
    pub fn map_questions<T>(&self, reads: &Reads, mut read: impl FnMut(Question) -> Option<T>) -> Vec<T> {
        let new = self.new.lock();
        let question = |id: usize| match id.checked_sub(self.old.entries.len()) {
            None => self.old.question(&self.old.entries[id]),
            Some(index) => new.table.question(&new.table.entries[index]),
        };
        reads.0.iter().filter_map(|&id| read(question(id as usize))).collect()
    }

    /// The first question of an earlier result to which `ask` now gives another answer, or none at all.
    pub fn first_change(&self, reads: &Reads, ask: impl Fn(Question) -> Option<Digest>) -> Option<Question<'_>> {
        reads.0.iter().find_map(|&id| {
            let (entry, verdict) = (&self.old.entries[id as usize], &self.verdicts[id as usize]);
            let holds = match verdict.load(Ordering::Relaxed) {
                UNCHECKED => {
                    let holds = untracked(|| ask(self.old.question(entry))) == Some(entry.answer);
                    verdict.store(if holds { HOLDS } else { CHANGED }, Ordering::Relaxed);
                    holds
                }
                known => known == HOLDS,
            };
            (!holds).then(|| self.old.question(entry))
        })
    }

    /// Enters the reads of a new result.
    pub fn enter(&self, trace: &Trace) -> Reads {
        let new = &mut *self.new.lock();
        let ids = trace.reads.iter().map(|read| {
            let id = new.entries.get(&read.key).copied().unwrap_or_else(|| {
                let detail = &trace.details[read.detail.clone()];
                let subject = new.name(read.subject.digest(), || read.subject.clone());
                let detail = new.name(Digest::of(detail), || Name::new(detail));
                new.table.entries.push(Entry { topic: read.topic, subject, detail, answer: read.answer });
                let id = new.table.entries.len() as u32 - 1;
                new.entries.insert(read.key, id);
                id
            });
            self.old.entries.len() as u32 + id
        });
        Reads(ids.collect())
    }

    /// All that has been entered since the table had this extent, in this build or earlier ones.
    pub fn since(&self, base: Extent) -> Table {
        let (new, shift) = (&self.new.lock().table, self.old.names.len() as u32);
        let shifted = new.entries.iter().map(|entry| Entry {
            subject: entry.subject + shift,
            detail: entry.detail + shift,
            ..*entry
        });
        Table {
            names: [&self.old.names[base.names..], &new.names].concat(),
            entries: self.old.entries[base.questions..].iter().copied().chain(shifted).collect(),
        }
    }

    /// The table for the next build: only what `live` results asked, which are renumbered to match.
    pub fn close<'a>(&self, live: impl Iterator<Item = &'a mut Reads>) -> Table {
        const UNSEEN: u32 = u32::MAX;
        let new = std::mem::take(&mut *self.new.lock());
        let old_count = self.old.entries.len();
        let mut kept = Growing::default();
        let mut ids = vec![UNSEEN; old_count + new.table.entries.len()];
        let mut name_ids = [&self.old, &new.table].map(|table| vec![UNSEEN; table.names.len()]);
        for id in live.flat_map(|reads| reads.0.iter_mut()) {
            let given = *id as usize;
            if ids[given] == UNSEEN {
                // A question that both builds asked is kept once.
                let twin = self.old.entries.get(given).and_then(|entry| new.entries.get(&self.old.key(entry)));
                let chosen = twin.map_or(given, |&twin| old_count + twin as usize);
                if ids[chosen] == UNSEEN {
                    let (table, name_ids, entry) = match chosen.checked_sub(old_count) {
                        None => (&self.old, &mut name_ids[0], self.old.entries[chosen]),
                        Some(index) => (&new.table, &mut name_ids[1], new.table.entries[index]),
                    };
                    let [subject, detail] = [entry.subject, entry.detail].map(|index| {
                        let (name, id) = (&table.names[index as usize], &mut name_ids[index as usize]);
                        if *id == UNSEEN {
                            *id = kept.name(name.digest(), || name.clone());
                        }
                        *id
                    });
                    ids[chosen] = kept.table.entries.len() as u32;
                    kept.table.entries.push(Entry { subject, detail, ..entry });
                }
                ids[given] = ids[chosen];
            }
            *id = ids[given];
        }
        kept.table
    }
}

#[cfg(test)]
mod tests {
    use std::cell::Cell;

    use super::*;
    use crate::ledger::{record, track};

    fn read_titles(ledger: &Ledger, posts: &[&str]) -> Reads {
        let ask = || posts.iter().for_each(|post| record(Topic::Post, &Name::new(post), "title", Digest::of(post)));
        ledger.enter(&track(ask).1)
    }

    #[test]
    fn a_shared_question_is_kept_once_and_checked_once() {
        let first = Ledger::default();
        let mut results = [read_titles(&first, &["a", "b"]), read_titles(&first, &["b", "c"])];
        let second = Ledger::new(first.close(results.iter_mut()));
        let asked = Cell::new(0);
        let ask = |question: Question| {
            asked.set(asked.get() + 1);
            Some(Digest::of(if &**question.subject == "c" { "edited" } else { question.subject }))
        };
        assert!(second.first_change(&results[0], ask).is_none());
        assert_eq!(&**second.first_change(&results[1], ask).unwrap().subject, "c");
        assert_eq!(asked.get(), 3);

        results[1] = read_titles(&second, &["b"]);
        let table = second.close(results.iter_mut());
        let kept: Vec<_> = table.entries.iter().map(|entry| table.question(entry).subject.to_string()).collect();
        assert_eq!(kept, ["a", "b"]);
    }
}
