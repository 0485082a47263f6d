//! A tree of categories, read from its start to its end.

use super::lists::chosen;
use super::steps::unlisted_in;
use crate::content::{CategoryId, PostId};
use crate::diagnostic::Result;
use crate::query::field_names::CategoryField;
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

fn add_pages(reader: &Reader, section: CategoryId, pages: &mut Vec<PostId>) -> Result<()> {
    let index = reader.ask(question::Category(section, CategoryField::Index))?;
    pages.extend(index.as_post());
    for &entry in reader.ask(question::Entries(section))?.iter() {
        match entry {
            ManualEntry::Page(id) => pages.push(id),
            ManualEntry::Section(id) => add_pages(reader, id, pages)?,
        }
    }
    Ok(())
}

/// All the pages of a manual, as one would read them from start to end.
pub fn reading_order(reader: &Reader, root: CategoryId) -> Result<PostList> {
    let mut pages = Vec::new();
    add_pages(reader, root, &mut pages)?;
    let unlisted = unlisted_in(reader, &PostList::Recipe(Recipe::of_category(root, true)))?;
    Ok(chosen(reader, pages.into(), Provenance::Unknown, true).with_unlisted(unlisted))
}
