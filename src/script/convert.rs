//! The site's values as Rhai's, and back.

use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;
use rhai::{Dynamic, ImmutableString};

use super::bound::Bound;
use super::faults::too_deep;
use super::handles::{Large, Shared, behind_handle, handle_to};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::limits;
use crate::query::{Found, Map, Unread, Value};

/// What `html(…)` returns.
#[derive(Clone)]
pub struct Html(pub ImmutableString);

/// What a closure captures for `page` before there is one.
#[derive(Clone)]
pub struct LaterPage;

/// Plain data with more values than this is shared rather than copied.
const MOST_COPIED: usize = 200;

/// Turns the site's values into Rhai's. It remembers each large list and map by its address, so that it is converted
/// once.
pub struct RhaiConverter {
    pub copies_data: bool,
    known: Mutex<HashMap<usize, Arc<Large>>>,
}

/// The address of a list or a map, and how many hold it.
fn holders(value: &Value) -> Option<(usize, usize)> {
    match value {
        Value::List(items) => Some((items.as_ptr().addr(), Arc::strong_count(items))),
        Value::Map(map) => Some((Arc::as_ptr(map).addr(), Arc::strong_count(map))),
        _ => None,
    }
}

fn is_large_data(value: &Value) -> bool {
    /// Stops at the first object, or when nothing is `left`.
    fn count(value: &Value, left: &mut usize) -> Option<()> {
        *left = left.checked_sub(1)?;
        match value {
            Value::List(items) => items.iter().try_for_each(|item| count(item, left)),
            Value::Map(map) => map.values().try_for_each(|item| count(item, left)),
            Value::Object(_) => None,
            _ => Some(()),
        }
    }
    let mut left = MOST_COPIED;
    count(value, &mut left).is_none() && left == 0
}

impl RhaiConverter {
    /// With `copies_data`, scripts get copies of large data and no handles.
    pub fn new(copies_data: bool) -> Self {
        Self { copies_data, known: Mutex::default() }
    }

    /// The value as a script sees it.
    pub fn to_rhai(&self, value: &Value) -> Dynamic {
        let is_shared = !self.copies_data && is_large_data(value);
        if is_shared { handle_to(self.large(value)) } else { self.copy(value) }
    }

    /// The same for what was found in a data file.
    pub fn found_to_rhai(self: &Arc<Self>, found: Found) -> Dynamic {
        match found {
            Found::Read(value) => self.to_rhai(&value),
            Found::Unread(unread) => handle_to(Arc::new(Part { unread: unread.into(), converter: self.clone() })),
        }
    }

    fn large(&self, value: &Value) -> Arc<Large> {
        let address = holders(value).map_or(0, |(address, _)| address);
        if let Some(known) = self.known.lock().get(&address) {
            return known.clone();
        }
        let large = Arc::new(Large {
            source: value.clone(),
            contents: self.copy(value),
            returned: OnceLock::new(),
            digest: OnceLock::new(),
        });
        let mut known = self.known.lock();
        if known.len().is_power_of_two() {
            // A value that only this table still holds will never be converted again.
            known.retain(|_, large| holders(&large.source).is_some_and(|(_, count)| count > 1));
        }
        known.insert(address, large.clone());
        large
    }

    fn copy(&self, value: &Value) -> Dynamic {
        match value {
            Value::None => Dynamic::UNIT,
            Value::Bool(flag) => (*flag).into(),
            Value::Int(number) => (*number).into(),
            Value::Float(number) => (*number).into(),
            Value::Text(text) | Value::Html(text) => ImmutableString::from(&**text).into(),
            Value::List(items) => Dynamic::from_array(items.iter().map(|item| self.to_rhai(item)).collect()),
            Value::Map(map) => {
                Dynamic::from_map(map.iter().map(|(key, value)| ((**key).into(), self.to_rhai(value))).collect())
            }
            Value::Date(_) | Value::Object(_) => Dynamic::from(Bound(value.clone())),
        }
    }
}

/// A list or a map in a data file.
struct Part {
    unread: Arc<Unread>,
    converter: Arc<RhaiConverter>,
}

impl Shared for Part {
    fn is_array(&self) -> bool {
        self.unread.is_list
    }

    fn len(&self) -> usize {
        self.unread.len()
    }

    fn at(&self, position: usize) -> Option<Dynamic> {
        Some(self.converter.found_to_rhai(self.unread.item(position).ok()??))
    }

    fn entry(&self, key: &str) -> Option<Dynamic> {
        Some(self.converter.found_to_rhai(self.unread.entry(key).ok()??))
    }

    fn whole(self: Arc<Self>) -> Arc<Large> {
        self.converter.large(&self.unread.read())
    }

    fn unread(&self) -> Option<&Arc<Unread>> {
        Some(&self.unread)
    }
}

/// What a script returned, as a value of the site. Fails for a function, or for nesting past the limit.
pub fn from_rhai(value: &Dynamic) -> Result<Value> {
    convert(value, 0)
}

fn convert(value: &Dynamic, depth: usize) -> Result<Value> {
    if depth > limits::DATA_NESTING {
        Err(too_deep())
    } else if let Some(bound) = value.read_lock::<Bound>() {
        Ok(bound.0.clone())
    } else if let Ok(text) = value.as_immutable_string_ref() {
        Ok(text.as_str().into())
    } else if let Ok(items) = value.as_array_ref() {
        items.iter().map(|item| convert(item, depth + 1)).collect()
    } else if let Ok(map) = value.as_map_ref() {
        let pairs = map.iter().map(|(key, value)| Ok((key.as_str().into(), convert(value, depth + 1)?)));
        pairs.collect::<Result<Map>>().map(Value::from)
    } else if let Some(html) = value.read_lock::<Html>() {
        Ok(Value::Html(html.0.as_str().into()))
    } else if value.is_unit() {
        Ok(Value::None)
    } else if let Ok(number) = value.as_int() {
        Ok(Value::Int(number))
    } else if let Ok(number) = value.as_float() {
        Ok(Value::Float(number))
    } else if let Ok(flag) = value.as_bool() {
        Ok(Value::Bool(flag))
    } else if let Ok(character) = value.as_char() {
        Ok(character.to_string().into())
    } else if let Some(large) = behind_handle(value) {
        large.returned.get_or_init(|| from_rhai(&large.contents)).clone()
    } else {
        Err(Diagnostic::new(format!("a value of the type `{}` cannot be passed to a page", value.type_name())).help(
            "pass text, numbers, arrays, maps or the site's objects; a function in _src/extensions can be called from any template",
        ))
    }
}
