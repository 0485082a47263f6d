//! A text that was made from another, and still knows where each of its parts was typed.

use std::borrow::Cow;
use std::ops::Range;

use crate::diagnostic::Diagnostic;

/// A fault or warning at a byte offset of the text that was given; the caller knows the file.
pub type Located = (usize, Diagnostic);

/// A changed text, with the way back to the original.
#[derive(Clone, Default, Hash)]
pub struct Edited<'a> {
    pub text: Cow<'a, str>,
    parts: Vec<Part>,
}

#[derive(Clone, Copy, Hash)]
struct Part {
    start: usize,
    original: usize,
    /// Whether it stands in the original as it does here. All of another part stands for one place.
    is_copy: bool,
}

impl<'a> Edited<'a> {
    /// The original itself.
    pub fn unchanged(text: &'a str) -> Self {
        Self { text: text.into(), parts: Vec::new() }
    }

    /// The original with some ranges replaced. They come in rising order, and do not overlap.
    pub fn new<T: AsRef<str>>(original: &'a str, edits: impl IntoIterator<Item = (Range<usize>, T)>) -> Self {
        let mut edits = edits.into_iter().peekable();
        let original = Self::unchanged(original);
        if edits.peek().is_none() { original } else { original.then(edits) }
    }

    /// This text with further ranges replaced.
    pub fn then<T: AsRef<str>>(&self, edits: impl IntoIterator<Item = (Range<usize>, T)>) -> Edited<'static> {
        let mut new = Edited { text: String::with_capacity(self.text.len() * 9 / 8).into(), parts: Vec::new() };
        let mut done = 0;
        for (range, text) in edits {
            new.append(&self.text[done..range.start], self, done);
            new.push(text.as_ref(), self.original_offset(range.start));
            done = range.end;
        }
        new.append(&self.text[done..], self, done);
        new
    }

    /// Adds text that stands for what was typed at this offset of the original.
    pub(super) fn push(&mut self, text: &str, original: usize) {
        self.parts.push(Part { start: self.text.len(), original, is_copy: false });
        self.text.to_mut().push_str(text);
    }

    /// Adds text that stood at `at` in `from`.
    pub(super) fn append(&mut self, text: &str, from: &Edited, at: usize) {
        let end = self.text.len();
        let (before, after) = from.parts.split_at(from.parts.partition_point(|part| part.start <= at));
        let is_copy = before.last().is_none_or(|part| part.is_copy);
        self.parts.push(Part { start: end, original: from.original_offset(at), is_copy });
        let inside = after.iter().take_while(|part| part.start < at + text.len());
        self.parts.extend(inside.map(|part| Part { start: end + (part.start - at), ..*part }));
        self.text.to_mut().push_str(text);
    }

    /// Where this place was typed.
    pub fn original_offset(&self, offset: usize) -> usize {
        let part = self.parts[..self.parts.partition_point(|part| part.start <= offset)].last();
        part.map_or(offset, |part| part.original + if part.is_copy { offset - part.start } else { 0 })
    }
}

/// The one of `ranges`, which are in rising order, that holds `at`.
pub fn range_around(ranges: &[Range<usize>], at: usize) -> Option<&Range<usize>> {
    ranges.get(ranges.partition_point(|range| range.end <= at)).filter(|range| range.start <= at)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_is_found_again_after_any_number_of_edits() {
        let edited = Edited::new("one two three four", [(0..4, ""), (8..13, "3")]).then([(0..0, ">> "), (3..4, "-")]);
        assert_eq!(edited.text, ">> two-3 four");
        let typed_at = |word| edited.original_offset(edited.text.find(word).unwrap());
        assert_eq!(["> t", "two", "3", "four"].map(typed_at), [4, 4, 8, 14]);
    }
}
