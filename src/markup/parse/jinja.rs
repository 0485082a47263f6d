//! The way through Jinja: pieces to a template, and its output to the text that is parsed.

use std::ops::Range;

use super::tree::build_tree;
use super::typed_blocks::{BlockMark, split_at_mark};
use crate::digest::Digest;
use crate::formats::unescape;
use crate::markup::document::Document;
use crate::markup::edits::{Edited, Located};
use crate::markup::jinja_tags::{JinjaKind, JinjaTag};
use crate::markup::lines::margins;
use crate::markup::nodes::{Kind, Node};
use crate::markup::options::{Dialect, Syntax};
use crate::markup::scan::{Piece, PieceKind, Pieces, scan};
use crate::markup::stand_ins::{Held, StandIns};

const LITERAL_BRACE: &str = "{% raw %}{{% endraw %}";

/// What a template gave.
pub struct JinjaOutput {
    pub text: String,
    /// They cover it, in order.
    pub spans: Vec<JinjaSpan>,
}

/// A part of that.
pub struct JinjaSpan {
    pub range: Range<usize>,
    /// Where it comes from in the template.
    pub offset: usize,
    /// Whether it is the template's own text, and was not printed.
    pub is_typed: bool,
}

/// A text that is ready to be parsed, once its Jinja has run.
pub struct Prepared<'a> {
    pieces: Pieces<'a>,
    stand_ins: StandIns,
    /// The word for each formula and highlight, and nothing for the tags of a raw block. None stands for Jinja.
    edits: Vec<(Range<usize>, Option<String>)>,
    /// Sets the marks of this text apart from what any data may hold.
    mark_key: u64,
}

/// The tree of a text whose Jinja, if it has any, is not run. Also gives where its blocks of Jinja are.
pub fn parse_as_typed(text: &str, syntax: Syntax) -> Result<(Document, Vec<Range<usize>>), Located> {
    Prepared::new(scan(text, syntax)?)?.parse()
}

/// A tag with the blanks that go with it: those that it trims, or its line if it prints nothing and stands alone there.
/// The blank line that it would leave ends a Markdown table or HTML block.
fn with_blanks(text: &str, tag: &JinjaTag) -> Range<usize> {
    const SILENT: [&str; 9] = ["for", "if", "elif", "else", "set", "with", "macro", "import", "from"];
    let (before, after) = (&text[..tag.range.start], &text[tag.range.end..]);
    let trims_before = tag.text.get(2..3) == Some("-");
    let trims_after = tag.text.ends_with("-%}") || tag.text.ends_with("-}}");
    let indented = before.trim_end_matches([' ', '\t']);
    let is_silent = !trims_after && SILENT.contains(&tag.statement().trim_start_matches("end"));
    let next_line = after.trim_start_matches([' ', '\t']).strip_prefix('\n');
    let next_line = next_line.filter(|_| is_silent && (indented.is_empty() || indented.ends_with('\n')));
    let before = if trims_before { before.trim_end() } else { next_line.map_or(before, |_| indented) };
    let after = if trims_after { after.trim_start() } else { next_line.unwrap_or(after) };
    before.len()..text.len() - after.len()
}

/// `${{ price }}` prints a price, and `${{ secrets.TOKEN }}` quotes a workflow. So after a dollar, a tag runs only if its
/// first name is defined. This gives what is to stand before and after it for that.
fn guard_after_dollar(text: &str, tag: &JinjaTag) -> Option<(String, String)> {
    let name = tag.first_name().filter(|_| text[..tag.range.start].ends_with('$'))?;
    Some((
        format!("{{% if {name} is defined %}}"),
        format!("{{% else %}}{{% raw %}}{}{{% endraw %}}{{% endif %}}", tag.text),
    ))
}

