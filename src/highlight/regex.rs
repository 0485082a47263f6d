//! The one way in which a grammar's patterns are compiled, so that a sketch reads them as the lexer does.

use onig::{Regex, RegexOptions, Syntax};

/// Compiles a grammar's pattern; none if Oniguruma refuses it.
pub fn compile(pattern: &str) -> Option<Regex> {
    Regex::with_options(pattern, RegexOptions::REGEX_OPTION_CAPTURE_GROUP, Syntax::default()).ok()
}
