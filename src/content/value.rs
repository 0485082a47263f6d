//! What scripts and templates see: plain data, and the site's objects.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use super::group::GroupRef;
use super::page::PageRef;
use super::tree::CategoryId;
use super::{Date, FileRef, OutputPath, PostId, PostList};

pub type Map = IndexMap<Arc<str>, Value, foldhash::fast::FixedState>;

/// `map.get`, but quicker for the few keys that a header has.
pub fn value_of<'a>(map: &'a Map, key: &str) -> Option<&'a Value> {
    if map.len() > 12 { map.get(key) } else { map.iter().find(|(name, _)| ***name == *key).map(|(_, value)| value) }
}

/// Only what a header can hold is ever stored.
#[derive(Clone, Default, Serialize, Deserialize)]
pub enum Value {
    #[default]
    None,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Arc<str>),
    List(Arc<[Value]>),
    Map(Arc<Map>),
    /// Text that is already markup.
    #[serde(skip)]
    Html(Arc<str>),
    #[serde(skip)]
    Date(Date),
    #[serde(skip)]
    Object(Object),
}

/// A value whose fields are questions to the site.
#[derive(Clone)]
pub enum Object {
    Site,
    Config,
    Post(PostRef),
    Category(CategoryId),
    Posts(Arc<PostList>),
    Page(PageRef),
    Group(GroupRef),
    File(Arc<FileRef>),
}

#[derive(Clone)]
pub struct PostRef {
    pub id: PostId,
    /// The output whose item this is: its route decides the neighbours.
    pub via: Option<OutputPath>,
}

impl Value {
    pub fn map<const N: usize>(pairs: [(&str, Value); N]) -> Self {
        Self::Map(Arc::new(pairs.into_iter().map(|(key, value)| (key.into(), value)).collect()))
    }

    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Html(text) => Some(text),
            _ => None,
        }
    }

    pub fn as_map(&self) -> Option<&Arc<Map>> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }

    pub fn as_post(&self) -> Option<PostId> {
        if let Self::Object(Object::Post(post)) = self { Some(post.id) } else { None }
    }

    pub fn as_file(&self) -> Option<&Arc<FileRef>> {
        if let Self::Object(Object::File(file)) = self { Some(file) } else { None }
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// How a single value prints; none for lists, maps, objects and none itself.
    pub fn to_text(&self) -> Option<Cow<'_, str>> {
        Some(match self {
            Self::Text(text) | Self::Html(text) => Cow::Borrowed(text),
            Self::Bool(flag) => flag.to_string().into(),
            Self::Int(number) => number.to_string().into(),
            Self::Float(number) => number.to_string().into(),
            Self::Date(date) => date.to_string().into(),
            _ => return None,
        })
    }

    /// A switch as people type it.
    pub fn to_flag(&self) -> Option<bool> {
        match &*self.to_text()?.trim().to_lowercase() {
            "true" | "yes" | "y" | "on" | "1" => Some(true),
            "false" | "no" | "n" | "off" | "0" => Some(false),
            _ => None,
        }
    }

    /// A list's items, a single value alone, or nothing for none.
    pub fn items(&self) -> &[Value] {
        match self {
            Self::List(items) => items,
            Self::None => &[],
            single => std::slice::from_ref(single),
        }
    }

    fn as_number(&self) -> Option<f64> {
        match self {
            Self::Int(number) => Some(*number as f64),
            Self::Float(number) => Some(*number),
            _ => None,
        }
    }

    /// A total order: numbers, then dates, then text without regard to case, then all else.
    pub fn compare(&self, other: &Self) -> Ordering {
        let rank = |value: &Self| match value {
            Self::Int(_) | Self::Float(_) => 0,
            Self::Date(_) => 1,
            Self::Text(_) | Self::Html(_) | Self::Bool(_) => 2,
            _ => 3,
        };
        let by_text = |a: &str, b: &str| {
            let [a_lower, b_lower] = [a, b].map(|text| text.chars().flat_map(char::to_lowercase));
            a_lower.cmp(b_lower).then_with(|| a.cmp(b))
        };
        rank(self).cmp(&rank(other)).then_with(|| match (self, other, self.as_number().zip(other.as_number())) {
            (_, _, Some((a, b))) => a.total_cmp(&b),
            (Self::Date(a), Self::Date(b), _) => a.cmp(b),
            _ => by_text(&self.to_text().unwrap_or_default(), &other.to_text().unwrap_or_default()),
        })
    }

    /// What to call it in a message.
    pub fn kind(&self) -> &'static str {
        match self {
            Self::None => "nothing",
            Self::Bool(_) => "true or false",
            Self::Int(_) | Self::Float(_) => "a number",
            Self::Text(_) | Self::Html(_) => "text",
            Self::List(_) => "a list",
            Self::Map(_) => "a map",
            Self::Date(_) => "a date",
            Self::Object(Object::Site) => "the site",
            Self::Object(Object::Config) => "the config",
            Self::Object(Object::Post(_)) => "a post",
            Self::Object(Object::Category(_)) => "a category",
            Self::Object(Object::Posts(_)) => "a list of posts",
            Self::Object(Object::Page(_)) => "a list page",
            Self::Object(Object::Group(_)) => "a group",
            Self::Object(Object::File(_)) => "a file",
        }
    }
}

macro_rules! value_from {
    ($($type:ty: $value:ident => $made:expr;)*) => {$(
        impl From<$type> for Value {
            fn from($value: $type) -> Self {
                $made
            }
        }
    )*};
}

value_from! {
    bool: flag => Self::Bool(flag);
    i64: number => Self::Int(number);
    usize: number => Self::Int(number as i64);
    &str: text => Self::Text(text.into());
    String: text => Self::Text(text.into());
    Arc<str>: text => Self::Text(text);
    Map: map => Self::Map(map.into());
    Date: date => Self::Date(date);
    Object: object => Self::Object(object);
    PostId: id => Object::Post(PostRef { id, via: None }).into();
    CategoryId: id => Object::Category(id).into();
    Arc<PostList>: list => Object::Posts(list).into();
    PageRef: page => Object::Page(page).into();
    FileRef: file => Object::File(file.into()).into();
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::None, Into::into)
    }
}

impl<T: Into<Value>> FromIterator<T> for Value {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
