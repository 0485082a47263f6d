//! A post's or a snippet's text, and its way to a document.

use std::cell::Cell;
use std::sync::Arc;

use minijinja::Value as Jinja;

use super::content_types::{custom_type, run_custom};
use super::foreign_tags;
use crate::content::PostId;
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::markup::{
    Dialect, Document, Edited, JinjaOutput, Located, Prepared, Syntax, check_tag_lengths, parse_as_typed, scan,
};
use crate::query::{BodySource, Reader, question};
use crate::templates::{self, Context};

/// Of one text. Finding the line of each takes a pass over it.
const MOST_WARNINGS: usize = 100;

/// Something to render, with what tells where it was typed.
#[derive(Clone)]
pub struct Text {
    pub source: Arc<BodySource>,
    /// Whose links these are.
    pub post: Option<PostId>,
    /// As messages name it. Empty for a value, whose caller knows the place.
    pub file: String,
    /// Whether it is the snippet of a component.
    pub is_component: bool,
    /// Whether it is another file, which its post shows.
    pub is_included: bool,
    warnings: Cell<usize>,
}

impl Text {
    /// A post's body.
    pub fn of_post(reader: &Reader, id: PostId) -> Result<Self> {
        Ok(Self::in_file(reader.ask(question::BodySource(id))?, Some(id)))
    }

    /// One that stands in the file which its source names.
    pub fn in_file(source: Arc<BodySource>, post: Option<PostId>) -> Self {
        Self {
            file: source.path.shown(),
            source,
            post,
            is_component: false,
            is_included: false,
            warnings: Cell::new(0),
        }
    }

    /// Markdown that a template or a header gave.
    pub fn of_value(source: BodySource, post: Option<PostId>) -> Self {
        Self {
            file: String::new(),
            source: source.into(),
            post,
            is_component: false,
            is_included: false,
            warnings: Cell::new(0),
        }
    }

    /// The post whose body it is. A value in a header has none.
    pub fn body_of(&self) -> Option<PostId> {
        self.post.filter(|_| !self.file.is_empty() && !self.is_included)
    }

    /// Without its header.
    pub fn typed(&self) -> &str {
        &self.source.text[self.source.start..]
    }

    fn origin(&self) -> Origin<'_> {
        Origin { file: &self.file, text: &self.source.text }
    }

    /// Gives a fault its file and line.
    pub fn locate(&self, (at, fault): Located) -> Diagnostic {
        if self.file.is_empty() { fault } else { fault.reached_from(self.origin().offset(self.source.start + at)) }
    }

    /// Reports a warning at its file and line.
    pub fn warn(&self, reader: &Reader, warning: Located) {
        if self.warnings.replace(self.warnings.get() + 1) < MOST_WARNINGS {
            reader.warn(self.locate(warning));
        }
    }

    /// Runs its Jinja with the variables of `scope`, and its renderer. Adds to `warnings` those of the text itself.
    pub fn read(&self, context: &Context, scope: Jinja, warnings: &mut Vec<Located>) -> Result<Document> {
        let locate = |fault| self.locate(fault);
        let custom = custom_type(context.reader(), &self.source)?;
        let dialect = if custom.is_some() { Dialect::Other } else { Dialect::of_type(&self.source.content_type) };
        let syntax = Syntax { dialect, options: self.source.markdown, is_template: self.source.is_template };
        let mut pieces = scan(self.typed(), syntax).map_err(locate)?;
        warnings.append(&mut pieces.warnings);
        let prepared = Prepared::new(pieces).map_err(locate)?;
        let ran = prepared.template().map(|template| self.run_jinja(context, template, scope)).transpose()?;
        let mut document = match (custom, ran) {
            (None, None) => prepared.parse().map_err(locate)?.0,
            (None, Some((template, output))) => prepared
                .parse_output(&template, &output, self.is_component && dialect == Dialect::Html)
                .map_err(locate)?,
            (Some(custom), ran) => {
                let input = ran.as_ref().map_or(prepared.text(), |(_, output)| &output.text);
                let html = run_custom(context, &custom, input).map_err(|fault| locate((0, fault)))?;
                let syntax = Syntax { dialect: Dialect::Html, is_template: false, ..syntax };
                let parsed = parse_as_typed(&html, syntax);
                let mut document = parsed.map_err(|(_, fault)| locate((0, fault)))?.0;
                document.forget_places();
                document
            }
        };
        if self.post.is_some() {
            warnings.extend(document.mend().map_err(locate)?);
            warnings.extend(if dialect == Dialect::Markdown { document.other_syntax() } else { Vec::new() });
        }
        Ok(document)
    }

    fn run_jinja(
        &self,
        context: &Context,
        template: Edited<'static>,
        scope: Jinja,
    ) -> Result<(Edited<'static>, JinjaOutput)> {
        check_tag_lengths(&template.text).map_err(|(at, fault)| self.locate((template.original_offset(at), fault)))?;
        templates::run_body(context, self.origin(), self.source.start, template, scope).map_err(|fault| {
            let fault = if fault.has_place() { fault } else { fault.in_file(&self.file) };
            let fault = foreign_tags::explain(fault, &self.file, &self.source.text);
            fault.note("if the braces are meant as text, put `template: false` in the header")
        })
    }
}
