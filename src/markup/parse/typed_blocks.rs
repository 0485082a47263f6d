//! The text of a `{% call %}` or `{% filter %}` block comes out of Jinja in the middle of something printed. It is
//! marked on its way in, so that it is known again and read as a part of its post.

use std::borrow::Cow;

/// The marks are made of noncharacters, which no text needs and no filter changes.
const OPEN: char = '\u{fdd2}';
const CLOSE: char = '\u{fdd3}';
const PRINT: char = '\u{fdd4}';
const RESUME: char = '\u{fdd5}';
const DIGITS: std::ops::RangeInclusive<char> = '\u{fde0}'..='\u{fdef}';
const NUMBER_BYTES: usize = 16 * 3;

/// A place in the output of such a block.
#[derive(Clone, Copy, PartialEq)]
pub enum BlockMark {
    /// Its text starts. The mark holds an `&`, which tells whether the text has been escaped since.
    Open {
        number: u64,
        is_escaped: bool,
    },
    Close,
    /// An expression in it starts to print.
    Print,
    /// Its text goes on.
    Resume {
        number: u64,
    },
}

impl BlockMark {
    /// The mark as it is put into a template.
    pub fn to_text(self) -> String {
        let digits = |number: u64| {
            (0..16).rev().filter_map(move |place| DIGITS.clone().nth((number >> (4 * place)) as usize % 16))
        };
        match self {
            Self::Open { number, .. } => [OPEN, '&'].into_iter().chain(digits(number)).collect(),
            Self::Resume { number } => [RESUME].into_iter().chain(digits(number)).collect(),
            Self::Close => CLOSE.into(),
            Self::Print => PRINT.into(),
        }
    }
}

fn is_in_mark(c: char) -> bool {
    (OPEN..=RESUME).contains(&c) || DIGITS.contains(&c)
}

/// The text before the first mark, that mark, and the text after it. What a filter has left of a mark is none.
pub fn split_at_mark(text: &str) -> Option<(&str, Option<BlockMark>, &str)> {
    let (before, rest) = text.split_at(text.find(is_in_mark)?);
    let sign = rest.chars().next()?;
    let rest = &rest[sign.len_utf8()..];
    let is_escaped = sign == OPEN && rest.starts_with("&amp;");
    let rest = if sign == OPEN { rest.trim_start_matches("&amp;").trim_start_matches('&') } else { rest };
    let value = |digit: char| DIGITS.contains(&digit).then(|| u64::from(digit) - u64::from(*DIGITS.start()));
    let number = rest.get(..NUMBER_BYTES).and_then(|it| it.chars().try_fold(0, |sum, c| Some(sum << 4 | value(c)?)));
    Some(match (sign, number) {
        (OPEN, Some(number)) => (before, Some(BlockMark::Open { number, is_escaped }), &rest[NUMBER_BYTES..]),
        (RESUME, Some(number)) => (before, Some(BlockMark::Resume { number }), &rest[NUMBER_BYTES..]),
        (CLOSE, _) => (before, Some(BlockMark::Close), rest),
        (PRINT, _) => (before, Some(BlockMark::Print), rest),
        _ => (before, None, rest),
    })
}

/// For a filter that takes the text of a block as data, such as `highlight`.
pub fn without_block_marks(text: Cow<'_, str>) -> Cow<'_, str> {
    if !text.contains(OPEN) {
        return text;
    }
    let mut plain = String::new();
    let mut rest = &*text;
    while let Some((before, _, after)) = split_at_mark(rest) {
        plain += before;
        rest = after;
    }
    (plain + rest).into()
}

/// For the filter `markdown`: if this is the text of a block, the same as paragraphs of their own. Its post reads them.
pub fn as_own_blocks(text: &str) -> Option<String> {
    Some(format!("{}\n{CLOSE}", text.strip_suffix(CLOSE).filter(|text| text.starts_with(OPEN))?))
}

/// A helper is given a block's text without marks. This puts them back into what it made of that.
pub fn through_helper(marked: &str, made: &str, is_html: bool) -> Option<String> {
    let (_, open @ BlockMark::Open { .. }) =
        split_at_mark(marked).and_then(|(before, mark, _)| Some((before, mark?)))?
    else {
        return None;
    };
    let plain = without_block_marks(marked.into());
    match made.split_once(plain.trim()) {
        Some((before, after)) => Some([before, marked, after].concat()),
        None => (!is_html).then(|| [&open.to_text(), made, &BlockMark::Close.to_text()].concat()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_mark_is_read_back_after_a_filter_and_tells_whether_it_was_escaped() {
        let number = 0x1234_5678_9abc_def0;
        let marked =
            format!("a{}b{}", BlockMark::Open { number, is_escaped: false }.to_text(), BlockMark::Close.to_text());
        let escaped = crate::formats::escape(&marked.to_uppercase());
        assert!(
            split_at_mark(&escaped) == Some(("A", Some(BlockMark::Open { number, is_escaped: true }), "B\u{fdd3}"))
        );
        assert_eq!(without_block_marks(marked.into()), "ab");
    }
}