impl<'a> Prepared<'a> {
    /// Fails for a `<highlight>` that cannot be read.
    pub fn new(mut pieces: Pieces<'a>) -> Result<Self, Located> {
        pieces.fault.take().map_or(Ok(()), Err)?;
        pieces.all.retain(|piece| !matches!(piece.kind, PieceKind::Code));
        let all = std::mem::take(&mut pieces.all);
        let text = &pieces.text;
        let mut stand_ins = if all.is_empty() { StandIns::default() } else { StandIns::of(&text.text) };
        let mark_key = if all.is_empty() { 0 } else { u64::from(Digest::of(&*text.text).below(u32::MAX)) << 32 };
        let edit = |Piece { range, kind }| {
            let at = text.original_offset(range.start);
            let (kind, typed) = match kind {
                PieceKind::Node(Kind::Formula(mut formula)) => {
                    formula.offset = at;
                    (Kind::Formula(formula.clone()), formula.typed)
                }
                PieceKind::Node(kind) => (kind, text.text[range.clone()].to_owned()),
                other => return (range, matches!(other, PieceKind::RawTag).then(String::new)),
            };
            (range, Some(stand_ins.hold(Held::Node(Node::new(kind, at), typed))))
        };
        let edits = all.into_iter().map(edit).collect();
        Ok(Self { pieces, stand_ins, edits, mark_key })
    }

    /// The text as it was typed, less its comments.
    pub fn text(&self) -> &str {
        &self.pieces.text.text
    }

