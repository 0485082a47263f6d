//! A body's text, and what becomes of it before Markdown: maths and comments come out, then Jinja and `<highlight>` run.

use std::borrow::Cow;
use std::ops::Range;

use minijinja::Value as Jinja;

use super::content_types::{BodyFormat, run_custom};
use super::jinja;
use crate::content::PostId;
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::markup::{self, Dialect, Located, MarkdownOptions, Slots};
use crate::query::{BodySource, Reader};
use crate::source::SourcePath;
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
}

impl<'a> Body<'a> {
    pub fn of_markdown(text: &'a str) -> Self {
        let origin = Origin { file: "", text };
        Self { origin, range: 0..text.len(), content_type: "md", scope: None, post: None, markdown: None }
    }

    /// `file` is its path as messages show it.
    pub fn of_post(reader: &Reader, id: PostId, source: &'a BodySource, file: &'a str) -> Self {
        Self {
            origin: Origin { file, text: &source.text },
            range: source.start..source.text.len(),
            content_type: &source.content_type,
            scope: source.is_template.then(|| Jinja::from_object(PageScope::new(reader, id.into(), None, None))),
            post: Some((id, &source.path)),
            markdown: Some(source.markdown),
        }
    }

    pub fn text(&self) -> &'a str {
        &self.origin.text[self.range.clone()]
    }

    /// Finds in the file a place in `seen`, which is the body after Jinja or `<highlight>` has changed it.
    pub fn locate(&self, seen: &str, (offset, fault): Located) -> Diagnostic {
        let line = seen[seen.floor_char_boundary(offset)..].lines().next().unwrap_or("");
        let is_in_place = self.text().get(offset..).is_some_and(|rest| rest.starts_with(line));
        let offset = if is_in_place { offset } else { self.text().find(line).unwrap_or(0) };
        if self.origin.file.is_empty() {
            fault
        } else {
            fault.reached_from(self.origin.offset(self.range.start + offset))
        }
    }

    /// The offsets of the warnings are in `seen`.
    pub fn report(&self, reader: &Reader, seen: &str, warnings: impl IntoIterator<Item = Located>) {
        warnings.into_iter().take(MOST_WARNINGS).for_each(|warning| reader.warn(self.locate(seen, warning)));
    }

    /// Markdown or HTML, and what its tokens stand for.
    pub fn prepare(
        &self,
        context: &Context,
        format: &BodyFormat,
        options: MarkdownOptions,
    ) -> Result<(Cow<'a, str>, Slots)> {
        let is_markdown = matches!(format, BodyFormat::Markdown);
        let dialect = if is_markdown { Dialect::markdown(options) } else { Dialect::Html };
        let mut warnings = Vec::new();
        let mut slots = Slots::avoiding(self.text());
        let lifting = if is_markdown { options } else { MarkdownOptions::default() };
        let lifted = markup::lift(self.text(), lifting, self.scope.is_some(), &mut slots, &mut warnings);
        self.report(context.reader(), self.text(), warnings.drain(..));
        let holds_lines = lifted.is_changed();
        let text = match format {
            // Another renderer might change the tokens, so it gets printed values as they are.
            BodyFormat::Custom(custom) => {
                run_custom(context, custom, &self.run_jinja(context, lifted.text, dialect, None)?)
                    .map_err(|fault| fault.reached_from(self.origin.offset(self.range.start)))?
                    .into()
            }
            _ => self.run_jinja(context, lifted.text, dialect, Some(&mut slots))?,
        };
        let text = if holds_lines { slots.release_lines(text) } else { text };
        let highlighted = markup::lift_highlights(&text, dialect, &mut slots, &mut warnings)
            .map_err(|fault| self.locate(&text, fault))?;
        self.report(context.reader(), &text, warnings);
        Ok((if let Cow::Owned(changed) = highlighted { changed.into() } else { text }, slots))
    }

    /// What expressions print goes into `slots`, so that it is not read as Markdown.
    fn run_jinja(
        &self,
        context: &Context,
        text: Cow<'a, str>,
        dialect: Dialect,
        slots: Option<&mut Slots>,
    ) -> Result<Cow<'a, str>> {
        let Some(scope) = self.scope.as_ref().filter(|_| markup::has_jinja(&text)) else { return Ok(text) };
        let Some(masked) = markup::mask_code(&text, dialect) else { return Ok(text) };
        markup::check_tag_lengths(&masked).map_err(|fault| self.locate(&masked, fault))?;
        jinja::run(context, self.origin, self.range.start, &masked, scope, slots).map(Cow::from)
    }
}
