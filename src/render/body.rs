//! A post's or a snippet's text to HTML, with the notes that it embeds.

use std::cell::{Cell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use super::body_text::Body;
use super::content_types::{BodyFormat, format_of};
use super::links;
use super::notes::{Embed, Notes};
use crate::content::{Overview, PostId, is_built_in_phrase};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, HashMap};
use crate::formats::escape;
use crate::markup::{
    self, Conversion, Converted, Located, Macros, MarkdownConverter, MarkdownOptions, MathMode, ParsedNote, Slots,
};
use crate::query::{self, BodySource, LinkOrigin, Map, Reader, question};
use crate::templates::Context;

/// A post's body, and what its summary is chosen by. The texts of that are HTML by now.
#[derive(Clone)]
pub struct RenderedPost {
    pub html: Arc<str>,
    pub summary: Overview,
}

pub fn render_post(context: &Context, id: PostId) -> Result<RenderedPost> {
    let source = source_of(context.reader(), id)?;
    let html = render_body(context, &Body::of_post(context.reader(), id, &source, &source.path.shown()))?;
    let from_markdown = |text: &Arc<str>| {
        let body = Body { post: Some((id, &source.path)), markdown: Some(source.markdown), ..Body::of_markdown(text) };
        let (html, warnings) = context.reader().catching_warnings(|| render_body(context, &body));
        let in_header =
            |fault: Diagnostic| fault.reached_from(query::place_of(context.reader(), &source.path, "summary"));
        warnings.into_iter().for_each(|warning| context.reader().warn(in_header(warning)));
        html.map(|html| Arc::from(html.trim_end())).map_err(in_header)
    };
    let summary = Overview {
        given: source.summary.given.as_ref().map(from_markdown).transpose()?,
        description: source.summary.description.as_ref().map(|text| format!("<p>{}</p>", escape(text.trim())).into()),
    };
    Ok(RenderedPost { html: html.into(), summary })
}

/// For the `markdown` filter.
pub fn render_markdown(context: &Context, text: &str) -> Result<String> {
    render_body(context, &Body::of_markdown(text))
}

pub fn render_body(context: &Context, body: &Body) -> Result<String> {
    let format = format_of(context.reader(), body.content_type, body.origin.file)?;
    Rendering { context, body, embedded: None, split_notes: &RefCell::default(), embeds: Cell::new(0) }.whole(&format)
}

/// A post that is being shown inside another.
struct Embedded<'a> {
    post: PostId,
    /// A heading or a block; empty for all of it.
    part: &'a str,
    /// Tells this copy from all others.
    id: Digest,
    outer: Option<&'a Embedded<'a>>,
}

/// A note of which parts are embedded.
struct SplitNote {
    source: Arc<BodySource>,
    /// What was parsed, and what the tokens in that stand for.
    markdown: String,
    slots: Slots,
    parsed: ParsedNote,
}

/// One body, or one embedded copy, on its way to HTML.
struct Rendering<'a> {
    context: &'a Context,
    body: &'a Body<'a>,
    embedded: Option<&'a Embedded<'a>>,
    /// Shared by all that the outermost body embeds.
    split_notes: &'a RefCell<HashMap<PostId, Rc<SplitNote>>>,
    /// How many posts this one has embedded so far.
    embeds: Cell<u64>,
}

