//! Finds where a link was typed.

use std::ops::Range;

use crate::content::{BaseUrl, DATA_DIR, decode_url, is_post_file, split_suffix};
use crate::digest::{Digest, HashMap};
use crate::markup::{Dialect, code_in, range_around};
use crate::render::TypedAt;
use crate::source::{Source, below_source, extension, file_name, join, parent};

/// The sources of a site, each read when it is first searched.
pub struct SourceTexts {
    source: Source,
    known: HashMap<String, SourceText>,
    /// The file and offset of each link, by the file of the body that shows it and by its URL.
    shown: HashMap<Digest, Vec<(String, usize)>>,
}

/// Names in it are found without a pass over the whole.
struct SourceText {
    text: String,
    line_breaks: Vec<usize>,
    code: Vec<Range<usize>>,
    /// Where each run of letters, digits, hyphens and underscores starts.
    words: HashMap<Digest, Vec<usize>>,
    /// By the link, what `line_of` has found.
    lines: HashMap<Digest, Option<usize>>,
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || "-_".contains(c)
}

/// Each word with its offset.
fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let words = text.split(|c| !is_in_word(c)).filter(|word| !word.is_empty());
    words.map(move |word| (word.as_ptr().addr() - text.as_ptr().addr(), word))
}

impl SourceText {
    fn new(text: String, dialect: Dialect) -> Self {
        let mut places = HashMap::<_, Vec<_>>::default();
        for (at, word) in words(&text) {
            places.entry(Digest::of(word)).or_default().push(at);
        }
        let line_breaks = memchr::memchr_iter(b'\n', text.as_bytes()).collect();
        Self { line_breaks, code: code_in(&text, dialect), words: places, text, lines: HashMap::default() }
    }

    fn line_of(&mut self, link: &str) -> Option<usize> {
        let key = Digest::of(link);
        let line = self.lines.get(&key).copied().unwrap_or_else(|| self.find_line(link));
        self.lines.insert(key, line);
        line
    }

    /// Where `link` first stands, other than as a part of a longer name. A mention or a sample counts last.
    fn find_line(&self, link: &str) -> Option<usize> {
        let is_opener = |c: char| "\"'(<=[/,".contains(c) || c.is_whitespace();
        let stands_at = |&at: &usize| {
            let after = self.text.get(at..).and_then(|rest| rest.strip_prefix(link));
            after.is_some_and(|after| !after.starts_with(is_in_word))
                && (link.starts_with('#') || self.text[..at].ends_with(is_opener))
        };
        let places_of = |word: &str| self.words.get(&Digest::of(word)).map_or(&[][..], Vec::as_slice);
        let mut places: Vec<_> = match words(link).min_by_key(|(_, word)| places_of(word).len()) {
            Some((offset, rarest)) => places_of(rarest).iter().filter_map(|at| at.checked_sub(offset)).collect(),
            None => self.text.match_indices(link).map(|(at, _)| at).collect(),
        };
        places.retain(stands_at);
        let is_target = |at: usize| {
            let before = self.text[..at].trim_end_matches(['"', '\'', '<', ' ']);
            ["](", "]:", "=", "url(", "@import"].iter().any(|opener| before.ends_with(opener))
        };
        let at = places.into_iter().min_by_key(|&at| (!is_target(at), range_around(&self.code, at).is_some()))?;
        Some(self.line_at(at))
    }

    fn line_at(&self, offset: usize) -> usize {
        self.line_breaks.partition_point(|&line_break| line_break < offset) + 1
    }
}

impl SourceTexts {
    /// `links` has those of each body, by its file.
    pub fn new(source: Source, links: &HashMap<String, Vec<TypedAt>>) -> Self {
        let mut shown = HashMap::<_, Vec<_>>::default();
        for (body, links) in links {
            for TypedAt { url, file, offset } in links {
                shown.entry(Digest::of(body).and(decode_url(url))).or_default().push((file.clone(), *offset));
            }
        }
        Self { source, known: HashMap::default(), shown }
    }

    /// Each file and line where a link was typed that one of the bodies in `files` shows.
    pub fn in_bodies(&mut self, link: &str, files: &[String]) -> Vec<(String, Option<usize>)> {
        let url = decode_url(link);
        let places: Vec<_> =
            files.iter().filter_map(|body| self.shown.get(&Digest::of(body).and(&url))).flatten().cloned().collect();
        places.into_iter().map(|(file, offset)| (file.clone(), Some(self.text_of(&file).line_at(offset)))).collect()
    }

    /// The same for a link of a template, a snippet or a script. The build may have rewritten it, so ever less of it is sought.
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
                if let Some(line) = self.text_of(file).line_of(spelling) {
                    return Some((file.clone(), Some(line)));
                }
            }
        }
        None
    }

    /// Whether a link in `file` names the source of a post.
    pub fn names_a_post(&self, file: &str, link: &str) -> bool {
        let target = below_source(file).and_then(|file| join(parent(file), &decode_url(split_suffix(link).0)));
        target.is_some_and(|path| {
            path.starts_with(DATA_DIR) && is_post_file(&extension(&path)) && self.source.file(&path).is_some()
        })
    }

    /// Empty for what is not a readable file under `_src`.
    fn text_of(&mut self, file: &str) -> &mut SourceText {
        let read = || self.source.text(self.source.file(below_source(file)?)?).ok();
        let dialect = Dialect::of_type(&extension(file));
        self.known.entry(file.to_owned()).or_insert_with(|| SourceText::new(read().unwrap_or_default(), dialect))
    }
}
