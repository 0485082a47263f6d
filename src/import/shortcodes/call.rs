//! A shortcode as it was typed, and what it becomes.

use super::arguments::split_arguments;
use crate::formats::{Data, DataMap};
use crate::import::keys::Keys;

/// A tag's end is sought no further than this, in bytes.
const LONGEST_TAG: usize = 10_000;

/// One use of a shortcode or a tag.
#[derive(Default)]
pub struct Call {
    pub name: String,
    pub positional: Vec<String>,
    pub named: DataMap,
    /// The opening tag, and where it is in the old file.
    pub typed: String,
    pub offset: usize,
}

/// What takes a call's place in the new body.
pub enum Replacement {
    Inline(String),
    /// Markdown that needs lines of its own.
    Block(String),
    /// `info` is a fence's first line.
    Code {
        info: String,
        code: String,
    },
    /// The call of a snippet.
    Jinja(String),
}

/// The inside of the `{{ … }}` or `{% … %}` that starts at `at`, and the signs that close it.
pub fn braced_at(text: &str, at: usize) -> Option<(&str, &'static str)> {
    let close = match text.get(at..at + 2)? {
        "{{" => "}}",
        "{%" => "%}",
        _ => return None,
    };
    Some((up_to(&text[at + 2..], close)?, close))
}

/// As much of a text as a tag may take whose call must fit into a tag of Jinja's.
pub fn near(text: &str) -> &str {
    &text[..text.floor_char_boundary(crate::limits::JINJA_TAG_BYTES / 2)]
}

/// The start of a tag's text, up to `close`.
pub fn up_to<'a>(text: &'a str, close: &str) -> Option<&'a str> {
    let near = &text.as_bytes()[..text.len().min(LONGEST_TAG)];
    Some(&text[..memchr::memmem::find(near, close.as_bytes())?])
}

impl Call {
    /// Makes a call from words and `key=value` pairs.
    pub fn with_arguments(name: &str, arguments: &str, typed: &str, offset: usize) -> Self {
        let mut call = Self { name: name.to_owned(), typed: typed.to_owned(), offset, ..Self::default() };
        for argument in split_arguments(arguments, char::is_whitespace) {
            let flag = argument.value.parse::<bool>().ok().filter(|_| !argument.is_quoted);
            match argument.key {
                Some(key) => _ = call.named.insert(key.into(), flag.map_or_else(|| argument.value.into(), Data::Bool)),
                None => call.positional.push(argument.value),
            }
        }
        call
    }

    /// Finds an argument by one of its names, else by its position.
    pub fn argument(&self, names: &[&str], position: usize) -> Option<String> {
        self.named.first_text(names).or_else(|| self.positional.get(position).cloned())
    }
}
