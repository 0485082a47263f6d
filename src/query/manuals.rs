//! A tree of categories, read from its start to its end.

use super::field_names::CategoryField;
use super::lists::chosen;
use super::objects::PostList;
use super::question::{ManualEntry, Question};
use super::reader::Reader;
use super::recipe::Provenance;
use super::value::{Object, Value};
use crate::content::{CategoryId, PostId};
use crate::diagnostic::Result;

impl ManualEntry {
    pub fn of(value: &Value) -> Option<Self> {
        match value {
            Value::Object(Object::Category(id)) => Some(Self::Section(*id)),
            other => other.as_post().map(Self::Page),
        }
    }

    pub fn value(self) -> Value {
        match self {
            Self::Page(id) => id.into(),
            Self::Section(id) => id.into(),
        }
    }
}

fn add_pages(reader: &Reader, section: CategoryId, pages: &mut Vec<PostId>) -> Result<()> {
    let index = reader.ask(Question::Category(section, CategoryField::Index))?.into_value();
    pages.extend(index.as_ref().and_then(Value::as_post));
    let entries = reader.ask(Question::Entries(section))?.into_value().unwrap_or_default();
    for entry in entries.items().iter().filter_map(ManualEntry::of) {
        match entry {
            ManualEntry::Page(id) => pages.push(id),
            ManualEntry::Section(id) => add_pages(reader, id, pages)?,
        }
    }
    Ok(())
}

pub fn reading_order(reader: &Reader, root: CategoryId) -> Result<PostList> {
    let mut pages = Vec::new();
    add_pages(reader, root, &mut pages)?;
    Ok(chosen(reader, pages.into(), Provenance::Unknown, true))
}
