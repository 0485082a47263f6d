//! Answers about one place in a data file.

use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, Memo};
use crate::query::answer::Glance;
use crate::query::asking::files::load;
use crate::query::asking::grouping::WhereIndex;
use crate::query::asking::items::{index_by, picked};
use crate::query::question::{DataPath, Pick};
use crate::query::reader::Reader;
use crate::query::value::Value;

/// The rows of each list by a column, and those that were found there. A page for each row is then no scan for each.
#[derive(Default)]
pub struct DataFiles {
    indexes: Memo<Arc<WhereIndex<usize>>>,
    found: Memo<Value>,
}

impl DataFiles {
    /// None if the file has no such place.
    pub fn at(&self, reader: &Reader, DataPath { file, picks }: &DataPath) -> Result<Option<Value>> {
        let mut value = load(reader, file)?;
        for (depth, pick) in picks.iter().enumerate() {
            let inner = match (pick, &value) {
                (Pick::Key(key), Value::Map(map)) => map.get(&**key).cloned(),
                (Pick::Position(position), Value::List(items)) => items.get(*position).cloned(),
                (Pick::Where(key, wanted), Value::List(rows)) => {
                    let column = Digest::of_value(&(file, &picks[..depth], key));
                    let index = reader.once(&self.indexes, column, |it| index_by(it, rows, key).map(Arc::new))?;
                    let find =
                        || Ok::<_, Diagnostic>(Value::List(picked(rows, &index.members_with(wanted.as_deref()))));
                    Some(self.found.get_or_try(column.with(Digest::of_value(wanted)), find)?)
                }
                _ => None,
            };
            let Some(inner) = inner else { return Ok(None) };
            value = inner;
        }
        Ok(Some(value))
    }

    /// The top of a file is a holder whatever it holds, since each of its entries is a row.
    pub fn glance(&self, reader: &Reader, path: &DataPath) -> Result<Glance> {
        let is_nested = |value: &Value| matches!(value, Value::List(_) | Value::Map(_));
        Ok(match self.at(reader, path)? {
            None => Glance::Nothing,
            Some(Value::List(items)) if path.picks.is_empty() || items.iter().any(is_nested) => {
                Glance::Holder { is_list: true }
            }
            Some(Value::Map(map)) if path.picks.is_empty() || map.values().any(is_nested) => {
                Glance::Holder { is_list: false }
            }
            Some(value) => Glance::All(value),
        })
    }
}
