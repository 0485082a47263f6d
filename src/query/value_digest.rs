//! The digest by which the ledger knows a value again.

use super::objects::{GroupPosts, PageRef};
use super::value::{Object, Value};
use crate::content::OutputPath;
use crate::digest::Digest;

/// Stands for plain data in full, and for an object by which one it is. `path_of` tells where a list page is put.
pub fn digest_of(value: &Value, path_of: &impl Fn(&PageRef) -> Option<OutputPath>) -> Digest {
    let tagged = |tag: u8, digest: Digest| digest.and([tag]);
    match value {
        Value::None => Digest::of("none"),
        Value::Bool(flag) => Digest::of([1, u8::from(*flag)]),
        Value::Int(number) => tagged(2, Digest::of(number.to_le_bytes())),
        Value::Float(number) => tagged(3, Digest::of(number.to_le_bytes())),
        Value::Text(text) => tagged(4, Digest::of(&**text)),
        Value::Html(text) => tagged(5, Digest::of(&**text)),
        Value::Date(date) => tagged(6, Digest::of_value(&date.identity())),
        Value::List(items) => Digest::of("list").with_all(items.iter().map(|item| digest_of(item, path_of))),
        Value::Map(map) => {
            map.iter().fold(Digest::of("map"), |all, (key, value)| all.and(&**key).with(digest_of(value, path_of)))
        }
        Value::Object(Object::Site) => Digest::of("site"),
        Value::Object(Object::Config(language)) => language.mark(Digest::of("config")),
        Value::Object(Object::Language(language)) => language.mark(Digest::of("language")),
        Value::Object(Object::Now) => Digest::of("now"),
        Value::Object(Object::Post(post)) => tagged(7, post.id.0),
        Value::Object(Object::Category(id)) => tagged(8, id.0),
        Value::Object(Object::Posts(list)) => tagged(9, list.traits().identity),
        Value::Object(Object::File(file)) => tagged(10, Digest::of_value(file)),
        Value::Object(Object::Page(page)) => digest_of_page(page, path_of(page)),
        Value::Object(Object::Group(group)) => group.label.digest().with(match &group.posts {
            GroupPosts::List(list) => list.traits().identity,
            GroupPosts::OfPage(page) => digest_of_page(page, path_of(page)),
        }),
    }
}

fn digest_of_page(page: &PageRef, path: Option<OutputPath>) -> Digest {
    match path {
        Some(path) => path.digest().and("page"),
        None => Digest::of_value(&(page.pages.identity, page.index, page.route)),
    }
}
