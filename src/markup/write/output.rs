//! HTML as it is being written. Every element passes here, whether Markdown made it or a writer typed it, and so one
//! place knows where the headings, paragraphs, pictures and words are.

use std::borrow::Cow;
use std::ops::Range;

use super::body::{Body, Fitting, HeadingPlace, Run};
use super::host::Image;
use crate::digest::{Digest, HashSet};
use crate::formats::{escape, escape_into, unescape};
use crate::markup::html::tags::{COMMENT, heading_level, is_block};
use crate::markup::html::text::ASIDE;
use crate::markup::mending::{needs_no_end, swallows};
use crate::markup::nodes::{HtmlTag, Role};

/// A formula in a line whose markup is longer than this may be wider than a phone.
const LONG_FORMULA_BYTES: usize = 700;
/// An end tag closes nothing further out, which keeps the search linear.
const DEEPEST_SOUGHT: usize = 200;

/// An element that has not ended.
struct Open {
    name: Cow<'static, str>,
    /// Its start tag.
    tag: Range<usize>,
    /// That of a tag in raw HTML.
    role: Option<Role>,
    /// Whether the end tag that it lacks goes into the HTML itself.
    must_be_closed: bool,
    is_aside: bool,
    is_hidden: bool,
    heading: Option<HeadingPlace>,
}

/// A body in the making.
#[derive(Default)]
pub struct Output {
    html: String,
    body: Body,
    open: Vec<Open>,
    /// How many of those keep their text from readers.
    hiding: usize,
    /// Whether a block has started or ended since the last text.
    has_gap: bool,
    /// Where the last text with a word in it starts, until a paragraph with words has been found.
    last_word: Option<usize>,
    has_summary: bool,
    /// Whether footnotes are being written, none of which sums a text up.
    pub is_in_notes: bool,
    /// Whether a note is being embedded, whose HTML must stay inside its box.
    pub is_embedded: bool,
    pub contents_so_far: usize,
    /// The ids of the footnotes that have been referred to.
    note_links: HashSet<String>,
}

impl Output {
    /// With room for about so many bytes.
    pub fn with_capacity(bytes: usize) -> Self {
        Self { html: String::with_capacity(bytes), ..Self::default() }
    }

    /// An empty one, for a part of this that is written apart.
    pub fn for_a_part(&self) -> Self {
        let Self { is_in_notes, is_embedded, contents_so_far, .. } = *self;
        Self { is_in_notes, is_embedded, contents_so_far, ..Self::default() }
    }

    /// Whether a link that has been written leads to this id.
    pub fn links_to(&self, id: &str) -> bool {
        self.note_links.contains(id)
    }

    /// Gives the heading that a hook has written from `start` on its own words, without what the hook added.
    pub fn name_heading(&mut self, start: usize, words: String) {
        let written = self.body.headings.iter_mut().rev().take_while(|heading| heading.range.start >= start).last();
        if let Some(heading) = written {
            let own_link = heading.id.as_ref().map(|id| format!("href=\"#{}\"", escape(id)));
            heading.has_link = own_link.is_some_and(|link| self.html[start..].contains(&link));
            heading.words = Some(words);
        }
    }

    /// Where the next thing will stand.
    pub fn position(&self) -> usize {
        self.html.len()
    }

    /// Closes what is still open.
    pub fn finish(mut self) -> Body {
        self.end_text();
        Body { html: self.html.into(), ..self.body }
    }

    /// Ends the line, unless it has ended.
    pub fn start_line(&mut self) {
        if !self.html.is_empty() && !self.html.ends_with('\n') {
            self.html.push('\n');
        }
    }

    /// Adds a line break between two tags.
    pub fn end_line(&mut self) {
        self.html.push('\n');
    }

    fn fit(&mut self, at: usize, fitting: Fitting) {
        self.body.fittings.push((at..at, fitting));
    }

