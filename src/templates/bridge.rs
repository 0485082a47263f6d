//! The site's values in Jinja. Each hands its work to `query`.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::sync::{Arc, OnceLock};

use minijinja::value::{DynObject, Enumerator, Kwargs, ObjectRepr, ValueKind};
use minijinja::{Error, ErrorKind, State, Value as Jinja};

use super::faults::raise;
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::query::{self, Found, Map, Object, Reader, Unread, Value};

/// Anything but a single plain value, converted only as far as it is read.
struct JinjaObject {
    reader: Reader,
    value: Value,
}

/// One of our values for a template. Lists, maps and objects are converted only as they are read.
pub fn to_jinja(reader: &Reader, value: Value) -> Jinja {
    match value {
        Value::None => ().into(),
        Value::Bool(flag) => flag.into(),
        Value::Int(number) => number.into(),
        Value::Float(number) => number.into(),
        Value::Text(text) => text.into(),
        Value::Html(html) => Jinja::from_safe_string(html.to_string()),
        value => Jinja::from_object(JinjaObject { reader: reader.clone(), value }),
    }
}

/// The result of a lookup, for a template. A fault becomes a value that fails when it is used.
pub fn found_to_jinja(reader: &Reader, found: Result<Option<Value>>) -> Option<Jinja> {
    found.map_or_else(|fault| Some(raise(fault).into()), |found| Some(to_jinja(reader, found?)))
}

/// A template's value as one of ours. It fails for one that is undefined, too deep or too large.
pub fn from_jinja(value: &Jinja) -> Result<Value, Error> {
    // A value can hold another many times over, and so be far larger than the work that made it.
    fn convert(value: &Jinja, depth: usize, count: &Cell<usize>) -> Result<Value, Error> {
        if count.replace(count.get() + 1) > limits::SCRIPT_ITEMS {
            return Err(raise(
                Diagnostic::new(format!("this value passes the limit of {} items", limits::SCRIPT_ITEMS))
                    .help("make it smaller"),
            ));
        }
        if let Some(bound) = value.downcast_object_ref::<JinjaObject>() {
            return Ok(bound.value.clone());
        } else if let Some(data) = value.downcast_object_ref::<JinjaData>() {
            return Ok(data.whole().value.clone());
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
            ValueKind::Number if value.is_integer() => {
                let too_large =
                    || raise(Diagnostic::new(format!("the number {value} is too large")).help("put it in quotes"));
                value.as_i64().ok_or_else(too_large)?.into()
            }
            ValueKind::Number => Value::Float(value.clone().try_into()?),
            ValueKind::Seq | ValueKind::Iterable => {
                value.try_iter()?.checked().map(|item| convert(&item?, depth + 1, count)).collect::<Result<_, _>>()?
            }
            ValueKind::Map => {
                let pair =
                    |key: Jinja| Ok((key.to_string().into(), convert(&value.get_item(&key)?, depth + 1, count)?));
                value.try_iter()?.map(pair).collect::<Result<Map, Error>>()?.into()
            }
            _ if value.is_safe() => Value::Html(value.to_str().unwrap_or_default()),
            ValueKind::String => Value::Text(value.to_str().unwrap_or_default()),
            _ => value.to_string().into(),
        })
    }
    convert(value, 0, &Cell::new(0))
}

/// How a value prints. None prints as nothing, and switches in lower case.
pub fn plain_text(value: &Jinja) -> Cow<'_, str> {
    match value.kind() {
        ValueKind::None | ValueKind::Undefined => "".into(),
        ValueKind::Bool => if value.is_true() { "true" } else { "false" }.into(),
        _ => value.as_str().map_or_else(|| value.to_string().into(), Cow::Borrowed),
    }
}

/// The keyword arguments of a call, as a map of our values.
pub fn keywords(named: &Kwargs) -> Result<Map, Error> {
    named.args().map(|key| Ok((key.into(), from_jinja(named.get(key)?)?))).collect()
}

