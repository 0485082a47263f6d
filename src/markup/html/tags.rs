//! Where the tags of some HTML are, as a browser finds them.

use std::ops::Range;

use html5gum::{Emitter, Error, State, Tokenizer};
use memchr::memchr;

/// The elements in which no tags are sought.
pub const RAW_TEXT_ELEMENTS: [&str; 3] = ["script", "style", "textarea"];
/// The name that a comment has in place of a tag's. A doctype has it too.
pub const COMMENT: &str = "!--";

/// A start tag, an end tag or a comment.
#[derive(Default)]
pub struct Tag<'a> {
    pub name: &'a str,
    pub is_end: bool,
    pub is_self_closing: bool,
    /// From `<` to past `>`.
    pub range: Range<usize>,
    pub attributes: Vec<Attribute<'a>>,
    /// What a `script`, `style` or `textarea` holds, if it is ever closed.
    pub raw_text: Option<Range<usize>>,
}

/// One attribute of a tag.
pub struct Attribute<'a> {
    pub name: &'a str,
    /// With its entities still in it.
    pub value: &'a str,
    /// The value with its quotes.
    pub range: Range<usize>,
}

impl<'a> Tag<'a> {
    /// Whether it has this name, in any letter case.
    pub fn is(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name)
    }

    /// Whether it has one of these names.
    pub fn is_any(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.is(name))
    }

    /// An attribute's value, with its entities still in it.
    pub fn attribute(&self, name: &str) -> Option<&'a str> {
        self.attributes.iter().find(|it| it.name.eq_ignore_ascii_case(name)).map(|it| it.value)
    }

    /// Where the text after this tag starts.
    pub fn end(&self) -> usize {
        self.raw_text.as_ref().map_or(self.range.end, |text| text.end)
    }

    /// Whether no paragraph can hold it.
    pub fn is_block(&self) -> bool {
        is_block(&self.name.to_ascii_lowercase())
    }
}

/// Whether no paragraph can hold the element of this name, which is in lower case.
pub fn is_block(name: &str) -> bool {
    matches!(name, "p" | "div" | "pre" | "blockquote" | "hr" | "figure" | "figcaption" | "address")
        || matches!(name, "ul" | "ol" | "li" | "dl" | "dt" | "dd" | "table" | "tr" | "td" | "th")
        || matches!(name, "section" | "article" | "aside" | "nav" | "header" | "footer" | "main")
        || matches!(name, "details" | "summary" | "form" | "fieldset" | "iframe" | "script" | "style")
        || heading_level(name).is_some()
}

/// The number in a name from `h1` to `h6`.
pub fn heading_level(name: &str) -> Option<u8> {
    if let [b'h', digit @ b'1'..=b'6'] = name.as_bytes() { Some(digit - b'0') } else { None }
}

/// Whether `text` starts with this name of a tag, in any letter case.
pub fn starts_with_name(text: &str, name: &str) -> bool {
    text.get(..name.len()).is_some_and(|found| found.eq_ignore_ascii_case(name))
        && text[name.len()..].starts_with(|c: char| c.is_ascii_whitespace() || matches!(c, '>' | '/'))
}

/// Whether some HTML opens with a doctype or `<html>`, which only comments may precede.
pub fn starts_a_document(html: &str) -> bool {
    let mut rest = html.trim_start();
    while let Some((_, after)) = rest.strip_prefix("<!--").and_then(|comment| comment.split_once("-->")) {
        rest = after.trim_start();
    }
    ["<!doctype", "<html", "<?xml"].iter().any(|name| starts_with_name(rest, name))
}

/// Whether an element of this name starts anywhere in `html`.
pub fn has_start_tag(html: &str, name: &str) -> bool {
    html.split('<').skip(1).any(|tag| starts_with_name(tag, name))
}

/// From `<` to past `>`, the next end tag of this name.
pub fn find_end_tag(html: &str, from: usize, name: &str) -> Option<Range<usize>> {
    let mut starts = memchr::memmem::find_iter(&html.as_bytes()[from..], b"</").map(|at| from + at);
    let start = starts.find(|at| starts_with_name(&html[at + 2..], name))?;
    Some(start..start + html[start..].find('>')? + 1)
}

/// In order. A tag that the text ends in the middle of is none.
pub fn tags(html: &str) -> impl Iterator<Item = Tag<'_>> {
    with_raw_text(html, move |from| next_tag(html, from))
}

