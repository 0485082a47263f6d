//! One regular expression of a grammar, with all that is worked out for it. Many rules have the same one.

use std::sync::OnceLock;

use onig::Regex;

use super::interned::Interned;
use super::regex::compile;
use super::sketch::{Sketch, Starts};
use super::sketch_reader::sketch_of;

/// A pattern with its sketch, and its regex once that is needed.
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
    /// The one matcher for this pattern.
    pub fn of(source: &'static str) -> &'static Self {
        static ALL: Interned<&str, Matcher> = Interned::new();
        ALL.get(source, || {
            let (sketch, is_sketch_exact) = sketch_of(source);
            Self {
                source,
                is_sketch_exact,
                starts: sketch.starts(),
                needed_bytes: sketch.needed_bytes(),
                needs_origin: source.contains("\\G"),
                sketch,
                regex: OnceLock::new(),
            }
        })
    }

    /// The compiled pattern; none if Oniguruma refuses it.
    pub fn regex(&self) -> Option<&Regex> {
        self.regex.get_or_init(|| compile(self.source)).as_ref()
    }
}
