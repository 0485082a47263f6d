//! A shortcode as it was typed, and what it becomes.

use crate::formats::DataMap;
use crate::import::keys::Keys;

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

pub enum Output {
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

impl Call {
    /// By one of its names, else by its position.
    pub fn argument(&self, names: &[&str], position: usize) -> Option<String> {
        self.named.first_text(names).or_else(|| self.positional.get(position).cloned())
    }
}
