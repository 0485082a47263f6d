//! A post's or a snippet's text to HTML: Jinja, then `<highlight>`, then its content type, then links.

use std::borrow::Cow;
use std::ops::Range;

use minijinja::{OutputSpanKind, Value as Jinja};

use super::scope::PageScope;
use super::{Renderer, command, links};
use crate::content::{self, PostId, Value, slugify};
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines, did_you_mean};
use crate::ledger;
use crate::markup::{self, Dialect, Located, MarkdownOptions, SlotKind, Slots};
use crate::routes::with_page;

pub struct Body<'a> {
    pub origin: Origin<'a>,
    pub range: Range<usize>,
    pub content_type: &'a str,
    /// None if the text is not to go through Jinja.
    pub scope: Option<Jinja>,
    /// Whose links these are, and whose footnotes.
    pub post: Option<PostId>,
}

enum Format<'a> {
    Markdown,
    Html,
    Raw,
    Custom(&'a content::Renderer),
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
        let [before, after] = [
            output[..printed.start].trim_end_matches(' ').chars().next_back(),
            output[printed.end..].trim_start_matches(' ').chars().next(),
        ];
        [before, after].into_iter().flatten().any(|beside| !"\n<>".contains(beside))
    };
    inside.filter(|inside| !inside.contains("</p>") && is_mid_line()).unwrap_or(&output[printed])
}

impl Renderer {
    pub(super) fn render_post(&self, id: PostId) -> Result<String> {
        let (post, text, item) = (self.site.post(id), self.site.post_text(id)?, Value::from(id));
        let scope = self.this.upgrade().filter(|_| post.is_template);
        let scope = scope.map(|renderer| {
            Jinja::from_object(PageScope { renderer, item: item.clone(), vars: Default::default(), output: None })
        });
        let origin = Origin { file: &post.path.shown(), text: &text };
        with_page(&item, || {
            self.render_body(&Body {
                origin,
                range: post.body_start..text.len(),
                content_type: &post.content_type,
                scope,
                post: Some(id),
            })
        })
    }

    /// For the `markdown` filter.
    pub(super) fn render_markdown(&self, text: &str) -> Result<String> {
        self.render_body(&Body {
            origin: Origin { file: "", text },
            range: 0..text.len(),
            content_type: "md",
            scope: None,
            post: None,
        })
    }

    fn format_of(&self, body: &Body) -> Result<Format<'_>> {
        const BUILT_IN: [&str; 5] = ["md", "markdown", "html", "htm", "raw"];
        let renderers = &self.site.config.renderers;
        Ok(match (renderers.get(body.content_type), body.content_type) {
            (Some(renderer), _) => Format::Custom(renderer),
            (_, "md" | "markdown") => Format::Markdown,
            (_, "html" | "htm") => Format::Html,
            (_, "raw") => Format::Raw,
            (_, unknown) => {
                return Err(Diagnostic::new(format!("unknown content type `{unknown}`"))
                    .at(body.origin.key("content_type"))
                    .maybe_help(did_you_mean(unknown, renderers.keys().map(String::as_str).chain(BUILT_IN)))
                    .help("use md, html or raw, or add it under `renderers:` in config.yml"));
            }
        })
    }

    pub(super) fn render_body(&self, body: &Body) -> Result<String> {
        let format = self.format_of(body)?;
        let dialect = match format {
            Format::Raw => return Ok(format!("<pre class=\"raw\">{}</pre>\n", markup::escape(body.text()))),
            Format::Markdown => Dialect::Markdown,
            Format::Html | Format::Custom(_) => Dialect::Html,
        };
        let mut slots = Slots::avoiding(body.text());
        // Another renderer might change the tokens, so it gets printed values as they are.
        let mut text =
            self.run_jinja(body, dialect, Some(&mut slots).filter(|_| !matches!(format, Format::Custom(_))))?;
        if let Format::Custom(renderer) = format {
            text = self
                .run_custom(renderer, &text)
                .map_err(|fault| fault.reached_from(body.origin.offset(body.range.start)))?
                .into();
        }
        let located = |seen: &str, result: Result<String, Located>, warnings: Vec<Located>| {
            warnings.into_iter().take(100).for_each(|warning| ledger::warn(body.locate(seen, warning)));
            result.map_err(|fault| body.locate(seen, fault))
        };
        let mut warnings = Vec::new();
        let lifted = markup::lift_highlights(&text, dialect, &mut slots, &mut warnings).map(Cow::into_owned);
        let mut html = located(&text, lifted, std::mem::take(&mut warnings))?;
        if dialect == Dialect::Markdown {
            let name = body.post.map_or(crate::source::stem(body.origin.file), |post| self.site.post(post).slug());
            let footnote_prefix = &format!("fn-{}-", slugify(name));
            let options = MarkdownOptions { smart_punctuation: self.site.config.smart_punctuation, footnote_prefix };
            let result = markup::markdown(&html, options, &mut slots, &mut warnings);
            html = located(&html, result, warnings)?;
        }
        links::resolve_in_body(&self.site, body.post, &html, slots)
    }

    /// What expressions print goes into `slots`, so that it is not read as Markdown.
    fn run_jinja<'a>(&self, body: &'a Body, dialect: Dialect, slots: Option<&mut Slots>) -> Result<Cow<'a, str>> {
        let (text, file) = (body.text(), body.origin.file);
        let Some(scope) = body.scope.as_ref().filter(|_| markup::has_jinja(text)) else { return Ok(text.into()) };
        let Some(masked) = markup::mask_code(text, dialect).map_err(|fault| body.locate(text, fault))? else {
            return Ok(text.into());
        };
        markup::check_tag_lengths(&masked).map_err(|fault| body.locate(&masked, fault))?;
        let source = format!("{{#{}#}}{masked}", "\n".repeat(count_lines(&body.origin.text[..body.range.start])));
        let rendered =
            self.run(|| self.environment().template_from_named_str(file, &source)?.render_with_spans(scope.clone()));
        let (output, spans) = rendered
            .map_err(|fault| fault.note("if the braces are meant as text, put `template: false` in the header"))?;
        let Some(slots) = slots else { return Ok(output.into()) };
        let is_printed = |span: &minijinja::OutputSpan| span.kind() != OutputSpanKind::Raw || span.name() != file;
        let (mut out, mut done) = (String::with_capacity(output.len()), 0);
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

    fn run_custom(&self, renderer: &content::Renderer, text: &str) -> Result<String> {
        let Some(function) = &renderer.function else {
            return command::run(&self.site, &renderer.command, text, self.options.allow_commands);
        };
        let html = self.scripts.call_helper(function, &[text.into()])?;
        let not_text = || {
            Diagnostic::new(format!("the renderer `{function}` returned {}, not text", html.kind()))
                .help("end it with the HTML")
        };
        html.as_str().map(str::to_owned).ok_or_else(not_text)
    }
}
