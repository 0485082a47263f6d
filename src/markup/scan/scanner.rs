//! Reads a text from left to right for its comments, code, formulas, highlights and Jinja.

use std::borrow::Cow;
use std::ops::Range;

use super::admonitions::as_callouts;
use super::brackets::brackets_at;
use super::comments::{self, is_in_address};
use super::dollars::{self, Found};
use super::highlight_tag::{code_of, highlight_at, opens_highlight};
use super::layout::Layout;
use super::mkdocs::in_one_spelling;
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::formats::Data;
use crate::limits;
use crate::markup::arguments::fence_options;
use crate::markup::edits::{Edited, Located, range_around};
use crate::markup::events::{Events, in_double_brackets};
use crate::markup::html::tags::{find_end_tag, has_start_tag, starts_with_name, tags};
use crate::markup::jinja_tags::{JinjaKind, JinjaTag, jinja_tags};
use crate::markup::lines::{ends_line, has_blank_line, is_escaped, line_lead};
use crate::markup::nodes::Kind;
use crate::markup::options::{Dialect, MarkdownOptions, MathMode, Syntax};

/// A text without its comments, and what else in it is not for Markdown.
pub struct Pieces<'a> {
    pub text: Edited<'a>,
    pub syntax: Syntax,
    /// In rising order.
    pub all: Vec<Piece>,
    /// Those of the text, if looking for its code has parsed it as it is.
    pub events: Option<Events<'a>>,
    /// What is wrong with a `<highlight>`, which matters only to whoever parses the text.
    pub fault: Option<Located>,
    pub warnings: Vec<Located>,
}

/// One part of a text.
pub struct Piece {
    pub range: Range<usize>,
    pub kind: PieceKind,
}

/// What a piece is.
pub enum PieceKind {
    /// Code that stays in the text.
    Code,
    /// A formula or a `<highlight>`.
    Node(Kind),
    Jinja,
    /// `{% raw %}` or `{% endraw %}`.
    RawTag,
}

/// Comments go first, and the rest is read again without them. So no comment can change how anything else is read.
pub fn scan(body: &str, syntax: Syntax) -> Result<Pieces<'_>, Located> {
    let mut text = match syntax.dialect {
        Dialect::Markdown if syntax.options.is_in_vault && syntax.options.callouts => as_callouts(body, syntax.options),
        Dialect::Drawing => Edited::unchanged(""),
        _ => Edited::unchanged(body),
    };
    let has_components = syntax.dialect == Dialect::Markdown && syntax.options.components;
    let respelled = |text: &Edited| has_components.then(|| in_one_spelling(text, syntax.options)).flatten();
    text = respelled(&text).unwrap_or(text);
    let read_again = |text: &Edited, is_careful| {
        let read = Scanner::read(&text.text, syntax, is_careful);
        read.map(|(found, _)| found).map_err(|(at, fault)| (text.original_offset(at), fault))
    };
    let (mut found, events) = match text.text {
        Cow::Borrowed(typed) => Scanner::read(typed, syntax, true)?,
        Cow::Owned(_) => (read_again(&text, true)?, None),
    };
    let events = events.filter(|_| found.comments.is_empty());
    let mut warnings = Vec::new();
    for round in 1.. {
        let placed = |(at, fault): Located| (text.original_offset(at), fault);
        if found.comments.is_empty() {
            warnings.extend(found.warnings.drain(..).map(placed));
            found.fault = found.fault.map(placed);
            break;
        }
        warnings.extend(found.unclosed_comment.take().map(placed));
        if round > 2 * limits::COMMENT_ROUNDS {
            let fault = Diagnostic::new("each comment that is taken out here leaves another");
            return Err(placed((found.comments[0].start, fault.help("write \\% for a percent sign beside a comment"))));
        }
        text = text.then(found.comments.iter().map(|comment| (comment.clone(), "")));
        text = respelled(&text).unwrap_or(text);
        found = read_again(&text, round < limits::COMMENT_ROUNDS)?;
    }
    Ok(Pieces { text, syntax, all: found.pieces, events, fault: found.fault, warnings })
}

/// A body as it was typed, less its comments.
pub fn without_comments(body: &str, syntax: Syntax) -> Result<Cow<'_, str>, Located> {
    if body.contains("%%") || syntax.dialect == Dialect::Drawing {
        Ok(scan(body, syntax)?.text.text)
    } else {
        Ok(body.into())
    }
}

/// Where a text has code of any kind, in rising order.
pub fn code_in(text: &str, dialect: Dialect) -> Vec<Range<usize>> {
    let options = MarkdownOptions { definition_lists: true, ..MarkdownOptions::default() };
    let pieces = scan(text, Syntax { dialect, options, is_template: false });
    pieces.into_iter().flat_map(|pieces| pieces.all).map(|piece| piece.range).collect()
}

