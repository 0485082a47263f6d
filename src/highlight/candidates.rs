//! Which of a context's rules can start at a spot.
//!
//! This is asked for nearly every byte of code, and waits mostly for memory. So the tables are small,
//! and contexts share what they have in common.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use super::interned::{Interned, address_of};
use super::matcher::Matcher;
use super::sketch::{Sketch, Spot};

/// A context's rules in order, sorted by the spot that they can start on.
pub struct Rules<R: 'static> {
    all: Vec<&'static R>,
    by_start: Box<[OnceLock<Option<&'static Candidates<R>>>; Spot::COUNT]>,
    /// The ASCII bytes that one of them can start on, a bit each.
    first_bytes: u128,
    shared: &'static SharedCandidates<R>,
}

/// The rules that can start on one byte.
pub struct Candidates<R: 'static> {
    all: Box<[Candidate<R>]>,
    /// The bits of a `Choice` for each ASCII byte after it, or 0 until they are first needed.
    by_next: [AtomicU32; 128],
}

/// A rule, with what is needed to pass over it without a look at the rule itself.
pub struct Candidate<R: 'static> {
    pub rule: &'static R,
    pub sketch: &'static Sketch,
    pub needed_bytes: u128,
}

/// The lists of candidates that contexts share, by their byte and the addresses of their rules.
pub type SharedCandidates<R> = Interned<(usize, Vec<usize>), Candidates<R>>;

/// Some of a list of rules, a bit each. The last bit stands for all the rest, and is always set.
pub struct Choice<R: 'static> {
    rules: &'static [Candidate<R>],
    bits: u32,
}

const THE_REST: u32 = 1 << 31;

impl<R: AsRef<Matcher>> Rules<R> {
    /// Takes a context's rules in the order in which they are tried.
    pub fn new(all: Vec<&'static R>, shared: &'static SharedCandidates<R>) -> Self {
        let first_bytes = all.iter().fold(0, |bytes, rule| bytes | rule.as_ref().starts.anywhere());
        Self { all, by_start: Box::new([const { OnceLock::new() }; Spot::COUNT]), first_bytes, shared }
    }

    /// Passes over the ASCII on which no rule can start, as in most of a comment or a string.
    pub fn next_start(&self, line: &[u8], from: usize) -> usize {
        let may_start = |&at: &usize| {
            !line[at].is_ascii() || (self.first_bytes >> line[at] & 1 == 1 && self.at(line, at).next().is_some())
        };
        (from..line.len()).find(may_start).unwrap_or(line.len())
    }

    /// The rules that could match at an offset.
    #[inline(always)]
    pub fn at(&self, line: &[u8], at: usize) -> Choice<R> {
        let spot = Spot::new(line, at);
        let Some(candidates) = self.by_start[spot.index()].get_or_init(|| self.starting_on(spot)) else {
            return Choice { rules: &[], bits: THE_REST };
        };
        let bits = match line[at..] {
            [first @ ..128, second @ ..128, ..] => candidates.going_on(first, second),
            _ => u32::MAX,
        };
        Choice { rules: &candidates.all, bits }
    }

    fn starting_on(&self, spot: Spot) -> Option<&'static Candidates<R>> {
        let rules: Vec<_> = self.all.iter().copied().filter(|rule| rule.as_ref().starts.allow(spot)).collect();
        if rules.is_empty() {
            return None;
        }
        let key = (spot.byte, rules.iter().copied().map(address_of).collect());
        let candidate = |rule: &'static R| {
            let Matcher { sketch, needed_bytes, .. } = rule.as_ref();
            Candidate { rule, sketch, needed_bytes: *needed_bytes }
        };
        Some(self.shared.get(key, || Candidates {
            all: rules.into_iter().map(candidate).collect(),
            by_next: [const { AtomicU32::new(0) }; 128],
        }))
    }
}

impl<R> Candidates<R> {
    #[inline(always)]
    fn going_on(&self, first: u8, second: u8) -> u32 {
        match self.by_next[usize::from(second)].load(Ordering::Relaxed) {
            0 => self.learn(first, second),
            known => known,
        }
    }

    #[cold]
    fn learn(&self, first: u8, second: u8) -> u32 {
        let mut bits = THE_REST;
        for (candidate, position) in self.all.iter().zip(0..u32::BITS) {
            bits |= u32::from(candidate.sketch.may_start_with(first, second)) << position;
        }
        self.by_next[usize::from(second)].store(bits, Ordering::Relaxed);
        bits
    }
}

impl<R> Iterator for Choice<R> {
    type Item = &'static Candidate<R>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let skipped = self.bits.trailing_zeros();
        let (rule, rest) = self.rules.get(skipped as usize..)?.split_first()?;
        self.rules = rest;
        // A signed shift repeats the last bit.
        self.bits = (self.bits.cast_signed() >> skipped >> 1).cast_unsigned();
        Some(rule)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    struct Rule(&'static Matcher);

    impl AsRef<Matcher> for Rule {
        fn as_ref(&self) -> &Matcher {
            self.0
        }
    }

    #[test]
    fn rules_past_the_last_bit_are_all_tried() {
        static SHARED: SharedCandidates<Rule> = Interned::new();
        let sources = (0..40).map(|n| &*format!("a{}{n}", ["b", "c", "d"][n % 3]).leak());
        let rules =
            Rules::new(sources.map(|source| &*Box::leak(Box::new(Rule(Matcher::of(source))))).collect(), &SHARED);
        let chosen =
            |line: &str| Vec::from_iter(rules.at(line.as_bytes(), 0).map(|it| it.rule.0.source[2..].to_owned()));
        assert_eq!(chosen("ab\n").join(" "), "0 3 6 9 12 15 18 21 24 27 30 31 32 33 34 35 36 37 38 39");
        assert_eq!(chosen("ax\n").join(" "), "31 32 33 34 35 36 37 38 39");
        assert_eq!(chosen("aé\n").len(), 40);
        assert!(chosen("b\n").is_empty());
    }
}
