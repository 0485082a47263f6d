//! What a question gets, and the digest by which the ledger knows it again.

use std::cmp::Ordering;
use std::path::PathBuf;
use std::sync::Arc;

use super::effects::Effects;
use super::objects::{ManualEntry, PageRef};
use super::value::Value;
use crate::content::{Command, CustomType, FileRef, ImageSettings, LanguageId, OutputPath, Overview, PostId};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::formats::Date;
use crate::highlight::SiteGrammar;
use crate::markup::{Body, Edited, MarkdownOptions};
use crate::media::PhotoFacts;
use crate::source::SourcePath;

/// A type that a question can be answered with.
pub trait Answer: Clone {
    /// Differs for any two answers that a page could tell apart. `of_value` gives the digest of a value inside it.
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest;
}

macro_rules! answers_by_hash {
    ($($type:ty),* $(,)?) => {$(
        impl Answer for $type {
            fn digest(&self, _: &impl Fn(&Value) -> Digest) -> Digest {
                Digest::of_value(self)
            }
        }
    )*};
}

// The answers whose `Hash` covers all that they hold.
answers_by_hash! {
    bool, i64, u64, usize, Ordering, String, Arc<str>, Vec<u8>, Arc<[(String, String)]>, Digest, Diagnostic,
    PostId, LanguageId, ManualEntry, Arc<FileRef>, SourcePath, OutputPath, GroupPage, ImageFacts, MarkdownOptions,
    (PostId, String), SiteGrammar, Arc<Command>, FoundProgram, PhotoFacts, Arc<CustomType>, Arc<ImageSettings>, Arc<BodySource>, Arc<TemplateSource>,
 Arc<ReadingOrder>, OldVersion,
}

impl Answer for Value {
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest {
        of_value(self)
    }
}

impl Answer for Date {
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest {
        of_value(&(*self).into())
    }
}

impl Answer for PageRef {
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest {
        of_value(&self.clone().into())
    }
}

impl Answer for Glance {
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest {
        match self {
            Self::Nothing => Digest::ABSENT,
            Self::All(value) => of_value(value).and("all"),
            Self::Holder { is_list } => Digest::of_value(is_list),
        }
    }
}

impl Answer for ShownPart {
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest {
        of_value(&self.value).with(Digest::of_value(&self.effects))
    }
}

impl<T: Answer> Answer for Option<T> {
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest {
        self.as_ref().map_or(Digest::ABSENT, |inner| inner.digest(of_value).and("some"))
    }
}

impl<T: Answer> Answer for Arc<[T]> {
    fn digest(&self, of_value: &impl Fn(&Value) -> Digest) -> Digest {
        Digest::of("items").with_all(self.iter().map(|item| item.digest(of_value)))
    }
}

/// All that a post's body is rendered from.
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

/// A version of the site that is read from git.
#[derive(Clone, Hash)]
pub struct OldVersion {
    /// What readers know it by.
    pub name: String,
    /// Its tag or branch.
    pub revision: String,
}

/// The pages of a manual.
#[derive(Default, Hash)]
pub struct ReadingOrder {
    pub pages: Vec<PostId>,
    /// Those that its contents leave out.
    pub hidden: Vec<PostId>,
    /// Those among both that are an `_index.md`.
    pub introductions: Vec<PostId>,
    pub warnings: Vec<Diagnostic>,
}

/// A part of a rendered body, such as its summary.
#[derive(Clone)]
pub struct ShownPart {
    pub value: Value,
    /// The files and warnings that pass to whoever shows it.
    pub effects: Arc<Effects>,
    /// If the part is all of it.
    pub body: Option<Arc<Body>>,
}

/// A template as Jinja is to compile it.
#[derive(Hash)]
pub struct TemplateSource {
    pub jinja: Edited<'static>,
    pub warnings: Vec<Diagnostic>,
}

/// What a page can know of an image without decoding it.
#[derive(Clone, Copy, Hash)]
pub struct ImageFacts {
    pub width: u32,
    pub height: u32,
    pub is_animated: bool,
    /// Of an SVG that states no size: its width and height give only its proportions.
    pub fills_its_place: bool,
}

/// The first look at a place in a data file.
#[derive(Clone)]
pub enum Glance {
    Nothing,
    /// A single value, or a row of such.
    All(Value),
    /// A list or a map, of which a page may need only a part.
    Holder {
        is_list: bool,
    },
}

/// A program that may run.
#[derive(Clone, Hash)]
pub struct FoundProgram {
    pub file: PathBuf,
    /// The site's folder.
    pub root: PathBuf,
}

/// The page that a route made for a group.
#[derive(Clone, Hash)]
pub struct GroupPage {
    /// Among the groups of its name that could be meant; 0 is the likeliest.
    pub rank: usize,
    pub url: String,
}

/// An answer as it is given: a check needs only its digest, and a page only the answer.
pub enum Reply<'a, T> {
    Ready(T),
    /// With a digest that was worked out once for all who ask.
    Digested(T, Digest),
    /// Too costly to make just for a check. The digest is of all that it will be made from.
    Deferred(Digest, Box<dyn FnOnce() -> Result<T> + 'a>),
}

impl<'a, T> Reply<'a, T> {
    /// An answer that is made only if a page wants it. `inputs` must stand for all that `make` reads.
    pub fn deferred(inputs: Digest, make: impl FnOnce() -> Result<T> + 'a) -> Self {
        Self::Deferred(inputs, Box::new(make))
    }

    /// Gives the answer, and makes it now if it was deferred.
    pub(super) fn open(self) -> Result<T> {
        match self {
            Self::Ready(answer) | Self::Digested(answer, _) => Ok(answer),
            Self::Deferred(_, make) => make(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn digest(answer: impl Answer) -> Digest {
        answer.digest(&|value| Digest::of(value.kind()))
    }

    #[test]
    fn no_answer_differs_from_an_empty_one() {
        assert_eq!(digest(None::<Value>), Digest::ABSENT);
        assert_ne!(digest(Some(Value::None)), Digest::ABSENT);
        assert_ne!(digest(Some(None::<bool>)), Digest::ABSENT);
        assert_ne!(digest(Some(Digest::ABSENT)), Digest::ABSENT);
    }

    #[test]
    fn the_digest_of_a_list_follows_its_order_and_the_bounds_of_its_items() {
        let of = |items: &[&str]| digest(items.iter().map(|item| item.to_string()).collect::<Arc<[_]>>());
        assert_eq!(of(&["a", "b"]), of(&["a", "b"]));
        assert_ne!(of(&["a", "b"]), of(&["b", "a"]));
        assert_ne!(of(&["a", "b"]), of(&["ab", ""]));
    }
}