/// Whether a block of code is a fence with the word `jinja` after its language.
fn asks_for_jinja(code: &str) -> bool {
    let Some((opening, _)) = code.split_once('\n').filter(|_| code.starts_with("```") || code.starts_with("~~~"))
    else {
        return false;
    };
    let is_on = |(key, value): &(String, Data)| key == "jinja" && value.to_flag() == Some(true);
    opening.contains("jinja") && fence_options(opening.trim_start_matches(['`', '~'])).iter().any(is_on)
}

/// Whether the start of a tag ends in an attribute's value, or is that of an HTML comment.
fn is_in_value(markup: &str) -> bool {
    markup.starts_with("<!--")
        || markup.ends_with(|c: char| c.is_ascii_digit())
        || ['"', '\''].into_iter().any(|quote| markup.matches(quote).count() % 2 == 1)
}

#[derive(Default)]
struct Findings {
    pieces: Vec<Piece>,
    comments: Vec<Range<usize>>,
    unclosed_comment: Option<Located>,
    fault: Option<Located>,
    warnings: Vec<Located>,
}

#[derive(Default)]
struct Scanner<'a> {
    text: &'a str,
    /// Maths and comments are off in what is not Markdown.
    options: MarkdownOptions,
    is_markdown: bool,
    is_template: bool,
    has_highlights: bool,
    /// Whether it stops after a comment that may have misled the parser.
    is_careful: bool,
    layout: Layout,
    found: Findings,
    /// What the last `<pre>` or the like holds. Its start tag is markup: `<script src="{{ … }}">` works.
    verbatim: Option<Range<usize>>,
    /// What is never closed from here on, which keeps the search linear.
    unclosed: Vec<&'static str>,
    /// The next end tag of each name that has been sought, for the same reason.
    end_tags: HashMap<&'static str, Option<usize>>,
    /// The last `<`, if it may start a tag.
    last_tag: Option<usize>,
    /// Until here it is in an HTML tag or comment.
    markup_end: usize,
    markup_start: usize,
    /// Until here it is in a formula, whose comments must go before it is read.
    formula_end: usize,
    /// The `{% endraw %}` that is to come.
    raw_end: Option<Range<usize>>,
}

impl<'a> Scanner<'a> {
    fn read(text: &'a str, syntax: Syntax, is_careful: bool) -> Result<(Findings, Option<Events<'a>>), Located> {
        let Syntax { dialect, options, is_template } = syntax;
        let has_highlights = dialect != Dialect::Other;
        let mut this = Self { text, is_template, has_highlights, is_careful, ..Self::default() };
        let mut events = None;
        if dialect == Dialect::Markdown {
            (this.options, this.is_markdown) = (options, true);
            (this.layout, events) = Layout::of(text, options);
        }
        match if dialect == Dialect::Raw { Ok(()) } else { this.run() } {
            // It may come of a comment above, and is met again if it does not.
            Err(fault) if this.found.comments.is_empty() => Err(fault),
            _ => Ok((this.found, events)),
        }
    }

    fn run(&mut self) -> Result<(), Located> {
        let text = self.text;
        let mut comment = self.options.comments.then(|| comments::next_opening(text, 0)).flatten();
        let next_backslash = |from: usize| Some(from + memchr::memchr(b'\\', &text.as_bytes()[from..])?);
        let mut backslash = next_backslash(0);
        let mut at = 0;
        while at < text.len() {
            if comment.is_some_and(|start| start < at) {
                comment = comments::next_opening(text, at);
            }
            let verbatim = self.verbatim.clone().filter(|it| it.end > at).map(|it| it.start.max(at)..it.end);
            let code = self.layout.code_from(at).first().cloned().into_iter().chain(verbatim).min_by_key(|it| it.start);
            let raw_end = self.raw_end.as_ref().map(|tag| tag.start.max(at));
            let stops = [code.as_ref().map(|code| code.start), comment, raw_end];
            let stop = stops.into_iter().flatten().min().unwrap_or(text.len());
            if backslash.is_some_and(|start| start < at) {
                backslash = next_backslash(at);
            }
            let before_backslash = backslash.filter(|&start| start < stop);
            let sign = memchr::memchr3(b'$', b'{', b'<', &text.as_bytes()[at..before_backslash.unwrap_or(stop)]);
            at = match (sign.or(before_backslash.map(|start| start - at)), code) {
                (Some(skipped), _) if at + skipped < self.formula_end => at + skipped + 1,
                (Some(skipped), _) => self.sign(at + skipped, comment)?,
                (None, _) if raw_end == Some(stop) => self.end_raw().max(at),
                (None, Some(code)) if code.start == stop => self.code(code, comment),
                _ if comment == Some(stop) => self.comment(stop)?,
                _ => text.len(),
            };
        }
        self.end_raw();
        Ok(())
    }