    fn note_text(&mut self, range: Range<usize>, is_code: bool) {
        if self.hiding > 0 {
            return;
        }
        if !self.has_summary && unescape(&self.html[range.clone()]).contains(char::is_alphanumeric) {
            self.last_word = Some(range.start);
        }
        let (range, follows_gap) = (range.start as u32..range.end as u32, std::mem::take(&mut self.has_gap));
        match self.body.runs.last_mut() {
            Some(last) if last.range.end == range.start && !last.is_code && !is_code => last.range.end = range.end,
            _ => self.body.runs.push(Run { range, follows_gap, is_code }),
        }
    }

    /// Adds text, escaped.
    pub fn text(&mut self, text: &str) {
        let start = self.html.len();
        let _ = pulldown_cmark_escape::escape_html_body_text(&mut self.html, text);
        self.note_text(start..self.html.len(), false);
    }

    /// Adds text that is escaped already.
    pub fn html_text(&mut self, html: &str) {
        self.html.push_str(html);
        self.note_text(self.html.len() - html.len()..self.html.len(), false);
    }

    /// Adds what the highlighter made.
    pub fn code(&mut self, html: &str) {
        let (start, is_block) = (self.html.len(), html.starts_with("<pre"));
        self.html.push_str(html);
        self.has_gap |= is_block;
        self.note_text(start..self.html.len(), true);
        self.has_gap |= is_block;
        self.body.has_blocks |= is_block;
        if let Some(length) = html.find('>').filter(|_| is_block) {
            self.fit(start + length, Fitting::Help(" tabindex=\"0\"".into()));
        }
    }

    /// Adds a typeset formula. Its words are its `alttext`, or else all that it holds.
    pub fn formula(&mut self, html: &str, is_display: bool) {
        let start = self.html.len();
        self.html.push_str(html);
        if !self.note_formula(start, is_display || html.len() > LONG_FORMULA_BYTES) {
            self.note_text(start..self.html.len(), true);
        }
    }

    /// Remembers what a formula was typeset from.
    pub fn note_tex(&mut self, mathml: &str, tex: &str) {
        self.body.formulas.push((Digest::of(mathml), tex.to_owned()));
    }

    /// Notes the `alttext` of the formula that starts at `start`, and tells whether it has one.
    fn note_formula(&mut self, start: usize, may_scroll: bool) -> bool {
        let html = &self.html[start..];
        let Some((words, _)) = html.strip_prefix("<math alttext=\"").and_then(|rest| rest.split_once('"')) else {
            return false;
        };
        let (length, tag_length) = (words.len(), html.find('>'));
        let words_start = start + "<math alttext=\"".len();
        self.note_text(words_start..words_start + length, false);
        if let Some(length) = tag_length.filter(|_| may_scroll) {
            self.fit(start + length, Fitting::Help(" tabindex=\"0\"".into()));
        }
        true
    }

    /// Adds an image's tag. `more` is further attributes.
    pub fn picture(&mut self, image: &Image, more: &str) {
        self.html.push_str(&image.tag(more));
        self.note_picture(&image.source);
    }

    fn note_picture(&mut self, source: &str) {
        if !source.is_empty() && !source.starts_with("data:") {
            self.body.pictures.push(source.to_owned());
        }
    }

    /// Says that the heading which names the page stands from `start` to here.
    pub fn note_title(&mut self, start: usize) {
        self.body.title = Some(start..self.html.trim_end().len().max(start));
    }

    /// Adds the start tag of an element. An attribute without a value is one that needs none.
    pub fn start(&mut self, name: &'static str, attributes: &[(&str, Option<&str>)]) {
        self.start_tag(name, attributes, ">");
    }

    /// Adds an element that has no end tag. `ending` finishes its tag.
    pub fn whole(&mut self, name: &'static str, attributes: &[(&str, Option<&str>)], ending: &str) {
        self.start_tag(name, attributes, ending);
        self.open.pop();
    }

    fn start_tag(&mut self, name: &'static str, attributes: &[(&str, Option<&str>)], ending: &str) {
        let start = self.html.len();
        self.html.extend(["<", name]);
        for (attribute, value) in attributes {
            self.html.extend([" ", attribute]);
            if let Some(value) = value {
                self.html.push_str("=\"");
                escape_into(&mut self.html, value);
                self.html.push('"');
            }
        }
        self.html.push_str(ending);
        let value_of =
            |sought: &str| attributes.iter().find(|(it, _)| *it == sought).map(|(_, value)| value.unwrap_or(""));
        self.opened(name.into(), start, None, value_of);
    }

