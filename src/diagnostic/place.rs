//! A place in a file that a message points to.

use std::fmt;

use serde::{Deserialize, Serialize};

/// A file, and if they are known a line, a column and the text there.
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
    /// The place at a line and column, which count from 1.
    pub fn at(self, line: usize, column: Option<usize>) -> Place {
        Place::new(self.file, line, column, self.text.lines().nth(line.saturating_sub(1)).unwrap_or(""))
    }

    /// The place of a whole line, counted from 1.
    pub fn line(self, line: usize) -> Place {
        self.at(line, None)
    }

    /// The line and column of a byte offset.
    pub fn offset(self, offset: usize) -> Place {
        let before = &self.text[..self.text.floor_char_boundary(offset)];
        let column = before.rsplit('\n').next().map_or(0, |line| line.chars().count());
        self.at(count_lines(before) + 1, Some(column + 1))
    }

    /// The line that sets `key` in YAML or TOML, else the first.
    pub fn key(self, key: &str) -> Place {
        let setters = self.text.lines().enumerate().filter(|(_, line)| sets(line, key));
        let outermost = setters.min_by_key(|(_, line)| line.len() - line.trim_start().len());
        self.line(outermost.map_or(1, |(index, _)| index + 1))
    }

    /// The line that sets `key` under `section`, or with a dot after it; else the section's own.
    pub fn key_in(self, section: &str, key: &str) -> Place {
        let lines = || self.text.lines().enumerate();
        let below = lines().skip_while(|(_, line)| !sets(line, section)).skip(1);
        let found = lines().find(|(_, line)| sets(line, &format!("{section}.{key}"))).or_else(|| {
            below.take_while(|(_, line)| !line.starts_with(char::is_alphabetic)).find(|(_, line)| sets(line, key))
        });
        found.map_or_else(|| self.key(section), |(index, _)| self.line(index + 1))
    }
}

fn sets(line: &str, key: &str) -> bool {
    let name = line.split([':', '=']).next().unwrap_or("");
    name.trim().trim_matches(['"', '\'']).eq_ignore_ascii_case(key)
}

/// How many line breaks `text` holds.
pub fn count_lines(text: &str) -> usize {
    memchr::memchr_iter(b'\n', text.as_bytes()).count()
}

impl Place {
    /// Makes a place from the `text` of its line.
    pub fn new(file: &str, line: usize, column: Option<usize>, text: &str) -> Self {
        const WIDTH: usize = 160;
        // Of a very long line only the start is shown, where a caret further right would mislead.
        let excerpt = text.chars().take(WIDTH).map(|c| if c.is_control() { ' ' } else { c }).collect();
        Self { file: file.to_owned(), line: Some(line.max(1)), column: column.filter(|&c| c <= WIDTH), excerpt }
    }

    /// The file's name as users know it.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1; none for a whole file.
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_and_keys_are_found_in_their_section() {
        let origin = Origin { file: "a.yml", text: "size: é x\nimages:\n  size: 2\n" };
        assert_eq!(origin.offset(9).to_string(), "a.yml:1:9");
        assert_eq!(origin.key("images").line(), Some(2));
        assert_eq!(origin.key_in("images", "size").line(), Some(3));
        assert_eq!(origin.key("missing").line(), Some(1));
    }
}
