//! All that can be asked, each with the type of its answer.
//!
//! A question holds nothing but names, so that it means the same in the next build. To add one, give it a line in the
//! table below and an `impl Answers` for `Site` or `Renderer`.

use std::cmp::Ordering;
use std::fmt;
use std::hash::Hash;
use std::ops::Range;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::answer::{self, Answer, FoundProgram, Glance, GroupPage, ImageFacts, ShownPart};
use super::field_names::{BodyPart, CategoryField, LanguageField, PageField, PostField};
use super::missing::{NameList, SoughtIn};
use super::objects::{ManualEntry, PageRef, RouteId};
use super::recipe::Recipe;
use super::value::Value;
use crate::content::{self, CategoryId, Command, FileRef, LanguageId, OutputPath, PostId};
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, Memo, Name};
use crate::formats::{self, DatePart};
use crate::highlight::SiteGrammar;
use crate::locale::LanguageCode;
use crate::markup::MarkdownOptions;
use crate::media::PhotoFacts;
use crate::source::SourcePath;

/// One kind of question.
pub trait Ask: Hash + Into<Question> {
    /// The only type that it can be answered with.
    type Answer: Answer;
    /// As the table spells it.
    const KIND: &str;

    /// Where the answers of this kind are remembered.
    fn memo(all: &Memos) -> &Memo<(Self::Answer, Digest)>;
}

