//! A text with some ranges replaced, which still knows where each place came from.

use std::borrow::Cow;
use std::ops::Range;

pub struct Edited<'a> {
    pub text: Cow<'a, str>,
    pub shifts: Shifts,
}

/// The end of each replacement: in the new text, and in the original.
pub struct Shifts(Vec<(usize, usize)>);

impl<'a> Edited<'a> {
    /// `edits` come in rising order, and do not overlap.
    pub fn new<T: AsRef<str>>(original: &'a str, edits: impl IntoIterator<Item = (Range<usize>, T)>) -> Self {
        let mut text = String::new();
        let mut ends = Vec::new();
        let mut done = 0;
        for (range, new) in edits {
            if ends.is_empty() {
                text.reserve(original.len() + original.len() / 4);
            }
            text.extend([&original[done..range.start], new.as_ref()]);
            done = range.end;
            ends.push((text.len(), done));
        }
        let text = if ends.is_empty() { original.into() } else { (text + &original[done..]).into() };
        Self { text, shifts: Shifts(ends) }
    }

    pub fn is_changed(&self) -> bool {
        !self.shifts.0.is_empty()
    }
}

impl Shifts {
    pub fn original_offset(&self, offset: usize) -> usize {
        let passed = &self.0[..self.0.partition_point(|(end, _)| *end <= offset)];
        passed.last().map_or(offset, |(end, original)| original + (offset - end))
    }
}
