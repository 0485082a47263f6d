//! The text that the offsets of nodes refer to.

use std::borrow::Cow;

use super::line_breaks::may_have_wide_text;
use super::parts::may_have_block_id;
use crate::markup::edits::Shifts;
use crate::markup::lines::has_sign;
use crate::markup::options::MarkdownOptions;

pub struct ParsedText<'a> {
    pub text: Cow<'a, str>,
    pub signs: Signs,
    /// What was done to the caller's text, the last change first.
    pub shifts: [Shifts; 2],
}

impl ParsedText<'_> {
    /// In the caller's text.
    pub fn original_offset(&self, offset: usize) -> usize {
        self.shifts.iter().fold(offset, |offset, shifts| shifts.original_offset(offset))
    }

    pub fn into_owned(self) -> ParsedText<'static> {
        ParsedText { text: self.text.into_owned().into(), signs: self.signs, shifts: self.shifts }
    }
}

/// What a text may hold, of all that its options allow. A pass runs only if its sign is there.
#[derive(Clone, Copy)]
pub struct Signs {
    pub block_ids: bool,
    pub callouts: bool,
    pub double_brackets: bool,
    pub escaped_brackets: bool,
    pub footnotes: bool,
    pub wide_text: bool,
}

impl Signs {
    pub fn of(text: &str, options: MarkdownOptions, has_inline_notes: bool) -> Self {
        Self {
            block_ids: options.note_links && may_have_block_id(text),
            callouts: options.callouts && has_sign(text, "[!"),
            double_brackets: options.note_links && has_sign(text, "[["),
            escaped_brackets: options.note_links && has_sign(text, "\\["),
            footnotes: has_inline_notes || has_sign(text, "[^"),
            wide_text: options.cjk && may_have_wide_text(text),
        }
    }
}