/// Makes a type of each line, and `Question` and `Memos` of them all.
macro_rules! questions {
    ($($(#[$doc:meta])* $kind:ident $(($($field:ty),*))? -> $answer:ty;)*) => {
        $(
            $(#[$doc])*
            #[derive(Clone, Hash, Serialize, Deserialize)]
            pub struct $kind $(($(pub $field),*))?;

            impl Ask for $kind {
                type Answer = $answer;
                const KIND: &str = stringify!($kind);

                fn memo(all: &Memos) -> &Memo<($answer, Digest)> {
                    &all.$kind
                }
            }

            impl From<$kind> for Question {
                fn from(question: $kind) -> Self {
                    Self::$kind(question)
                }
            }
        )*

        /// A question of any kind, as the ledger stores it.
        #[derive(Clone, Hash, Serialize, Deserialize)]
        pub enum Question {
            $($kind($kind),)*
        }

        /// The answers that a build works out only once, with their digests, by the digests of their questions.
        #[derive(Default)]
        #[allow(non_snake_case)]
        pub struct Memos {
            $($kind: Memo<($answer, Digest)>,)*
        }

        /// Calls another macro with the name of every kind.
        macro_rules! with_all_kinds {
            ($then:ident) => { $then! { $($kind)* } };
        }
        pub(super) use with_all_kinds;
    };
}

questions! {
    /// A built-in field of a post, as templates see it.
    Post(PostId, PostField) -> Value;
    /// What a post's header has under a key.
    HeaderKey(PostId, Name) -> Option<Value>;
    /// Whether any of these names is in a header, or among the helpers. It stands for all that were not found there.
    HasAny(SoughtIn, NameList) -> bool;
    /// A post's tags, and those that they are nested in.
    TagsAndParents(PostId) -> Value;
    /// What orders a post among those of its date.
    OrderKey(PostId) -> String;
    /// `prev_post` or `next_post` in its route's list, of the post at the output path with this digest.
    Neighbour(Digest, PostField) -> Option<PostId>;
    /// The post whose page is at the output path with this digest.
    PostAt(Digest) -> Option<PostId>;
    /// What a post's body is rendered from.
    BodySource(PostId) -> Arc<answer::BodySource>;
    /// A part of a post's rendered body.
    Body(PostId, BodyPart) -> ShownPart;
    /// Whether a post's rendered body has a link that was typed with this target.
    ShowsLink(PostId, Name) -> bool;
    /// The id that a heading, a block or an element of this name has in a post.
    Anchor(PostId, Name) -> Option<String>;
    /// For a name that a translation lacks and its original has: the post and the id that stand for it.
    TranslatedAnchor(PostId, Name) -> Option<(PostId, String)>;
    /// A built-in field of a category, as templates see it.
    Category(CategoryId, CategoryField) -> Value;
    /// What a category's description has under a key.
    MetaKey(CategoryId, Name) -> Option<Value>;
    /// The post that describes a category.
    Introduction(CategoryId) -> Option<PostId>;
    /// A category's pages and sections, in their author's order.
    Entries(CategoryId) -> Arc<[ManualEntry]>;
    /// The sidebar of the manual in a category, as one of its pages shows it.
    Outline(CategoryId, Option<ManualEntry>) -> Value;
    /// The same with nothing left out.
    WholeOutline(CategoryId) -> Value;
    /// What that manual calls a page or a section, the way to it, and what is below it.
    Position(CategoryId, ManualEntry) -> Value;
    /// The pages of that manual, from its start to its end.
    ReadingOrder(CategoryId) -> Arc<answer::ReadingOrder>;
    /// The posts and files that have this name or alias, in any folder, the likeliest first.
    Named(LanguageId, Name) -> Arc<[Value]>;
    /// The posts and files of a vault that Obsidian would take a link for: first the folder that it is in, then the link.
    InVault(LanguageId, Box<(Name, Name)>) -> Arc<[Value]>;
    /// The post, category or list that a path names, seen from a category.
    Lookup(CategoryId, Name) -> Option<Value>;
    /// The same among the categories that have only withheld posts, for a lookup that would otherwise fail.
    EmptyLookup(CategoryId, Name) -> Option<Value>;

    /// A list's posts at these positions, as far as it has any.
    Members(Arc<Recipe>, Range<usize>) -> Arc<[PostId]>;
    /// How many posts a list has.
    Length(Arc<Recipe>) -> usize;
    /// Whether a list has no posts, which changes less often than its length.
    IsEmpty(Arc<Recipe>) -> bool;
    /// A list's groups by a key, in a language's order.
    Groups(Arc<Recipe>, Box<(Name, LanguageCode)>) -> Value;
    /// The URL of the group whose posts these are.
    GroupUrl(Arc<Recipe>) -> Option<String>;
    /// The page of a group, by its key and name.
    NamedGroupUrl(Box<GroupName>) -> Option<GroupPage>;
    /// The warning that is due if no post has this key.
    UnknownKey(Name) -> Option<Diagnostic>;
    /// A field of the list page at this path, if there is one. The path outlives changes to the list.
    Page(OutputPath, PageField) -> Option<Value>;
    /// If there is a list page at this path, the URL of the group that it shows.
    PageGroupUrl(OutputPath) -> Option<Option<String>>;
    /// Stands for where the routes put this many pages of the pagination with this identity.
    PagePaths(Digest, Option<RouteId>, usize) -> Digest;
    /// The first page of the routed list whose posts and page size have this digest.
    EqualRoutedList(Digest) -> Option<PageRef>;

    /// Where a route put the item with this identity, for readers of a language.
    ItemPath(LanguageId, Digest) -> Option<OutputPath>;
    /// The item after, or else before, that of the output whose path has this digest.
    Beside(Digest, bool) -> Option<Value>;
    /// The addresses of the listed pages that are no post's and no category's. The default language has those of all.
    OtherPages(LanguageId) -> Value;
    /// The search page for readers of a language, and the way from it to its script.
    Search(LanguageId) -> Option<Value>;

    /// The site's languages, the default one first.
    Languages -> Arc<[LanguageId]>;
    /// A built-in field of a language, as templates see it.
    Language(LanguageId, LanguageField) -> Value;
    /// The other versions of the output at this path, on a site with several languages.
    Translations(OutputPath) -> Value;
    /// What `t` has for a key in just this language.
    Phrase(Box<(LanguageCode, Name)>) -> Option<Value>;

    /// What the config has under a key, for a language.
    ConfigKey(LanguageId, Name) -> Option<Value>;
    /// The keys that the config has, for a language.
    ConfigKeys(LanguageId) -> Arc<[Arc<str>]>;
    /// The scheme and host of the site's address, or empty.
    Origin -> String;
    /// The path of the site's address.
    SitePath -> String;
    /// The options for Markdown that is no post's.
    Markdown -> MarkdownOptions;
    /// The name and the body of each TeX macro in the config.
    Macros -> Arc<[(String, String)]>;
    /// What becomes of an image in Markdown, if the config says.
    ImageSettings -> Option<Arc<content::ImageSettings>>;
    /// Whether files are published with their GPS positions.
    KeepsLocation -> bool;
    /// The renderer of this content type, if the config has one.
    CustomType(Name) -> Option<Arc<content::CustomType>>;
    /// What `--env` was given.
    Env -> String;
    /// Whether links are to be relative.
    Local -> bool;
    /// The command that draws fences of this language, if the config has one.
    Fence(Name) -> Option<Arc<Command>>;
    /// The program that a command names. It fails unless commands may run.
    Program(Name) -> FoundProgram;
    /// The result of a command that sees only its inputs.
    Run(Box<(Arc<Command>, Stdin)>) -> Vec<u8>;

    /// This text as a date in the site's time zone.
    Date(Name) -> formats::Date;
    /// The time, to the nanosecond. Whoever asks is made again in every build.
    Now -> formats::Date;
    /// One part of the time, such as the year.
    NowPart(DatePart) -> i64;
    /// The time in a format.
    NowAsText(TimeFormat) -> String;
    /// Whether the time is before, at or after a moment or a day.
    NowAgainst(TimeMark) -> Ordering;
    /// Whether a moment, in seconds and nanoseconds since 1970, has come.
    Passed(i64, i32) -> bool;

    /// Whether there is such a file, and it is not withheld.
    Exists(SourcePath) -> bool;
    /// The source that a path leads to on disk: first the folder of sources that it starts from, then the path.
    Located(Box<(Name, Name)>) -> Option<SourcePath>;
    /// The same as a path in the repository, if that has something there which is no part of the site.
    InRepository(Box<(Name, Name)>) -> Option<String>;
    /// Which version from git is being built, unless it is the working tree.
    OldVersion -> Option<answer::OldVersion>;
    /// Each version of the site, with its own page for this path.
    VersionLinks(Name) -> Value;
    /// Why a file is withheld, for a message.
    WhyWithheld(SourcePath) -> Option<String>;
    /// A file's size in bytes.
    Size(SourcePath) -> u64;
    /// A file's decoded text, if there is such a file.
    Text(SourcePath) -> Option<Arc<str>>;
    /// A file's bytes as text, if they are UTF-8 and not too many.
    Verbatim(SourcePath) -> Option<String>;
    /// The digest of a file that is copied, or made into an image.
    Bytes(SourcePath) -> Digest;
    /// What `site.load` reads in a file, if there is such a file.
    Data(SourcePath) -> Option<Value>;
    /// What is in one place of a data file.
    DataPart(Arc<DataPath>) -> Value;
    /// The same, except that of a list or map with others in it, it tells only which of the two it is.
    DataGlance(Arc<DataPath>) -> Glance;
    /// How many items the list or map there has.
    DataLength(Arc<DataPath>) -> usize;
    /// The warning that is due if no row of the list there has this key.
    UnknownColumn(Arc<DataPath>, Name) -> Option<Diagnostic>;
    /// What a photo's metadata says of it.
    Photo(SourcePath) -> PhotoFacts;
    /// None for a file that is no image. The asker is warned of a broken one.
    ImageSize(Arc<FileRef>) -> Option<ImageFacts>;
    /// The grammar in `syntaxes/` that goes by this name.
    Grammar(Name) -> Option<SiteGrammar>;
    /// Where a file is published, if it may be.
    FileOutput(Arc<FileRef>) -> Option<OutputPath>;
    /// The files that match a pattern.
    Glob(Name) -> Arc<[Arc<FileRef>]>;
    /// The post or publishable file at a path under `_src`.
    Linked(LanguageId, Name) -> Option<Value>;
    /// The output at exactly this path, if the site has one.
    Output(Name) -> Option<OutputPath>;
    /// The digest of the asset with this output path, as built.
    Asset(Name) -> Option<Digest>;
    /// The files that a snippet's name could mean.
    Snippet(Name) -> Arc<[SourcePath]>;
    /// The names that are near a mistyped one, in the words of a message.
    Near(Names, Name) -> Option<String>;

    /// The file that a template's name leads to: first the file that asks, then the name.
    Template(Box<(Name, Name)>) -> Option<Arc<str>>;
    /// What Jinja compiles for a template's file.
    TemplateSource(Name) -> Arc<answer::TemplateSource>;
    /// What the template in a file gives without a page, for one of the site's languages and a page's own.
    SharedPart(LanguageId, Box<(LanguageCode, Name)>) -> ShownPart;
    /// Whether an extension has a function of this name.
    HasHelper(Name) -> bool;
    /// Stands for all the code and constants that this name reaches in the extensions; without one, that any name does.
    Helper(LanguageId, Option<Name>) -> Option<Digest>;
    /// The helpers that stand in for built-in filters and functions.
    HiddenBuiltIns -> Arc<[String]>;
}

/// A place in a data file.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub struct DataPath {
    pub file: SourcePath,
    pub picks: Vec<Pick>,
}

impl fmt::Display for DataPath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.file.shown())?;
        self.picks.iter().try_for_each(|pick| match pick {
            Pick::Key(key) => write!(f, "[{key:?}]"),
            Pick::Position(position) => write!(f, "[{position}]"),
            Pick::Where(key, wanted) => write!(f, ".where({key:?}, {:?})", wanted.as_deref().unwrap_or("")),
        })
    }
}

