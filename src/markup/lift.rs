//! Takes maths and `%%comments%%` out of a body, before Jinja or Markdown can touch them.

use std::borrow::Cow;
use std::ops::Range;

use super::code::{Dialect, code_in, range_around};
use super::edits::Edited;
use super::html::tags;
use super::jinja_tags::{JinjaKind, JinjaTag};
use super::lines::{ends_line, has_blank_line, has_sign, line_lead};
use super::located::Located;
use super::math::{self, Found};
use super::options::{MarkdownOptions, MathMode};
use super::slots::Slots;
use crate::diagnostic::{Diagnostic, count_lines};

/// The lines that go are held in the result, for Jinja to count; `Slots::release_lines` drops them.
pub fn lift<'a>(
    text: &'a str,
    options: MarkdownOptions,
    is_template: bool,
    slots: &mut Slots,
    warnings: &mut Vec<Located>,
) -> Edited<'a> {
    let seeks_math = options.math != MathMode::Off && math::may_have_math(text);
    let seeks_comments = options.comments && has_sign(text, "%%");
    if !seeks_math && !seeks_comments {
        return Edited::new::<&str>(text, []);
    }
    let code = code_in(text, Dialect::markdown(options));
    let mut lifter = Lifter { text, options, code, slots, warnings, edits: Vec::new(), raw_end: 0, searches: 0 };
    let mut at = 0;
    while at < text.len() {
        let next_code = lifter.code_from(at).first().cloned().unwrap_or(text.len()..text.len());
        let is_special = |byte: &u8| matches!(byte, b'$' | b'\\' | b'%' | b'{' | b'<' | b']' | b':');
        let Some(skipped) = text.as_bytes()[at..next_code.start].iter().position(is_special) else {
            let fence = if seeks_math { math::fenced(text, next_code.clone()) } else { None };
            at = fence.map_or(next_code.end.max(at + 1), |found| lifter.take_math(found));
            continue;
        };
        at += skipped;
        let end = match text.as_bytes()[at] {
            b'$' | b'\\' if seeks_math => lifter.math(at),
            b'\\' => Some(at + 2),
            b'%' if seeks_comments && text[at..].starts_with("%%") => lifter.comment(at),
            b'{' if is_template => lifter.jinja(at),
            _ => markup_end(text, at).map(|end| {
                let comment = text[at..end].split_once("%%").filter(|(_, rest)| seeks_comments && rest.contains("%%"));
                comment.map_or(end, |(before, _)| at + before.len())
            }),
        };
        at = end.unwrap_or(at + 1);
    }
    Edited::new(text, lifter.edits)
}

/// A body as it was typed, less its comments.
pub fn without_comments_in_body(text: &str, options: MarkdownOptions) -> Cow<'_, str> {
    if !options.comments || !has_sign(text, "%%") {
        return text.into();
    }
    let mut slots = Slots::avoiding(text);
    let lifted = lift(text, MarkdownOptions { math: MathMode::Off, ..options }, false, &mut slots, &mut Vec::new());
    slots.release_lines(lifted.text)
}

/// For a line of plain text, such as a title.
pub fn without_comments(mut text: &str) -> String {
    let mut shown = String::new();
    while let Some((before, rest)) = text.split_once("%%")
        && let Some((_, after)) = rest.split_once("%%")
    {
        shown += before;
        text = after;
    }
    (shown + text).trim().to_owned()
}

/// The end of the tag, link target or URL at `at`, in which a dollar or a percent sign is only that.
fn markup_end(text: &str, at: usize) -> Option<usize> {
    const LONGEST: usize = 4000;
    let rest = &text[at..text.floor_char_boundary(at + LONGEST)];
    let length = match rest.as_bytes() {
        [b'<', b'!', b'-', b'-', ..] => rest.find("-->")?,
        [b'<', letter, ..] if letter.is_ascii_alphabetic() => {
            let tag = tags(rest).next().filter(|tag| tag.range.start == 0)?;
            // Unlike `a <b and $c> d$`, a tag has a plain name, and a dollar only in a value.
            let is_tag = tag.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
            (is_tag && rest[tag.range.clone()].contains(['"', '\''])).then_some(tag.range.end)?
        }
        [b']', b'(', ..] => rest.find([')', '\n'])?,
        [b':', b'/', b'/', ..] => {
            let url = &rest[..rest.find(|c: char| c.is_whitespace() || c == '<').unwrap_or(rest.len())];
            url.find("%%").unwrap_or(url.len())
        }
        _ => return None,
    };
    Some(at + length)
}

struct Lifter<'a> {
    text: &'a str,
    options: MarkdownOptions,
    code: Vec<Range<usize>>,
    slots: &'a mut Slots,
    warnings: &'a mut Vec<Located>,
    edits: Vec<(Range<usize>, String)>,
    /// Until here Jinja's tags are text.
    raw_end: usize,
    searches: usize,
}

