//! Finds where a link was typed.

use crate::content::{BaseUrl, decode_url, split_suffix};
use crate::diagnostic::count_lines;
use crate::digest::HashMap;
use crate::source::{Source, below_source, file_name};

pub struct SourceTexts {
    source: Source,
    known: HashMap<String, String>,
}

impl SourceTexts {
    pub fn new(source: Source) -> Self {
        Self { source, known: HashMap::default() }
    }

    /// The file and line where a link was typed. The build may have rewritten it, so ever less of it is sought.
    pub fn where_typed(&mut self, link: &str, base: &BaseUrl, files: &[String]) -> Option<(String, Option<usize>)> {
        let (path, suffix) = split_suffix(link);
        let inside = base.strip(link).unwrap_or(link);
        let spellings = [
            link.to_owned(),
            decode_url(link),
            crate::formats::escape(link),
            decode_url(inside),
            decode_url(suffix),
            decode_url(file_name(path)),
        ];
        for spelling in spellings.iter().filter(|spelling| !spelling.is_empty()) {
            for file in files {
                let text = self.text_of(file);
                if let Some(at) = find_alone(text, spelling) {
                    return Some((file.clone(), Some(count_lines(&text[..at]) + 1)));
                }
            }
        }
        None
    }

    /// Empty for what is not a readable file under `_src`.
    fn text_of(&mut self, file: &str) -> &str {
        let read = || self.source.text(self.source.file(below_source(file)?)?).ok();
        self.known.entry(file.to_owned()).or_insert_with(|| read().unwrap_or_default())
    }
}

/// Where `link` first stands in `text`, other than as a part of a longer name.
fn find_alone(text: &str, link: &str) -> Option<usize> {
    let is_name = |c: char| c.is_alphanumeric() || "-_".contains(c);
    let is_opener = |c: char| "\"'(<=[/,".contains(c) || c.is_whitespace();
    text.match_indices(link).map(|(at, _)| at).find(|&at| {
        let runs_on = text[at + link.len()..].starts_with(is_name);
        !runs_on && (link.starts_with('#') || text[..at].ends_with(is_opener))
    })
}
