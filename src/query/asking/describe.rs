//! A value for a person to look at, as `eval`, `debug` and `pprint` show it.

use std::sync::Arc;

use super::fields::{field, key_text, names_of};
use super::lists::{length, members_in};
use super::methods::{LIST_METHODS, METHODS};
use crate::diagnostic::nearest;
use crate::formats::json_string;
use crate::query::field_names::{BodyPart, RoutedField, field_names};
use crate::query::reader::Reader;
use crate::query::value::{Object, Value};

/// Of a text or a list that is shown as a field's value.
const MOST_LETTERS: usize = 70;
/// Of a list of posts, whose fields and methods are to stay in sight.
const MOST_POSTS: usize = 20;

fn counted(count: usize, what: &str) -> String {
    format!("a list of {count} {what}{}", if count == 1 { "" } else { "s" })
}

fn shortened(text: String) -> String {
    text.char_indices().nth(MOST_LETTERS).map_or(text.clone(), |(end, _)| format!("{}…", &text[..end]))
}

/// While a body is rendered, looking into one could lead back to it.
fn is_in_a_body(reader: &Reader) -> bool {
    reader.embedding_posts().next().is_some()
}

/// On one line. An object gives its kind and its name.
fn brief(reader: &Reader, value: &Value) -> String {
    let joined = |parts: &mut dyn Iterator<Item = String>| Vec::from_iter(parts.take(MOST_LETTERS)).join(", ");
    match value {
        Value::None => "none".into(),
        Value::Text(text) | Value::Html(text) => json_string(text),
        Value::Date(date) => date.rfc3339(),
        Value::Bool(_) | Value::Int(_) | Value::Float(_) => value.to_text().unwrap_or_default().into(),
        Value::List(items) => format!("[{}]", joined(&mut items.iter().map(|item| brief(reader, item)))),
        Value::Map(map) => {
            format!("{{{}}}", joined(&mut map.iter().map(|(key, value)| format!("{key}: {}", brief(reader, value)))))
        }
        Value::Object(Object::Posts(list)) if !is_in_a_body(reader) => {
            format!("<{}>", length(reader, list).map_or(value.kind().into(), |count| counted(count, "post")))
        }
        Value::Object(object) => {
            let name = match object {
                Object::Page(_) | Object::ItemPage(..) => field(reader, value, "slug").ok().flatten(),
                _ => Some(value.clone()),
            };
            match key_text(reader, &name.unwrap_or_default()).ok().flatten().filter(|name| !name.is_empty()) {
                Some(name) => format!("<{}: {name}>", value.kind()),
                None => format!("<{}>", value.kind()),
            }
        }
    }
}

/// Plain data in full, with an entry on each line unless all fit on one.
fn data(reader: &Reader, value: &Value, indent: &str) -> String {
    let (short, deeper) = (brief(reader, value), format!("{indent}  "));
    let line = |label: String, inner: &Value| format!("{deeper}{label}{},\n", data(reader, inner, &deeper));
    match value {
        _ if short.chars().count() <= MOST_LETTERS => short,
        Value::List(items) => {
            format!("[\n{}{indent}]", items.iter().map(|item| line(String::new(), item)).collect::<String>())
        }
        Value::Map(map) => {
            format!("{{\n{}{indent}}}", map.iter().map(|(key, it)| line(format!("{key}: "), it)).collect::<String>())
        }
        _ => short,
    }
}

/// Each as it is called.
fn methods_of(value: &Value) -> impl Iterator<Item = &'static str> {
    let owner = match value {
        Value::Object(Object::Site) => "site.",
        Value::Object(Object::Post(_)) => "post.",
        Value::Object(Object::Category(_)) => "category.",
        Value::Object(Object::Posts(_)) | Value::List(_) => "posts.",
        Value::Object(Object::File(_)) => "file.",
        _ if value.is_date() => "date.",
        _ => " ",
    };
    let is_plain_list = matches!(value, Value::List(_));
    let own = METHODS.into_iter().filter(move |(name, _)| !is_plain_list || LIST_METHODS.contains(name));
    own.filter_map(move |(_, usage)| usage.strip_prefix(owner))
}

fn fields_of(reader: &Reader, value: &Value) -> Vec<Arc<str>> {
    let routed = RoutedField::NAMES.iter().filter(|name| matches!(field(reader, value, name), Ok(Some(_))));
    let mut seen = crate::digest::HashSet::default();
    let all = names_of(reader, value).into_iter().chain(routed.map(|&name| name.into()));
    all.filter(|name: &Arc<str>| seen.insert(name.clone())).collect()
}

/// The names that can follow a dot: those of fields, and those of methods with their opening bracket.
pub fn members_of(reader: &Reader, value: &Value) -> Vec<String> {
    let methods = methods_of(value).filter_map(|usage| usage.split_inclusive('(').next());
    let fields = reader.catching_products(|| fields_of(reader, value)).0;
    fields.iter().map(|name| name.to_string()).chain(methods.map(str::to_owned)).collect()
}

fn field_lines(reader: &Reader, value: &Value) -> Vec<String> {
    let names = fields_of(reader, value);
    let width = names.iter().map(|name| name.chars().count()).max().unwrap_or(0);
    let shown = |name: &str| {
        let is_of_a_body = value.as_post().is_some() && BodyPart::named(name).is_some() && is_in_a_body(reader);
        if is_of_a_body || (value.as_file().is_some() && name == "text") {
            return "…".to_owned();
        }
        match field(reader, value, name) {
            Ok(found) => shortened(brief(reader, &found.unwrap_or_default())),
            Err(fault) => format!("error: {}", fault.message()),
        }
    };
    names.iter().map(|name| format!("  {name:width$}  {}", shown(name))).collect()
}

/// Plain data in full; an object with each of its fields in brief, and its methods. It publishes no file.
pub fn describe(reader: &Reader, value: &Value) -> String {
    let work_out = || {
        let Value::Object(object) = value else { return data(reader, value, "") };
        let mut lines = vec![brief(reader, value).trim_matches(['<', '>']).to_owned()];
        if let Object::Posts(list) = object {
            let posts = members_in(reader, list, 0..MOST_POSTS + 1).unwrap_or_default();
            lines.extend(posts.iter().take(MOST_POSTS).map(|&id| format!("  {}", brief(reader, &id.into()))));
            lines.extend((posts.len() > MOST_POSTS).then(|| "  …".to_owned()));
        }
        lines.push("fields".into());
        lines.append(&mut field_lines(reader, value));
        let methods = Vec::from_iter(methods_of(value).map(|usage| format!("  {usage}")));
        lines.extend((!methods.is_empty()).then(|| "methods".to_owned()).into_iter().chain(methods));
        lines.join("\n")
    };
    reader.catching_products(work_out).0
}

/// The words that suggest a field, or one of `others`, for a name that nothing has.
pub fn near_field<'a>(reader: &Reader, typed: &str, others: impl Iterator<Item = &'a str>) -> Option<String> {
    let holders = reader.page().cloned().into_iter().chain([Object::Site.into()]);
    let own: Vec<_> = holders.flat_map(|holder| names_of(reader, &holder)).collect();
    let built_in =
        field_names().into_iter().flat_map(|(_, names)| names).chain(RoutedField::NAMES).chain(&["site", "page"]);
    let mut known: Vec<&str> = own.iter().map(|name| &**name).chain(built_in.copied()).collect();
    if known.contains(&typed) {
        return None;
    }
    others.filter(|other| *other != typed).for_each(|other| known.push(other));
    nearest(typed, known)
}
