//! Just enough of HTML to find tags and attributes in place, leaving every other byte alone.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::LazyLock;

use memchr::{memchr, memmem, memrchr};

use crate::formats::unescape;

/// Ends the opening tag of an element whose text is no part of a summary or a title, such as a footnote's number.
pub(super) const ASIDE: &str = " data-aside>";

const RAW_TEXT_ELEMENTS: [&str; 3] = ["script", "style", "textarea"];

pub struct Tag<'a> {
    /// `!--` for a comment.
    pub name: &'a str,
    pub is_end: bool,
    /// From `<` to past `>`.
    pub range: Range<usize>,
    /// What a `script`, `style` or `textarea` holds, in which no tags are sought.
    pub raw_text: Option<Range<usize>>,
}

impl Tag<'_> {
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    pub fn is_any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.is(name))
    }

    pub fn heading_level(&self) -> Option<u8> {
        if let [b'h' | b'H', digit @ b'1'..=b'6'] = self.name.as_bytes() { Some(digit - b'0') } else { None }
    }

    /// With its entities still in it.
    pub fn attribute<'h>(&self, html: &'h str, name: &str) -> Option<&'h str> {
        attributes(html, self).find(|it| it.name.eq_ignore_ascii_case(name)).map(|it| it.value)
    }

    /// Where the text after this tag starts.
    pub fn end(&self) -> usize {
        self.raw_text.as_ref().map_or(self.range.end, |text| text.end)
    }

    /// Whether it has no end tag.
    pub fn is_void(&self) -> bool {
        self.is_any(&["!--", "area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta"])
            || self.is_any(&["source", "track", "wbr"])
    }

    pub fn is_block(&self) -> bool {
        let name = &*in_lower_case(self.name);
        matches!(name, "p" | "div" | "pre" | "blockquote" | "hr" | "figure" | "figcaption" | "address")
            || matches!(name, "h1" | "h2" | "h3" | "h4" | "h5" | "h6")
            || matches!(name, "ul" | "ol" | "li" | "dl" | "dt" | "dd" | "table" | "tr" | "td" | "th")
            || matches!(name, "section" | "article" | "aside" | "nav" | "header" | "footer" | "main")
            || matches!(name, "details" | "summary" | "form" | "fieldset" | "iframe" | "script" | "style")
    }
}

/// For the name of a tag or an attribute.
pub(super) fn in_lower_case(name: &str) -> Cow<'_, str> {
    if name.bytes().any(|byte| byte.is_ascii_uppercase()) { name.to_ascii_lowercase().into() } else { name.into() }
}

/// Where `</name` next stands, in any letter case.
pub(super) fn find_end_tag(html: &str, from: usize, name: &str) -> Option<usize> {
    let closes = |&at: &usize| {
        let rest = &html.as_bytes()[at + 2..];
        rest.get(..name.len()).is_some_and(|found| found.eq_ignore_ascii_case(name.as_bytes()))
            && !rest.get(name.len()).is_some_and(|next| next.is_ascii_alphanumeric() || *next == b'-')
    };
    memmem::find_iter(&html.as_bytes()[from..], b"</").map(|at| from + at).find(closes)
}

/// Past the `>` that ends the tag whose name ends at `at`. As in a browser, an open quote runs on.
fn tag_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    let mut after_equals = false;
    loop {
        match *bytes.get(at)? {
            b'>' => return Some(at + 1),
            quote @ (b'"' | b'\'') if after_equals => {
                at += 1 + find_near(quote, &bytes[at + 1..])?;
                after_equals = false;
            }
            byte => after_equals = byte == b'=' || (after_equals && byte.is_ascii_whitespace()),
        }
        at += 1;
    }
}

/// The length of the tag at the start, if it is like those around each token of code.
fn token_tag_length(bytes: &[u8]) -> Option<usize> {
    const OPEN: &[u8] = b"<span class=\"";
    let Some(rest) = bytes.strip_prefix(OPEN) else { return bytes.starts_with(b"</span>").then_some(7) };
    let class = rest.iter().take(4).position(|&byte| byte == b'"')?;
    (rest.get(class + 1) == Some(&b'>')).then_some(OPEN.len() + class + 2)
}

/// The length of the name at the start, if it has at most four letters and ends its tag. Most are so.
fn short_bare_name(bytes: &[u8]) -> Option<usize> {
    // Of all that may end a name, nothing has this bit.
    const LETTER_BITS: u32 = u32::from_le_bytes([0x40; 4]);
    let length = (!u32::from_le_bytes(*bytes.first_chunk()?) & LETTER_BITS).trailing_zeros() as usize / 8;
    (bytes.get(length) == Some(&b'>')).then_some(length)
}

