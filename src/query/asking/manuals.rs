//! A tree of categories, read from its start to its end.

use super::lists::chosen;
use super::steps::unlisted_in;
use crate::content::{CategoryId, PostId};
use crate::diagnostic::Result;

use crate::query::objects::{ManualEntry, PostList};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::recipe::{Provenance, Recipe};
use crate::query::value::{Object, Value};

impl ManualEntry {
    /// The entry for a post or a category; none for any other value.
    pub fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Object(Object::Category(id)) => Some(Self::Section(*id)),
            other => other.as_post().map(Self::Page),
        }
    }

    /// The post or the category, as templates see it.
    pub fn value(self) -> Value {
        match self {
            Self::Page(id) => id.into(),
            Self::Section(id) => id.into(),
        }
    }
}

/// All the pages of a manual, as one would read them from start to end. A route also takes those that hide.
pub fn reading_order(reader: &Reader, root: CategoryId, with_introductions: bool) -> Result<PostList> {
    let order = reader.ask(question::ReadingOrder(root))?;
    order.warnings.iter().for_each(|warning| reader.warn(warning.clone()));
    let unlisted = unlisted_in(reader, &PostList::Recipe(Recipe::of_category(root, true)))?;
    let is_wanted = |id: &PostId| with_introductions || !order.introductions.contains(id);
    let others = order.hidden.iter().chain(&*unlisted).copied().filter(is_wanted).collect();
    Ok(chosen(reader, order.pages.iter().copied().filter(is_wanted).collect(), Provenance::Unknown, true)
        .with_unlisted(others))
}
