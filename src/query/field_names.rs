//! The built-in fields of each kind of object, by the names that users type.

use serde::{Deserialize, Serialize};

macro_rules! fields {
    ($(#[$doc:meta])* $kind:ident { $($field:ident = $name:literal $(| $alias:literal)?,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub enum $kind {
            $($field,)*
        }

        impl $kind {
            pub const NAMES: &[&str] = &[$($name, $($alias,)?)*];

            /// The field that users call this, if there is one.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $($name $(| $alias)? => Some(Self::$field),)*
                    _ => None,
                }
            }
        }

        impl std::fmt::Display for $kind {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.write_str(match self {
                    $(Self::$field => $name,)*
                })
            }
        }
    };
}

fields! {
    SiteField {
        Data = "data",
        Config = "config",
        Env = "env",
        Now = "now",
        Language = "language",
        Languages = "languages",
        IsMultilingual = "is_multilingual",
    }
}

fields! {
    PostField {
        Title = "title",
        Url = "url",
        Date = "date",
        Permalink = "permalink",
        Slug = "slug",
        DataId = "data_id",
        ManualPath = "manual_path",
UpdatedDate = "updated_date",
        Tags = "tags",
        Category = "category",
        CategoryPath = "category_path",
        IsIndex = "is_index",
        Draft = "draft",
        Unlisted = "unlisted",
        PrevPost = "prev_post",
        NextPost = "next_post",
        Breadcrumbs = "breadcrumbs",
        Meta = "meta",
        RawContent = "raw_content",
        ContentType = "content_type",
        Filename = "filename",
        Relpath = "relpath",
        Files = "files",
        Git = "git",
        Backlinks = "backlinks",
        HasSummary = "has_summary",
        Language = "language",
        Translations = "translations",
    }
}

fields! {
    /// The fields of a post that come from its rendered body.
    BodyPart {
        Content = "content",
        Summary = "summary",
        Toc = "toc",
        WordCount = "word_count",
        ReadingTime = "reading_time",
        Links = "links",
        Images = "images",
    }
}

fields! {
    CategoryField {
        Name = "name",
        DisplayName = "display_name",
        DataId = "data_id",
        Url = "url",
        Permalink = "permalink",
        Meta = "meta",
        Parent = "parent",
        Parents = "parents" | "breadcrumbs",
        Subs = "subs",
        IsRoot = "is_root",
        Index = "index",
        HasIndex = "has_index",
Readme = "readme",
        Posts = "posts",
        AllPosts = "all_posts",
        UnlistedPosts = "unlisted_posts",
        FirstPage = "first_page",
        Language = "language",
        Translations = "translations",
    }
}

fields! {
    ListField {
        Length = "len" | "length",
        IsEmpty = "is_empty",
    }
}

fields! {
    PageField {
        Posts = "posts" | "items",
        Slug = "slug",
        PagePath = "page_path",
        Num = "num",
        DisplayNum = "display_num",
        Url = "url",
        Permalink = "permalink",
        PrevPage = "prev_page",
        NextPage = "next_page",
        AllPages = "all_pages",
        FirstPage = "first_page",
        IsFirst = "is_first",
        IsSettled = "is_settled",
        AllPosts = "all_posts" | "all_items",
        TotalPagesCount = "total_pages_count",
        TotalPostsCount = "total_posts_count" | "total_items_count",
        PageSize = "page_size",
        Category = "category",
        Group = "group",
    }
}

fields! {
    GroupField {
        Name = "name",
        Key = "key",
        Slug = "slug",
        Url = "url",
        Posts = "posts" | "items",
    }
}

fields! {
    /// What a route gives a row, a file or a group, unless that has a field of the name.
    RoutedField {
        Url = "url" | "page_url",
        Permalink = "permalink",
        Prev = "prev_item",
        Next = "next_item",
    }
}

fields! {
    FileField {
        Path = "path",
        Name = "name",
        Stem = "stem",
        Ext = "ext",
        Size = "size",
        Text = "text",
        Url = "url",
        Width = "width",
        Height = "height",
        Date = "date",
        Camera = "camera",
        Caption = "caption",
    }
}

fields! {
    LanguageField {
        Code = "code",
        Name = "name",
        Dir = "dir",
        IsDefault = "is_default",
        Url = "url",
        Permalink = "permalink",
        Data = "data",
        Config = "config",
    }
}

/// The built-in fields of the site's objects, under what messages call each kind.
pub fn field_names() -> [(&'static str, &'static [&'static str]); 9] {
    [
        ("the site", SiteField::NAMES),
        ("a post", PostField::NAMES),
        ("a post", BodyPart::NAMES),
        ("a category", CategoryField::NAMES),
        ("a list of posts", ListField::NAMES),
        ("a list page", PageField::NAMES),
        ("a group", GroupField::NAMES),
        ("a language", LanguageField::NAMES),
        ("a file", FileField::NAMES),
    ]
}

impl BodyPart {
    /// Whether a header key of its name comes first.
    pub fn gives_way(self) -> bool {
        matches!(self, Self::Links | Self::Images)
    }
}

/// Whether a header key of this name is hidden by a field.
pub fn is_post_field(name: &str) -> bool {
    PostField::named(name).is_some() || BodyPart::named(name).is_some_and(|part| !part.gives_way())
}

/// Whether a route may give a row a field of this name.
pub fn is_routed_field(name: &str) -> bool {
    RoutedField::named(name).is_some()
}
