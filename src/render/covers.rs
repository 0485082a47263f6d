//! The filter `cover_picture`: the picture that a post's header names.

use minijinja::Value as Jinja;

use super::images;
use crate::content::{decode_url, is_external, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::markup::Image;
use crate::query::{self, LinkOrigin, Reader, Value};
use crate::templates::{Adding, from_jinja, to_jinja, with_context};

/// The picture that a post's header names.
pub fn add_cover_picture(row: Adding) {
    let slot = row.slot();
    row.add(move |post: &Jinja, sizes: Option<&str>| {
        let post = from_jinja(post)?;
        with_context(&slot, |context| Ok(to_jinja(context.reader(), cover(context.reader(), &post, sizes)?)))
    });
}

/// The key, with the path and the description in it. Other generators' headers have a map there.
fn named_in_header(reader: &Reader, post: &Value) -> Result<Option<(&'static str, String, String)>> {
    for key in ["image", "cover"] {
        let given = query::field(reader, post, key)?.unwrap_or_default();
        let Some(given) = given.items().first() else { continue };
        let part = |name: &str| given.as_map()?.get(name)?.as_str();
        let path = given.as_str().or_else(|| ["path", "src", "url", "image"].into_iter().find_map(part));
        let without_brackets =
            |typed: &'_ str| typed.trim().trim_start_matches(['!', '[']).split([']', '|']).next().map(str::to_owned);
        let path = path
            .and_then(|typed| if typed.contains("[[") { without_brackets(typed) } else { Some(typed.trim().into()) });
        if let Some(path) = path.filter(|path| !path.is_empty()) {
            return Ok(Some((key, path, part("alt").unwrap_or("").to_owned())));
        }
    }
    Ok(None)
}

fn cover(reader: &Reader, post: &Value, sizes: Option<&str>) -> Result<Value> {
    let Some(id) = post.as_post() else { return Ok(Value::None) };
    let Some((key, typed, alt)) = named_in_header(reader, post)? else { return Ok(Value::None) };
    let found = |url: &str, tag: Option<String>| {
        Value::map([
            ("url", url.into()),
            ("alt", (*alt).into()),
            ("tag", tag.map(|tag| Value::Html(tag.into())).into()),
        ])
    };
    let image = Image { source: typed.clone(), alt: alt.clone(), ..Image::default() };
    if is_external(&typed) {
        return Ok(found(&typed, Some(image.tag(images::LAZY))));
    }
    let file = query::post_path(reader, id)?;
    let origin =
        LinkOrigin { post: Some((id, &file)), language: reader.language(), seeks_everywhere: true, is_in_vault: true };
    let path = decode_url(split_suffix(&typed).0);
    let from_root = format!("/{}", path.trim_start_matches('/'));
    let below_root = query::site_path(reader)?.strip(&from_root).map(|inside| format!("/{inside}"));
    for path in [&path, &from_root].into_iter().chain(&below_root) {
        if let (Some(local), _) = images::find(reader, origin, path)? {
            let (image, more) = images::picture(reader, &local, &image, sizes)?;
            return Ok(found(&image.source, Some(image.tag(&more))));
        }
    }
    let url = query::url_of(reader, &from_root[1..])?;
    if query::output(reader, &from_root[1..])?.is_some() {
        return Ok(found(&url, Some(Image { source: url.clone(), ..image }.tag(images::LAZY))));
    }
    let warning = Diagnostic::new(format!("there is no picture `{typed}`")).at(query::place_of(reader, &file, key));
    reader.warn(warning.help("name a file beside the post, or one in _src/assets with a slash in front"));
    Ok(found(&url, None))
}
