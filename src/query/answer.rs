//! What a question gets.

use std::path::Path;
use std::sync::Arc;

use super::effects::Effects;
use super::value::Value;
use crate::content::{CustomType, ImageSettings, OutputPath, Overview, PostId};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::markup::MarkdownOptions;
use crate::source::SourcePath;

#[derive(Clone)]
pub enum Answer {
    /// There is no such thing.
    Missing,
    Value(Value),
    Posts(Arc<[PostId]>),
    Path(OutputPath),
    Folder(Arc<Path>),
    Digest(Digest),
    Warning(Diagnostic),
    CustomType(Arc<CustomType>),
    Markdown(MarkdownOptions),
    ImageSettings(Arc<ImageSettings>),
    BodySource(Arc<BodySource>),
    /// A part of a body, with what passes to whoever shows it.
    Body(Value, Arc<Effects>),
    Template(Arc<TemplateSource>),
}

#[derive(Hash)]
pub struct BodySource {
    pub path: SourcePath,
    /// The file, with blank lines in place of its header.
    pub text: String,
    pub start: usize,
    pub content_type: Arc<str>,
    /// Whether it may use Jinja.
    pub is_template: bool,
    pub markdown: MarkdownOptions,
    pub summary: Overview,
}

#[derive(Hash)]
pub struct TemplateSource {
    /// Each line is where it is in the file.
    pub jinja: String,
    pub warnings: Vec<Diagnostic>,
}

impl Answer {
    pub fn into_value(self) -> Option<Value> {
        if let Self::Value(value) = self { Some(value) } else { None }
    }

    pub fn into_text(self) -> Option<Arc<str>> {
        if let Self::Value(Value::Text(text)) = self { Some(text) } else { None }
    }

    pub fn into_path(self) -> Option<OutputPath> {
        if let Self::Path(path) = self { Some(path) } else { None }
    }

    pub fn is_true(&self) -> bool {
        matches!(self, Self::Value(Value::Bool(true)))
    }
}

/// An answer as it is given: the ledger needs only its digest, and the asker only the answer.
pub enum Reply<'a> {
    Ready(Answer),
    /// With a digest that was worked out once for all who ask.
    Digested(Answer, Digest),
    /// Too dear to make just for a check. The digest is of all that it will be made from.
    Deferred(Digest, Box<dyn FnOnce() -> Result<Answer> + 'a>),
}

impl<'a> Reply<'a> {
    pub const MISSING: Self = Self::Ready(Answer::Missing);

    pub fn of(value: impl Into<Value>) -> Self {
        Self::Ready(Answer::Value(value.into()))
    }

    pub fn if_any(value: Option<impl Into<Value>>) -> Self {
        value.map_or(Self::MISSING, Self::of)
    }

    pub fn deferred(inputs: Digest, make: impl FnOnce() -> Result<Answer> + 'a) -> Self {
        Self::Deferred(inputs, Box::new(make))
    }

    pub(super) fn open(self) -> Result<Answer> {
        match self {
            Self::Ready(answer) | Self::Digested(answer, _) => Ok(answer),
            Self::Deferred(_, make) => make(),
        }
    }
}