    fn tag_at(&self, range: &Range<usize>) -> JinjaTag<'_> {
        let text = &self.text()[range.clone()];
        let kind = if text.starts_with("{{") { JinjaKind::Expression } else { JinjaKind::Statement };
        JinjaTag { kind, range: range.clone(), text }
    }

    /// What Jinja is to run, if there is anything. It prints code, raw blocks and `{#` as they were typed.
    pub fn template(&self) -> Option<Edited<'static>> {
        let is_for_a_renderer = self.pieces.syntax.dialect == Dialect::Other;
        self.edits.iter().find(|(_, word)| word.is_none() || is_for_a_renderer)?;
        let text = self.text();
        let mut edits = Vec::new();
        let mut open = Vec::new();
        let mut done = 0;
        let escape_braces = |gap: Range<usize>, edits: &mut Vec<_>| {
            let braces = text[gap.clone()].match_indices('{').map(|(at, _)| gap.start + at);
            let live = braces.filter(|at| at + 1 == gap.end || text[at + 1..].starts_with(['{', '%', '#']));
            edits.extend(live.map(|at| (at..at + 1, LITERAL_BRACE.to_owned())));
        };
        for (range, word) in &self.edits {
            let tag = self.tag_at(range);
            let is_tag = word.as_ref().is_none_or(String::is_empty);
            let outer = if is_tag { with_blanks(text, &tag) } else { range.clone() };
            let start = outer.start.max(done);
            escape_braces(done..start, &mut edits);
            let resume = self.mark(&open, BlockMark::Resume { number: self.mark_key + outer.end as u64 });
            match word {
                Some(word) => edits.push((start..outer.end, word.clone() + resume.as_str())),
                None => {
                    let (before, after) = self.marks_around(&tag, outer.end, &mut open);
                    let (guard, otherwise) = guard_after_dollar(text, &tag).unwrap_or_default();
                    edits.extend([(start..range.start, before + &*guard), (range.end..outer.end, otherwise + &*after)]);
                }
            }
            done = outer.end;
        }
        escape_braces(done..text.len(), &mut edits);
        Some(self.pieces.text.then(edits))
    }

    /// A mark is made only in the text of a `call` or `filter` block: that of a macro or a `set` is a value.
    fn mark(&self, open: &[&str], mark: BlockMark) -> String {
        let innermost = open.iter().rev().find(|name| matches!(**name, "call" | "filter" | "macro" | "set"));
        let is_marked =
            matches!(innermost, Some(&"call" | &"filter")) && self.pieces.syntax.dialect == Dialect::Markdown;
        if is_marked { mark.to_text() } else { String::new() }
    }

    /// `end` is where the text goes on, and `open` names the blocks around the tag.
    fn marks_around<'t>(&self, tag: &JinjaTag<'t>, end: usize, open: &mut Vec<&'t str>) -> (String, String) {
        let number = self.mark_key + end as u64;
        let name = tag.statement();
        let prints = matches!(name, "" | "include" | "call" | "filter");
        let mut before = if prints { self.mark(open, BlockMark::Print) } else { String::new() };
        let mut after = BlockMark::Resume { number };
        // Marks would make an empty block look filled.
        let is_empty = self.text()[end..]
            .trim_start()
            .strip_prefix("{%")
            .is_some_and(|next| next.trim_start_matches(['-', '+', ' ']).starts_with("end"));
        if tag.opens_block() {
            open.push(if is_empty { "set" } else { name });
            if matches!(name, "call" | "filter") {
                after = BlockMark::Open { number, is_escaped: false };
            }
        } else if name.starts_with("end") {
            if matches!(name, "endcall" | "endfilter") {
                before = self.mark(open, BlockMark::Close);
            }
            open.pop();
        }
        (before, self.mark(open, after))
    }

    /// The tree of a text, with what Jinja gave for its `template`. With `is_verbatim`, no printed paragraph loses its tags.
    pub fn parse_output(
        mut self,
        template: &Edited,
        output: &JinjaOutput,
        is_verbatim: bool,
    ) -> Result<Document, Located> {
        let typed = &self.pieces.text;
        let mut blocks =
            Blocks { typed, stand_ins: &mut self.stand_ins, key: self.mark_key, at: 0, all: Edited::default() };
        let mut text = Edited::default();
        for JinjaSpan { range, offset, is_typed } in &output.spans {
            let part = &output.text[range.clone()];
            // A number or a word means the same to Markdown, and may start a list item.
            if *is_typed || part.chars().all(char::is_alphanumeric) {
                text.append(part, template, *offset);
            } else {
                let mut printed = if is_verbatim { part } else { fit_to_line(&output.text, range.clone()) };
                let html = blocks.printed(&mut printed, None);
                text.push(&blocks.stand_ins.hold(Held::Printed(html)), template.original_offset(*offset));
            }
        }
        // The blocks come first, in the same text, so that they share its footnotes and its links' definitions.
        let mut whole = blocks.all;
        whole.append(&text.text, &text, 0);
        build_tree(&whole, None, self.pieces.syntax, self.stand_ins)
    }

    /// The tree of a text whose Jinja, if it has any, is not run. Also gives where its blocks of Jinja are.
    pub fn parse(mut self) -> Result<(Document, Vec<Range<usize>>), Located> {
        if self.edits.is_empty() {
            let Pieces { text, events, syntax, .. } = self.pieces;
            return Ok((build_tree(&text, events, syntax, self.stand_ins)?, Vec::new()));
        }
        let (mut blocks, mut starts, mut edits) = (Vec::new(), Vec::new(), Vec::<(Range<usize>, String)>::new());
        let mut stand_ins = std::mem::take(&mut self.stand_ins);
        for (range, word) in &self.edits {
            let (tag, at) = (self.tag_at(range), self.pieces.text.original_offset(range.start));
            let is_tag = word.as_ref().is_none_or(String::is_empty);
            let outer = if is_tag { with_blanks(self.text(), &tag) } else { range.clone() };
            if word.is_none() && tag.opens_block() {
                starts.push(at);
            } else if word.is_none() && tag.statement().starts_with("end") {
                blocks.extend(starts.pop().filter(|_| starts.is_empty()).map(|start| start..at));
            }
            let has_own_line = !tag.is("") && self.text()[outer.clone()].ends_with('\n');
            let node = || {
                let (guard, otherwise) = guard_after_dollar(self.text(), &tag).unwrap_or_default();
                Held::Node(Node::new(Kind::Jinja([&guard, tag.text, &otherwise].concat()), at), tag.text.into())
            };
            let word =
                word.clone().unwrap_or_else(|| if has_own_line { String::new() } else { stand_ins.hold(node()) });
            edits.push((outer.start.max(edits.last().map_or(0, |(last, _)| last.end))..outer.end, word));
        }
        Ok((build_tree(&self.pieces.text.then(edits), None, self.pieces.syntax, stand_ins)?, blocks))
    }
}

