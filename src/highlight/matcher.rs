//! One regular expression of a grammar, with all that is worked out for it. Many rules have the same one.

use std::sync::{LazyLock, OnceLock};

use onig::Regex;
use parking_lot::Mutex;

use super::regex::compile;
use super::sketch::{Sketch, Starts};
use super::sketch_reader::sketch_of;
use crate::digest::HashMap;

pub struct Matcher {
    pub source: &'static str,
    pub sketch: Sketch,
    /// Whether the sketch allows nothing but what the expression does.
    pub is_sketch_exact: bool,
    pub starts: Starts,
    pub needed_bytes: u128,
    /// Whether it holds `\G`, which needs to know where the search began.
    pub needs_origin: bool,
    regex: OnceLock<Option<Regex>>,
}

impl Matcher {
    pub fn of(source: &'static str) -> &'static Self {
        static ALL: LazyLock<Mutex<HashMap<&'static str, &'static Matcher>>> = LazyLock::new(Mutex::default);
        ALL.lock().entry(source).or_insert_with(|| {
            let (sketch, is_sketch_exact) = sketch_of(source);
            Box::leak(Box::new(Self {
                source,
                is_sketch_exact,
                starts: sketch.starts(),
                needed_bytes: sketch.needed_bytes(),
                needs_origin: source.contains("\\G"),
                sketch,
                regex: OnceLock::new(),
            }))
        })
    }

    pub fn regex(&self) -> Option<&Regex> {
        self.regex.get_or_init(|| compile(self.source)).as_ref()
    }
}
