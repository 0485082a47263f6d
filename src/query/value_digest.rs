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
        Value::Object(Object::ItemGroup(group)) => group.label.digest().with(group.items.digest),
        Value::Object(Object::ItemPage(pages, index)) => Digest::of_value(&(pages.items.digest, pages.size, index)),
        Value::Object(Object::Page(page)) => digest_of_page(page, path_of(page)),
        Value::Object(Object::Group(group)) => group.label.digest().with(match &group.posts {
            GroupPosts::List(list) => list.traits().identity,
            GroupPosts::OfPage(page) => digest_of_page(page, path_of(page)),
        }),
    }
}

/// What a routed item is known by. It outlasts the way through a script, which orders a map's keys and takes HTML for text.
pub fn identity_of(value: &Value) -> Digest {
    match value {
        Value::Text(text) | Value::Html(text) => Digest::of(&**text).and("text"),
        Value::List(items) => Digest::of("list").with_all(items.iter().map(identity_of)),
        Value::Map(map) => {
            let mut entries: Vec<_> = map.iter().map(|(key, value)| identity_of(value).and(&**key)).collect();
            entries.sort_unstable();
            Digest::of("map").with_all(entries)
        }
        Value::Object(Object::ItemGroup(group)) => group.label.digest().with(group.items.identity),
        Value::Object(Object::ItemPage(pages, index)) => Digest::of_value(&(pages.items.identity, pages.size, index)),
        other => digest_of(other, &|_| None),
    }
}

fn digest_of_page(page: &PageRef, path: Option<OutputPath>) -> Digest {
    match path {
        Some(path) => path.digest().and("page"),
        None => Digest::of_value(&(page.pages.identity, page.index, page.route)),
    }
}