impl Lifter<'_> {
    fn code_from(&self, at: usize) -> &[Range<usize>] {
        &self.code[self.code.partition_point(|range| range.start < at)..]
    }

    /// Whether a `%%` inside a comment is only shown there: in a whole fence, or between backticks.
    fn is_quoted(&self, at: usize) -> bool {
        let Some(code) = range_around(&self.code, at).map(|range| self.text[range.clone()].trim_end()) else {
            return false;
        };
        let is_fence = |fence: &&str| code.starts_with(fence) && code.ends_with(fence) && code.contains('\n');
        ["```", "~~~"].iter().any(is_fence) || (self.text[..at].ends_with('`') && self.text[at + 2..].starts_with('`'))
    }

    /// A stray backtick in a comment seems to open code that runs past it, and would hide the next comment.
    fn find_code_anew(&mut self) {
        const MOST_TIMES: usize = 100;
        self.searches += 1;
        if self.searches > MOST_TIMES {
            // Better to lose a part of some code than to publish a comment.
            return self.code.clear();
        }
        let mut bytes = self.text.as_bytes().to_vec();
        for (range, _) in &self.edits {
            bytes[range.clone()].iter_mut().filter(|byte| **byte != b'\n').for_each(|byte| *byte = b'x');
        }
        self.code = code_in(&String::from_utf8_lossy(&bytes), Dialect::markdown(self.options));
    }

    fn jinja(&mut self, at: usize) -> Option<usize> {
        if at < self.raw_end || self.text[at..].starts_with("{#") {
            return None;
        }
        let tag = JinjaTag::at(self.text, at)?;
        if tag.kind == JinjaKind::Raw {
            self.raw_end = tag.range.end;
            return None;
        }
        Some(tag.range.end)
    }

    fn math(&mut self, at: usize) -> Option<usize> {
        let text = self.text;
        // The indented lines of a formula may look like code.
        let is_indented = |range: &Range<usize>| {
            !text[range.clone()].starts_with(['`', '~']) && text[..range.start].ends_with([' ', '\t'])
        };
        let code = self.code_from(at).iter().take(1000).find(|range| !is_indented(range));
        let code = code.map_or(text.len(), |range| range.start);
        let is_dollar = text[at..].starts_with('$');
        if let Some(found) = if is_dollar { math::dollars_at(text, at, code) } else { math::bare_at(text, at, code) } {
            return Some(self.take_math(found));
        }
        let is_double = text[at..].starts_with("$$");
        if is_double && line_lead(text, at).is_some() && ends_line(text, at + 2) {
            let warning = Diagnostic::new("this $$ is never closed, so what follows is not maths");
            self.warnings.push((at, warning.help("end the formula with $$, or write \\$\\$ for two dollars")));
        }
        (is_double || !is_dollar).then_some(at + 2)
    }

    fn take_math(&mut self, Found { mut formula, end }: Found) -> usize {
        let start = formula.offset;
        if self.options.kramdown_dollars && formula.typed.starts_with("$$") {
            formula.is_display = line_lead(self.text, start).is_some() && ends_line(self.text, end);
        }
        let token = self.slots.put_formula(formula);
        self.replace(start..end, token);
        end
    }

    fn replace(&mut self, range: Range<usize>, new: String) {
        let held = self.slots.hold_lines(count_lines(&self.text[range.clone()]));
        self.edits.push((range, new + held.as_str()));
    }

    fn comment(&mut self, start: usize) -> Option<usize> {
        let text = self.text;
        let lead = line_lead(text, start);
        let is_mid_word = text[..start].ends_with(char::is_alphanumeric);
        let closings = || text[start + 2..].match_indices("%%").map(|(length, _)| start + 2 + length);
        let close = closings().find(|&close| !self.is_quoted(close)).or_else(|| lead.and(closings().next()));
        let end = match close {
            Some(close) if is_mid_word && has_blank_line(&text[start..close]) => return Some(start + 2),
            Some(close) => close + 2,
            None if is_mid_word => return Some(start + 2),
            None => {
                let effect = if lead.is_some() { "the rest of the text is left out" } else { "it is shown as typed" };
                let warning = Diagnostic::new(format!("this %% comment is never closed, so {effect}"));
                self.warnings.push((start, warning.help("end it with %%, or write \\%\\% for two percent signs")));
                lead.map(|_| text.len())?
            }
        };
        // Alone on its lines it takes them with it, so that it does not part a list or a table.
        let done = self.edits.last().map_or(0, |(range, _)| range.end);
        let own_lines = lead.filter(|lead| lead.chars().all(|c| " \t>".contains(c)) && ends_line(text, end));
        let line_break = own_lines.and_then(|lead| (start - lead.len()).checked_sub(1)).filter(|&at| at >= done);
        self.replace(line_break.unwrap_or(start)..end, String::new());
        if range_around(&self.code, end - 1).is_some() {
            self.find_code_anew();
        }
        Some(end)
    }
}