/// One printed paragraph in the middle of a line, as a Markdown snippet is, becomes part of that line.
fn fit_to_line(output: &str, printed: Range<usize>) -> &str {
    let inside = output[printed.clone()].trim_end().strip_prefix("<p>").and_then(|html| html.strip_suffix("</p>"));
    let is_mid_line = || {
        let before = output[..printed.start].trim_end_matches(' ').chars().next_back();
        let after = output[printed.end..].trim_start_matches(' ').chars().next();
        [before, after].into_iter().flatten().any(|beside| !"\n<>".contains(beside))
    };
    inside.filter(|inside| !inside.contains("</p>") && is_mid_line()).unwrap_or(&output[printed])
}

/// Takes the marked texts of blocks out of what was printed.
struct Blocks<'b> {
    typed: &'b Edited<'b>,
    stand_ins: &'b mut StandIns,
    key: u64,
    /// Where the last mark says that the text was typed.
    at: usize,
    /// Each is followed by a comment that holds its word.
    all: Edited<'static>,
}

impl Blocks<'_> {
    /// The text up to the next mark, and that mark. None at the end.
    fn next(&mut self, rest: &mut &str, is_escaped: bool) -> (String, Option<Option<BlockMark>>) {
        let (before, mut mark, after) =
            split_at_mark(rest).map_or((*rest, None, ""), |(a, mark, b)| (a, Some(mark), b));
        if let Some(Some(BlockMark::Open { number, .. } | BlockMark::Resume { number })) = mark {
            let at = usize::try_from(number.wrapping_sub(self.key)).ok();
            match at.filter(|&at| self.typed.text.is_char_boundary(at)) {
                Some(at) => self.at = at,
                None => mark = Some(None),
            }
        }
        *rest = after;
        (if is_escaped { unescape(before).into_owned() } else { before.to_owned() }, mark)
    }

    /// HTML with a word for each block in it. `in_block` tells whether the block around it, if any, was escaped.
    fn printed(&mut self, rest: &mut &str, in_block: Option<bool>) -> String {
        let mut html = String::new();
        loop {
            let (text, mark) = self.next(rest, in_block == Some(true));
            html += &text;
            match mark {
                Some(Some(BlockMark::Open { is_escaped, .. })) => html += &self.block(rest, is_escaped),
                Some(Some(BlockMark::Resume { .. })) if in_block.is_some() => return html,
                Some(_) => {}
                None => return html,
            }
        }
    }

    /// Returns its word.
    fn block(&mut self, rest: &mut &str, is_escaped: bool) -> String {
        let start = self.at;
        let mut block = Edited::default();
        loop {
            let at = self.at;
            let (text, mark) = self.next(rest, is_escaped);
            block.append(&text, self.typed, at);
            match mark {
                Some(Some(BlockMark::Print)) => {
                    let html = self.printed(rest, Some(is_escaped));
                    let is_plain = html.chars().all(char::is_alphanumeric) && self.stand_ins.find(&html).is_empty();
                    let word = if is_plain { html } else { self.stand_ins.hold(Held::Printed(html)) };
                    block.append(&word, self.typed, at + text.len());
                }
                Some(Some(BlockMark::Close)) | None => break,
                Some(_) => {}
            }
        }
        // Below a blank line, indented text is code here too.
        let follows_its_tag = block.text.split('\n').take(2).any(|line| !line.trim().is_empty());
        let block = block.then(margins(&self.typed.text[..start], &block.text, follows_its_tag));
        let at = self.typed.original_offset(start);
        let word = self.stand_ins.hold(Held::Node(Node::new(Kind::Group, at), self.stand_ins.as_text(&block.text)));
        self.all.append(&block.text, &block, 0);
        self.all.push(&format!("\n\n<!--{word}-->\n\n"), at);
        word
    }
}