    /// Adds the end tag of the last element that `start` began, after those of the raw HTML that was left open in it.
    pub fn end(&mut self) {
        let Some(position) = self.open.iter().rposition(|open| open.role.is_none()) else { return };
        // A block in a paragraph has ended that paragraph already, and goes on after it.
        let name = &self.open[position].name;
        self.close_raw_html(position + 1, is_block(name) && name != "p");
        let open = self.open.remove(position);
        let content_end = self.html.len();
        self.html.extend(["</", &open.name, ">"]);
        self.closed(open, content_end);
    }

    /// Ends the raw HTML that a text has left open, so that it does not hold the footnotes.
    pub fn end_text(&mut self) {
        self.close_raw_html(self.open.iter().rposition(|open| open.role.is_none()).map_or(0, |last| last + 1), true);
    }

    /// Ends the raw HTML from this depth on that no end tag will.
    fn close_raw_html(&mut self, depth: usize, blocks_too: bool) {
        for position in (depth..self.open.len()).rev() {
            let Open { name, role, .. } = &self.open[position];
            let has_no_end = *role == Some(Role::Unclosed) || (role.is_some() && needs_no_end(name));
            if has_no_end && (blocks_too || !is_block(name)) {
                let open = self.open.remove(position);
                self.close_without_tag(open);
            }
        }
    }

    fn close_without_tag(&mut self, open: Open) {
        let (end_tag, content_end) = (format!("</{}>", open.name), self.html.len());
        if open.must_be_closed {
            self.html.push_str(&end_tag);
        } else if !needs_no_end(&open.name) {
            self.fit(content_end, Fitting::Repair(end_tag));
        }
        self.closed(open, content_end);
    }

    /// Adds a tag of raw HTML. `html` is its text, with its links resolved, and `source` is then that of a picture.
    pub fn raw_tag(&mut self, tag: &HtmlTag, html: &str, source: Option<&str>) {
        let is_own = |open: &Open| open.role.is_some() && open.name == tag.name;
        match tag.role {
            Role::Stray if self.is_embedded => {}
            Role::Stray => {
                self.body
                    .fittings
                    .push((self.html.len()..self.html.len() + html.len(), Fitting::Repair(String::new())));
                self.html.push_str(html);
            }
            Role::End => {
                let back = self.open.iter().rev().take(DEEPEST_SOUGHT).position(is_own);
                let position = back.map(|back| self.open.len() - 1 - back);
                self.close_raw_html(position.map_or(usize::MAX, |position| position + 1), true);
                let content_end = self.html.len();
                self.html.push_str(html);
                self.has_gap |= is_block(&tag.name);
                if let Some(open) = position.map(|position| self.open.remove(position)) {
                    self.closed(open, content_end);
                }
            }
            _ if tag.name == COMMENT => self.comment(html),
            role => {
                let ends_it = |open: &mut Open| open.role.is_some() && open.name == "p" && is_block(&tag.name);
                if let Some(open) = self.open.pop_if(|open| ends_it(open) || (is_own(open) && needs_no_end(&tag.name)))
                {
                    self.close_without_tag(open);
                }
                let start = self.html.len();
                self.html.push_str(html);
                let value_of = |name: &str| source.filter(|_| name == "src").or_else(|| tag.attribute(name));
                self.opened(tag.name.clone().into(), start, Some(role), value_of);
                let must_be_closed =
                    role != Role::Whole && !needs_no_end(&tag.name) && (self.is_embedded || swallows(tag));
                self.open.last_mut().into_iter().for_each(|open| open.must_be_closed = must_be_closed);
                match self.open.pop_if(|_| matches!(role, Role::Whole | Role::SelfClosing)) {
                    Some(open) if role == Role::Whole => self.closed(open, self.html.len()),
                    Some(open) => self.close_without_tag(open),
                    None => {}
                }
            }
        }
    }