/// Whether a value is one of the site's lists, maps or objects, and not one that a template made.
pub fn is_from_site(value: &Jinja) -> bool {
    value.downcast_object_ref::<JinjaObject>().is_some() || value.downcast_object_ref::<JinjaData>().is_some()
}

/// The reader of a value that is a date.
pub fn date_in(value: &Jinja) -> Option<&Reader> {
    value.downcast_object_ref::<JinjaObject>().filter(|bound| bound.value.is_date()).map(|bound| &bound.reader)
}

impl JinjaObject {
    fn name(&self) -> Option<Cow<'_, str>> {
        query::key_text(&self.reader, &self.value).ok().flatten()
    }

    fn config_keys(&self) -> Arc<[Arc<str>]> {
        query::config_keys(&self.reader, &self.value).unwrap_or_default()
    }
}

impl fmt::Debug for JinjaObject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let inner = |value: &Value| to_jinja(&self.reader, value.clone());
        match &self.value {
            Value::List(items) => f.debug_list().entries(items.iter().map(inner)).finish(),
            Value::Map(map) => f.debug_map().entries(map.iter().map(|(key, value)| (key, inner(value)))).finish(),
            Value::Object(Object::File(_)) => {
                f.write_str(&query::url(&self.reader, &self.value).ok().flatten().unwrap_or_default())
            }
            value => f.write_str(&self.name().unwrap_or_else(|| value.kind().into())),
        }
    }
}

/// Some of these cannot fail. A list was found sound when it was made, and the reader keeps any failure that is left.
impl minijinja::value::Object for JinjaObject {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        match self.value {
            Value::List(_) | Value::Object(Object::Posts(_)) => ObjectRepr::Seq,
            Value::Map(_) | Value::Object(Object::Config(_)) => ObjectRepr::Map,
            _ => ObjectRepr::Plain,
        }
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Jinja> {
        let found = match (query::field(&self.reader, &self.value, name), &self.value) {
            (Ok(None), Value::Object(Object::Category(id))) => query::lookup(&self.reader, *id, name),
            (found, _) => found,
        };
        found_to_jinja(&self.reader, found)
    }

    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        let Self { reader, value } = &**self;
        let found = match (value, key.as_str()) {
            (_, Some(key)) => query::index(reader, value, key),
            (Value::List(items), None) => Ok(items.get(key.as_usize()?).cloned()),
            (Value::Object(Object::Posts(list)), None) => {
                query::post_at(reader, list, key.as_i64()?).map(|post| post.map(Value::from))
            }
            (Value::Map(_), None) if date_in(key).is_some() => query::index(reader, value, &key.to_string()),
            (_, None) => query::index(reader, value, &key.as_i64()?.to_string()),
        };
        found_to_jinja(reader, found)
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        match &self.value {
            Value::List(items) => Enumerator::Seq(items.len()),
            Value::Map(map) => Enumerator::Values(map.keys().map(Jinja::from).collect()),
            Value::Object(Object::Config(_)) => {
                Enumerator::Values(self.config_keys().iter().map(Jinja::from).collect())
            }
            Value::Object(Object::Posts(list)) => {
                let reader = self.reader.clone();
                let members = query::members(&reader, list).unwrap_or_default();
                Enumerator::RevIter(Box::new((0..members.len()).map(move |at| to_jinja(&reader, members[at].into()))))
            }
            _ => Enumerator::NonEnumerable,
        }
    }

    fn enumerator_len(self: &Arc<Self>) -> Option<usize> {
        match &self.value {
            Value::List(items) => Some(items.len()),
            Value::Map(map) => Some(map.len()),
            Value::Object(Object::Config(_)) => Some(self.config_keys().len()),
            Value::Object(Object::Posts(list)) => query::length(&self.reader, list).ok(),
            _ => None,
        }
    }

    fn is_true(self: &Arc<Self>) -> bool {
        match &self.value {
            Value::Object(Object::Posts(list)) => query::is_empty(&self.reader, list).is_ok_and(|is_empty| !is_empty),
            _ => self.enumerator_len() != Some(0),
        }
    }

    fn call_method(self: &Arc<Self>, _: &mut State, name: &str, arguments: &[Jinja]) -> Result<Jinja, Error> {
        if matches!(self.value, Value::List(_) | Value::Map(_) | Value::Object(Object::Config(_))) {
            return Err(ErrorKind::UnknownMethod.into());
        }
        if matches!(name, "filter" | "map") {
            return Err(raise(
                Diagnostic::new(format!("`{name}` takes a closure, which templates lack"))
                    .help("use .where(key, value), or the filters selectattr and map"),
            ));
        }
        let arguments = arguments.iter().map(from_jinja).collect::<Result<Vec<_>, _>>()?;
        if let Some(found) = query::load_unread(&self.reader, &self.value, name, &arguments).map_err(raise)? {
            return Ok(JinjaData::of(&self.reader, found));
        }
        let value = query::call(&self.reader, &self.value, name, &arguments).map_err(raise)?;
        Ok(to_jinja(&self.reader, value))
    }

    fn custom_cmp(self: &Arc<Self>, other: &DynObject) -> Option<Ordering> {
        let other = other.downcast_ref::<Self>()?;
        if self.value.is_date() && other.value.is_date() {
            return query::compare_dates(&self.reader, &self.value, &other.value).ok();
        }
        let by_digest = || self.reader.digest(&self.value).cmp(&self.reader.digest(&other.value));
        (self.repr() == ObjectRepr::Plain).then(|| self.name().cmp(&other.name()).then_with(by_digest))
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}