    fn add(&mut self, range: Range<usize>, kind: PieceKind) -> usize {
        self.found.pieces.push(Piece { range: range.clone(), kind });
        range.end
    }

    /// Each step returns where to go on.
    fn sign(&mut self, at: usize, comment: Option<usize>) -> Result<usize, Located> {
        let end = match self.text.as_bytes()[at..] {
            [b'{', b'%', b'%', ..] if comment == Some(at + 1) => None,
            [b'{', b'{' | b'%', ..] if self.is_template && self.raw_end.is_none() => self.jinja(at)?,
            [b'{', ..] => {
                let command = ["\\begin", "\\eqref"].into_iter().find(|name| self.text[..at].ends_with(name));
                command.and_then(|name| self.formula(at - name.len(), comment))
            }
            [b'$', ..] | [b'\\', b'(' | b'[', ..] => self.formula(at, comment),
            [b'\\', ..] => None,
            _ if at < self.markup_end || is_escaped(self.text, at) => None,
            _ => self.markup(at),
        };
        Ok(end.unwrap_or(at + 1))
    }

    fn code(&mut self, code: Range<usize>, comment: Option<usize>) -> usize {
        match dollars::fenced(self.text, code.clone()).filter(|_| self.options.math != MathMode::Off) {
            Some(found) => self.take_formula(found, comment),
            None if code.start < self.formula_end => code.start + 1,
            None if self.is_template && self.raw_end.is_none() && asks_for_jinja(&self.text[code.clone()]) => {
                self.code_with_jinja(code)
            }
            None => self.add(code.clone(), PieceKind::Code).max(code.start + 1),
        }
    }

    /// A fence in which only the tags of Jinja are not code.
    fn code_with_jinja(&mut self, code: Range<usize>) -> usize {
        let mut done = code.start;
        for tag in jinja_tags(&self.text[code.clone()]) {
            let range = code.start + tag.range.start..code.start + tag.range.end;
            if tag.is_code() || tag.kind == JinjaKind::Raw {
                self.add(done..range.start, PieceKind::Code);
                done = self.add(range, PieceKind::Jinja);
            }
        }
        self.add(done..code.end, PieceKind::Code)
    }

    fn jinja(&mut self, at: usize) -> Result<Option<usize>, Located> {
        let Some(tag) = JinjaTag::at(self.text, at) else { return Ok(None) };
        // As in a workflow's `${{ a && b }}`.
        if tag.kind == JinjaKind::Expression && self.text[..at].ends_with('$') && !tag.is_sound() {
            return Ok(None);
        }
        let is_closed = tag.text.ends_with("}}") || tag.text.ends_with("%}");
        if !is_closed && self.options.comments && tag.text.contains("%%") {
            let help = "close it; {% raw %} … {% endraw %} keeps braces as typed";
            return Err((at, Diagnostic::new("syntax error: this tag is never closed").help(help)));
        }
        let raw_tags =
            tag.text.find("%}").zip(tag.text.rfind("{%")).filter(|(_, end)| tag.text[*end..].contains("endraw"));
        Ok(Some(match raw_tags.filter(|_| tag.kind == JinjaKind::Raw && is_closed) {
            Some((opening, closing)) => {
                self.raw_end = Some(at + closing..tag.range.end);
                self.add(at..at + opening + 2, PieceKind::RawTag)
            }
            None => self.add(tag.range, PieceKind::Jinja),
        }))
    }

    fn end_raw(&mut self) -> usize {
        let Some(tag) = self.raw_end.take() else { return 0 };
        match self.found.pieces.last_mut().filter(|last| last.range.end > tag.start) {
            Some(Piece { range, kind: PieceKind::Code }) => range.end = tag.start.max(range.start),
            Some(_) => return 0,
            None => {}
        }
        self.add(tag, PieceKind::RawTag)
    }

