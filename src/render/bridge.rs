//! The site's values in Jinja. Everything answers through `Site::field` and `Site::call`.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use minijinja::value::{DynObject, Enumerator, ObjectRepr, ValueKind};
use minijinja::{Error, ErrorKind, State, Value as Jinja};

use super::faults::raise;
use crate::content::{Map, Object, Site, Value};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;

/// Anything but a single plain value, converted only as far as it is read.
struct Bound {
    site: Arc<Site>,
    value: Value,
}

pub fn to_jinja(site: &Arc<Site>, value: Value) -> Jinja {
    match value {
        Value::None => ().into(),
        Value::Bool(flag) => flag.into(),
        Value::Int(number) => number.into(),
        Value::Float(number) => number.into(),
        Value::Text(text) => text.into(),
        Value::Html(html) => Jinja::from_safe_string(html.to_string()),
        value => Jinja::from_object(Bound { site: site.clone(), value }),
    }
}

/// A fault becomes a value that fails when it is used.
pub fn found_to_jinja(site: &Arc<Site>, found: Result<Option<Value>>) -> Option<Jinja> {
    found.map_or_else(|fault| Some(raise(fault).into()), |found| Some(to_jinja(site, found?)))
}

pub fn from_jinja(value: &Jinja) -> Result<Value, Error> {
    // A value can hold another many times over, and so be far larger than the work that made it.
    fn convert(value: &Jinja, depth: usize, count: &Cell<usize>) -> Result<Value, Error> {
        if count.replace(count.get() + 1) > limits::SCRIPT_ITEMS {
            return Err(raise(
                Diagnostic::new(format!("this value passes the limit of {} items", limits::SCRIPT_ITEMS))
                    .help("make it smaller"),
            ));
        }
        if let Some(bound) = value.downcast_object_ref::<Bound>() {
            return Ok(bound.value.clone());
        }
        Ok(match value.kind() {
            _ if depth > limits::DATA_NESTING => {
                return Err(raise(Diagnostic::new(format!(
                    "this value nests deeper than the limit of {}",
                    limits::DATA_NESTING
                ))));
            }
            ValueKind::Undefined if depth > 0 => Value::None,
            ValueKind::Undefined => return Err(Error::new(ErrorKind::UndefinedError, "an argument is undefined")),
            ValueKind::None => Value::None,
            ValueKind::Bool => value.is_true().into(),
            ValueKind::Number if value.is_integer() => value.as_i64().into(),
            ValueKind::Number => Value::Float(value.clone().try_into()?),
            ValueKind::Seq | ValueKind::Iterable => {
                value.try_iter()?.checked().map(|item| convert(&item?, depth + 1, count)).collect::<Result<_, _>>()?
            }
            ValueKind::Map => {
                let pair =
                    |key: Jinja| Ok((key.to_string().into(), convert(&value.get_item(&key)?, depth + 1, count)?));
                value.try_iter()?.map(pair).collect::<Result<Map, Error>>()?.into()
            }
            _ if value.is_safe() => Value::Html(value.to_string().into()),
            _ => value.to_string().into(),
        })
    }
    convert(value, 0, &Cell::new(0))
}

impl fmt::Debug for Bound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inner = |value: &Value| to_jinja(&self.site, value.clone());
        match &self.value {
            Value::List(items) => f.debug_list().entries(items.iter().map(inner)).finish(),
            Value::Map(map) => f.debug_map().entries(map.iter().map(|(key, value)| (key, inner(value)))).finish(),
            Value::Object(Object::File(_)) => {
                f.write_str(&self.site.url(&self.value).ok().flatten().unwrap_or_default())
            }
            value => f.write_str(&self.site.key_text(value).unwrap_or_else(|| value.kind().into())),
        }
    }
}

impl minijinja::value::Object for Bound {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        match self.value {
            Value::List(_) | Value::Object(Object::Posts(_)) => ObjectRepr::Seq,
            Value::Map(_) | Value::Object(Object::Config) => ObjectRepr::Map,
            _ => ObjectRepr::Plain,
        }
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Jinja> {
        let found = self.site.field(&self.value, name).map(|found| match (found, &self.value) {
            (None, Value::Object(Object::Category(id))) => self.site.lookup(*id, name),
            (found, _) => found,
        });
        found_to_jinja(&self.site, found)
    }

    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        let found = match (&self.value, key.as_str()) {
            (_, Some(key)) => self.site.index(&self.value, key),
            (Value::List(items), None) => Ok(items.get(key.as_usize()?).cloned()),
            (Value::Object(Object::Posts(list)), None) => Ok(list.get(&self.site, key.as_i64()?).map(Value::from)),
            (_, None) => self.site.index(&self.value, &key.as_i64()?.to_string()),
        };
        found_to_jinja(&self.site, found)
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        match &self.value {
            Value::List(items) => Enumerator::Seq(items.len()),
            Value::Map(map) => Enumerator::Values(map.keys().map(Jinja::from).collect()),
            Value::Object(Object::Config) => {
                Enumerator::Values(self.site.config_keys().into_iter().map(Jinja::from).collect())
            }
            Value::Object(Object::Posts(list)) => {
                let (site, members) = (self.site.clone(), list.members(&self.site));
                Enumerator::RevIter(Box::new(
                    (0..members.len()).map(move |index| to_jinja(&site, members[index].into())),
                ))
            }
            _ => Enumerator::NonEnumerable,
        }
    }

    fn enumerator_len(self: &Arc<Self>) -> Option<usize> {
        match &self.value {
            Value::List(items) => Some(items.len()),
            Value::Map(map) => Some(map.len()),
            Value::Object(Object::Config) => Some(self.site.config_keys().len()),
            Value::Object(Object::Posts(list)) => Some(list.len(&self.site)),
            _ => None,
        }
    }

    fn is_true(self: &Arc<Self>) -> bool {
        if let Value::Object(Object::Posts(list)) = &self.value {
            !list.is_empty(&self.site)
        } else {
            self.enumerator_len() != Some(0)
        }
    }

    fn call_method(self: &Arc<Self>, _: &mut State, name: &str, arguments: &[Jinja]) -> Result<Jinja, Error> {
        if matches!(self.value, Value::List(_) | Value::Map(_) | Value::Object(Object::Config)) {
            return Err(ErrorKind::UnknownMethod.into());
        }
        if matches!(name, "filter" | "map") {
            return Err(raise(
                Diagnostic::new(format!("`{name}` takes a closure, which templates lack"))
                    .help("use .where(key, value), or the filters selectattr and map"),
            ));
        }
        let arguments = arguments.iter().map(from_jinja).collect::<Result<Vec<_>, _>>()?;
        self.site.call(&self.value, name, &arguments).map(|value| to_jinja(&self.site, value)).map_err(raise)
    }

    fn custom_cmp(self: &Arc<Self>, other: &DynObject) -> Option<Ordering> {
        let (a, b) = (&self.value, &other.downcast_ref::<Self>()?.value);
        match (a, b) {
            (Value::Date(a), Value::Date(b)) => Some(a.cmp(b)),
            _ if self.repr() != ObjectRepr::Plain => None,
            _ => Some(
                self.site
                    .key_text(a)
                    .cmp(&self.site.key_text(b))
                    .then_with(|| self.site.digest(a).cmp(&self.site.digest(b))),
            ),
        }
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