/// A list or a map in a data file. A template that only looks into it does not read the rest.
struct JinjaData {
    unread: Unread,
    whole: OnceLock<Arc<JinjaObject>>,
}

impl JinjaData {
    fn of(reader: &Reader, found: Found) -> Jinja {
        match found {
            Found::Read(value) => to_jinja(reader, value),
            Found::Unread(unread) => Jinja::from_object(Self { unread, whole: OnceLock::new() }),
        }
    }

    fn whole(&self) -> &Arc<JinjaObject> {
        self.whole.get_or_init(|| JinjaObject { reader: self.unread.reader.clone(), value: self.unread.read() }.into())
    }
}

impl fmt::Debug for JinjaData {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.whole().fmt(f)
    }
}

impl minijinja::value::Object for JinjaData {
    fn repr(self: &Arc<Self>) -> ObjectRepr {
        if self.unread.is_list { ObjectRepr::Seq } else { ObjectRepr::Map }
    }

    fn get_value(self: &Arc<Self>, key: &Jinja) -> Option<Jinja> {
        let found = match (key.as_str(), key.as_usize()) {
            _ if self.whole.get().is_some() => return self.whole().get_value(key),
            (Some(name), _) => self.unread.entry(name),
            (_, Some(position)) if self.unread.is_list => self.unread.item(position),
            _ => return self.whole().get_value(key),
        };
        match found {
            Ok(None) if key.as_str().is_some_and(query::is_routed_field) => self.whole().get_value(key),
            Ok(found) => Some(Self::of(&self.unread.reader, found?)),
            Err(fault) => Some(raise(fault).into()),
        }
    }

    fn enumerate(self: &Arc<Self>) -> Enumerator {
        self.whole().enumerate()
    }

    fn enumerator_len(self: &Arc<Self>) -> Option<usize> {
        Some(self.unread.len())
    }

    fn is_true(self: &Arc<Self>) -> bool {
        let has_first = || matches!(self.unread.item(0), Ok(Some(_)));
        if self.unread.is_list { has_first() } else { self.unread.len() > 0 }
    }

    fn call_method(self: &Arc<Self>, _: &mut State, name: &str, arguments: &[Jinja]) -> Result<Jinja, Error> {
        if name == "where" {
            let arguments = arguments.iter().map(from_jinja).collect::<Result<Vec<_>, _>>()?;
            if let Some(found) = self.unread.rows_where(&arguments).map_err(raise)? {
                return Ok(Self::of(&self.unread.reader, found));
            }
        }
        Err(ErrorKind::UnknownMethod.into())
    }

    fn render(self: &Arc<Self>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self, f)
    }
}