    fn markup(&mut self, at: usize) -> Option<usize> {
        let text = self.text;
        let rest = &text[at..];
        self.last_tag = Some(at);
        if rest.starts_with("<!--") && !self.unclosed.contains(&"<!--") {
            self.markup_start = at;
            self.markup_end = rest.find("-->").map_or(0, |length| at + length);
            self.unclosed.extend((self.markup_end == 0).then_some("<!--"));
        } else if opens_highlight(rest) && !self.unclosed.contains(&"highlight") {
            return self.highlight(at);
        }
        let name = ["pre", "code", "script", "style"].into_iter().find(|name| starts_with_name(&rest[1..], name))?;
        let end = self.end_tags.entry(name).or_insert(Some(0));
        if end.is_some_and(|end| end <= at) {
            *end = find_end_tag(text, at, name).map(|end| end.start);
        }
        let end = (*end).filter(|&end| self.raw_end.as_ref().is_none_or(|raw_end| end < raw_end.start))?;
        if !self.is_only_mentioned(name, at..end) {
            self.verbatim = Some(at + text[at..end].find('>')? + 1..end);
        }
        None
    }

    /// Whether the end tag at the end of `element` is not that of the start tag, as after "use the <code> tag".
    fn is_only_mentioned(&self, name: &str, element: Range<usize>) -> bool {
        let block = range_around(&self.layout.html_blocks, element.start);
        if !self.is_markdown || block.is_some_and(|block| element.end < block.end) {
            return false;
        }
        let inside = &self.text[element.start + 1..element.end];
        let is_quoted = |code: &Range<usize>| self.text[code.clone()].starts_with(['`', '~']);
        has_start_tag(inside, name)
            || range_around(&self.layout.code, element.end).is_some_and(is_quoted)
            || (name == "code" && block.is_none() && has_blank_line(inside))
    }

    fn highlight(&mut self, at: usize) -> Option<usize> {
        let range = highlight_at(self.text, at).inspect_err(|_| self.unclosed.push("highlight"));
        match range.and_then(|range| Ok((range.clone(), code_of(self.text, range)?))) {
            Ok((range, code)) if self.has_highlights => Some(self.add(range, PieceKind::Node(Kind::Code(code.into())))),
            Ok((range, _)) => Some(self.add(range, PieceKind::Code)),
            Err(_) if self.raw_end.is_some() => None,
            Err(fault) => {
                self.found.fault.get_or_insert(fault);
                None
            }
        }
    }

    /// Whether `at` is in an HTML tag or comment.
    fn is_in_markup(&mut self, at: usize) -> bool {
        const LONGEST_TAG: usize = 4000;
        if let Some(start) = self.last_tag.take().filter(|_| at >= self.markup_end) {
            let near = &self.text[start..self.text.floor_char_boundary(start + LONGEST_TAG)];
            // Unlike `a <b and $c> d$`, a tag has a plain name, and a dollar only in a value.
            let tag = tags(near).next().filter(|tag| {
                let is_plain = tag.name.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
                tag.range.start == 0 && is_plain && near[tag.range.clone()].contains(['"', '\''])
            });
            self.markup_start = start;
            self.markup_end = tag.map_or(0, |tag| start + tag.range.end);
        }
        at < self.markup_end
    }

    fn is_in_wiki_target(&self, at: usize) -> bool {
        let near = self.text.ceil_char_boundary(at.saturating_sub(limits::WIKI_LINK_BYTES));
        let start = self.text[near..at].rfind(['[', ']', '|', '\n']).and_then(|found| (near + found).checked_sub(1));
        start.is_some_and(|start| self.text.is_char_boundary(start) && in_double_brackets(self.text, start).is_some())
    }

    fn formula(&mut self, at: usize, comment: Option<usize>) -> Option<usize> {
        let text = self.text;
        if self.options.math == MathMode::Off || is_escaped(text, at) {
            return None;
        }
        // The indented lines of a formula may look like code.
        let is_indented = |code: &Range<usize>| {
            !text[code.clone()].starts_with(['`', '~']) && text[..code.start].ends_with([' ', '\t'])
        };
        let code = self.layout.code_from(at).iter().take(1000).find(|code| !is_indented(code));
        let code = code.map_or(text.len(), |code| code.start);
        let found = match text.as_bytes()[at..] {
            [b'$', ..] => dollars::dollars_at(text, at, code, self.options.is_in_vault),
            [_, b'(' | b'[', ..] => brackets_at(text, at, code),
            _ => dollars::bare_at(text, at, code),
        };
        let is_double = text[at..].starts_with("$$");
        match found {
            Some(_) if self.is_in_markup(at) || is_in_address(text, at) || self.is_in_wiki_target(at) => {}
            Some(found) => return Some(self.take_formula(found, comment)),
            None if is_double && line_lead(text, at).is_some() && ends_line(text, at + 2) && !self.is_in_markup(at) => {
                let warning = Diagnostic::new("this $$ is never closed, so what follows is not maths");
                let help = "end the formula with $$, or write \\$\\$ for two dollars";
                self.found.warnings.push((at, warning.help(help)));
            }
            None => {}
        }
        is_double.then_some(at + 2)
    }

