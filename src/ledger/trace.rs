//! Collects the reads of the result that this thread is making.

use std::cell::RefCell;
use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::Topic;
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, HashSet, Name};

pub(super) struct Read {
    /// Stands for the question and its answer together.
    pub key: Digest,
    pub topic: Topic,
    pub subject: Name,
    pub detail: Range<usize>,
    pub answer: Digest,
}

pub(super) fn key(topic: Topic, subject: Digest, detail: Digest, answer: Digest) -> Digest {
    subject.with(detail).with(answer).and([topic as u8])
}

/// An output that exists only because some result refers to it, such as a thumbnail.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Product {
    pub path: Name,
    /// How to make it, in the terms of whoever asked for it.
    pub recipe: Name,
}

/// What making a result did besides; replayed when the result is reused.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Effects {
    pub warnings: Vec<Diagnostic>,
    pub products: Vec<Product>,
}

#[derive(Default)]
pub struct Trace {
    /// In the order asked, so that a question is checked only if those that led to it still hold.
    pub(super) reads: Vec<Read>,
    pub(super) details: String,
    seen: HashSet<Digest>,
    pub effects: Effects,
}

impl Trace {
    /// Stands for every question with its answer.
    pub fn digest(&self) -> Digest {
        Digest::ABSENT.with_all(self.reads.iter().map(|read| read.key))
    }
}

thread_local! {
    static CURRENT: RefCell<Option<Trace>> = const { RefCell::new(None) };
}

fn with_trace<T>(trace: Option<Trace>, work: impl FnOnce() -> T) -> (T, Option<Trace>) {
    let outer = CURRENT.replace(trace);
    let value = work();
    (value, CURRENT.replace(outer))
}

/// Runs `work` and returns what it read. It must stay on this thread.
pub fn track<T>(work: impl FnOnce() -> T) -> (T, Trace) {
    let (value, trace) = with_trace(Some(Trace::default()), work);
    (value, trace.unwrap_or_default())
}

/// Runs `work` without recording: for working out an answer whose question is recorded instead.
pub fn untracked<T>(work: impl FnOnce() -> T) -> T {
    with_trace(None, work).0
}

fn update(change: impl FnOnce(&mut Trace)) {
    CURRENT.with_borrow_mut(|trace| trace.as_mut().map(change));
}

pub fn record(topic: Topic, subject: &Name, detail: &str, answer: Digest) {
    update(|trace| {
        let key = key(topic, subject.digest(), Digest::of(detail), answer);
        if trace.seen.insert(key) {
            let start = trace.details.len();
            trace.details.push_str(detail);
            trace.reads.push(Read { key, topic, subject: subject.clone(), detail: start..trace.details.len(), answer });
        }
    });
}

pub fn warn(warning: Diagnostic) {
    update(|trace| {
        if trace.seen.insert(Digest::of(warning.to_string())) {
            trace.effects.warnings.push(warning);
        }
    });
}

pub fn emit(product: Product) {
    update(|trace| {
        if trace.seen.insert(product.path.digest().with(product.recipe.digest())) {
            trace.effects.products.push(product);
        }
    });
}

pub fn is_tracking() -> bool {
    CURRENT.with_borrow(Option::is_some)
}

/// Counts what an inner `track` collected for the result around it too.
pub fn absorb(trace: Trace) {
    for read in &trace.reads {
        record(read.topic, &read.subject, &trace.details[read.detail.clone()], read.answer);
    }
    trace.effects.warnings.into_iter().for_each(warn);
    trace.effects.products.into_iter().for_each(emit);
}
