//! The filters that a page's frame needs: addresses, switches, and a body fitted to it.

use minijinja::{Environment, Value as Jinja};

use super::bridge::{from_jinja, to_jinja};
use super::config_filters::{config_color, config_giscus, config_links};
use super::context::Context;
use super::faults::with_context;
use super::filters::text_of_input;
use crate::content::{decode_url, encode_path, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::formats::parse_flag;
use crate::markup::{self, Labels};
use crate::pool::Slot;
use crate::query::{self, Map, Reader, Value};

pub fn register(environment: &mut Environment<'static>, slot: &Slot<Context>) {
    let mut add = |name: &'static str, filter: fn(&Reader, &Value) -> Result<Value>| {
        let slot = slot.clone();
        environment.add_filter(name, move |value: &Jinja| {
            let value = from_jinja(value)?;
            with_context(&slot, |context| Ok(to_jinja(context.reader(), filter(context.reader(), &value)?)))
        });
    };
    add("absolute_url", absolute_url);
    add("config_links", config_links);
    add("config_color", config_color);
    add("config_giscus", config_giscus);
    let slot = slot.clone();
    environment.add_filter("readable_html", move |content: &Jinja| {
        let content = from_jinja(content)?;
        with_context(&slot, |context| readable(context.reader(), content))
    });
    environment.add_filter("to_flag", |value: &Jinja| parse_flag(&value.to_string()));
    environment
        .add_filter("first_image_url", |html: &Jinja| text_of_input(html).map(|html| markup::first_image(&html)));
}

fn absolute_url(reader: &Reader, target: &Value) -> Result<Value> {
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
