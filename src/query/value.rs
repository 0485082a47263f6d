//! What scripts and templates see: plain data, and the site's objects.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use indexmap::IndexMap;

use super::objects::{GroupRef, PageRef, PostList, PostRef};
use super::recipe::{Label, Recipe};
use crate::content::{CategoryId, FileRef, LanguageId, PostId};
use crate::digest::Digest;
use crate::formats::{Data, DataMap, Date, parse_flag};
use crate::locale::Collation;

/// Named values in the order in which they were given.
pub type Map = IndexMap<Arc<str>, Value, foldhash::fast::FixedState>;

/// Anything that a script or a template can hold.
#[derive(Clone, Default)]
pub enum Value {
    #[default]
    None,
    Bool(bool),
    Int(i64),
    Float(f64),
    Text(Arc<str>),
    /// Text that is already markup.
    Html(Arc<str>),
    Date(Date),
    List(Arc<[Value]>),
    Map(Arc<Map>),
    Object(Object),
}

/// A value whose fields are questions to the site.
#[derive(Clone)]
pub enum Object {
    Site,
    Config(LanguageId),
    Language(LanguageId),
    /// `site.now`: a date, of which a page depends only on what it takes.
    Now,
    Post(PostRef),
    Category(CategoryId),
    Posts(PostList),
    Page(PageRef),
    Group(GroupRef),
    File(Arc<FileRef>),
    /// One group of a list that is not of posts.
    ItemGroup(Arc<ItemGroup>),
    /// One page of such a list, counted from 0.
    ItemPage(Arc<ItemPages>, usize),
}

/// The items of a list that is not of posts. Unlike posts, they are all there is to know of it.
pub struct Items {
    pub(super) all: Arc<[Value]>,
    /// Stands for them in full.
    pub(super) digest: Digest,
    /// By which a route's items are found again.
    pub(super) identity: Digest,
}

/// Some items that share the value of a field.
pub struct ItemGroup {
    pub(super) label: Arc<Label>,
    pub(super) items: Items,
}

/// Items that are cut into pages of this size.
pub struct ItemPages {
    pub(super) items: Items,
    pub(super) size: usize,
}

impl Value {
    /// A map with these keys, in this order.
    pub fn map<const N: usize>(pairs: [(&str, Value); N]) -> Self {
        Self::Map(Arc::new(pairs.into_iter().map(|(key, value)| (key.into(), value)).collect()))
    }

