//! From a value and a name to the question that it means, for Rhai, Jinja and URL patterns alike.

use std::borrow::Cow;
use std::sync::Arc;

use super::dates::strftime;
use super::files::{file_field, near_name};
use super::group_urls::group_url;
use super::link_targets::link_fields;
use super::lists::{is_empty, length};
use super::pages::{page_field, page_group_url};
use super::routed::{item_group_field, item_page_field, routed_field};
use super::settings::config_value;
use crate::content::{CategoryId, DATA_DIR, OutputPath, PostId, no_such_name};
use crate::diagnostic::{Diagnostic, Result, nearest};
use crate::digest::Name;
use crate::formats::DatePart;
use crate::markup;
use crate::query::answer::ShownPart;
use crate::query::field_names::{
    BodyPart, CategoryField, FileField, GroupField, LanguageField, ListField, PageField, PostField, SiteField,
    field_names,
};
use crate::query::objects::{GroupPosts, GroupRef, PostRef};
use crate::query::question::{self, Names};
use crate::query::reader::Reader;
use crate::query::recipe::Label;
use crate::query::value::{Map, Object, Value};
use crate::source::{SourcePath, join};

/// What `value.name` gives, or none if there is no such field.
pub fn field(reader: &Reader, value: &Value, name: &str) -> Result<Option<Value>> {
    let object = match value {
        Value::Object(object) => object,
        Value::Map(map) => {
            return map.get(name).map_or_else(|| routed_field(reader, value, name), |it| Ok(Some(it.clone())));
        }
        Value::Date(date) => return Ok(DatePart::named(name).map(|part| date.part(part).into())),
        _ => return Ok(None),
    };
    match object {
        Object::Site => site_field(reader, name),
        Object::Config(language) => reader.ask(question::ConfigKey(*language, Name::new(name))),
        Object::Language(id) => match LanguageField::named(name) {
            Some(field) => reader.ask(question::Language(*id, field)).map(Some),
            None => Ok(None),
        },
        Object::Now => {
            DatePart::named(name).map(|part| reader.ask(question::NowPart(part)).map(Value::Int)).transpose()
        }
        Object::Post(post) => post_field(reader, post, name),
        Object::Category(id) => match CategoryField::named(name) {
            Some(field) => reader.ask(question::Category(*id, field)).map(Some),
            None => match reader.ask(question::MetaKey(*id, Name::new(name)))? {
                None if name == "content" => introduction(reader, *id),
                found => Ok(found),
            },
        },
        Object::Posts(list) => match ListField::named(name) {
            Some(ListField::Length) => Ok(Some(length(reader, list)?.into())),
            Some(ListField::IsEmpty) => Ok(Some(is_empty(reader, list)?.into())),
            None => Ok(None),
        },
        Object::Page(page) if name == "translations" => match reader.path_of(page) {
            Some(path) => translations_at(reader, &path),
            None => Ok(None),
        },
        Object::Page(page) => PageField::named(name).map(|field| page_field(reader, page, field)).transpose(),
        Object::ItemPage(pages, index) => {
            PageField::named(name).map(|field| item_page_field(reader, pages, *index, field)).transpose()
        }
        Object::Group(group) => match GroupField::named(name) {
            Some(field) => group_field(reader, group, field).map(Some),
            None => routed_field(reader, value, name),
        },
        Object::ItemGroup(group) => match GroupField::named(name) {
            Some(field) => {
                label_field(&group.label, field).map_or_else(|| item_group_field(reader, group, field), Ok).map(Some)
            }
            None => routed_field(reader, value, name),
        },
        Object::File(file) => match FileField::named(name) {
            Some(field) => file_field(reader, file, field).map(Some),
            None => routed_field(reader, value, name),
        },
    }
}

fn site_field(reader: &Reader, name: &str) -> Result<Option<Value>> {
    Ok(match SiteField::named(name) {
        Some(SiteField::Data) => Some(CategoryId::root(reader.language()).into()),
        Some(SiteField::Config) => Some(Object::Config(reader.language()).into()),
        Some(SiteField::Now) => Some(Object::Now.into()),
        Some(SiteField::Env) => Some(reader.ask(question::Env)?.into()),
        Some(SiteField::Language) => Some(reader.language().into()),
        Some(SiteField::Languages) => Some(reader.ask(question::Languages)?.iter().copied().collect()),
        Some(SiteField::IsMultilingual) => Some(is_multilingual(reader)?.into()),
        None => config_value(reader, name)?,
    })
}

