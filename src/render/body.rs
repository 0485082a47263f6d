//! A post's or a snippet's text to HTML: Jinja, then `<highlight>`, then its content type, then links.

use std::borrow::Cow;
use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use minijinja::Value as Jinja;

use super::content_types::{BodyFormat, format_of, run_custom};
use super::notes::{Embed, Notes};
use super::{jinja, links};
use crate::content::{Overview, PostId, is_built_in_phrase, slugify};
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::digest::Digest;
use crate::formats::escape;
use crate::markup::{self, Conversion, Dialect, Located, Macros, MarkdownOptions, MathMode, Slots};
use crate::query::{self, Answer, BodySource, LinkOrigin, Map, PostField, Question, Reader};
use crate::source::{SourcePath, stem};
use crate::templates::{Context, PageScope};

/// From one step of one body. Finding each one's line takes a pass over the text.
const MOST_WARNINGS: usize = 100;

pub struct Body<'a> {
    pub origin: Origin<'a>,
    pub range: Range<usize>,
    pub content_type: &'a str,
    /// None if the text is not to go through Jinja.
    pub scope: Option<Jinja>,
    /// Whose links these are, and whose footnotes.
    pub post: Option<(PostId, &'a SourcePath)>,
    /// None for the site's.
    pub markdown: Option<MarkdownOptions>,
    pub embedded: Option<&'a Embedded<'a>>,
}

/// A post that is being shown inside another.
pub struct Embedded<'a> {
    post: PostId,
    /// A heading or a block; empty for all of it.
    part: &'a str,
    /// Tells this copy from all others.
    id: Digest,
    outer: Option<&'a Embedded<'a>>,
}

/// A post's body, and what its summary is chosen by. The texts of that are HTML by now.
#[derive(Clone)]
pub struct RenderedPost {
    pub html: Arc<str>,
    pub summary: Overview,
}

impl<'a> Body<'a> {
    fn of_markdown(text: &'a str) -> Self {
        let origin = Origin { file: "", text };
        Self {
            origin,
            range: 0..text.len(),
            content_type: "md",
            scope: None,
            post: None,
            markdown: None,
            embedded: None,
        }
    }

    fn text(&self) -> &str {
        &self.origin.text[self.range.clone()]
    }

    /// Finds in the file a place in `seen`, which is the body after Jinja or `<highlight>` has changed it.
    fn locate(&self, seen: &str, (offset, fault): Located) -> Diagnostic {
        let line = seen[seen.floor_char_boundary(offset)..].lines().next().unwrap_or("");
        let is_in_place = self.text().get(offset..).is_some_and(|rest| rest.starts_with(line));
        let offset = if is_in_place { offset } else { self.text().find(line).unwrap_or(0) };
        if self.origin.file.is_empty() {
            fault
        } else {
            fault.reached_from(self.origin.offset(self.range.start + offset))
        }
    }
}

fn source_of(reader: &Reader, id: PostId) -> Result<Arc<BodySource>> {
    match reader.ask(Question::BodySource(id))? {
        Answer::BodySource(source) => Ok(source),
        _ => Err(Diagnostic::new("this post is gone")),
    }
}

/// None if it lacks the part that is to be embedded.
fn render_source(
    context: &Context,
    id: PostId,
    source: &BodySource,
    embedded: Option<&Embedded>,
) -> Result<Option<String>> {
    let scope = || Jinja::from_object(PageScope::new(context.reader(), id.into(), None, None));
    let body = Body {
        origin: Origin { file: &source.path.shown(), text: &source.text },
        range: source.start..source.text.len(),
        content_type: &source.content_type,
        scope: source.is_template.then(scope),
        post: Some((id, &source.path)),
        markdown: Some(source.markdown),
        embedded,
    };
    render_part(context, &body)
}

