//! The order of the passes.

use pulldown_cmark::{Event, Tag};

use super::callouts::{Titles, make_callouts};
use super::guards::{guard, unguard};
use super::headings::give_ids;
use super::host::Host;
use super::line_breaks::{join_wrapped_lines, keep_line_breaks, may_have_wide_text};
use super::lone_marks::put_in_place;
use super::marks::{Finder, may_have_marks};
use super::nodes::{Mark, Node, merge_text};
use super::parse::{Marks, parse};
use super::prose::prose_in;
use super::writer::Writer;
use super::{footnotes, parts};
use crate::markup::edits::Edited;
use crate::markup::lines::has_sign;
use crate::markup::located::Located;
use crate::markup::options::MarkdownOptions;
use crate::markup::slots::Slots;

#[derive(Clone, Copy, Default)]
pub struct Conversion<'a> {
    pub options: MarkdownOptions,
    /// Keeps the footnotes of posts apart when several stand on one page.
    pub id_prefix: &'a str,
    /// For a copy inside another post, whose headings take the prefix too: the part to show, or empty for all.
    pub embedded_part: Option<&'a str>,
    pub callout_titles: Option<Titles<'a>>,
    /// For whoever wants only the links or the words.
    pub skips_code: bool,
}

/// Finished HTML goes into `slots`, and tokens in `text` stay as they are. None if the embedded part is not there.
pub fn markdown(
    text: &str,
    conversion: Conversion,
    slots: &mut Slots,
    host: &mut dyn Host,
    warnings: &mut Vec<Located>,
) -> Result<Option<String>, Located> {
    let options = conversion.options;
    let guarded = guard(text, options);
    let mut nodes = parse(&guarded.text, options);
    let mut found = Vec::new();
    if may_have_marks(options) {
        let in_text = |(offset, fault)| (guarded.original_offset(offset), fault);
        let mut own_warnings = Vec::new();
        let finder = Finder { text: &guarded.text, options, slots, host, warnings: &mut own_warnings };
        found = finder.find(&prose_in(&guarded.text, &nodes)).map_err(in_text)?;
        warnings.extend(own_warnings.into_iter().map(in_text));
    }
    let found = put_in_place(&mut nodes, &guarded.text, found);
    let mut marks = Marks::new(slots.prefix());
    let edits = found.into_iter().map(|(range, mark)| (range.clone(), marks.add(&guarded.text, range, mark)));
    let marked = Edited::new(&guarded.text, edits);
    if marked.is_changed() {
        nodes = parse(&marked.text, options);
        marks.put_into(&mut nodes);
    }
    if guarded.is_changed() {
        nodes.iter_mut().for_each(|node| unguard(&mut node.event));
    }
    let Some(nodes) = arrange(nodes, &marked.text, conversion, slots) else { return Ok(None) };
    let writer = Writer {
        options,
        skips_code: conversion.skips_code,
        source: &marked.text,
        original_offset: &|offset| guarded.original_offset(marked.original_offset(offset)),
        slots,
        host,
        warnings,
        events: Vec::with_capacity(nodes.len()),
    };
    writer.write(nodes).map(Some)
}

/// Each pass runs only if the source has its sign.
fn arrange<'a>(mut nodes: Vec<Node<'a>>, source: &str, conversion: Conversion, slots: &Slots) -> Option<Vec<Node<'a>>> {
    let Conversion { options, id_prefix, embedded_part, .. } = conversion;
    let has = |sign: &str| has_sign(source, sign);
    let has_callouts = options.callouts && has("[!");
    let has_block_ids = options.note_links && parts::may_have_block_id(source);
    give_ids(&mut nodes, source, options.github_ids, slots);
    if has_callouts || has_block_ids || (options.note_links && has("\\[")) {
        nodes = merge_text(nodes);
    }
    if let Some(part) = embedded_part {
        if !part.is_empty() {
            nodes = parts::select(nodes, source, part)?;
        }
        for node in &mut nodes {
            if let Event::Start(Tag::Heading { id: Some(id), .. }) = &mut node.event {
                *id = format!("{id_prefix}{id}").into();
            }
        }
    }
    if has_block_ids {
        parts::mark_blocks(&mut nodes, source, embedded_part.is_some());
    }
    if has_callouts {
        make_callouts(&mut nodes, conversion.callout_titles);
    }
    if options.hard_breaks {
        keep_line_breaks(&mut nodes);
    } else if options.cjk && may_have_wide_text(source) {
        join_wrapped_lines(&mut nodes);
    }
    if !options.endnotes {
        footnotes::leave_in_place(&mut nodes, id_prefix);
    } else if has("[^") || nodes.iter().any(|node| matches!(node.mark.as_deref(), Some(Mark::NoteStart))) {
        nodes = footnotes::move_to_end(nodes, id_prefix);
    }
    Some(nodes)
}