fn is_multilingual(reader: &Reader) -> Result<bool> {
    Ok(reader.ask(question::Languages)?.len() > 1)
}

/// The other versions of an output.
pub fn translations_at(reader: &Reader, path: &OutputPath) -> Result<Option<Value>> {
    if !is_multilingual(reader)? {
        return Ok(Some(Value::List(Arc::default())));
    }
    reader.ask(question::Translations(path.clone())).map(Some)
}

/// The content of a category's `_index.md`. Without one there is no such field, so a post of that name is found.
fn introduction(reader: &Reader, category: CategoryId) -> Result<Option<Value>> {
    let post = reader.ask(question::Introduction(category))?;
    post.map(|post| body_part(reader, post, BodyPart::Content)).transpose()
}

fn post_field(reader: &Reader, post: &PostRef, name: &str) -> Result<Option<Value>> {
    match (PostField::named(name), &post.via) {
        (Some(field @ (PostField::PrevPost | PostField::NextPost)), Some(path)) => {
            Ok(Some(reader.ask(question::Neighbour(path.digest(), field))?.into()))
        }
        (Some(field), _) => reader.ask(question::Post(post.id, field)).map(Some),
        (None, _) => match BodyPart::named(name) {
            Some(part) if part.gives_way() => match reader.header_key(post.id, name)? {
                // Its own body cannot know them.
                None if reader.embedding_posts().next() != Some(post.id) => body_part(reader, post.id, part).map(Some),
                own => Ok(own),
            },
            Some(part) => body_part(reader, post.id, part).map(Some),
            None => reader.header_key(post.id, name),
        },
    }
}

/// Whoever shows a body needs the files that it refers to, so those pass to the reader.
fn body_part(reader: &Reader, post: PostId, part: BodyPart) -> Result<Value> {
    let ShownPart { value, effects, body } = reader.ask(question::Body(post, part))?;
    body.into_iter().for_each(|body| reader.note_body(body));
    reader.adopt(&effects);
    if part == BodyPart::Links {
        let with_target = |link: &Value| {
            let mut fields = link.as_map().map(|link| Map::clone(link)).unwrap_or_default();
            let href = fields.get("href").and_then(Value::as_str).unwrap_or("").to_owned();
            fields.extend(link_fields(reader, &href)?);
            Ok(fields)
        };
        return value.items().iter().map(with_target).collect();
    }
    let (BodyPart::Summary, Some(summary)) = (part, value.as_str()) else { return Ok(value) };
    // On a list page, the anchors of a summary are on the post's own page.
    let mut to_post = |link: &str| match link.starts_with('#') {
        true => Ok(reader.ask(question::Post(post, PostField::Url))?.into_text().map(|url| [&url, link].concat())),
        false => Ok(None),
    };
    Ok(Value::Html(markup::rewrite_links(summary, &mut to_post)?.into()))
}

/// The fields of a group that do not depend on its members.
fn label_field(label: &Label, field: GroupField) -> Option<Value> {
    Some(match (field, label.name.parse()) {
        (GroupField::Name, Ok(number)) if label.is_number => Value::Int(number),
        (GroupField::Name, _) => label.name.as_str().into(),
        (GroupField::Key, _) => label.key.as_str().into(),
        (GroupField::Slug, _) => label.slug.as_str().into(),
        (GroupField::Url | GroupField::Posts, _) => return None,
    })
}

fn group_field(reader: &Reader, group: &GroupRef, field: GroupField) -> Result<Value> {
    if let Some(value) = label_field(&group.label, field) {
        return Ok(value);
    }
    Ok(match (field, &group.posts) {
        (GroupField::Url, GroupPosts::List(list)) => group_url(reader, list)?.into(),
        (GroupField::Url, GroupPosts::OfPage(page)) => page_group_url(reader, page)?.into(),
        (_, GroupPosts::List(list)) => list.clone().into(),
        (_, GroupPosts::OfPage(page)) => page_field(reader, page, PageField::AllPosts)?,
    })
}

/// Follows `a.b.c`.
pub fn field_at(reader: &Reader, value: &Value, path: &str) -> Result<Option<Value>> {
    let Some((first, rest)) = path.split_once('.') else { return field(reader, value, path) };
    match field(reader, value, first)? {
        Some(inner) => field_at(reader, &inner, rest),
        None => Ok(None),
    }
}