pub fn render_post(context: &Context, id: PostId) -> Result<RenderedPost> {
    let source = source_of(context.reader(), id)?;
    let html = render_source(context, id, &source, None)?.unwrap_or_default();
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
        ..source.summary
    };
    Ok(RenderedPost { html: html.into(), summary })
}

/// The text is rendered anew, as a part of `host`. So notes may embed one another, and parts of themselves.
fn embed(context: &Context, host: &Body, nth: usize, post: PostId, part: &str) -> Result<Embed> {
    let open: Vec<_> = std::iter::successors(host.embedded, |inner| inner.outer).collect();
    let is_whole_host = part.is_empty() && context.reader().page().and_then(|page| page.as_post()) == Some(post);
    if is_whole_host || open.iter().any(|outer| (outer.post, outer.part) == (post, part)) {
        let warning = Diagnostic::new("this would embed a note in itself, so it is shown as a link");
        return Ok(Embed::AsLink(warning.help("take the ! off one of the embeds in the circle")));
    }
    let source = source_of(context.reader(), post)?;
    context.count_embed(open.len(), source.text.len())?;
    let outer_id = host.embedded.map(|outer| outer.id).or(host.post.map(|(id, _)| id.0)).unwrap_or_default();
    let embedded = Embedded { post, part, id: outer_id.with(post.0).and_number(nth as u64), outer: host.embedded };
    let html = render_source(context, post, &source, Some(&embedded))?;
    let Some(html) = html else {
        let warning = Diagnostic::new(format!("that note has no part `{part}`, so it is shown as a link"));
        return Ok(Embed::AsLink(warning.help("name one of its headings, or the ^id at the end of a block")));
    };
    Ok(Embed::Html(html))
}

/// For the `markdown` filter.
pub fn render_markdown(context: &Context, text: &str) -> Result<String> {
    render_body(context, &Body::of_markdown(text))
}

pub fn render_body(context: &Context, body: &Body) -> Result<String> {
    Ok(render_part(context, body)?.unwrap_or_default())
}

fn render_part(context: &Context, body: &Body) -> Result<Option<String>> {
    let reader = context.reader();
    let format = format_of(reader, body.content_type, body.origin.file)?;
    if matches!(format, BodyFormat::Raw) {
        return Ok(Some(format!("<pre class=\"raw\">{}</pre>\n", escape(body.text()))));
    }
    let options = body.markdown.map_or_else(|| site_options(reader), Ok)?;
    let is_markdown = matches!(format, BodyFormat::Markdown);
    let dialect = if is_markdown { Dialect::markdown(options) } else { Dialect::Html };
    let report = |seen: &str, warnings: &mut Vec<Located>| {
        warnings.drain(..).take(MOST_WARNINGS).for_each(|warning| reader.warn(body.locate(seen, warning)));
    };
    let mut warnings = Vec::new();
    let mut slots = Slots::avoiding(body.text());
    let lifting = if is_markdown { options } else { MarkdownOptions::default() };
    let lifted = markup::lift(body.text(), lifting, body.scope.is_some(), &mut slots, &mut warnings);
    report(body.text(), &mut warnings);
    let text = match format {
        // Another renderer might change the tokens, so it gets printed values as they are.
        BodyFormat::Custom(custom) => {
            run_custom(context, &custom, &run_jinja(context, body, &lifted.text, dialect, None)?)
                .map_err(|fault| fault.reached_from(body.origin.offset(body.range.start)))?
                .into()
        }
        _ => run_jinja(context, body, &lifted.text, dialect, Some(&mut slots))?,
    };
    let text = if lifted.is_changed() { slots.release_lines(text) } else { text };
    let source = markup::lift_highlights(&text, dialect, &mut slots, &mut warnings)
        .map_err(|fault| body.locate(&text, fault))?;
    report(&text, &mut warnings);

    let embeds = Cell::new(0);
    let mut notes = Notes {
        reader,
        origin: LinkOrigin { post: body.post, language: reader.language(), seeks_everywhere: options.note_links },
        is_embedded: body.embedded.is_some(),
        embed_post: &|post, part| embed(context, body, embeds.replace(embeds.get() + 1), post, part),
        warnings: Vec::new(),
    };
    let mut html = Cow::from(&*source);
    if is_markdown {
        let id_prefix = &id_prefix(reader, body, options, &source)?;
        let embedded_part = body.embedded.map(|embedded| embedded.part);
        let titles = |kind: &str| callout_title(reader, kind);
        let conversion =
            Conversion { options, id_prefix, embedded_part, callout_titles: Some(&titles), skips_code: false };
        let converted = markup::markdown(&source, conversion, &mut slots, &mut notes, &mut warnings);
        report(&source, &mut warnings);
        let Some(converted) = converted.map_err(|fault| body.locate(&source, fault))? else { return Ok(None) };
        if slots.has_formulas() {
            let label_prefix = format!("eq-{}-", own_id(body).short());
            slots.typeset(&converted, options.math, macros(reader, options)?, &label_prefix, &mut warnings);
            report(body.text(), &mut warnings);
        }
        html = converted.into();
    }
    let html = links::resolve_in_body(&mut notes, &html, slots)?;
    report(&source, &mut notes.warnings);
    Ok(Some(if options.toc { markup::fill_toc(html) } else { html }))
}

