//! The order of the passes.

use pulldown_cmark::{Event, Tag};

use super::callouts::{Titles, make_callouts};
use super::guards::{guard, unguard};
use super::headings::give_ids;
use super::host::Host;
use super::line_breaks::{join_wrapped_lines, keep_line_breaks};
use super::lone_marks::put_in_place;
use super::marks::Finder;
use super::nodes::{Mark, Node, merge_text};
use super::parse::{Marks, parse};
use super::parsed_text::{ParsedText, Signs};
use super::prose::prose_in;
use super::writer::{Converted, Writer};
use super::{footnotes, parts};
use crate::markup::edits::Edited;
use crate::markup::located::Located;
use crate::markup::options::MarkdownOptions;
use crate::markup::slots::Slots;

#[derive(Clone, Copy, Default)]
pub struct Conversion<'a> {
    pub options: MarkdownOptions,
    /// Keeps the footnotes of posts apart when several stand on one page.
    pub id_prefix: &'a str,
    /// Whether it is a copy inside another post, whose headings take the prefix too.
    pub is_embedded: bool,
    pub callout_titles: Option<Titles<'a>>,
    /// For whoever wants only the links or the words.
    pub skips_code: bool,
}

pub struct MarkdownConverter<'a> {
    /// Finished HTML goes in here, and tokens in the text stay as they are.
    pub slots: &'a mut Slots,
    pub host: &'a mut dyn Host,
    pub warnings: &'a mut Vec<Located>,
}

impl MarkdownConverter<'_> {
    pub fn convert(self, text: &str, conversion: Conversion) -> Result<Converted, Located> {
        self.parse_then(text, conversion.options, |this, nodes, source| {
            this.write(nodes, &source, conversion, text.len())
        })
    }

    /// The passes that need the whole text. The nodes borrow from what is made here, so they go to `then`.
    pub(super) fn parse_then<T>(
        self,
        text: &str,
        options: MarkdownOptions,
        then: impl FnOnce(Self, Vec<Node>, ParsedText) -> Result<T, Located>,
    ) -> Result<T, Located> {
        let guarded = guard(text, options);
        let mut nodes = parse(&guarded.text, options);
        let in_text = |(offset, fault)| (guarded.shifts.original_offset(offset), fault);
        let mut warnings = Vec::new();
        let finder =
            Finder { text: &guarded.text, options, slots: self.slots, host: self.host, warnings: &mut warnings };
        let found = finder.find(&prose_in(&guarded.text, &nodes)).map_err(in_text)?;
        self.warnings.extend(warnings.into_iter().map(in_text));
        let has_inline_notes = found.iter().any(|(_, mark)| matches!(mark, Mark::NoteStart));
        let found = put_in_place(&mut nodes, &guarded.text, found);
        let mut marks = Marks::new(self.slots.prefix());
        let edits = found.into_iter().map(|(range, mark)| (range.clone(), marks.add(&guarded.text, range, mark)));
        let marked = Edited::new(&guarded.text, edits);
        if marked.is_changed() {
            nodes = parse(&marked.text, options);
            marks.put_into(&mut nodes);
        }
        if guarded.is_changed() {
            nodes.iter_mut().for_each(unguard);
        }
        give_ids(&mut nodes, &marked.text, self.slots);
        let signs = Signs::of(&marked.text, options, has_inline_notes);
        if signs.callouts || signs.block_ids || signs.escaped_brackets {
            nodes = merge_text(nodes);
        }
        then(self, nodes, ParsedText { text: (*marked.text).into(), signs, shifts: [marked.shifts, guarded.shifts] })
    }

    /// The passes that work on a part too. `bytes` is about the size of its source.
    pub(super) fn write(
        self,
        nodes: Vec<Node>,
        source: &ParsedText,
        conversion: Conversion,
        bytes: usize,
    ) -> Result<Converted, Located> {
        let Self { slots, host, warnings } = self;
        let Conversion { options, skips_code, .. } = conversion;
        let nodes = arrange(nodes, source, conversion);
        let events = Vec::with_capacity(nodes.len());
        Writer { options, skips_code, source, slots, host, warnings, events }.write(nodes, bytes)
    }
}

fn arrange<'a>(mut nodes: Vec<Node<'a>>, source: &ParsedText, conversion: Conversion) -> Vec<Node<'a>> {
    let Conversion { options, id_prefix, is_embedded, .. } = conversion;
    let signs = source.signs;
    if is_embedded {
        for node in &mut nodes {
            if let Event::Start(Tag::Heading { id: Some(id), .. }) = &mut node.event {
                *id = format!("{id_prefix}{id}").into();
            }
        }
    }
    if signs.block_ids {
        parts::mark_blocks(&mut nodes, &source.text, is_embedded);
    }
    if signs.callouts {
        make_callouts(&mut nodes, conversion.callout_titles);
    }
    if options.hard_breaks {
        keep_line_breaks(&mut nodes);
    } else if signs.wide_text {
        join_wrapped_lines(&mut nodes);
    }
    if signs.footnotes {
        nodes = footnotes::move_to_end(nodes, id_prefix);
    }
    nodes
}