/// The next tag or quote is often so near that a call would cost more than the search.
#[inline(always)]
fn find_near(sought: u8, bytes: &[u8]) -> Option<usize> {
    const NEAR: usize = 16;
    let Some(near) = bytes.first_chunk::<NEAR>() else { return bytes.iter().position(|&byte| byte == sought) };
    let ones = u128::from_le_bytes([1; NEAR]);
    let differences = u128::from_le_bytes(*near) ^ (ones * u128::from(sought));
    match differences.wrapping_sub(ones) & !differences & (ones << 7) {
        0 => Some(NEAR + memchr(sought, &bytes[NEAR..])?),
        zero_bytes => Some(zero_bytes.trailing_zeros() as usize / 8),
    }
}

pub fn tags(html: &str) -> impl Iterator<Item = Tag<'_>> {
    find_tags(html, Skipped::None)
}

/// Most tags of a page with code are the highlighter's, which hold no link and no structure.
pub(super) fn tags_but_tokens(html: &str) -> impl Iterator<Item = Tag<'_>> {
    find_tags(html, Skipped::Tokens)
}

/// Those that may hold a link. Some others come along.
pub(super) fn tags_with_values(html: &str) -> impl Iterator<Item = Tag<'_>> {
    find_tags(html, if has_comment_or_raw_text(html.as_bytes()) { Skipped::Tokens } else { Skipped::TokensAndBareTags })
}

fn has_comment_or_raw_text(html: &[u8]) -> bool {
    let opens_raw_text = |at: usize| {
        let has_name = |name: &&str| {
            html[at + 1..].get(..name.len()).is_some_and(|found| found.eq_ignore_ascii_case(name.as_bytes()))
        };
        RAW_TEXT_ELEMENTS.iter().any(has_name)
    };
    memmem::find(html, b"<!").is_some()
        || [b"<s", b"<t", b"<S", b"<T"].iter().any(|start| memmem::find_iter(html, *start).any(opens_raw_text))
}

#[derive(Clone, Copy, PartialEq)]
enum Skipped {
    None,
    Tokens,
    /// Only for HTML without comments and raw text, where each `>` before the next `=` leads outside any tag.
    TokensAndBareTags,
}

fn find_tags(html: &str, skipped: Skipped) -> impl Iterator<Item = Tag<'_>> {
    let bytes = html.as_bytes();
    let mut at = 0;
    let mut past_equals = 0;
    std::iter::from_fn(move || {
        loop {
            if skipped == Skipped::TokensAndBareTags && at >= past_equals {
                past_equals = at + memchr(b'=', &bytes[at..])? + 1;
                at += memrchr(b'>', &bytes[at..past_equals]).map_or(0, |end| end + 1);
            }
            let start = at + find_near(b'<', &bytes[at..])?;
            if let Some(length) = token_tag_length(&bytes[start..]) {
                at = start + length;
                if skipped != Skipped::None {
                    continue;
                }
                return Some(Tag { name: "span", is_end: bytes[start + 1] == b'/', range: start..at, raw_text: None });
            }
            if bytes[start..].starts_with(b"<!--") {
                at = memmem::find(&bytes[start + 2..], b"-->").map_or(bytes.len(), |end| start + end + 5);
                return Some(Tag { name: "!--", is_end: false, range: start..at, raw_text: None });
            }
            let is_end = bytes.get(start + 1) == Some(&b'/');
            at = start + 1 + usize::from(is_end);
            if !bytes.get(at).is_some_and(u8::is_ascii_alphabetic) {
                continue;
            }
            if let Some(length) = short_bare_name(&bytes[at..]) {
                let name = &html[at..at + length];
                at += length + 1;
                return Some(Tag { name, is_end, range: start..at, raw_text: None });
            }
            let length =
                bytes[at..].iter().position(|byte| byte.is_ascii_whitespace() || matches!(byte, b'>' | b'/'))?;
            let mut tag = Tag {
                name: &html[at..at + length],
                is_end,
                range: start..tag_end(bytes, at + length)?,
                raw_text: None,
            };
            if !is_end && length >= 5 && tag.is_any(&RAW_TEXT_ELEMENTS) {
                tag.raw_text = Some(tag.range.end..find_end_tag(html, tag.range.end, tag.name).unwrap_or(html.len()));
            }
            at = tag.end();
            return Some(tag);
        }
    })
}

pub struct Attribute<'a> {
    pub name: &'a str,
    /// With its entities still in it.
    pub value: &'a str,
    /// The value with its quotes.
    pub range: Range<usize>,
}

/// The attributes of a tag that have a value.
pub fn attributes<'a>(html: &'a str, tag: &Tag) -> impl Iterator<Item = Attribute<'a>> + use<'a> {
    let bytes = html.as_bytes();
    let end = tag.range.end - 1;
    let mut at = if tag.is_end || tag.name == "!--" { end } else { tag.range.start + 1 + tag.name.len() };
    std::iter::from_fn(move || {
        let equals = at + bytes.get(at..end)?.iter().position(|&byte| byte == b'=')?;
        let words = html[at..equals].trim_ascii_end();
        let name = &words[words.bytes().rposition(|byte| byte.is_ascii_whitespace()).map_or(0, |blank| blank + 1)..];
        let start = end - html[equals + 1..end].trim_ascii_start().len();
        let value = match bytes[start] {
            quote @ (b'"' | b'\'') => {
                let inside = start + 1;
                let length = find_near(quote, &bytes[inside..]).filter(|length| inside + length < end)?;
                inside..inside + length
            }
            _ => start..bytes[start..end].iter().position(u8::is_ascii_whitespace).map_or(end, |length| start + length),
        };
        at = value.end + (value.start - start);
        Some(Attribute { name, value: &html[value], range: start..at })
    })
}

