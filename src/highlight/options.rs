//! What follows the opening fence or the word `highlight`.

use std::ops::RangeInclusive;

use crate::diagnostic::{Diagnostic, Result};

/// How one piece of code is shown: its language, line numbers and marked lines.
#[derive(Clone, Default)]
pub struct CodeOptions {
    /// In lower case; empty for none.
    pub language: String,
    pub inline: bool,
    pub first_number: Option<u32>,
    /// What the lines start with that are not shown.
    pub hiding_prefix: Option<String>,
    marked: Vec<RangeInclusive<usize>>,
}

const USAGE: &str = "write the language, then any of linenos, linenos=20 and hl_lines=2,4-5";

impl CodeOptions {
    /// Reads a fence's first line. Other tools' options, as in `rust,ignore`, are passed over.
    pub fn parse_fence(info: &str) -> Result<Self> {
        Self::parse(info, |_| Ok(()))
    }

    /// Reads the options of `<highlight>`, where an unknown one is an error.
    pub fn parse_tag(info: &str) -> Result<Self> {
        Self::parse(info, |word| Err(Diagnostic::new(format!("unknown highlight option `{word}`")).help(USAGE)))
    }

    fn parse(info: &str, unknown: impl Fn(&str) -> Result<()>) -> Result<Self> {
        let mut options = Self::default();
        let mut in_marks = false;
        let words = info.split(|c: char| c.is_whitespace() || ",{}".contains(c)).filter(|word| !word.is_empty());
        for (index, word) in words.enumerate() {
            let wrong = || Diagnostic::new(format!("cannot read the highlight option `{word}`")).help(USAGE);
            let (key, value) = word.split_once('=').unwrap_or((word, ""));
            let value = value.trim_matches(['"', '\'']);
            // As in `js{1,4-5}`.
            let starts_marks = index > 0 && line_range(word).is_some() && info.contains(&format!("{{{word}"));
            let continues_marks = starts_marks
                || in_marks && (word.starts_with(|c: char| c.is_ascii_digit()) || line_range(word).is_some());
            in_marks = continues_marks || key == "hl_lines";
            match key {
                _ if in_marks => {
                    let lines = if continues_marks { word } else { value };
                    options.marked.push(line_range(lines).ok_or_else(wrong)?);
                }
                "hidelines" if !value.is_empty() => options.hiding_prefix = Some(value.to_owned()),
                "linenos" | "linenostart" | "linenums" | "showLineNumbers" => {
                    options.first_number = match value {
                        "" | "true" | "table" | "inline" => options.first_number.or(Some(1)),
                        "false" => None,
                        number => Some(number.parse().map_err(|_| wrong())?),
                    }
                }
                "lang" | "language" => options.language = value.to_lowercase(),
                _ if index == 0 => {
                    options.language = key.trim_start_matches('.').split(':').next().unwrap_or(key).to_lowercase();
                    options.first_number = key.ends_with(":line-numbers").then(|| value.parse().unwrap_or(1));
                }
                _ => unknown(word)?,
            }
        }
        Ok(options)
    }

    /// Whether each line needs an element of its own, for a number or a mark.
    pub(super) fn wraps_lines(&self) -> bool {
        !self.inline && (self.first_number.is_some() || !self.marked.is_empty())
    }

    /// Whether a line is marked. Lines count from the block's first, whatever their numbers.
    pub(super) fn marks(&self, line: usize) -> bool {
        self.marked.iter().any(|range| range.contains(&line))
    }
}

fn line_range(typed: &str) -> Option<RangeInclusive<usize>> {
    let typed = typed.trim_matches(['"', '\'', '[', ']']);
    let (first, last) = typed.split_once('-').unwrap_or((typed, typed));
    Some(first.parse().ok()?..=last.parse().ok()?).filter(|range| !range.is_empty())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_fence_gives_its_language_numbers_and_marks() {
        let options = CodeOptions::parse_fence("Rust,ignore linenos=20 hl_lines=2,4-5").unwrap();
        assert_eq!((&*options.language, options.first_number), ("rust", Some(20)));
        assert_eq!(Vec::from_iter((1..7).filter(|&line| options.marks(line))), [2, 4, 5]);
    }

    #[test]
    fn a_tag_refuses_what_it_does_not_know() {
        let fault = |info| CodeOptions::parse_tag(info).err().unwrap().message().to_owned();
        assert_eq!(fault("rust ignore"), "unknown highlight option `ignore`");
        assert_eq!(fault("rust hl_lines=5-4"), "cannot read the highlight option `hl_lines=5-4`");
    }
}