    /// The characters of text or of HTML; none for all else.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) | Self::Html(text) => Some(text),
            _ => None,
        }
    }

    /// The text itself, if it is plain text.
    pub fn into_text(self) -> Option<Arc<str>> {
        if let Self::Text(text) = self { Some(text) } else { None }
    }

    /// The date, if it is a fixed one. `site.now` is not.
    pub fn as_date(&self) -> Option<Date> {
        if let Self::Date(date) = self { Some(*date) } else { None }
    }

    /// The entries of a plain map. The site's objects have none.
    pub fn as_map(&self) -> Option<&Arc<Map>> {
        if let Self::Map(map) = self { Some(map) } else { None }
    }

    /// Which post it is, if it is one.
    pub fn as_post(&self) -> Option<PostId> {
        if let Self::Object(Object::Post(post)) = self { Some(post.id) } else { None }
    }

    /// Which file it is, with its resizes, if it is one.
    pub fn as_file(&self) -> Option<&Arc<FileRef>> {
        if let Self::Object(Object::File(file)) = self { Some(file) } else { None }
    }

    /// Whether it is the value that stands for nothing. Empty text is not.
    pub fn is_none(&self) -> bool {
        matches!(self, Self::None)
    }

    /// Whether it is a fixed date or `site.now`.
    pub fn is_date(&self) -> bool {
        matches!(self, Self::Date(_) | Self::Object(Object::Now))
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

    /// The value as a switch, if it is spelled like one: `yes`, `off`, `1`.
    pub fn to_flag(&self) -> Option<bool> {
        parse_flag(&self.to_text()?)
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

    /// A total order: numbers, then dates, then text, then all else.
    pub fn compare_in(&self, collation: &Collation, other: &Self) -> Ordering {
        let rank = |value: &Self| match value {
            Self::Int(_) | Self::Float(_) => 0,
            Self::Date(_) => 1,
            Self::Text(_) | Self::Html(_) | Self::Bool(_) => 2,
            _ => 3,
        };
        rank(self).cmp(&rank(other)).then_with(|| match (self, other, self.as_number().zip(other.as_number())) {
            (_, _, Some((a, b))) => a.total_cmp(&b),
            (Self::Date(a), Self::Date(b), _) => a.cmp(b),
            _ => collation.compare(&self.to_text().unwrap_or_default(), &other.to_text().unwrap_or_default()),
        })
    }

    /// Whether the two are copies of one date or object. Those made apart may count as different.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        use Object::{Category, Config, File, Group, Language, Now, Page, Post, Posts, Site};
        match (self, other) {
            (Self::Date(a), Self::Date(b)) => a.identity() == b.identity(),
            (Self::Object(a), Self::Object(b)) => match (a, b) {
                (Site, Site) | (Now, Now) => true,
                (Config(a), Config(b)) | (Language(a), Language(b)) => a == b,
                (Post(a), Post(b)) => a.id == b.id && a.via == b.via,
                (Category(a), Category(b)) => a == b,
                (Posts(a), Posts(b)) => a.traits().identity == b.traits().identity,
                (Page(a), Page(b)) => (a.pages.identity, a.index, a.route) == (b.pages.identity, b.index, b.route),
                (Group(a), Group(b)) => Arc::ptr_eq(&a.label, &b.label),
                (File(a), File(b)) => a == b,
                (Object::ItemGroup(a), Object::ItemGroup(b)) => Arc::ptr_eq(a, b),
                (Object::ItemPage(a, here), Object::ItemPage(b, there)) => Arc::ptr_eq(a, b) && here == there,
                _ => false,
            },
            _ => false,
        }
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
            Self::Date(_) | Self::Object(Object::Now) => "a date",
            Self::Object(Object::Site) => "the site",
            Self::Object(Object::Config(_)) => "the config",
            Self::Object(Object::Language(_)) => "a language",
            Self::Object(Object::Post(_)) => "a post",
            Self::Object(Object::Category(_)) => "a category",
            Self::Object(Object::Posts(_)) => "a list of posts",
            Self::Object(Object::Page(_) | Object::ItemPage(..)) => "a list page",
            Self::Object(Object::Group(_) | Object::ItemGroup(_)) => "a group",
            Self::Object(Object::File(_)) => "a file",
        }
    }
}

impl From<&Data> for Value {
    fn from(data: &Data) -> Self {
        match data {
            Data::None => Self::None,
            Data::Bool(flag) => Self::Bool(*flag),
            Data::Int(number) => Self::Int(*number),
            Data::Float(number) => Self::Float(*number),
            Data::Text(text) => Self::Text(text.clone()),
            Data::List(items) => items.iter().collect(),
            Data::Map(map) => (&**map).into(),
        }
    }
}

impl From<&DataMap> for Value {
    fn from(map: &DataMap) -> Self {
        Self::Map(Arc::new(map.iter().map(|(key, data)| (key.clone(), data.into())).collect()))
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
    LanguageId: id => Object::Language(id).into();
    CategoryId: id => Object::Category(id).into();
    PostList: list => Object::Posts(list).into();
    Arc<Recipe>: recipe => PostList::Recipe(recipe).into();
    PageRef: page => Object::Page(page).into();
    GroupRef: group => Object::Group(group).into();
    FileRef: file => Object::File(file.into()).into();
    Arc<FileRef>: file => Object::File(file).into();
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_before_text_and_by_their_size() {
        let mut values = [Value::from("b"), Value::None, Value::Int(10), Value::from("A"), Value::Float(9.5)];
        values.sort_by(|a, b| a.compare_in(&Collation::default(), b));
        assert_eq!(values.each_ref().map(|value| value.to_text().unwrap_or_default()), ["9.5", "10", "A", "b", ""]);
    }

    #[test]
    fn a_single_value_is_a_list_of_one_and_nothing_of_none() {
        assert_eq!(
            [Value::None, Value::from(""), Value::from_iter(["a", "b"])].map(|value| value.items().len()),
            [0, 1, 2]
        );
    }
}
