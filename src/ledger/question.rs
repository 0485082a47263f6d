//! The kinds of question that a result can ask.

use serde::{Deserialize, Serialize};

use crate::digest::Name;

/// Says how a question's subject and detail are to be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Topic {
    /// A field of the post with this data id.
    Post,
    /// A field of the category with this data id.
    Category,
    /// A field of the item routed to this output path.
    Item,
    /// A field of a list page that no route placed.
    Page,
    /// The members, length or groups of the list with this recipe.
    List,
    /// A field of `site`.
    Site,
    /// A key of the config, or with no detail its keys.
    Config,
    /// A field of a source file or a derived image.
    File,
    /// The text of a source file.
    Text,
    /// Which source files match a pattern.
    Glob,
    /// What a path names, seen from a category.
    Lookup,
    /// The URL that a path is served under, if the site produces it.
    Output,
    /// The URL of a group's first page.
    GroupUrl,
    /// What a link to a file in `data/` leads to.
    Link,
    /// Which template a name leads to from another, and its text.
    Template,
    /// Which file a snippet's name leads to.
    Snippet,
    /// The code of the helper with this name.
    Helper,
    /// The bytes of an asset as built.
    Asset,
    /// Whether a moment has passed.
    Passed,
}

#[derive(Clone, Copy)]
pub struct Question<'a> {
    pub topic: Topic,
    pub subject: &'a Name,
    pub detail: &'a str,
}
