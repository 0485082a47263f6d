//! Where the tags of some HTML are, as a browser finds them.

use std::ops::Range;

use html5gum::{Emitter, Error, State, Tokenizer};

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

/// From `<` to past `>`, the next end tag of this name.
pub fn find_end_tag(html: &str, from: usize, name: &str) -> Option<Range<usize>> {
    let mut starts = memchr::memmem::find_iter(&html.as_bytes()[from..], b"</").map(|at| from + at);
    let start = starts.find(|at| starts_with_name(&html[at + 2..], name))?;
    Some(start..start + html[start..].find('>')? + 1)
}

/// In order. A tag that the text ends in the middle of is none.
pub fn tags(html: &str) -> impl Iterator<Item = Tag<'_>> {
    tags_but(html, |_| false)
}

/// All those that may hold a link, and some others. Most tags of a page are bare, or stand around a token of code.
pub fn tags_with_values(html: &str) -> impl Iterator<Item = Tag<'_>> {
    tags_but(html, |tag| match tag {
        [b'<', b'/', b'a'..=b'z', b'>', ..] | [b'<', b'a'..=b'z', b'>', ..] => true,
        [b'<', b'/', b'a'..=b'z', b'a'..=b'z' | b'1'..=b'6', b'>', ..] => true,
        [b'<', b'l', b'i', b'>', ..] => true,
        _ => match tag.strip_prefix(b"<span class=\"") {
            Some(class) => matches!(class, [b'a'..=b'z', b'"', b'>', ..] | [b'a'..=b'z', b'a'..=b'z', b'"', b'>', ..]),
            None => tag.starts_with(b"</span>") || tag.starts_with(b"<code>") || tag.starts_with(b"</code>"),
        },
    })
}

/// `is_passed_over` is given the text from each `<` on.
fn tags_but(html: &str, is_passed_over: impl Fn(&[u8]) -> bool) -> impl Iterator<Item = Tag<'_>> {
    let mut done = 0;
    // Which keeps the search linear.
    let mut never_closed = Vec::new();
    std::iter::from_fn(move || {
        let rest = html.as_bytes().get(done..)?;
        let at = done + memchr::memchr_iter(b'<', rest).find(|&at| !is_passed_over(&rest[at..]))?;
        done = usize::MAX;
        let Ok(mut tag) = Tokenizer::new_with_emitter(&html[at..], Places { html, at, ..Places::default() }).next()?;
        let is_raw = |name: &&str| !tag.is_end && tag.is(name) && !never_closed.contains(name);
        if let Some(name) = RAW_TEXT_ELEMENTS.into_iter().find(is_raw) {
            tag.raw_text = find_end_tag(html, tag.range.end, name).map(|end| tag.range.end..end.start);
            never_closed.extend(tag.raw_text.is_none().then_some(name));
        }
        done = tag.end();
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
    /// From `start` up to a blank or one of `ends`.
    fn word(&self, start: usize, ends: &[u8]) -> &'a str {
        let rest = self.html.get(start..).unwrap_or("");
        &rest[..rest.bytes().position(|byte| byte.is_ascii_whitespace() || ends.contains(&byte)).unwrap_or(rest.len())]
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
        let name = self.word(self.at - 1, b"/>=");
        self.current.attributes.push(Attribute { name, value: "", range: self.at..self.at });
    }

    fn init_attribute_value(&mut self) {
        let (before, rest) = self.html.split_at_checked(self.at).unwrap_or_default();
        let quote = before.chars().next_back().filter(|c| matches!(c, '"' | '\''));
        let value = quote.and_then(|quote| rest.split(quote).next()).unwrap_or_else(|| self.word(self.at, b">"));
        let quotes = usize::from(quote.is_some());
        if let Some(last) = self.current.attributes.last_mut() {
            (last.value, last.range) = (value, self.at - quotes..self.at + value.len() + quotes);
        }
    }

    fn emit_current_tag(&mut self) -> Option<State> {
        self.emit(self.word(self.current.range.start + 1 + usize::from(self.current.is_end), b"/>"));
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
        let pieces = "<a href=x> <b> </b> <span class=\"k\"> </span> <li> <code> </h2> <!-- --> <script> </script> < \" <a b=' é";
        let pieces: Vec<_> =
            pieces.replace("n c", "n_c").replace("a h", "a_h").split(' ').map(|it| it.replace('_', " ")).collect();
        let mut random = fastrand::Rng::with_seed(0);
        let matters = |tag: Tag| (tag.attribute("href").is_some() || tag.raw_text.is_some()).then_some(tag.range);
        for _ in 0..5000 {
            let html: String = (0..12).map(|_| &**random.choice(&pieces).unwrap()).collect();
            assert!(tags_with_values(&html).filter_map(matters).eq(tags(&html).filter_map(matters)), "{html}");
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
