//! Values as JSON, for `to_json` and `tojson`.

use serde_json::Value as Json;

use super::{Object, Site, Value};
use crate::diagnostic::Result;

impl Site {
    /// An object gives the few fields that identify it, since objects refer to one another in circles.
    pub fn to_json(&self, value: &Value) -> Result<Json> {
        let pick = |names: &[&str]| {
            let pair =
                |name: &&str| Ok(((*name).to_owned(), self.to_json(&self.field(value, name)?.unwrap_or_default())?));
            names.iter().map(pair).collect::<Result<_>>().map(Json::Object)
        };
        Ok(match value {
            Value::None => Json::Null,
            Value::Bool(flag) => (*flag).into(),
            Value::Int(number) => (*number).into(),
            Value::Float(number) => (*number).into(),
            Value::Text(text) | Value::Html(text) => (**text).into(),
            Value::Date(date) => date.to_string().into(),
            Value::List(items) => items.iter().map(|item| self.to_json(item)).collect::<Result<_>>()?,
            Value::Map(map) => Json::Object(
                map.iter().map(|(key, value)| Ok((key.to_string(), self.to_json(value)?))).collect::<Result<_>>()?,
            ),
            Value::Object(Object::Posts(list)) => {
                list.members(self).iter().map(|&id| self.to_json(&id.into())).collect::<Result<_>>()?
            }
            Value::Object(Object::Site | Object::Config) => {
                pick(&self.config_keys().iter().map(|key| &**key).collect::<Vec<_>>())?
            }
            Value::Object(Object::Post(_)) => pick(&["data_id", "title", "date", "tags", "url"])?,
            Value::Object(Object::Category(_)) => pick(&["data_id", "display_name", "url"])?,
            Value::Object(Object::Page(_)) => pick(&["slug", "url", "posts"])?,
            Value::Object(Object::Group(_)) => pick(&["name", "slug", "posts"])?,
            Value::Object(Object::File(_)) => pick(&["path", "name", "size"])?,
        })
    }
}