    fn take_formula(&mut self, Found { mut formula, end }: Found, comment: Option<usize>) -> usize {
        let start = formula.offset;
        if let Some(comment) = comment.filter(|&comment| comment < end) {
            // A line that starts with two percent signs is a comment of TeX's.
            self.formula_end = if formula.is_display { end } else { 0 };
            return comment;
        }
        if self.options.kramdown_dollars && formula.typed.starts_with("$$") {
            formula.is_display = line_lead(self.text, start).is_some() && ends_line(self.text, end);
        }
        self.add(start..end, PieceKind::Node(Kind::Formula(formula.into())))
    }

    fn comment(&mut self, start: usize) -> Result<usize, Located> {
        let text = self.text;
        let is_in_formula = start < self.formula_end;
        // Between the attributes of a tag, percent signs can be nothing else.
        let is_in_markup = !is_in_formula && self.is_in_markup(start) && is_in_value(&text[self.markup_start..start]);
        if !is_in_markup && !is_in_formula {
            self.markup_end = 0;
        }
        let limit = [self.formula_end, self.markup_end, text.len()].into_iter().find(|&end| end > start);
        let end = match comments::comment_end(text, start, limit.unwrap_or(text.len()), &self.layout) {
            Some(end) => end,
            None if is_in_markup => return Ok(start + 2),
            None if is_in_formula => start + text[start..self.formula_end].find(['\n', '$']).unwrap_or(2),
            None if self.options.is_in_vault => {
                self.found.unclosed_comment = Some((start, comments::never_closed(true)));
                text.len()
            }
            None => return Err((start, comments::never_closed(false))),
        };
        if !self.options.is_in_vault && !is_in_formula {
            comments::check_headings(text, &(start..end), &self.layout).map_err(|fault| (start, fault))?;
        }
        let beside = self.found.comments.pop_if(|last| text[last.end..start].bytes().all(|byte| byte == b' '));
        let lines = comments::with_own_lines(text, beside.as_ref().map_or(start, |last| last.start)..end);
        self.found.comments.extend(
            if lines.end > end { [None, Some(lines)] } else { [beside, Some(start..end)] }.into_iter().flatten(),
        );
        if !comments::may_move_code(text, &(start..end), &self.layout) {
            return Ok(end);
        }
        // Better to lose a part of some code than to publish a comment.
        self.layout.code.clear();
        Ok(if self.is_careful { text.len() } else { end })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(body: &str, is_in_vault: bool) -> Result<String, usize> {
        let syntax = Syntax { options: MarkdownOptions { is_in_vault, ..MarkdownOptions::USUAL }, ..Syntax::USUAL };
        without_comments(body, syntax).map(Cow::into_owned).map_err(|(at, _)| at)
    }

    #[test]
    fn a_comment_goes_wherever_it_stands_outside_code() {
        for (body, expected) in [
            ("字%%a\n\nb%%字 5%%%c%% `%%d%%`", "字字 5% `%%d%%`"),
            ("- a\n%%b%% %%c%%\n- d", "- a\n- d"),
            ("%% don`t %%`a` %%b%% `c`", "`a`  `c`"),
            ("%%a%%```\n%%b%%\n```\n%%c%%", "```\n%%b%%\n```\n"),
            ("$a %%$%% b$\n$$\n%% TeX\nc %%d%%\n$$", "$a  b$\n$$\nd\n$$"),
            ("$$\n%% TeX\nc\n$$\n\n$$\nd %% TeX\n$$", "$$\nc\n$$\n\n$$\nd \n$$"),
            (
                "[a](b?c=5%%20d) <td width=\"9%%\"> {{ '%%' }} \\%\\%",
                "[a](b?c=5%%20d) <td width=\"9%%\"> {{ '%%' }} \\%\\%",
            ),
            ("%%\n# Old\n%%\nNew", "New"),
        ] {
            assert_eq!(shown(body, false).as_deref(), Ok(expected), "{body}");
        }
    }

    #[test]
    fn only_a_vault_takes_a_doubtful_comment_as_meant() {
        for (body, in_vault) in [("a %%b\n\nc", "a "), ("a %%b\n\n# C\n\nd%% e", "a  e"), ("a %%b\n\nC\n---\n%%", "a ")]
        {
            assert_eq!([shown(body, true), shown(body, false)], [Ok(in_vault.into()), Err(2)], "{body}");
        }
        assert_eq!(shown("%%a\nb%% c %%d", false), Err(10));
    }
}
