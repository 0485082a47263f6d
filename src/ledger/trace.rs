//! The reads of a result that is being made.

use std::hash::Hash;

use serde::{Deserialize, Serialize};

use crate::digest::{Digest, HashSet};

/// One question, with the digest of the answer that it got.
#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Read<Q> {
    pub question: Q,
    pub answer: Digest,
}

impl<Q: Hash> Read<Q> {
    /// Stands for the question and its answer together.
    pub fn key(&self) -> Digest {
        Digest::of_value(&self.question).with(self.answer)
    }
}

/// The questions that one result has asked so far, with their answers.
pub struct Trace<Q> {
    /// In the order asked, so that a question is checked only if those that led to it still hold.
    pub(super) reads: Vec<(Digest, Read<Q>)>,
    seen: HashSet<Digest>,
}

impl<Q> Default for Trace<Q> {
    fn default() -> Self {
        Self { reads: Vec::new(), seen: HashSet::default() }
    }
}

impl<Q: Hash> Trace<Q> {
    /// Adds a question, unless it has already had this answer.
    pub fn record(&mut self, question: Q, answer: Digest) {
        if self.reads.is_empty() {
            // Enough for a usual page. The set has more room, since it is the slower to grow.
            self.reads.reserve(28);
            self.seen.reserve(112);
        }
        let read = Read { question, answer };
        let key = read.key();
        if self.seen.insert(key) {
            self.reads.push((key, read));
        }
    }

    /// Adds new questions, which all had one answer, before those that it has.
    pub fn put_first(&mut self, questions: impl Iterator<Item = Q>, answer: Digest) {
        let reads = questions.map(|question| Read { question, answer });
        self.reads.splice(0..0, reads.map(|read| (read.key(), read)));
    }

    /// Stands for every question with its answer.
    pub fn digest(&self) -> Digest {
        Digest::ABSENT.with_all(self.reads.iter().map(|(key, _)| *key))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_question_is_recorded_once_for_each_answer_that_it_got() {
        let mut trace = Trace::default();
        for (question, answer) in [("a", "1"), ("b", "1"), ("a", "1"), ("a", "2")] {
            trace.record(question, Digest::of(answer));
        }
        assert_eq!(Vec::from_iter(trace.reads.iter().map(|(_, read)| read.question)), ["a", "b", "a"]);
    }
}
