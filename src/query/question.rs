//! All that can be asked.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::field_names::{BodyPart, CategoryField, LanguageField, PageField, PostField};
use super::objects::RouteId;
use super::recipe::{ListPart, Recipe};
use crate::content::{CategoryId, FileRef, LanguageId, OutputPath, PostId};
use crate::digest::{Digest, Name};
use crate::formats::DatePart;
use crate::locale::LanguageCode;
use crate::source::SourcePath;

/// A question holds nothing but names, so that it means the same in the next build.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum Question {
    Post(PostId, PostField),
    HeaderKey(PostId, Name),
    /// What orders a post among those of its date.
    OrderKey(PostId),
    /// `prev_post` or `next_post` in its route's list, of the post at the output path with this digest.
    Neighbour(Digest, PostField),
    /// What a post's body is rendered from.
    BodySource(PostId),
    Body(PostId, BodyPart),
    Category(CategoryId, CategoryField),
    MetaKey(CategoryId, Name),
    /// The post that describes a category.
    Introduction(CategoryId),
    /// A category's pages and sections, in their author's order.
    Entries(CategoryId),
    /// The sidebar of the manual in a category, as one of its pages shows it.
    Outline(CategoryId, Option<ManualEntry>),
    /// The posts and files that have this name or alias, in any folder.
    Named(LanguageId, Name),
    /// The post, category or list that a path names, seen from a category.
    Lookup(CategoryId, Name),
    /// The same among the categories that have only withheld posts, for a lookup that would otherwise fail.
    EmptyLookup(CategoryId, Name),

    List(Arc<Recipe>, ListPart),
    /// A list's groups by a key, in a language's order.
    Groups(Arc<Recipe>, Box<(Name, LanguageCode)>),
    /// The URL of the group whose posts these are.
    GroupUrl(Arc<Recipe>),
    /// The URL of a group, by its key and name.
    NamedGroupUrl(Box<GroupName>),
    /// The warning that is due if no post has this key.
    UnknownKey(Name),
    /// A field of the list page at this path. The path outlives changes to the list.
    Page(OutputPath, PageField),
    /// The URL of the group that the list page at this path shows.
    PageGroupUrl(OutputPath),
    /// Where the routes put this many pages of the pagination with this identity.
    PagePaths(Digest, Option<RouteId>, usize),
    /// The first page of the routed list that has this likeness.
    RoutedTwin(Digest),

    /// The search page for readers of a language, and the way from it to its script.
    Search(LanguageId),

    Languages,
    Language(LanguageId, LanguageField),
    /// The other versions of the output at this path, on a site with several languages.
    Translations(OutputPath),
    /// What `t` has for a key in just this language.
    Phrase(Box<(LanguageCode, Name)>),

    ConfigKey(LanguageId, Name),
    ConfigKeys(LanguageId),
    /// The scheme and host of the site's address.
    Origin,
    /// The path of the site's address.
    SitePath,
    /// The options for Markdown that is no post's.
    Markdown,
    Macros,
    /// What becomes of an image in Markdown.
    ImageSettings,
    /// Whether files are published with their GPS positions.
    KeepsLocation,
    /// The renderer of this content type, if the config has one.
    CustomType(Name),
    Env,
    /// Whether links are to be relative.
    Local,
    /// The folder that commands run in, if they may run.
    CommandFolder,
    /// This text as a date in the site's time zone.
    Date(Name),
    Now(TimeAspect),
    /// Whether a moment, in seconds and nanoseconds since 1970, has come.
    Passed(i64, i32),

    Exists(SourcePath),
    /// Why a file is withheld, for a message.
    WhyWithheld(SourcePath),
    Size(SourcePath),
    Text(SourcePath),
    /// A file's bytes as text, if they are UTF-8 and not too many.
    Verbatim(SourcePath),
    /// The digest of a file that is copied, or made into an image.
    Bytes(SourcePath),
    /// What `site.load` reads in a file.
    Data(SourcePath),
    ImageSize(Arc<FileRef>),
    /// Where a file is published, if it may be.
    FileOutput(Arc<FileRef>),
    Glob(Name),
    /// The post or publishable file at a path under `_src`.
    Linked(LanguageId, Name),
    /// Whether the site has this output.
    Output(Name),
    /// The digest of the asset with this output path, as built.
    Asset(Name),
    /// The files that a snippet's name could mean.
    Snippet(Name),
    /// The names that are near a mistyped one, for a message.
    Near(Names, Name),

    /// The file that a template's name leads to: first the file that asks, then the name.
    Template(Box<(Name, Name)>),
    /// What Jinja compiles for a template's file.
    TemplateSource(Name),
    HasHelper(Name),
    /// All the code and constants that this name reaches in the extensions; without one, that any name does.
    Helper(LanguageId, Option<Name>),
    /// The helpers that stand in for built-in filters and functions.
    HiddenBuiltIns,
}

/// A page or a section of a manual.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum ManualEntry {
    Page(PostId),
    Section(CategoryId),
}

/// How much of the time is taken.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum TimeAspect {
    Whole,
    Part(DatePart),
    Formatted(Name),
    /// With a style or a pattern.
    InLanguage(Box<(LanguageCode, Name)>),
    /// Whether it is before, at or after a moment, given in seconds and nanoseconds since 1970.
    Against(i64, i32),
    /// Whether today is before, on or after a year, month and day.
    AgainstDay(i16, i8, i8),
}

#[derive(Clone, Hash, Serialize, Deserialize)]
pub struct GroupName {
    pub key: String,
    pub name: String,
    pub among: Namesakes,
}

/// Which of the routed groups of one name is meant.
#[derive(Clone, Copy, Hash, Serialize, Deserialize)]
pub enum Namesakes {
    /// The first in this language, or in any.
    First(Option<LanguageId>),
    /// The one from the list with this identity.
    OfList(Digest),
    /// The first that shows this post, where those from this category come first. It gives that rank before the URL.
    Showing(PostId, Option<CategoryId>),
}

#[derive(Clone, Copy, Hash, Serialize, Deserialize)]
pub enum Names {
    Posts,
    Files,
    Snippets,
    Phrases,
}

impl Question {
    /// Lets a test show that the random histories notice a lost record. A release build has no such switch.
    #[cfg(debug_assertions)]
    pub(super) fn is_forgotten(&self) -> bool {
        static KIND: std::sync::LazyLock<Option<u8>> =
            std::sync::LazyLock::new(|| std::env::var("PLAINSITE_FORGET").ok()?.parse().ok());
        // Its first byte is the position of its variant.
        KIND.is_some_and(|kind| postcard::to_stdvec(self).is_ok_and(|bytes| bytes[0] == kind))
    }

    #[cfg(not(debug_assertions))]
    pub(super) fn is_forgotten(&self) -> bool {
        false
    }
}