/// All those with raw text or with an attribute that `is_sought`, and some others. Only such attributes are sure to be
/// there. `is_sought` is given a name in lower case.
pub fn tags_with(html: &str, is_sought: impl Fn(&str) -> bool) -> impl Iterator<Item = Tag<'_>> {
    with_raw_text(html, move |mut from| {
        loop {
            let at = from + memchr(b'<', &html.as_bytes()[from..])?;
            match plain_tag(html, at, &is_sought) {
                Some(tag) if tag.attributes.is_empty() && !RAW_TEXT_ELEMENTS.contains(&tag.name) => {
                    from = tag.range.end
                }
                Some(tag) => return Some(tag),
                None => return next_tag(html, at),
            }
        }
    })
}

fn next_tag(html: &str, from: usize) -> Option<Tag<'_>> {
    let at = from + memchr(b'<', &html.as_bytes()[from..])?;
    let Ok(tag) = Tokenizer::new_with_emitter(&html[at..], Places { html, at, ..Places::default() }).next()?;
    Some(tag)
}

/// The tag at `start`, if it is written as programs write them: `<name a="b" c>`. Nearly all of a page's are.
#[inline]
fn plain_tag(html: &str, start: usize, is_sought: impl Fn(&str) -> bool) -> Option<Tag<'_>> {
    let bytes = html.as_bytes();
    let name_at = |at: usize| {
        let length = bytes[at..].iter().position(|byte| !matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))?;
        bytes[at].is_ascii_lowercase().then(|| (&html[at..at + length], at + length))
    };
    let is_end = bytes.get(start + 1) == Some(&b'/');
    let (name, mut at) = name_at(start + 1 + usize::from(is_end))?;
    let mut attributes = Vec::new();
    loop {
        match bytes[at..] {
            [b'>', ..] => return Some(Tag { name, is_end, range: start..at + 1, attributes, ..Tag::default() }),
            [b' ', ..] => {
                let (name, end) = name_at(at + 1)?;
                let value = match bytes[end..] {
                    [b'=', b'"', ref rest @ ..] => Some(&html[end + 2..end + 2 + memchr(b'"', rest)?]),
                    _ => None,
                };
                at = value.map_or(end, |value| end + value.len() + 3);
                if is_sought(name) {
                    attributes.push(Attribute { name, value: value?, range: end + 1..at });
                }
            }
            _ => return None,
        }
    }
}

/// `next` gives the first tag from an offset on.
fn with_raw_text<'a>(html: &'a str, next: impl Fn(usize) -> Option<Tag<'a>>) -> impl Iterator<Item = Tag<'a>> {
    let mut done = Some(0);
    // Which keeps the search linear.
    let mut never_closed = Vec::new();
    std::iter::from_fn(move || {
        let mut tag = next(done.take()?)?;
        let is_raw = |name: &&str| !tag.is_end && tag.is(name) && !never_closed.contains(name);
        if let Some(name) = RAW_TEXT_ELEMENTS.into_iter().find(is_raw) {
            tag.raw_text = find_end_tag(html, tag.range.end, name).map(|end| tag.range.end..end.start);
            never_closed.extend(tag.raw_text.is_none().then_some(name));
        }
        done = Some(tag.end());
        Some(tag)
    })
}

/// Takes only positions from the tokenizer, so that nothing is copied and every byte stays as it was typed.
#[derive(Default)]
struct Places<'a> {
    html: &'a str,
    at: usize,
    current: Tag<'a>,
    found: Option<Tag<'a>>,
}

impl<'a> Places<'a> {
    /// From `start` up to a blank, a `>` or a byte that `is_end`.
    fn word(&self, start: usize, is_end: impl Fn(u8) -> bool) -> &'a str {
        let rest = self.html.get(start..).unwrap_or("");
        let end = rest.bytes().position(|byte| byte.is_ascii_whitespace() || byte == b'>' || is_end(byte));
        &rest[..end.unwrap_or(rest.len())]
    }

    fn emit(&mut self, name: &'a str) {
        let tag = std::mem::take(&mut self.current);
        self.found.get_or_insert(Tag { name, range: tag.range.start..self.at, ..tag });
    }
}

macro_rules! ignored {
    ($($event:ident($($argument:ty)?)),* $(,)?) => { $(fn $event(&mut self $(, _: $argument)?) {})* };
}

impl<'a> Emitter for Places<'a> {
    type Token = Tag<'a>;

    fn move_position(&mut self, offset: isize) {
        self.at = self.at.saturating_add_signed(offset);
    }

    fn start_open_tag(&mut self) {
        self.current = Tag { range: self.at - 1..self.at, ..Tag::default() };
    }

    fn init_end_tag(&mut self) {
        self.current.is_end = true;
    }

    fn set_self_closing(&mut self) {
        self.current.is_self_closing = true;
    }

