//! A place in a file that a message points to.

use std::fmt;

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    pub(super) file: String,
    pub(super) line: Option<usize>,
    pub(super) column: Option<usize>,
    pub(super) excerpt: String,
}

/// A file's whole text under the name that users know it by.
#[derive(Clone, Copy)]
pub struct Origin<'a> {
    pub file: &'a str,
    pub text: &'a str,
}

impl Origin<'_> {
    /// Lines and columns count from 1.
    pub fn at(self, line: usize, column: Option<usize>) -> Place {
        const WIDTH: usize = 160;
        let text = self.text.lines().nth(line.saturating_sub(1)).unwrap_or("");
        // Of a very long line only the start is shown, where a caret further right would mislead.
        let excerpt = text.chars().take(WIDTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
        Place { file: self.file.to_owned(), line: Some(line.max(1)), column: column.filter(|&c| c <= WIDTH), excerpt }
    }

    pub fn line(self, line: usize) -> Place {
        self.at(line, None)
    }

    pub fn offset(self, offset: usize) -> Place {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        self.at(count_lines(before) + 1, Some(column + 1))
    }

    /// The line that sets `key` in YAML or TOML, else the first.
    pub fn key(self, key: &str) -> Place {
        let sets_key = |line: &str| {
            let name = line.split([':', '=']).next().unwrap_or("");
            name.trim().trim_matches(['"', '\'']).eq_ignore_ascii_case(key)
        };
        self.line(self.text.lines().position(sets_key).map_or(1, |index| index + 1))
    }
}

/// How many line breaks `text` holds.
pub fn count_lines(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

impl Place {
    pub fn file(&self) -> &str {
        &self.file
    }

    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file)?;
        [self.line, self.column].into_iter().flatten().try_for_each(|number| write!(f, ":{number}"))
    }
}
