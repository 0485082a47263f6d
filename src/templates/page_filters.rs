//! The filters that a page's frame needs: addresses, switches, and a body fitted to it.

use minijinja::{Error, Value as Jinja};

use super::adding::Adding;
use super::bridge::{from_jinja, to_jinja};
use super::faults::with_context;
use super::filters::text_of_input;
use crate::content::{decode_url, encode_path, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::formats::parse_flag;
use crate::markup::{self, Labels};
use crate::query::{self, Map, Reader, Value};

/// A body with links beside its headings, and with tables and code that a keyboard can scroll.
pub fn add_readable_html(row: Adding) {
    let slot = row.slot();
    row.add(move |content: &Jinja| {
        let content = from_jinja(content)?;
        with_context(&slot, |context| readable(context.reader(), content))
    });
}

/// Adds a filter that takes only its input, and may ask the site.
pub fn add_asking(row: Adding, filter: fn(&Reader, &Value) -> Result<Value>) {
    let slot = row.slot();
    row.add(move |value: &Jinja| {
        let value = from_jinja(value)?;
        with_context(&slot, |context| Ok(to_jinja(context.reader(), filter(context.reader(), &value)?)))
    });
}

/// A value like `no` or `on` as a switch, if it is one.
pub fn to_flag(value: &Jinja) -> Option<bool> {
    parse_flag(&value.to_string())
}

/// The address of the first picture in some HTML.
pub fn first_image_url(html: &Jinja) -> Result<Jinja, Error> {
    text_of_input(html).map(|html| markup::first_image(&html).into())
}

/// The full address of a URL, a path in the site, or an object that has a URL.
pub fn absolute_url(reader: &Reader, target: &Value) -> Result<Value> {
    let typed = match target.as_str() {
        None if target.is_none() => return Ok(Value::None),
        None => return Ok(query::absolute(reader, &query::url_for(reader, target)?)?.into()),
        Some(typed) if typed.starts_with("//") => return Ok(format!("https:{typed}").into()),
        Some(typed) if is_external(typed) => return Ok(typed.into()),
        Some(typed) => typed,
    };
    let base = query::site_path(reader)?;
    let (path, suffix) = split_suffix(typed);
    let is_served =
        |path: &str| query::served(reader, &decode_url(path.trim_start_matches('/'))).map(|it| it.is_some());
    // What `url` gives starts with the site's path already, but the site may have a folder of that name too.
    let inside = match base.strip(path).filter(|_| path.starts_with('/') && !base.path.is_empty()) {
        Some(inside) if is_served(inside)? || !is_served(path)? => inside,
        _ => path.trim_start_matches('/'),
    };
    let url = format!("{}/{}{suffix}", base.path, encode_path(&decode_url(inside)));
    Ok(query::absolute(reader, &url)?.into())
}

fn readable(reader: &Reader, content: Value) -> Result<Jinja> {
    // Text has no tags, whatever it looks like.
    let Value::Html(html) = &content else { return Ok(to_jinja(reader, content)) };
    let phrase = |key: &str| query::translate(reader, key, &Map::default());
    let task = phrase("task")?;
    let link_to = phrase("link_to")?;
    let labels = Labels { task: task.as_str().unwrap_or(""), link_to: link_to.as_str().unwrap_or("") };
    Ok(Jinja::from_safe_string(markup::readable(html, labels)))
}