/// One step into data.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum Pick {
    Key(String),
    Position(usize),
    /// The rows that `where` gives.
    Where(String, Option<String>),
}

/// What a command reads first.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum Stdin {
    Text(String),
    /// It is among the command's inputs too.
    File(SourcePath),
}

/// How the time is to be written.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum TimeFormat {
    Strftime(Name),
    /// With a style or a pattern.
    InLanguage(Box<(LanguageCode, Name)>),
}

/// What the time is compared with.
#[derive(Clone, Copy, Hash, Serialize, Deserialize)]
pub enum TimeMark {
    /// In seconds and nanoseconds since 1970.
    Moment(i64, i32),
    /// A year, month and day.
    Day(i16, i8, i8),
}

/// Names a group, such as the tag `rust`.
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
    /// The first that shows this post, where those from this category come first.
    Showing(PostId, Option<CategoryId>),
}

/// What a mistyped name was meant to name.
#[derive(Clone, Copy, Hash, Serialize, Deserialize)]
pub enum Names {
    Posts,
    Files,
    Snippets,
    Phrases,
}

/// Lets a test show that the random histories notice a lost record. A release build has no such switch.
pub(super) fn is_forgotten(kind: &str) -> bool {
    static KIND: std::sync::LazyLock<Option<String>> =
        std::sync::LazyLock::new(|| std::env::var("PLAINSITE_FORGET").ok());
    cfg!(debug_assertions) && KIND.as_deref() == Some(kind)
}
