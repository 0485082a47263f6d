//! What links in posts lead to, and the relative links of `--local`.

use std::borrow::Cow;

use crate::content::{CategoryId, DATA_DIR, OutputPath, PostId, decode_url, encode_path, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::markup::{self, Slots};
use crate::query::{self, Object, PostField, Question, Reader, Value, linked, served, site_path, url_of};
use crate::source::{SourcePath, join, parent};

/// The post that a link is in, and its file.
pub type InPost<'a> = (PostId, &'a SourcePath);

/// Makes every link that the site can answer start at the host's root, so that it holds on any page.
pub fn resolve_in_body(reader: &Reader, post: Option<InPost>, html: &str, mut slots: Slots) -> Result<String> {
    let mut typed_link = |link: &str| {
        let expanded = slots.expand_as_text(link);
        Ok(resolve(reader, post, &expanded, slots.starts_with_token(link))?.or((expanded != link).then_some(expanded)))
    };
    let html = markup::rewrite_links(html, &mut typed_link)?;
    let html = markup::rewrite_wiki_links(&html, |target| wiki_link(reader, post, &slots.expand_as_text(target)))?;
    for printed in slots.printed_mut() {
        *printed = markup::rewrite_links(printed, &mut |link| resolve(reader, post, link, true))?.into_owned();
    }
    Ok(slots.expand(&html))
}

/// A printed link that starts with the site's path came from `url` or `url_for`, and has it already.
fn resolve(reader: &Reader, post: Option<InPost>, link: &str, is_printed: bool) -> Result<Option<String>> {
    let (typed, suffix) = split_suffix(link);
    if typed.is_empty() || is_external(link) {
        return Ok(None);
    }
    let path = decode_url(typed);
    let Some(inside) = path.strip_prefix('/') else {
        let Some(post) = post else { return Ok(None) };
        return Ok(resolve_relative(reader, post, &path)?.map(|url| url + suffix));
    };
    let base = site_path(reader)?;
    let needs_nothing = base.path.is_empty() && typed.is_ascii() && !typed.contains('%');
    if needs_nothing || (is_printed && base.strip(typed).is_some()) {
        return Ok(None);
    }
    if served(reader, inside)?.is_some() {
        return Ok(Some(format!("{}{}{suffix}", base.path, encode_path(&path))));
    }
    // A file in `data/` is produced by being linked to.
    let Some(found) = linked(reader, &[DATA_DIR, inside].concat())? else { return Ok(None) };
    Ok(query::url(reader, &found)?.map(|url| url + suffix))
}

/// A source beside the post's own, else an output beside the post's page.
fn resolve_relative(reader: &Reader, (post, file): InPost, path: &str) -> Result<Option<String>> {
    let url_if_any = |output: Option<OutputPath>| output.map(|output| url_of(reader, &output)).transpose();
    if let Some(source) = join(parent(file), path) {
        let url = match (linked(reader, &source)?, source.strip_prefix("assets/")) {
            (Some(found), _) => query::url(reader, &found)?,
            (None, Some(asset)) => url_if_any(query::output(reader, asset)?)?,
            (None, None) => None,
        };
        if url.is_some() {
            return Ok(url);
        }
    }
    let base = site_path(reader)?;
    let own = query::url(reader, &post.into())?.and_then(|url| base.strip(&url).map(decode_url));
    let Some(mut sought) = own.and_then(|own| join(parent(&own), path)) else { return Ok(None) };
    if path.ends_with('/') && !sought.is_empty() {
        sought.push('/');
    }
    url_if_any(served(reader, &sought)?)
}

/// The URL and the title.
fn wiki_link(reader: &Reader, post: Option<InPost>, target: &str) -> Result<Option<(String, String)>> {
    if ["https://", "http://", "mailto:"].iter().any(|scheme| target.starts_with(scheme)) {
        return Ok(Some((target.to_owned(), target.to_owned())));
    }
    for (name, suffix) in [(target, ""), split_suffix(target)] {
        if name.contains(char::is_alphanumeric)
            && let Some(found) = find_by_name(reader, post, name)?
            && let Some(url) = query::url(reader, &found)?
        {
            return Ok(Some((url + suffix, query::title_of(reader, &found)?)));
        }
    }
    Ok(None)
}

/// From the root, else beside the post.
fn find_by_name(reader: &Reader, post: Option<InPost>, name: &str) -> Result<Option<Value>> {
    let from_root = query::lookup(reader, CategoryId::root(), name)?;
    let (None, Some((post, _))) = (&from_root, post) else { return Ok(from_root) };
    match reader.ask(Question::Post(post, PostField::Category))?.into_value() {
        Some(Value::Object(Object::Category(beside))) => query::lookup(reader, beside, name),
        _ => Ok(None),
    }
}

/// Makes each internal link of a page or stylesheet relative, and the name of a file.
pub fn localize(reader: &Reader, output: &OutputPath, text: &str) -> Result<String> {
    let from = encode_path(output);
    let base = site_path(reader)?;
    let mut relative = |link: &str| {
        let (typed, suffix) = split_suffix(link);
        if typed.is_empty() || is_external(link) {
            return Ok(None);
        }
        let decoded = decode_url(base.strip(typed).filter(|_| typed.starts_with('/')).unwrap_or(typed));
        let Some(path) = join(if typed.starts_with('/') { "" } else { parent(output) }, &decoded) else {
            return Ok(None);
        };
        let path = if typed.ends_with('/') && !path.is_empty() { path + "/" } else { path };
        let output = served(reader, &path)?;
        let file =
            output.as_deref().map(Cow::from).or_else(|| OutputPath::candidates(&path).next()).unwrap_or_default();
        Ok(Some(markup::relative_url(&from, &encode_path(&file)) + suffix))
    };
    Ok(if output.is_html() {
        markup::rewrite_links(text, &mut relative)
    } else {
        markup::rewrite_css_links(text, &mut relative)
    }?
    .into_owned())
}