/// `value[key]`: on a category a lookup comes before a field, and a miss is an error.
pub fn index(reader: &Reader, value: &Value, key: &str) -> Result<Option<Value>> {
    let Value::Object(Object::Category(id)) = value else { return field(reader, value, key) };
    match lookup(reader, *id, key)? {
        Some(found) => Ok(Some(found)),
        None => field(reader, value, key)?.map_or_else(|| require(reader, *id, key), Ok).map(Some),
    }
}

/// A post, a category or a list, by its path from a category.
pub fn lookup(reader: &Reader, from: CategoryId, path: &str) -> Result<Option<Value>> {
    reader.ask(question::Lookup(from, Name::new(path)))
}

/// `lookup`, where a miss is an error. A folder whose posts are all withheld is an empty category then.
pub fn require(reader: &Reader, from: CategoryId, path: &str) -> Result<Value> {
    match lookup(reader, from, path)? {
        Some(found) => Ok(found),
        None => {
            reader.ask(question::EmptyLookup(from, Name::new(path)))?.ok_or_else(|| lookup_miss(reader, from, path))
        }
    }
}

fn lookup_miss(reader: &Reader, from: CategoryId, path: &str) -> Diagnostic {
    let folder = key_text(reader, &from.into()).ok().flatten().map(Cow::into_owned).unwrap_or_default();
    let sought = join(&folder, path).unwrap_or_else(|| path.to_owned());
    let near = near_name(reader, Names::Posts, &sought).or_else(|| nearest(path, CategoryField::NAMES.iter().copied()));
    no_such_name(&sought, near)
}

/// A post's file.
pub fn post_path(reader: &Reader, post: PostId) -> Result<SourcePath> {
    let in_data = reader.ask(question::Post(post, PostField::Relpath))?.into_text().unwrap_or_default();
    SourcePath::resolve(DATA_DIR, &in_data)
}

/// The keys of `holder`, which is the site or a language's config.
pub fn config_keys(reader: &Reader, holder: &Value) -> Result<Arc<[Arc<str>]>> {
    let language = if let Value::Object(Object::Config(language)) = holder { *language } else { reader.language() };
    reader.ask(question::ConfigKeys(language))
}

/// How a single value prints; none for lists, maps, the site's objects and none itself.
pub fn plain_text<'a>(reader: &Reader, value: &'a Value) -> Result<Option<Cow<'a, str>>> {
    match value {
        Value::Object(Object::Now) => Ok(Some(strftime(reader, value, "%Y-%m-%d")?.into())),
        _ => Ok(value.to_text()),
    }
}

/// A value as text to match, group or print by; an object gives the name that identifies it.
pub fn key_text<'a>(reader: &Reader, value: &'a Value) -> Result<Option<Cow<'a, str>>> {
    let name = match value {
        Value::Object(Object::Post(post)) => reader.ask(question::Post(post.id, PostField::DataId))?,
        Value::Object(Object::Category(id)) => reader.ask(question::Category(*id, CategoryField::DataId))?,
        Value::Object(Object::Language(id)) => reader.ask(question::Language(*id, LanguageField::Code))?,
        Value::Object(Object::Group(group)) => return Ok(Some(Cow::Borrowed(&group.label.name))),
        Value::Object(Object::ItemGroup(group)) => return Ok(Some(Cow::Borrowed(&group.label.name))),
        Value::Object(Object::File(file)) => return Ok(Some(Cow::Borrowed(&file.path))),
        _ => return plain_text(reader, value),
    };
    Ok(name.as_str().map(|name| name.to_owned().into()))
}

/// The names that `field` knows for this value, to suggest after a miss.
pub fn names_of(reader: &Reader, value: &Value) -> Vec<Arc<str>> {
    let keys = |map: &Value| map.as_map().map(|map| map.keys().cloned().collect());
    let own: Option<Vec<Arc<str>>> = match value {
        _ if value.is_date() => Some(DatePart::NAMES.iter().map(|&name| name.into()).collect()),
        Value::Object(Object::Post(_)) => field(reader, value, "meta").ok().flatten().as_ref().and_then(keys),
        Value::Object(Object::Site | Object::Config(_)) => config_keys(reader, value).ok().map(|keys| keys.to_vec()),
        other => keys(other),
    };
    let built_in = field_names().into_iter().filter(|(kind, _)| *kind == value.kind()).flat_map(|(_, names)| names);
    built_in.map(|&name| name.into()).chain(own.unwrap_or_default()).collect()
}