    fn comment(&mut self, html: &str) {
        let is_more = html.trim_matches(['<', '!', '-', '>', ' ']).eq_ignore_ascii_case("more");
        if is_more && self.body.more.is_none() && !self.is_embedded {
            let end_tags = self.open.iter().rev().map(|open| format!("</{}>", open.name));
            self.body.more = Some((self.html.len(), end_tags.collect()));
        }
        self.html.push_str(html);
    }

    /// Notes an element whose start tag has just been added at `start`.
    fn opened<'v>(
        &mut self,
        name: Cow<'static, str>,
        start: usize,
        role: Option<Role>,
        value_of: impl Fn(&str) -> Option<&'v str>,
    ) {
        let tag = &self.html[start..];
        let ending = [" />", "\"/>"].iter().position(|ending| tag.ends_with(ending)).map_or(1, |which| 3 - which);
        let attributes_end = self.html.len() - ending;
        let mut add = |attribute: &str, fitting: Fitting| {
            if value_of(attribute).is_none() {
                self.body.fittings.push((attributes_end..attributes_end, fitting));
            }
        };
        match &*name {
            "input" if value_of("type") == Some("checkbox") && value_of("disabled").is_some() => {
                add("aria-label", Fitting::TaskLabel)
            }
            "iframe" => {
                add("title", Fitting::Help(format!(" title=\"{}\"", escape(value_of("src").unwrap_or("iframe")))))
            }
            "pre" if value_of("class") != Some("mermaid") => add("tabindex", Fitting::Help(" tabindex=\"0\"".into())),
            "table" => self.fit(start, Fitting::Help("<div class=\"scroll\" tabindex=\"0\">".into())),
            "a" => {
                self.note_links.extend(value_of("href").filter(|it| it.starts_with("#fn-")).map(|it| it[1..].into()))
            }
            "img" => self.note_picture(value_of("src").unwrap_or("")),
            "nav" => self.body.has_contents |= value_of("class") == Some("toc"),
            _ => {}
        }
        let heading = heading_level(&name).filter(|_| self.hiding == 0).map(|level| HeadingPlace {
            level,
            id: value_of("id").map(str::to_owned),
            range: start..start,
            words: None,
            has_link: false,
            attributes_end: value_of("aria-level").is_none().then_some(attributes_end),
        });
        let is_aside = value_of(ASIDE).is_some();
        let is_formula = name == "math" && self.note_formula(start, value_of("display") == Some("block"));
        let is_hidden = is_aside || is_formula || name == "template" || value_of("hidden").is_some();
        self.hiding += usize::from(is_hidden);
        self.has_gap |= is_block(&name) || name == "br";
        self.body.has_blocks |= is_block(&name);
        self.open.push(Open {
            name,
            tag: start..self.html.len(),
            role,
            must_be_closed: false,
            is_aside,
            is_hidden,
            heading,
        });
    }

    /// Notes an element that has just ended.
    fn closed(&mut self, open: Open, content_end: usize) {
        let range = open.tag.start..self.html.len();
        self.hiding -= usize::from(open.is_hidden);
        self.has_gap |= is_block(&open.name);
        self.body.headings.extend(open.heading.map(|heading| HeadingPlace { range: range.clone(), ..heading }));
        self.body.fittings.extend(open.is_aside.then(|| (range.clone(), Fitting::Aside)));
        match &*open.name {
            "table" => self.fit(range.end, Fitting::Help("</div>".into())),
            "th" if content_end == open.tag.end && !self.html[open.tag.clone()].contains("role=") => {
                self.fit(open.tag.end - 1, Fitting::Help(" role=\"cell\"".into()));
            }
            "p" if !self.has_summary && !self.is_in_notes && self.hiding == 0 && !open.is_hidden => {
                self.has_summary = self.last_word.is_some_and(|word| word > range.start);
                if self.has_summary || self.body.first_paragraph.is_none() {
                    self.body.first_paragraph = Some(range);
                }
            }
            _ => {}
        }
    }

    /// Whether the element that is open stands in one of this name.
    pub fn is_in(&self, name: &str) -> bool {
        self.open.iter().rev().nth(1).is_some_and(|parent| parent.name == name)
    }
}