pub(super) struct HeadingElement {
    pub level: u8,
    pub id: Option<String>,
    pub text: String,
    /// With its tags.
    pub range: Range<usize>,
}

pub(super) fn heading_elements(html: &str) -> impl Iterator<Item = HeadingElement> {
    let mut found = tags_but_tokens(html).filter_map(|tag| Some((tag.heading_level()?, tag)));
    std::iter::from_fn(move || {
        let (level, start) = found.find(|(_, tag)| !tag.is_end)?;
        let (_, end) = found.next()?;
        Some(HeadingElement {
            level,
            id: start.attribute(html, "id").map(|id| unescape(id).into_owned()),
            text: strip_tags(&html[start.range.end..end.range.start]),
            range: start.range.start..end.range.end,
        })
    })
}

/// Past the end of the element that `tag` opens, which holds none of its own kind.
pub(super) fn element_end(html: &str, tag: &Tag) -> usize {
    find_end_tag(html, tag.range.end, tag.name).and_then(|at| tag_end(html.as_bytes(), at)).unwrap_or(tag.range.end)
}

/// Calls `visit` with each run of text between tags, and with a space where a block ends. Maths gives its `alttext`.
pub(super) fn each_text(html: &str, mut visit: impl FnMut(&str)) {
    let mut done = 0;
    for tag in tags(html) {
        if tag.range.start < done {
            continue;
        }
        visit(&html[done..tag.range.start]);
        done = tag.end();
        if tag.is("span") {
            continue;
        }
        let typed = &html[tag.range.clone()];
        if let Some((alttext, _)) = typed.strip_prefix("<math alttext=\"").and_then(|rest| rest.split_once('"')) {
            visit(alttext);
            done = element_end(html, &tag);
        } else if typed.ends_with(ASIDE) {
            done = element_end(html, &tag);
        } else if tag.is_block() || tag.is("br") {
            visit(" ");
        }
    }
    visit(&html[done..]);
}

/// The text that a reader sees, on one line.
pub fn strip_tags(html: &str) -> String {
    let mut text = String::with_capacity(html.len());
    each_text(html, |run| text.push_str(run));
    if let Cow::Owned(decoded) = unescape(&text) {
        text = decoded;
    }
    on_one_line(text)
}

/// With one space for each run of blanks, and none at the ends.
fn on_one_line(text: String) -> String {
    static TWO_SPACES: LazyLock<memmem::Finder> = LazyLock::new(|| memmem::Finder::new("  "));
    let mut bytes = text.into_bytes();
    for byte in &mut bytes {
        *byte = if byte.is_ascii_whitespace() { b' ' } else { *byte };
    }
    let mut line = Vec::with_capacity(bytes.len());
    let mut rest = bytes.trim_ascii();
    while let Some(at) = TWO_SPACES.find(rest) {
        line.extend_from_slice(&rest[..=at]);
        rest = rest[at..].trim_ascii_start();
    }
    line.extend_from_slice(rest);
    // Only ASCII has changed.
    String::from_utf8(line).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_ends_at_a_blank_a_slash_or_the_end_of_its_tag() {
        let html = "<p><h1></CODE><br/><a b><aé><é><kbd\n><style><b></style><i>";
        let found = Vec::from_iter(tags(html).map(|tag| format!("{} {}", tag.name, tag.range.len())));
        assert_eq!(found.join(", "), "p 3, h1 4, CODE 7, br 5, a 5, aé 5, kbd 6, style 7, style 8, i 3");
    }

    #[test]
    fn no_tag_with_a_value_is_skipped() {
        let pieces = "<¦>¦<a¦<p>¦</p>¦ ¦b=¦=¦'¦\"¦c¦<strong>¦<!--¦-->¦<Style>¦</style>¦<a b='>'>¦<a b='>'>";
        let pieces = Vec::from_iter(pieces.split('¦'));
        let mut random = fastrand::Rng::with_seed(0);
        for _ in 0..20_000 {
            let html: String = (0..random.usize(..12)).filter_map(|_| random.choice(&pieces).copied()).collect();
            let matters = |tag: &Tag| html[tag.range.clone()].contains('=') || tag.raw_text.is_some();
            let expected = Vec::from_iter(tags(&html).filter(matters).map(|tag| tag.range));
            assert_eq!(
                Vec::from_iter(tags_with_values(&html).filter(matters).map(|tag| tag.range)),
                expected,
                "{html}"
            );
        }
    }
}
