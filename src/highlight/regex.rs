//! The one way in which a grammar's patterns are compiled, so that a sketch reads them as the lexer does.

use onig::{Regex, RegexOptions, Syntax};

pub fn compile(pattern: &str) -> Option<Regex> {
    Regex::with_options(pattern, RegexOptions::REGEX_OPTION_CAPTURE_GROUP, Syntax::default()).ok()
}
