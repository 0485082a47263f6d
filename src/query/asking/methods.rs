//! Every method of every object, defined once.

use std::borrow::Cow;
use std::sync::Arc;

use super::dates::{format_date, strftime};
use super::fields::{field, key_text, lookup, plain_text};
use super::files::{load, resize};
use super::group_urls::url_of_group;
use super::items;
use super::languages::page_language;
use super::lists::{list_of, members};
use super::manuals::reading_order;
use super::pages::paginate;
use super::phrases::translate;
use super::steps::{group_by, take_step};
use super::urls::{own_output, url_for};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::digest::Name;
use crate::query::objects::{ManualEntry, PostList};
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::recipe::{Recipe, Step};
use crate::query::value::{Map, Object, Value};

/// Each method as it is called.
pub const METHODS: [(&str, &str); 32] = [
    ("load", "site.load(path)"),
    ("files", "site.files(pattern)"),
    ("url_for", "site.url_for(target)"),
    ("produces", "site.produces(output_path)"),
    ("group_url", "site.group_url(key, name)"),
    ("search_page", "site.search_page()"),
    ("other_pages", "site.other_pages()"),
    ("old_version", "site.old_version()"),
    ("version_links", "site.version_links(url)"),
    ("t", "site.t(key, #{ count: 2 })"),
    ("get", "category.get(path)"),
    ("entries", "category.entries()"),
    ("reading_order", "category.reading_order(#{ introductions: true })"),
    ("outline", "category.outline(page)"),
    ("whole_outline", "category.whole_outline()"),
    ("position_of", "category.position_of(page)"),
    ("len", "posts.len()"),
    ("is_empty", "posts.is_empty()"),
    ("take", "posts.take(count)"),
    ("drop", "posts.drop(count)"),
    ("reverse", "posts.reverse()"),
    ("dated", "posts.dated()"),
    ("undated", "posts.undated()"),
    ("where", "posts.where(key, value)"),
    ("sort_by", "posts.sort_by(key)"),
    ("group_by", "posts.group_by(key)"),
    ("index_of", "posts.index_of(post)"),
    ("paginate", "posts.paginate(#{ page_size: 10, revert_nos: true })"),
    ("related", "post.related(count)"),
    ("resize", "file.resize(#{ width: 320 })"),
    ("format", "date.format(style)"),
    ("strftime", "date.strftime(format)"),
];

/// Those that every list has, and not only one of posts.
pub const LIST_METHODS: [&str; 10] =
    ["len", "is_empty", "take", "drop", "reverse", "where", "sort_by", "group_by", "index_of", "paginate"];

/// The one way to a method, for Rhai and Jinja alike.
pub fn call(reader: &Reader, value: &Value, name: &str, arguments: &[Value]) -> Result<Value> {
    let found = match (value, name, arguments) {
        (Value::Object(Object::Site), ..) => call_on_site(reader, name, arguments)?,
        (Value::Object(Object::Posts(list)), ..) => call_on_list(reader, list, name, arguments)?,
        (Value::List(all), ..) => call_on_items(reader, all, name, arguments)?,
        (Value::Object(Object::Category(id)), "get", [path]) => match plain_text(reader, path)? {
            Some(path) => Some(lookup(reader, *id, &path)?.into()),
            None => None,
        },
        (Value::Object(Object::Category(id)), "entries", []) => {
            Some(reader.ask(question::Entries(*id))?.iter().map(|entry| entry.value()).collect())
        }
        (Value::Object(Object::Category(id)), "reading_order", []) => Some(reading_order(reader, *id, false)?.into()),
        (Value::Object(Object::Category(id)), "reading_order", [Value::Map(options)]) if options.len() == 1 => {
            let given = options.get("introductions").and_then(Value::to_flag);
            given.map(|introductions| reading_order(reader, *id, introductions)).transpose()?.map(Value::from)
        }
        (Value::Object(Object::Category(id)), "outline", [here]) => {
            Some(reader.ask(question::Outline(*id, ManualEntry::of(here)))?)
        }
        (Value::Object(Object::Category(id)), "whole_outline", []) => Some(reader.ask(question::WholeOutline(*id))?),
        (Value::Object(Object::Category(id)), "position_of", [here]) => {
            Some(ManualEntry::of(here).map(|here| reader.ask(question::Position(*id, here))).transpose()?.into())
        }
        (Value::Object(Object::File(file)), "resize", [Value::Map(options)]) => Some(resize(file, options)?.into()),
        (Value::Object(Object::Post(post)), "related", [Value::Int(count)]) => {
            Some(Recipe::related(post.id, usize::try_from(*count).unwrap_or(0)).into())
        }
        (_, "format", [Value::Text(format)]) if value.is_date() => {
            Some(format_date(reader, value, page_language(reader)?, format)?.into())
        }
        (_, "strftime", [Value::Text(format)]) if value.is_date() => Some(strftime(reader, value, format)?.into()),
        _ => None,
    };
    found.ok_or_else(|| {
        let given: Vec<_> = arguments.iter().map(Value::kind).collect();
        let usage =
            METHODS.iter().find(|(known, _)| *known == name).map(|(_, usage)| format!("it is called as {usage}"));
        Diagnostic::new(format!("{} has no method {name}({})", value.kind(), given.join(", ")))
            .maybe_help(usage.or_else(|| did_you_mean(name, METHODS.map(|(name, _)| name))))
    })
}