impl Rendering<'_> {
    fn whole(&self, format: &BodyFormat) -> Result<String> {
        if matches!(format, BodyFormat::Raw) {
            return Ok(format!("<pre class=\"raw\">{}</pre>\n", escape(self.body.text())));
        }
        let options = self.body.markdown.map_or_else(|| site_options(self.context.reader()), Ok)?;
        let (text, slots) = self.body.prepare(self.context, format, options)?;
        if !matches!(format, BodyFormat::Markdown) {
            let typed = Converted { html: text.to_string(), may_link_inside: true };
            return self.with_notes(options, &text, |notes| self.finish(notes, options, typed, slots));
        }
        self.convert(options, &text, slots, |converter, conversion| converter.convert(&text, conversion))
    }

    /// None if the note lacks that part.
    fn part(&self, note: &SplitNote, name: &str) -> Result<Option<String>> {
        let Some((part, slots)) = note.parsed.part(name, &note.slots) else { return Ok(None) };
        self.context.count_embedded_bytes(part.bytes)?;
        let write = |converter: MarkdownConverter, conversion: Conversion| part.into_html(conversion, converter);
        self.convert(note.source.markdown, &note.markdown, slots, write).map(Some)
    }

    fn split(&self, source: &Arc<BodySource>) -> Result<SplitNote> {
        let options = source.markdown;
        let (markdown, mut slots) = self.body.prepare(self.context, &BodyFormat::Markdown, options)?;
        let parsed = self.with_notes(options, &markdown, |notes| {
            self.run_passes(notes, &markdown, &mut slots, |converter| ParsedNote::new(&markdown, options, converter))
        })?;
        Ok(SplitNote { source: source.clone(), markdown: markdown.into_owned(), slots, parsed })
    }

    fn convert(
        &self,
        options: MarkdownOptions,
        markdown: &str,
        mut slots: Slots,
        write: impl FnOnce(MarkdownConverter, Conversion) -> Result<Converted, Located>,
    ) -> Result<String> {
        let reader = self.context.reader();
        let conversion = Conversion {
            options,
            id_prefix: &format!("{}-", self.own_id().short()),
            is_embedded: self.embedded.is_some(),
            callout_titles: Some(&|kind| callout_title(reader, kind)),
            skips_code: false,
        };
        self.with_notes(options, markdown, |notes| {
            let converted = self.run_passes(notes, markdown, &mut slots, |converter| write(converter, conversion))?;
            if slots.has_formulas() {
                let label_prefix = format!("eq-{}-", self.own_id().short());
                let mut warnings = Vec::new();
                slots.typeset(&converted.html, options.math, macros(reader, options)?, &label_prefix, &mut warnings);
                self.body.report(reader, self.body.text(), warnings);
            }
            self.finish(notes, options, converted, slots)
        })
    }

    fn finish(
        &self,
        notes: &mut Notes,
        options: MarkdownOptions,
        converted: Converted,
        slots: Slots,
    ) -> Result<String> {
        let html = links::resolve_in_body(notes, self.body, converted, slots)?;
        Ok(if options.toc { markup::fill_toc(html) } else { html })
    }

    fn run_passes<T>(
        &self,
        notes: &mut Notes,
        markdown: &str,
        slots: &mut Slots,
        passes: impl FnOnce(MarkdownConverter) -> Result<T, Located>,
    ) -> Result<T> {
        let mut warnings = Vec::new();
        let result = passes(MarkdownConverter { slots, host: notes, warnings: &mut warnings });
        self.body.report(self.context.reader(), markdown, warnings);
        result.map_err(|fault| self.body.locate(markdown, fault))
    }

    /// `seen` is the text whose links they resolve.
    fn with_notes<T>(
        &self,
        options: MarkdownOptions,
        seen: &str,
        work: impl FnOnce(&mut Notes) -> Result<T>,
    ) -> Result<T> {
        let reader = self.context.reader();
        let mut notes = Notes {
            reader,
            origin: LinkOrigin {
                post: self.body.post,
                language: reader.language(),
                seeks_everywhere: options.note_links,
            },
            is_embedded: self.embedded.is_some(),
            embed_post: &|post, part| self.embed(post, part),
            warnings: Vec::new(),
        };
        let value = work(&mut notes)?;
        self.body.report(reader, seen, notes.warnings);
        Ok(value)
    }

    /// The text is rendered anew, as a part of this one. So notes may embed one another, and parts of themselves.
    fn embed(&self, post: PostId, part: &str) -> Result<Embed> {
        let nth = self.embeds.replace(self.embeds.get() + 1);
        let mut open = std::iter::successors(self.embedded, |inner| inner.outer);
        let page = self.context.reader().page();
        let is_whole_host = part.is_empty() && page.and_then(|page| page.as_post()) == Some(post);
        if is_whole_host || open.any(|outer| (outer.post, outer.part) == (post, part)) {
            let warning = Diagnostic::new("this would embed a note in itself, so it is shown as a link");
            return Ok(Embed::AsLink(warning.help("take the ! off one of the embeds in the circle")));
        }
        let outer_id = self.embedded.map(|outer| outer.id).or(self.body.post.map(|(id, _)| id.0)).unwrap_or_default();
        let embedded = Embedded { post, part, id: outer_id.with(post.0).and_number(nth), outer: self.embedded };
        let html = self.context.inside_embed(|| self.render_copy(&embedded))?;
        Ok(html.map(Embed::Html).unwrap_or_else(|| {
            let warning = Diagnostic::new(format!("that note has no part `{part}`, so it is shown as a link"));
            Embed::AsLink(warning.help("name one of its headings, or the ^id at the end of a block"))
        }))
    }

    /// None if the note lacks the part that is to be embedded.
    fn render_copy(&self, embedded: &Embedded) -> Result<Option<String>> {
        let Embedded { post, part, .. } = *embedded;
        let Self { context, split_notes, .. } = *self;
        let known = split_notes.borrow().get(&post).cloned().filter(|_| !part.is_empty());
        let source = match &known {
            Some(note) => note.source.clone(),
            None => source_of(context.reader(), post)?,
        };
        let file = source.path.shown();
        let body = &Body::of_post(context.reader(), post, &source, &file);
        let copy = Rendering { context, body, embedded: Some(embedded), split_notes, embeds: Cell::new(0) };
        if let Some(note) = known {
            return copy.part(&note, part);
        }
        context.count_embedded_bytes(source.text.len())?;
        let format = format_of(context.reader(), body.content_type, &file)?;
        if part.is_empty() || !matches!(format, BodyFormat::Markdown) {
            return copy.whole(&format).map(Some);
        }
        let note = Rc::new(copy.split(&source)?);
        split_notes.borrow_mut().insert(post, note.clone());
        copy.part(&note, part)
    }

    /// Differs between any two texts that may stand on one page.
    fn own_id(&self) -> Digest {
        match (self.embedded, self.body.post) {
            (Some(embedded), _) => embedded.id,
            (_, Some((post, _))) if !self.body.origin.file.is_empty() => post.0,
            _ => Digest::of(self.body.text()),
        }
    }
}

fn source_of(reader: &Reader, id: PostId) -> Result<Arc<BodySource>> {
    reader.ask(question::BodySource(id))
}

/// A strings file that cannot be read is reported by whatever else needs it.
fn callout_title(reader: &Reader, kind: &str) -> Option<String> {
    let key = Some(format!("callout_{kind}")).filter(|key| is_built_in_phrase(key))?;
    Some(query::translate(reader, &key, &Map::default()).ok()?.to_text()?.into_owned())
}

fn site_options(reader: &Reader) -> Result<MarkdownOptions> {
    reader.ask(question::Markdown)
}

fn macros(reader: &Reader, options: MarkdownOptions) -> Result<Macros> {
    let mut macros = Macros::default();
    if options.math == MathMode::MathMl {
        for (name, body) in reader.ask(question::Macros)?.iter() {
            macros.define(name, body);
        }
    }
    Ok(macros)
}
