//! From names and objects to outputs and URLs.

use std::borrow::Cow;

use super::fields::{field, key_text, lookup};
use super::languages::own_folder;
use super::routed::routed_url;
use super::settings::{site_path, url_of};
use crate::content::{
    CategoryId, LanguageId, OutputPath, asset_output, decode_url, encode_path, is_external, split_suffix,
};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::value::{Object, Value};
use crate::source::nfc;

/// The output at exactly this path, if a route or an asset makes one.
pub fn output(reader: &Reader, path: &str) -> Result<Option<OutputPath>> {
    reader.ask(question::Output(Name::new(path)))
}

/// Looks in the folder of the reader's language, and then from the root.
fn own_first(
    reader: &Reader,
    path: &str,
    find: fn(&Reader, &str) -> Result<Option<OutputPath>>,
) -> Result<Option<OutputPath>> {
    let folder = own_folder(reader)?;
    let own = if folder.is_empty() { None } else { find(reader, &(folder + path))? };
    if own.is_some() { Ok(own) } else { find(reader, path) }
}

/// The output at a path in the folder of the reader's language, else at that path from the root.
pub fn own_output(reader: &Reader, path: &str) -> Result<Option<OutputPath>> {
    own_first(reader, path, output)
}

/// The output that GitHub Pages would serve for a decoded path without its leading slash.
pub fn served(reader: &Reader, path: &str) -> Result<Option<OutputPath>> {
    OutputPath::candidates(path).find_map(|path| output(reader, &path).transpose()).transpose()
}

/// The post or publishable file that a path under `_src` names.
pub fn linked(reader: &Reader, language: LanguageId, path: &str) -> Result<Option<Value>> {
    reader.ask(question::Linked(language, Name::new(path)))
}

/// The `url` field of a value, if it has one.
pub fn url(reader: &Reader, value: &Value) -> Result<Option<String>> {
    Ok(field(reader, value, "url")?.and_then(|url| url.as_str().map(str::to_owned)))
}

fn name_of(reader: &Reader, value: &Value) -> Result<String> {
    Ok(key_text(reader, value)?.map(Cow::into_owned).unwrap_or_default())
}

/// What a link to a value says unless it is given a text.
pub fn title_of(reader: &Reader, value: &Value) -> Result<String> {
    let title = match value {
        Value::Object(Object::Post(_)) => field(reader, value, "title")?,
        Value::Object(Object::Category(_)) => field(reader, value, "display_name")?,
        Value::Object(Object::Language(_)) => field(reader, value, "name")?,
        Value::Map(row) => row.get("title").or(row.get("name")).cloned(),
        _ => None,
    };
    name_of(reader, title.as_ref().unwrap_or(value))
}

/// The URL of an object, a data id or a path. It warns of one that the site does not produce.
pub fn url_for(reader: &Reader, target: &Value) -> Result<String> {
    let found = match target {
        Value::Text(name) | Value::Html(name) => url_for_name(reader, name)?,
        Value::Object(
            Object::Post(_)
            | Object::Category(_)
            | Object::Page(_)
            | Object::Group(_)
            | Object::ItemGroup(_)
            | Object::ItemPage(..)
            | Object::File(_)
            | Object::Language(_),
        ) => url(reader, target)?,
        Value::Map(_) | Value::List(_) => match routed_url(reader, target)? {
            None if !reader.is_routing() => {
                return Err(Diagnostic::new(format!(
                    "url_for: no route has made a page of {} like this",
                    target.kind()
                ))
                .help("give it an item of a route's `data`, with the same keys and values"));
            }
            found => found,
        },
        other => {
            return Err(Diagnostic::new(format!("url_for cannot link to {}", other.kind()))
                .help("give it a post, a category, a page, a file, a routed row, a data id or a path"));
        }
    };
    if let Some(url) = found {
        return Ok(url);
    }
    let name = name_of(reader, target)?;
    // While the script runs, a later route may yet produce it.
    if !reader.is_routing() {
        let warning = Diagnostic::new(format!("url_for: the site does not produce `{name}`"));
        reader.warn(warning.help("check the name, or add a route or an asset for it"));
    }
    let (path, suffix) = split_suffix(name.trim_start_matches('/'));
    Ok(format!("{}/{}{suffix}", site_path(reader)?.path, encode_path(path)))
}

fn url_for_name(reader: &Reader, typed: &str) -> Result<Option<String>> {
    let (path, suffix) = split_suffix(typed);
    if let Some(url) = url_for_path(reader, &nfc(typed))? {
        return Ok(Some(url));
    }
    if is_external(typed) || path.is_empty() {
        return Ok(Some(typed.to_owned()));
    }
    for path in [path].into_iter().chain(site_path(reader)?.strip(path)) {
        if let Some(url) = url_for_path(reader, &decode_url(path))? {
            return Ok(Some(url + suffix));
        }
    }
    Ok(None)
}

fn url_for_path(reader: &Reader, path: &str) -> Result<Option<String>> {
    let path = path.trim_start_matches('/');
    if path.is_empty() {
        return url_of(reader, &own_folder(reader)?).map(Some);
    }
    if let Some(found) = own_output(reader, path)? {
        return url_of(reader, &found).map(Some);
    }
    if let Some(found) = lookup(reader, CategoryId::root(reader.language()), path)?
        && let Some(url) = url(reader, &found)?
    {
        return Ok(Some(url));
    }
    let mut found = own_first(reader, path, served)?;
    if found.is_none()
        && let Some(asset) = asset_output(path.strip_prefix("assets/").unwrap_or(path))
    {
        found = output(reader, &asset)?;
    }
    found.map(|path| url_of(reader, &path)).transpose()
}