fn call_on_site(reader: &Reader, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    Ok(match (name, arguments) {
        ("load", [Value::Text(path)]) => Some(load(reader, path)?),
        ("files", [Value::Text(pattern)]) => {
            Some(reader.ask(question::Glob(Name::new(pattern)))?.iter().cloned().collect())
        }
        ("url_for", [target]) => Some(url_for(reader, target)?.into()),
        ("produces", [Value::Text(path)]) => Some(own_output(reader, path.trim_start_matches('/'))?.is_some().into()),
        ("other_pages", []) => Some(reader.ask(question::OtherPages(reader.language()))?),
        ("old_version", []) => Some(reader.ask(question::OldVersion)?.map(|version| version.name).into()),
        ("version_links", [Value::Text(url)]) => Some(reader.ask(question::VersionLinks(Name::new(url)))?),
        ("search_page", []) => Some(reader.ask(question::Search(reader.language()))?.unwrap_or_default()),
        ("t", [Value::Text(key)]) => Some(translate(reader, key, &Map::default())?),
        ("t", [Value::Text(key), Value::Map(arguments)]) => Some(translate(reader, key, arguments)?),
        ("group_url", [Value::Text(key), name]) => {
            key_text(reader, name)?.map(|name| url_of_group(reader, key, &name)).transpose()?.map(Value::from)
        }
        _ => None,
    })
}

fn call_on_list(reader: &Reader, list: &PostList, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    let step = match (name, arguments) {
        ("len" | "is_empty", []) => return field(reader, &list.clone().into(), name),
        ("group_by", [Value::Text(key)]) => return group_by(reader, list, key).map(Some),
        ("paginate", [] | [Value::Int(_) | Value::Map(_)]) => {
            let (size, revert_nos, overlap) = page_options(arguments.first())?;
            return paginate(reader, list, size, revert_nos, overlap).map(Some);
        }
        ("index_of", [sought]) => {
            return Ok(Some(items::index_of(members(reader, list)?.iter().map(|&id| id.into()), sought)));
        }
        ("take", [Value::Int(number)]) => Step::Take(count(number)),
        ("drop", [Value::Int(number)]) => Step::Drop(count(number)),
        ("reverse", []) => Step::Reverse,
        ("dated", []) => Step::Dated(true),
        ("undated", []) => Step::Dated(false),
        ("sort_by", [Value::Text(key)]) => Step::SortBy(key.to_string(), page_language(reader)?.clone()),
        ("where", [Value::Text(key), wanted]) => match key_text(reader, wanted)? {
            None if !wanted.is_none() => return Ok(None),
            text => Step::Where(key.to_string(), text.map(Cow::into_owned)),
        },
        _ => return Ok(None),
    };
    Ok(Some(take_step(reader, list, step)?.into()))
}

fn count(number: &i64) -> usize {
    usize::try_from(*number).unwrap_or(0)
}

fn call_on_items(reader: &Reader, all: &Arc<[Value]>, name: &str, arguments: &[Value]) -> Result<Option<Value>> {
    // Their groups and pages are those that templates expect of posts.
    if matches!(name, "group_by" | "paginate")
        && let Some(posts) = all.iter().map(Value::as_post).collect::<Option<Vec<_>>>().filter(|it| !it.is_empty())
    {
        return call_on_list(reader, &list_of(reader, posts)?, name, arguments);
    }
    Ok(Some(match (name, arguments) {
        ("len", []) => all.len().into(),
        ("is_empty", []) => all.is_empty().into(),
        ("take", [Value::Int(number)]) => all.iter().take(count(number)).cloned().collect(),
        ("drop", [Value::Int(number)]) => all.iter().skip(count(number)).cloned().collect(),
        ("reverse", []) => all.iter().rev().cloned().collect(),
        ("index_of", [sought]) => items::index_of(all.iter().cloned(), sought),
        ("sort_by", [Value::Text(key)]) => items::sorted_by(reader, all, key)?,
        ("group_by", [Value::Text(key)]) => items::grouped_by(reader, all, key)?,
        ("paginate", [] | [Value::Int(_) | Value::Map(_)]) => {
            items::in_pages(reader, all, page_options(arguments.first())?.0)
        }
        ("where", [Value::Text(key), wanted]) => match key_text(reader, wanted)? {
            None if !wanted.is_none() => return Ok(None),
            text => items::matching(reader, all, key, text.as_deref())?,
        },
        _ => return Ok(None),
    }))
}

/// The size of a page, `revert_nos` and `overlap`.
fn page_options(options: Option<&Value>) -> Result<(usize, bool, bool)> {
    let mut size = if let Some(Value::Int(size)) = options { *size } else { 10 };
    let mut revert_nos = true;
    let mut overlap = true;
    for (key, value) in options.and_then(Value::as_map).into_iter().flat_map(|options| options.iter()) {
        match (&**key, value) {
            ("page_size", Value::Int(given)) => size = *given,
            ("revert_nos", Value::Bool(given)) => revert_nos = *given,
            ("overlap", Value::Bool(given)) => overlap = *given,
            _ => {
                return Err(Diagnostic::new(format!("paginate cannot take {} as `{key}`", value.kind()))
                    .help("its options are `page_size`, a number, and `revert_nos` and `overlap`, true or false"));
            }
        }
    }
    match usize::try_from(size) {
        Ok(size @ 1..) => Ok((size, revert_nos, overlap)),
        _ => Err(Diagnostic::new(format!("a page cannot hold {size} posts")).help("give a page size of 1 or more")),
    }
}