/// A strings file that cannot be read is reported by whatever else needs it.
fn callout_title(reader: &Reader, kind: &str) -> Option<String> {
    let key = Some(format!("callout_{kind}")).filter(|key| is_built_in_phrase(key))?;
    Some(query::translate(reader, &key, &Map::default()).ok()?.to_text()?.into_owned())
}

fn site_options(reader: &Reader) -> Result<MarkdownOptions> {
    Ok(if let Answer::Markdown(options) = reader.ask(Question::Markdown)? {
        options
    } else {
        MarkdownOptions::default()
    })
}

fn macros(reader: &Reader, options: MarkdownOptions) -> Result<Macros> {
    let mut macros = Macros::default();
    if options.math == MathMode::MathMl {
        let given = reader.ask(Question::Macros)?.into_value().unwrap_or_default();
        for (name, body) in given.as_map().into_iter().flat_map(|map| map.iter()) {
            macros.define(name, body.as_str().unwrap_or(""));
        }
    }
    Ok(macros)
}

/// Differs between any two texts that may stand on one page.
fn own_id(body: &Body) -> Digest {
    match (body.embedded, body.post) {
        (Some(embedded), _) => embedded.id,
        (_, Some((post, _))) if !body.origin.file.is_empty() => post.0,
        _ => Digest::of(body.text()),
    }
}

/// Few posts have footnotes in place, and only those ask for their slug.
fn id_prefix(reader: &Reader, body: &Body, options: MarkdownOptions, markdown: &str) -> Result<String> {
    let name = match body.post {
        _ if options.endnotes || body.embedded.is_some() => return Ok(format!("{}-", own_id(body).short())),
        _ if !markdown.contains("[^") => return Ok(String::new()),
        Some((id, _)) => reader.ask(Question::Post(id, PostField::Slug))?.into_text().unwrap_or_default(),
        None => stem(body.origin.file).into(),
    };
    Ok(format!("fn-{}-", slugify(&name)))
}

/// What expressions print goes into `slots`, so that it is not read as Markdown.
fn run_jinja<'a>(
    context: &Context,
    body: &Body,
    text: &'a str,
    dialect: Dialect,
    slots: Option<&mut Slots>,
) -> Result<Cow<'a, str>> {
    let Some(scope) = body.scope.as_ref().filter(|_| markup::has_jinja(text)) else { return Ok(text.into()) };
    let Some(masked) = markup::mask_code(text, dialect) else { return Ok(text.into()) };
    markup::check_tag_lengths(&masked).map_err(|fault| body.locate(&masked, fault))?;
    jinja::run(context, body.origin, body.range.start, &masked, scope, slots).map(Cow::from)
}
