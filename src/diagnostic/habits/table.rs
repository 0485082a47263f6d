//! The two kinds of table that hints are kept in.

use onig::Regex;

/// Names parted by spaces, and the hint for any of them.
pub type Names = &'static [(&'static str, &'static str)];

/// A pattern for the engine's message, a pattern for the code on the line, and the hint if both match.
pub type Shapes = &'static [(&'static str, &'static str, &'static str)];

/// The hint in the first row that lists `name`.
pub fn hint_for_name(table: Names, name: &str) -> Option<&'static str> {
    table.iter().find(|(names, _)| names.split(' ').any(|known| known == name)).map(|(_, hint)| *hint)
}

/// The name that a message gives after `before`.
pub fn name_after<'a>(message: &'a str, before: &str) -> Option<&'a str> {
    let (_, rest) = message.split_once(before)?;
    rest.split([' ', '(', '`', '\'']).next()
}

/// Compiles a pattern from our own tables, which must be valid.
pub fn pattern(text: &str) -> Regex {
    Regex::new(text).expect("the tables hold valid patterns")
}

/// A table of `Shapes` that is compiled once, since a fault in a layout comes up for every page.
pub struct CompiledShapes(Vec<(Regex, Regex, &'static str)>);

impl CompiledShapes {
    /// Compiles both patterns of each row.
    pub fn new(table: Shapes) -> Self {
        Self(table.iter().map(|(message, code, hint)| (pattern(message), pattern(code), *hint)).collect())
    }

    /// The hint of the first row that matches both the code and the message.
    pub fn hint(&self, code: &str, message: &str) -> Option<&'static str> {
        let row = self.0.iter().find(|(in_message, in_code, _)| is_in(in_message, message) && is_in(in_code, code));
        row.map(|(_, _, hint)| *hint)
    }
}

/// `Regex::find` panics where a search gives up, which a huge message could make it do.
fn is_in(pattern: &Regex, text: &str) -> bool {
    const MOST_BYTES: usize = 1000;
    pattern.find(&text[..text.floor_char_boundary(MOST_BYTES)]).is_some()
}
