//! A post's or a snippet's text to HTML: Jinja, then `<highlight>`, then its content type, then links.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use minijinja::{OutputSpanKind, Value as Jinja};

use super::{command, links};
use crate::content::{CustomType, PostId, slugify};
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines, did_you_mean};
use crate::digest::Name;
use crate::formats::escape;
use crate::markup::{self, Dialect, Located, MarkdownOptions, SlotKind, Slots};
use crate::query::{self, Answer, PostField, Question, Reader};
use crate::source::{SourcePath, below_source, stem};
use crate::templates::{self, Context, PageScope, route_comparisons};

pub struct Body<'a> {
    pub origin: Origin<'a>,
    pub range: Range<usize>,
    pub content_type: &'a str,
    /// None if the text is not to go through Jinja.
    pub scope: Option<Jinja>,
    /// Whose links these are, and whose footnotes.
    pub post: Option<links::InPost<'a>>,
}

enum Format {
    Markdown,
    Html,
    Raw,
    Custom(Arc<CustomType>),
}

impl Body<'_> {
    fn text(&self) -> &str {
        &self.origin.text[self.range.clone()]
    }

    /// Finds in the file a place in `seen`, which is the body after Jinja or `<highlight>` has changed it.
    fn locate(&self, seen: &str, (offset, fault): Located) -> Diagnostic {
        let line = seen[seen.floor_char_boundary(offset)..].lines().next().unwrap_or("");
        let is_in_place = self.text().get(offset..).is_some_and(|rest| rest.starts_with(line));
        let offset = if is_in_place { offset } else { self.text().find(line).unwrap_or(0) };
        if self.origin.file.is_empty() { fault } else { fault.at(self.origin.offset(self.range.start + offset)) }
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

pub fn render_post(context: &Context, id: PostId) -> Result<String> {
    let reader = context.reader();
    let Answer::BodySource(source) = reader.ask(Question::BodySource(id))? else { return Ok(String::new()) };
    let scope = || Jinja::from_object(PageScope::new(reader, id.into(), None, None));
    let body = Body {
        origin: Origin { file: &source.path.shown(), text: &source.text },
        range: source.start..source.text.len(),
        content_type: &source.content_type,
        scope: source.is_template.then(scope),
        post: Some((id, &source.path)),
    };
    render_body(context, &body)
}

/// For the `markdown` filter.
pub fn render_markdown(context: &Context, text: &str) -> Result<String> {
    let origin = Origin { file: "", text };
    render_body(context, &Body { origin, range: 0..text.len(), content_type: "md", scope: None, post: None })
}

pub fn custom_type(reader: &Reader, name: &str) -> Result<Option<Arc<CustomType>>> {
    let answer = reader.ask(Question::CustomType(Name::new(name)))?;
    Ok(if let Answer::CustomType(custom) = answer { Some(custom) } else { None })
}

fn format_of(reader: &Reader, body: &Body) -> Result<Format> {
    const BUILT_IN: [&str; 5] = ["md", "markdown", "html", "htm", "raw"];
    match (custom_type(reader, body.content_type)?, body.content_type) {
        (Some(custom), _) => Ok(Format::Custom(custom)),
        (_, "md" | "markdown") => Ok(Format::Markdown),
        (_, "html" | "htm") => Ok(Format::Html),
        (_, "raw") => Ok(Format::Raw),
        (_, unknown) => {
            let renderers = query::config_value(reader, "renderers")?.unwrap_or_default();
            let custom = renderers.as_map().into_iter().flat_map(|map| map.keys().map(|name| &**name));
            let path = SourcePath::resolve("", below_source(body.origin.file).unwrap_or(""))?;
            Err(Diagnostic::new(format!("unknown content type `{unknown}`"))
                .at(query::place_of(reader, &path, "content_type"))
                .maybe_help(did_you_mean(unknown, custom.chain(BUILT_IN)))
                .help("use md, html or raw, or add it under `renderers:` in config.yml"))
        }
    }
}

pub fn render_body(context: &Context, body: &Body) -> Result<String> {
    let reader = context.reader();
    let format = format_of(reader, body)?;
    let dialect = match format {
        Format::Raw => return Ok(format!("<pre class=\"raw\">{}</pre>\n", escape(body.text()))),
        Format::Markdown => Dialect::Markdown,
        Format::Html | Format::Custom(_) => Dialect::Html,
    };
    let mut slots = Slots::avoiding(body.text());
    let text = match format {
        // Another renderer might change the tokens, so it gets printed values as they are.
        Format::Custom(custom) => run_custom(context, &custom, &run_jinja(context, body, dialect, None)?)
            .map_err(|fault| fault.reached_from(body.origin.offset(body.range.start)))?
            .into(),
        _ => run_jinja(context, body, dialect, Some(&mut slots))?,
    };
    let located = |seen: &str, result: Result<String, Located>, warnings: Vec<Located>| {
        warnings.into_iter().take(100).for_each(|warning| reader.warn(body.locate(seen, warning)));
        result.map_err(|fault| body.locate(seen, fault))
    };
    let mut warnings = Vec::new();
    let lifted = markup::lift_highlights(&text, dialect, &mut slots, &mut warnings).map(Cow::into_owned);
    let mut html = located(&text, lifted, std::mem::take(&mut warnings))?;
    if dialect == Dialect::Markdown {
        let footnote_prefix = &footnote_prefix(reader, body, &html)?;
        let smart_punctuation = reader.ask(Question::SmartPunctuation)?.is_true();
        let options = MarkdownOptions { smart_punctuation, footnote_prefix };
        let result = markup::markdown(&html, options, &mut slots, &mut warnings);
        html = located(&html, result, warnings)?;
    }
    links::resolve_in_body(reader, body.post, &html, slots)
}

/// Few posts have footnotes, and only those ask for their slug.
fn footnote_prefix(reader: &Reader, body: &Body, markdown: &str) -> Result<String> {
    let name = match body.post {
        _ if !markdown.contains("[^") => return Ok(String::new()),
        Some((id, _)) => reader.ask(Question::Post(id, PostField::Slug))?.into_text().unwrap_or_default(),
        None => stem(body.origin.file).into(),
    };
    Ok(format!("fn-{}-", slugify(&name)))
}

/// What expressions print goes into `slots`, so that it is not read as Markdown.
fn run_jinja<'a>(
    context: &Context,
    body: &'a Body,
    dialect: Dialect,
    slots: Option<&mut Slots>,
) -> Result<Cow<'a, str>> {
    let text = body.text();
    let file = body.origin.file;
    let Some(scope) = body.scope.as_ref().filter(|_| markup::has_jinja(text)) else { return Ok(text.into()) };
    let Some(masked) = markup::mask_code(text, dialect).map_err(|fault| body.locate(text, fault))? else {
        return Ok(text.into());
    };
    markup::check_tag_lengths(&masked).map_err(|fault| body.locate(&masked, fault))?;
    let source = format!("{{#{}#}}{masked}", "\n".repeat(count_lines(&body.origin.text[..body.range.start])));
    let source = route_comparisons(source);
    let rendered = templates::run(context, |environment| {
        environment.template_from_named_str(file, &source)?.render_with_spans(scope.clone())
    });
    let (output, spans) =
        rendered.map_err(|fault| fault.note("if the braces are meant as text, put `template: false` in the header"))?;
    let Some(slots) = slots else { return Ok(output.into()) };
    let is_printed = |span: &minijinja::OutputSpan| span.kind() != OutputSpanKind::Raw || span.name() != file;
    let mut out = String::with_capacity(output.len());
    let mut done = 0;
    // An included template prints in several spans, which stay together.
    for run in spans.chunk_by(|a, b| a.name() != file && b.name() != file).filter(|run| is_printed(&run[0])) {
        let range = run[0].output_range().start..run[run.len() - 1].output_range().end;
        // A number or a word means the same to Markdown, and may start a list item.
        if !output[range.clone()].chars().all(char::is_alphanumeric) {
            out.push_str(&output[done..range.start]);
            done = range.end;
            slots.put(&mut out, fit_to_line(&output, range).to_owned(), SlotKind::Printed);
        }
    }
    Ok((out + &output[done..]).into())
}

fn run_custom(context: &Context, custom: &CustomType, text: &str) -> Result<String> {
    let Some(function) = &custom.function else { return command::run(context.reader(), &custom.command, text) };
    let html = context.scripts().call_helper(context.reader(), function, &[text.into()])?;
    html.as_str().map(str::to_owned).ok_or_else(|| {
        Diagnostic::new(format!("the renderer `{function}` returned {}, not text", html.kind()))
            .help("end it with the HTML")
    })
}
