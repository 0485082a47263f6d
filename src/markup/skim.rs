//! What can be read off a body without rendering it: the names that it links to, and the words of its title.

use std::borrow::Cow;
use std::cell::LazyCell;

use pulldown_cmark::{Event, Parser, Tag};
use serde::{Deserialize, Serialize};

use super::code::{Dialect, code_in, range_around};
use super::edits::Edited;
use super::lift::lift;
use super::links::{each_link, rewrite_wiki_links};
use super::markdown::{Conversion, Host, Image, MarkdownConverter};
use super::math::Macros;
use super::options::MarkdownOptions;
use super::outline::headings;
use super::slots::Slots;
use crate::diagnostic::Result;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum TypedLink {
    Wiki(String),
    Href(String),
}

/// Notes each wiki link, and makes it its name.
#[derive(Default)]
struct Listener(Vec<TypedLink>);

impl Host for Listener {
    fn knows(&mut self, _: &str, _: bool) -> Result<bool> {
        Ok(true)
    }

    fn link(&mut self, target: &str, _: usize) -> Result<(String, String)> {
        self.0.push(TypedLink::Wiki(target.to_owned()));
        Ok((String::new(), target.to_owned()))
    }

    fn embed(&mut self, target: &str, _: &str, offset: usize) -> Result<String> {
        self.link(target, offset).map(|_| String::new())
    }

    fn image(&mut self, _: &Image, _: usize) -> Result<Option<String>> {
        Ok(None)
    }
}

/// Whatever is wrong with the text is reported when it is rendered.
fn skim(text: &str, options: MarkdownOptions, slots: &mut Slots, listener: &mut Listener) -> String {
    let lifted = lift(text, options, false, slots, &mut Vec::new());
    let text = slots.release_lines(lifted.text);
    let conversion = Conversion { options, skips_code: true, ..Conversion::default() };
    MarkdownConverter { slots, host: listener, warnings: &mut Vec::new() }
        .convert(&text, conversion)
        .map(|converted| converted.html)
        .unwrap_or_default()
}

/// Jinja is not run, so the links that it would print are not among them.
pub fn typed_links(text: &str, dialect: Dialect, options: MarkdownOptions) -> Vec<TypedLink> {
    let mut listener = Listener::default();
    let html = match dialect {
        Dialect::Markdown { .. } => skim(text, options, &mut Slots::avoiding(text), &mut listener),
        Dialect::Html => text.to_owned(),
    };
    each_link(&html, false, |link| listener.0.push(TypedLink::Href(link.to_owned())));
    let _ = rewrite_wiki_links(&html, |target| listener.link(target, 0).map(|_| None));
    listener.0
}

/// The source of the block that a body opens with, after any comments, if that holds a heading.
pub fn leading_heading(body: &str) -> Option<&str> {
    let mut rest = body;
    while let Some((_, after)) = [("<!--", "-->"), ("%%", "%%")]
        .iter()
        .find_map(|(open, close)| rest.trim_start().strip_prefix(open)?.split_once(close))
    {
        rest = after;
    }
    // A line of a formula may look like the line under a heading.
    if ["$$", "\\begin{"].iter().any(|opening| rest.trim_start().starts_with(opening)) {
        return None;
    }
    match Parser::new(rest).into_offset_iter().next()? {
        (Event::Start(Tag::Heading { .. }), range) => Some(&rest[range]),
        (Event::Start(Tag::HtmlBlock), range) => {
            let block = &rest[range];
            let before = super::html::tags(block).find(|tag| tag.heading_level().is_some())?.range.start;
            super::html::strip_tags(&block[..before]).is_empty().then_some(block)
        }
        _ => None,
    }
}

fn without_footnotes(source: &str) -> Cow<'_, str> {
    let code = LazyCell::new(|| code_in(source, Dialect::PLAIN_MARKDOWN));
    let footnote = |(at, _): (usize, &str)| {
        let name = source[at + 2..].split_inclusive(['[', ']']).next().filter(|name| name.ends_with(']'))?;
        range_around(&code, at).is_none().then_some((at..at + 2 + name.len(), ""))
    };
    Edited::new(source, source.match_indices("[^").filter_map(footnote)).text
}

/// The words of what `leading_heading` gave.
pub fn heading_text(source: &str, options: MarkdownOptions, macros: impl FnOnce() -> Macros) -> Option<String> {
    let mut slots = Slots::avoiding(source);
    let options = MarkdownOptions { smart_punctuation: false, ..options };
    // A footnote's number is no part of a title, and its definition is not here to make it one.
    let source = without_footnotes(source);
    let html = skim(&source, options, &mut slots, &mut Listener::default());
    if slots.has_formulas() {
        slots.typeset(&html, options.math, macros(), "", &mut Vec::new());
    }
    // One without an end tag runs to the end of its block.
    headings(&format!("{}</h1>", slots.expand(&html)))
        .into_iter()
        .next()
        .map(|heading| heading.title)
        .filter(|title| !title.is_empty())
}
