//! Plain data, as a header or a data file holds it.

use std::borrow::Cow;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::header_keys::KeyRule;

/// Keys and their values, in the order in which they were written.
pub type DataMap = IndexMap<Arc<str>, Data, foldhash::fast::FixedState>;

/// Any value of YAML, TOML, JSON or CSV. It is cheap to clone.
#[derive(Clone, Default, Serialize, Deserialize)]
pub enum Data {
    #[default]
    None,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Arc<str>),
    List(Arc<[Data]>),
    Map(Arc<DataMap>),
}

/// Whether a key's value is words even when it looks like a number.
pub fn is_text_key(key: &str) -> bool {
    KeyRule::Text.holds_for(key)
}

/// Reads a switch as people type it: `yes`, `off`, `1` and the like.
pub fn parse_flag(typed: &str) -> Option<bool> {
    match &*typed.trim().to_lowercase() {
        "true" | "yes" | "y" | "on" | "1" => Some(true),
        "false" | "no" | "n" | "off" | "0" => Some(false),
        _ => None,
    }
}

impl Data {
    /// Makes a map from a few pairs.
    pub fn map<const N: usize>(pairs: [(&str, Self); N]) -> Self {
        Self::Map(Arc::new(pairs.into_iter().map(|(key, value)| (key.into(), value)).collect()))
    }

    /// The text, if it is text. `to_text` also takes numbers and switches.
    pub fn as_str(&self) -> Option<&str> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The keys and values, if it is a map.
    pub fn as_map(&self) -> Option<&Arc<DataMap>> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }

    /// The keys and values; empty for anything but a map.
    pub fn into_map(self) -> DataMap {
        if let Self::Map(map) = self { Arc::unwrap_or_clone(map) } else { DataMap::default() }
    }

    /// Whether it is null, or missing.
    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// How a single value prints; none for lists, maps and none itself.
    pub fn to_text(&self) -> Option<Cow<'_, str>> {
        Some(match self {
            Self::Text(text) => Cow::Borrowed(text),
            Self::Bool(flag) => flag.to_string().into(),
            Self::Int(number) => number.to_string().into(),
            Self::Float(number) => number.to_string().into(),
            Self::None | Self::List(_) | Self::Map(_) => return None,
        })
    }

    /// Reads it as a switch, by `parse_flag`.
    pub fn to_flag(&self) -> Option<bool> {
        parse_flag(&self.to_text()?)
    }

    /// A list's items, a single value alone, or nothing for none.
    pub fn items(&self) -> &[Self] {
        match self {
            Self::List(items) => items,
            Self::None => &[],
            single => std::slice::from_ref(single),
        }
    }

    /// What to call it in a message.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::None => "nothing",
            Self::Bool(_) => "true or false",
            Self::Int(_) | Self::Float(_) => "a number",
            Self::Text(_) => "text",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
        }
    }
}

impl From<bool> for Data {
    fn from(flag: bool) -> Self {
        Self::Bool(flag)
    }
}

impl From<i64> for Data {
    fn from(number: i64) -> Self {
        Self::Int(number)
    }
}

impl From<&str> for Data {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<String> for Data {
    fn from(text: String) -> Self {
        Self::Text(text.into())
    }
}

impl From<DataMap> for Data {
    fn from(map: DataMap) -> Self {
        Self::Map(map.into())
    }
}

impl<T: Into<Self>> From<Option<T>> for Data {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Self>> FromIterator<T> for Data {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn switches_are_read_as_people_type_them() {
        assert_eq!(
            [" Yes", "OFF", "1", "maybe", ""].map(parse_flag),
            [Some(true), Some(false), Some(true), None, None]
        );
        assert_eq!(Data::Int(0).to_flag(), Some(false));
    }

    #[test]
    fn a_single_value_counts_as_a_list_of_one() {
        let list = Data::List([Data::Int(1), Data::Int(2)].into());
        assert_eq!([Data::None, Data::from("a"), list].map(|value| value.items().len()), [0, 1, 2]);
    }
}
