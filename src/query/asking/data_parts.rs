//! A data file that is read only as far as a page looks into it, so that the page depends only on that.

use std::borrow::Cow;
use std::sync::Arc;

use super::fields::key_text;
use crate::diagnostic::Result;
use crate::digest::{Digest, Name};
use crate::query::answer::Glance;
use crate::query::question::{self, DataPath, Pick};
use crate::query::reader::Reader;
use crate::query::value::{Object, Value};
use crate::source::SourcePath;

/// A list or a map in a data file, of which nothing has been read yet.
pub struct Unread {
    pub reader: Reader,
    pub is_list: bool,
    path: Arc<DataPath>,
}

/// What is found in a data file.
pub enum Found {
    Read(Value),
    Unread(Unread),
}

fn glance(reader: &Reader, path: DataPath) -> Result<Option<Found>> {
    let path = Arc::new(path);
    Ok(match reader.ask(question::DataGlance(path.clone()))? {
        Glance::Nothing => None,
        Glance::All(value) => Some(Found::Read(value)),
        Glance::Holder { is_list } => Some(Found::Unread(Unread { reader: reader.clone(), is_list, path })),
    })
}

/// What a method gives, if it is `site.load` on a page. The routes run in every build, and gain nothing by waiting.
pub fn load_unread(reader: &Reader, value: &Value, method: &str, arguments: &[Value]) -> Result<Option<Found>> {
    match (value, method, arguments) {
        (Value::Object(Object::Site), "load", [Value::Text(typed)]) if !reader.is_routing() => {
            glance(reader, DataPath { file: SourcePath::anywhere(typed), picks: Vec::new() })
        }
        _ => Ok(None),
    }
}

impl Unread {
    fn pick(&self, pick: Pick) -> Result<Option<Found>> {
        let picks = self.path.picks.iter().cloned().chain([pick]).collect();
        glance(&self.reader, DataPath { file: self.path.file.clone(), picks })
    }

    /// What a map has under a key.
    pub fn entry(&self, key: &str) -> Result<Option<Found>> {
        self.pick(Pick::Key(key.to_owned()))
    }

    /// What a list has at a position.
    pub fn item(&self, position: usize) -> Result<Option<Found>> {
        self.pick(Pick::Position(position))
    }

    /// What `where` gives. None if the arguments are not those of `where`.
    pub fn rows_where(&self, arguments: &[Value]) -> Result<Option<Found>> {
        let ([Value::Text(key), wanted], true) = (arguments, self.is_list) else { return Ok(None) };
        let text = key_text(&self.reader, wanted)?.map(Cow::into_owned);
        if text.is_none() && !wanted.is_none() {
            return Ok(None);
        }
        let warning = self.reader.ask(question::UnknownColumn(self.path.clone(), Name::new(key)))?;
        warning.into_iter().for_each(|warning| self.reader.warn(warning));
        self.pick(Pick::Where(key.to_string(), text))
    }

    /// How many items or keys it has.
    pub fn len(&self) -> usize {
        self.reader.ask(question::DataLength(self.path.clone())).unwrap_or(0)
    }

    /// All of it. The file has been read for the first glance, so this does not fail.
    pub fn read(&self) -> Value {
        match self.path.picks.is_empty() {
            true => self.reader.ask(question::Data(self.path.file.clone())).ok().flatten().unwrap_or_default(),
            false => self.reader.ask(question::DataPart(self.path.clone())).unwrap_or_default(),
        }
    }

    /// The same for two that stand for one place.
    pub fn identity(&self) -> Digest {
        Digest::of_value(&self.path)
    }
}