    fn init_attribute(&mut self) {
        let name = self.word(self.at - 1, |byte| matches!(byte, b'/' | b'='));
        self.current.attributes.push(Attribute { name, value: "", range: self.at..self.at });
    }

    fn init_attribute_value(&mut self) {
        let (before, rest) = self.html.split_at_checked(self.at).unwrap_or_default();
        let quote = before.bytes().next_back().filter(|byte| matches!(byte, b'"' | b'\''));
        let value = match quote {
            Some(quote) => &rest[..memchr(quote, rest.as_bytes()).unwrap_or(rest.len())],
            None => self.word(self.at, |_| false),
        };
        let quotes = usize::from(quote.is_some());
        if let Some(last) = self.current.attributes.last_mut() {
            (last.value, last.range) = (value, self.at - quotes..self.at + value.len() + quotes);
        }
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.emit(self.word(self.current.range.start + 1 + usize::from(self.current.is_end), |byte| byte == b'/'));
        None
    }

    fn emit_current_comment(&mut self) {
        self.emit(COMMENT);
    }

    fn emit_current_doctype(&mut self) {
        self.emit(COMMENT);
    }

    fn emit_current_processing_instruction(&mut self) {
        self.emit(COMMENT);
    }

    fn pop_token(&mut self) -> Option<Tag<'a>> {
        self.found.take()
    }

    fn should_emit_errors(&mut self) -> bool {
        false
    }

    fn current_is_appropriate_end_tag_token(&mut self) -> bool {
        false
    }

    ignored! {
        emit_eof(), emit_error(Error), emit_string(&[u8]), set_last_start_tag(Option<&[u8]>), init_start_tag(),
        push_tag_name(&[u8]), push_attribute_name(&[u8]), push_attribute_value(&[u8]), init_comment(),
        push_comment(&[u8]), init_doctype(), set_force_quirks(), push_doctype_name(&[u8]),
        set_doctype_public_identifier(&[u8]), push_doctype_public_identifier(&[u8]),
        set_doctype_system_identifier(&[u8]), push_doctype_system_identifier(&[u8]), init_processing_instruction(),
        push_processing_instruction_target(&[u8]), push_processing_instruction_data(&[u8]),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_tag_with_a_link_or_raw_text_is_passed_over() {
        let pieces = [
            "<a href=x>",
            "<a href=\"x\"",
            "<a",
            "<b",
            "</b",
            " href",
            " HREF",
            " c",
            " -",
            "=\"",
            "=\"d\"",
            "='",
            "=",
            "\"",
            "'",
            ">",
            ">",
            "/>",
            "<b c=\"d\">",
            "<!--",
            "-->",
            "<script>",
            "<script",
            "</script>",
            "<",
            "</",
            " ",
            "\n",
            "é",
        ];
        let mut random = fastrand::Rng::with_seed(0);
        let matters = |tag: Tag| {
            let links = tag.attributes.iter().filter(|it| it.name.eq_ignore_ascii_case("href"));
            let links = Vec::from_iter(links.map(|it| (it.value.to_owned(), it.range.clone())));
            let whole = (tag.name.to_owned(), tag.is_end, tag.is_self_closing, tag.range, tag.raw_text.clone());
            (!links.is_empty() || tag.raw_text.is_some()).then_some((whole, links))
        };
        for _ in 0..50_000 {
            let html: String = (0..12).map(|_| random.choice(pieces).unwrap()).collect();
            let found = tags_with(&html, |name| name == "href");
            assert!(found.filter_map(matters).eq(tags(&html).filter_map(matters)), "{html}");
        }
    }

    #[test]
    fn each_tag_has_its_name_its_place_and_its_attributes() {
        let html = "a < b <P x='>' y=é z\r\né=\"&amp;\"><br/><!-- <i> --><style><b></STYLE ><aé><script><i><u";
        let found: Vec<_> = tags(html).collect();
        let typed: Vec<_> = found.iter().map(|tag| &html[tag.range.clone()]).collect();
        assert_eq!(typed[1..], ["<br/>", "<!-- <i> -->", "<style>", "</STYLE >", "<aé>", "<script>", "<i>"]);
        assert_eq!(Vec::from_iter(found.iter().map(|tag| tag.name)).join(" "), "P br !-- style STYLE aé script i");
        let attributes = found[0].attributes.iter().map(|it| (it.name, it.value, &html[it.range.clone()]));
        let expected = [("x", ">", "'>'"), ("y", "é", "é"), ("z", "", ""), ("é", "&amp;", "\"&amp;\"")];
        assert_eq!(Vec::from_iter(attributes), expected);
    }
}
