//! Values as JSON, for `to_json` and `tojson`.

use serde_json::Value as Json;

use super::fields::{config_keys, field, plain_text};
use super::lists::members;
use crate::diagnostic::Result;
use crate::query::reader::Reader;
use crate::query::value::{Object, Value};

/// An object gives the few fields that identify it, since objects refer to one another in circles.
pub fn to_json(reader: &Reader, value: &Value) -> Result<Json> {
    let pick = |names: &[&str]| {
        let mut object = serde_json::Map::new();
        for &name in names {
            object.insert(name.to_owned(), to_json(reader, &field(reader, value, name)?.unwrap_or_default())?);
        }
        Ok(Json::Object(object))
    };
    match value {
        Value::None => Ok(Json::Null),
        Value::Bool(flag) => Ok((*flag).into()),
        Value::Int(number) => Ok((*number).into()),
        Value::Float(number) => Ok((*number).into()),
        Value::Text(_) | Value::Html(_) | Value::Date(_) | Value::Object(Object::Now) => {
            Ok(plain_text(reader, value)?.into())
        }
        Value::List(items) => items.iter().map(|item| to_json(reader, item)).collect(),
        Value::Map(map) => map.iter().map(|(key, value)| Ok((&**key, to_json(reader, value)?))).collect(),
        Value::Object(Object::Posts(list)) => {
            members(reader, list)?.iter().map(|&id| to_json(reader, &id.into())).collect()
        }
        Value::Object(Object::Site | Object::Config(_)) => {
            pick(&config_keys(reader, value)?.iter().map(|key| &**key).collect::<Vec<_>>())
        }
        Value::Object(Object::Post(_)) => pick(&["data_id", "title", "date", "tags", "url"]),
        Value::Object(Object::Category(_)) => pick(&["data_id", "display_name", "url"]),
        Value::Object(Object::Page(_)) => pick(&["slug", "url", "posts"]),
        Value::Object(Object::Group(_)) => pick(&["name", "slug", "posts"]),
        Value::Object(Object::ItemPage(..)) => pick(&["slug", "url", "items"]),
        Value::Object(Object::ItemGroup(_)) => pick(&["name", "slug", "items"]),
        Value::Object(Object::Language(_)) => pick(&["code", "name", "dir", "url"]),
        Value::Object(Object::File(_)) => pick(&["path", "name", "size"]),
    }
}
