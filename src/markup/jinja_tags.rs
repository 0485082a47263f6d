//! The one scanner for Jinja's tags. Like Jinja, it looks past quoted strings and raw blocks.

use std::ops::Range;

use super::edits::Located;
use crate::diagnostic::Diagnostic;
use crate::limits;

#[derive(Clone, Copy, PartialEq)]
pub enum JinjaKind {
    Expression,
    Statement,
    Comment,
    /// From `{% raw %}` to past `{% endraw %}`.
    Raw,
}

pub struct JinjaTag<'a> {
    pub kind: JinjaKind,
    /// One that never ends runs to the end of the text. Jinja itself reports that.
    pub range: Range<usize>,
    pub text: &'a str,
}

impl<'a> JinjaTag<'a> {
    /// The tag that starts at `start`, if one does.
    pub fn at(text: &'a str, start: usize) -> Option<Self> {
        let rest = &text[start..];
        let (kind, length) = match rest.as_bytes() {
            [b'{', b'{', ..] => (JinjaKind::Expression, code_length(rest, b"}}")),
            [b'{', b'#', ..] => (JinjaKind::Comment, rest[2..].find("#}").map(|inside| inside + 4)),
            [b'{', b'%', ..] if bare_length(rest, "raw").is_some() => {
                let end = |(at, _)| Some(at + bare_length(&rest[at..], "endraw")?);
                (JinjaKind::Raw, rest.match_indices("{%").find_map(end))
            }
            [b'{', b'%', ..] => (JinjaKind::Statement, code_length(rest, b"%}")),
            _ => return None,
        };
        let length = length.unwrap_or(rest.len());
        Some(Self { kind, range: start..start + length, text: &rest[..length] })
    }

    pub fn is_code(&self) -> bool {
        matches!(self.kind, JinjaKind::Expression | JinjaKind::Statement)
    }

    /// What stands between the delimiters, cut at spaces.
    pub fn words(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let inside = self.text.get(2..self.text.len() - 2).unwrap_or("");
        inside.trim_matches(['-', '+']).split_whitespace()
    }

    /// The word that a statement starts with; empty for any other tag.
    pub fn statement(&self) -> &'a str {
        let first = self.words().next().filter(|_| self.kind == JinjaKind::Statement);
        first.and_then(|word| word.split(|c: char| !c.is_alphanumeric() && c != '_').next()).unwrap_or("")
    }

    /// The variable or function that an expression starts with, if it does.
    pub(super) fn first_name(&self) -> Option<&'a str> {
        let first = self.words().find(|word| *word != "not").filter(|_| self.kind == JinjaKind::Expression)?;
        let name = first.trim_start_matches('(').split(|c: char| !c.is_ascii_alphanumeric() && c != '_').next();
        name.filter(|name| name.starts_with(|c: char| !c.is_ascii_digit()))
    }

    /// Whether it is an expression that Jinja can read.
    pub(super) fn is_sound(&self) -> bool {
        self.text.len() <= limits::JINJA_TAG_BYTES
            && minijinja::Environment::empty().template_from_str(self.text).is_ok()
    }

    /// Whether it is the statement of this name.
    pub fn is(&self, statement: &str) -> bool {
        self.statement() == statement
    }

    /// Whether it starts a block, which a later tag ends.
    pub(super) fn opens_block(&self) -> bool {
        match self.statement() {
            "set" => self.text.split('|').next().is_some_and(|target| !target.contains('=')),
            other => matches!(other, "if" | "for" | "with" | "macro" | "call" | "filter" | "block" | "autoescape"),
        }
    }
}

/// Whether the text has any Jinja delimiter, in code or out of it.
pub fn has_jinja(text: &str) -> bool {
    text.contains("{{") || text.contains("{%")
}

/// Each tag of a template, in order.
pub fn jinja_tags(text: &str) -> impl Iterator<Item = JinjaTag<'_>> {
    let mut done = 0;
    std::iter::from_fn(move || {
        let tag = memchr::memchr_iter(b'{', &text.as_bytes()[done..]).find_map(|at| JinjaTag::at(text, done + at))?;
        done = tag.range.end;
        Some(tag)
    })
}

/// Where the tag at the start of `text` ends.
fn code_length(text: &str, close: &[u8]) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = 2;
    let mut quote = None;
    let mut depth = 0usize;
    loop {
        match (*bytes.get(at)?, quote) {
            (b'\\', Some(_)) => at += 1,
            (byte, Some(open)) => quote = (byte != open).then_some(open),
            (byte @ (b'"' | b'\''), None) => quote = Some(byte),
            _ if depth == 0 && bytes[at..].starts_with(close) => return Some(at + 2),
            (b'{', None) => depth += 1,
            (b'}', None) => depth = depth.saturating_sub(1),
            _ => {}
        }
        at += 1;
    }
}

/// The length of the tag `{% word %}` if `text` starts with it.
fn bare_length(text: &str, word: &str) -> Option<usize> {
    let rest = text.strip_prefix("{%")?.trim_start_matches(['-', '+']).trim_start().strip_prefix(word)?;
    Some(text.len() - rest.trim_start().trim_start_matches(['-', '+']).strip_prefix("%}")?.len())
}

/// Refuses a tag so long that compiling it could overflow the stack.
pub fn check_tag_lengths(source: &str) -> Result<(), Located> {
    let Some(long) = jinja_tags(source).find(|tag| tag.is_code() && tag.text.len() > limits::JINJA_TAG_BYTES) else {
        return Ok(());
    };
    let fault =
        Diagnostic::new(format!("this tag passes the limit of {} bytes, or never ends", limits::JINJA_TAG_BYTES));
    Err((long.range.start, fault.help("close it; long data belongs in a file for site.load")))
}
