//! The filters that a page's frame needs: addresses, menus, colours, and a body fitted to it.

use minijinja::{Environment, Value as Jinja};

use super::bridge::{from_jinja, to_jinja};
use super::context::Context;
use super::faults::with_context;
use super::filters::text_of_input;
use crate::content::{CategoryId, decode_url, encode_path, humanize, is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::markup::{self, Labels};
use crate::query::{self, Map, Reader, Slot, Value};

pub fn register(environment: &mut Environment<'static>, slot: &Slot<Context>) {
    let mut add = |name: &'static str, filter: fn(&Reader, &Value) -> Result<Value>| {
        let slot = slot.clone();
        environment.add_filter(name, move |value: &Jinja| {
            let value = from_jinja(value)?;
            with_context(&slot, |context| Ok(to_jinja(context.reader(), filter(context.reader(), &value)?)))
        });
    };
    add("absolute_url", absolute_url);
    add("readable", readable);
    add("config_links", config_links);
    add("config_color", config_color);
    environment.add_filter("first_image", |html: &Jinja| text_of_input(html).map(|html| markup::first_image(&html)));
}

fn absolute_url(reader: &Reader, target: &Value) -> Result<Value> {
    let typed = match target.as_str() {
        None if target.is_none() => return Ok(Value::None),
        None => return Ok(query::absolute(reader, &query::url_for(reader, target)?)?.into()),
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

fn readable(reader: &Reader, content: &Value) -> Result<Value> {
    // Text has no tags, whatever it looks like.
    let Value::Html(html) = content else { return Ok(content.clone()) };
    let phrase = |key: &str| query::translate(reader, key, &Map::default());
    let (task, link_to) = (phrase("task")?, phrase("link_to")?);
    let labels = Labels { task: task.as_str().unwrap_or(""), link_to: link_to.as_str().unwrap_or("") };
    Ok(Value::Html(markup::readable(html, labels).into()))
}

fn warn_of_key(reader: &Reader, key: &str, what: &str, help: &str) {
    reader.warn(Diagnostic::new(format!("`{key}` {what}")).at(query::config_place(reader, key)).help(help));
}

/// As their owners spell them.
fn service_name(key: &str) -> String {
    const NAMES: [&str; 9] =
        ["GitHub", "GitLab", "LinkedIn", "YouTube", "TikTok", "RSS", "ORCID", "PeerTube", "SourceHut"];
    NAMES.iter().find(|name| name.eq_ignore_ascii_case(key)).map_or_else(|| humanize(key), |&name| name.to_owned())
}

/// The address of a link that is typed as a URL, an e-mail address, a path or a data id.
fn link(reader: &Reader, key: &str, name: Option<String>, typed: &str) -> Result<Value> {
    let is_mail = typed.contains('@') && !typed.contains(['/', ':']) && !typed.starts_with('@');
    let typed = if is_mail { format!("mailto:{typed}") } else { typed.to_owned() };
    let (url, unknown) = reader.catching_warnings(|| query::url_for(reader, &typed.as_str().into()));
    if !unknown.is_empty() {
        let help = "write a full address, a path in the site, or the data id of a post or category";
        warn_of_key(reader, key, &format!("links to `{typed}`, which the site does not have"), help);
        return Ok(Value::None);
    }
    let title = || match query::lookup(reader, CategoryId::root(reader.language()), typed.trim_matches('/'))? {
        Some(found) => query::title_of(reader, &found),
        None => Ok(typed.rsplit(':').next().unwrap_or(&typed).trim_matches('/').to_owned()),
    };
    Ok(Value::map([("name", name.map_or_else(title, Ok)?.into()), ("url", url?.into())]))
}

/// The links under a key of the config, each with `name` and `url`. None if it has no such key.
fn config_links(reader: &Reader, key: &Value) -> Result<Value> {
    let key = key.as_str().unwrap_or("");
    let Some(given) = query::config_value(reader, key)? else { return Ok(Value::None) };
    let mut typed = Vec::new();
    for entry in given.items() {
        let field = |names: &[&str]| names.iter().find_map(|name| entry.as_map()?.get(*name));
        match (entry.as_map(), field(&["url"])) {
            (_, Some(url)) => typed.push((field(&["name", "title"]).and_then(Value::to_text).map(String::from), url)),
            (Some(pairs), _) => typed.extend(pairs.iter().map(|(name, url)| (Some(name.to_string()), url))),
            (None, _) => typed.push((None, entry)),
        }
    }
    let mut links = Vec::new();
    for (name, url) in typed {
        let name = name
            .map(|name| if name.bytes().all(|byte| byte.is_ascii_lowercase()) { service_name(&name) } else { name });
        match url.as_str() {
            Some(url) => links.push(link(reader, key, name, url)?),
            None => warn_of_key(
                reader,
                key,
                &format!("has {} for a link", url.kind()),
                "write a line `Name: address` for each",
            ),
        }
    }
    Ok(links.into_iter().filter(|link| !link.is_none()).collect())
}

/// The colour under a key of the config, if it is safe in a stylesheet.
fn config_color(reader: &Reader, key: &Value) -> Result<Value> {
    let key = key.as_str().unwrap_or("");
    let Some(given) = query::config_value(reader, key)? else { return Ok(Value::None) };
    let is_hex =
        |digits: &str| matches!(digits.len(), 3 | 4 | 6 | 8) && digits.bytes().all(|byte| byte.is_ascii_hexdigit());
    let is_color = |text: &&str| match text.trim_end_matches(')').split_once('(') {
        Some((function, inside)) => {
            ["rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch"].contains(&function)
                && text.ends_with(')')
                && inside.chars().all(|c| c.is_ascii_alphanumeric() || " ,.%/-".contains(c))
        }
        None => {
            text.strip_prefix('#').map_or(text.bytes().all(|byte| byte.is_ascii_alphabetic()) && !is_hex(text), is_hex)
        }
    };
    let color = given.as_str().filter(|text| !text.is_empty()).filter(is_color);
    if color.is_none() {
        warn_of_key(reader, key, "is not a colour", &format!("write it in quotes, like `{key}: \"#b4451f\"`"));
    }
    Ok(color.into())
}
