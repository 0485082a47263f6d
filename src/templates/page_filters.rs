//! The filters that a page's frame needs: addresses, switches, and a body fitted to it.

use minijinja::Value as Jinja;
use minijinja::value::Kwargs;

use super::adding::Adding;
use super::bridge::{from_jinja, plain_text, to_jinja};
use super::faults::with_context;
use super::filters::check_defined;
use crate::content::{decode_url, encode_path, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::formats::parse_flag;
use crate::markup::Labels;
use crate::query::{self, Map, Reader, Value, question};

/// A body with links beside its headings, and with tables and code that a keyboard can scroll.
pub fn add_readable_html(row: Adding) {
    let slot = row.slot();
    row.add(move |content: &Jinja, named: Kwargs| {
        let with_title = named.get::<Option<bool>>("title")?.unwrap_or(true);
        named.assert_all_used()?;
        check_defined(content)?;
        with_context(&slot, |context| readable(context.reader(), content, with_title))
    });
}

/// What a frame must know of a body, so as to show nothing twice.
pub fn add_article_parts(row: Adding) {
    let slot = row.slot();
    row.add(move |content: &Jinja| {
        with_context(&slot, |context| {
            let body = context.reader().body_of(html_in(content).unwrap_or(""));
            let (heading, title) = body.title().unwrap_or_default();
            let parts = Value::map([
                ("heading", Value::Html(heading.into())),
                ("title", title.into()),
                ("has_contents", body.has_contents.into()),
                ("pictures", body.pictures.iter().map(String::as_str).collect()),
            ]);
            Ok(to_jinja(context.reader(), parts))
        })
    });
}

/// HTML as Markdown, with full addresses.
pub fn add_to_markdown(row: Adding) {
    let slot = row.slot();
    row.add(move |content: &Jinja| {
        check_defined(content)?;
        let Some(html) = html_in(content) else { return Ok(plain_text(content).to_string()) };
        with_context(&slot, |context| {
            let origin = context.reader().ask(question::Origin)?;
            let is_from_root = |url: &str| url.starts_with('/') && !is_external(url);
            let in_full = |url: &str| [if is_from_root(url) { &origin } else { "" }, url].concat();
            Ok(context.reader().body_of(html).as_markdown(&in_full))
        })
    });
}

/// Text has no tags, whatever it looks like.
fn html_in(value: &Jinja) -> Option<&str> {
    value.as_str().filter(|_| value.is_safe())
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
pub fn add_first_image_url(row: Adding) {
    let slot = row.slot();
    row.add(move |html: &Jinja| {
        let html = check_defined(html).map(|()| plain_text(html))?;
        with_context(&slot, |context| Ok(Jinja::from(context.reader().body_of(&html).pictures.first().cloned())))
    });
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

fn readable(reader: &Reader, content: &Jinja, with_title: bool) -> Result<Jinja> {
    let Some(html) = html_in(content) else { return Ok(content.clone()) };
    let phrase = |key: &str| query::translate(reader, key, &Map::default());
    let task = phrase("task")?;
    let link_to = phrase("link_to")?;
    let labels = Labels { task: task.as_str().unwrap_or(""), link_to: link_to.as_str().unwrap_or("") };
    Ok(Jinja::from_safe_string(reader.body_of(html).readable(labels, with_title)))
}
