//! What links in posts lead to, and the relative links of `--local`.

use std::borrow::Cow;
use std::cell::LazyCell;
use std::ops::Range;

use indexmap::IndexMap;

use super::body_text::Body;
use super::notes::Notes;
use crate::content::{DATA_DIR, OutputPath, PostId, decode_url, encode_path, is_external, is_post_file, split_suffix};
use crate::diagnostic::{Diagnostic, Result};
use crate::markup::{self, Converted, Dialect, Located, Slots};
use crate::query::{self, LinkOrigin, Reader, linked, question, served, site_path, url_of};
use crate::source::{SourcePath, extension, join, parent};

/// Makes every link that the site can answer start at the host's root, so that it holds on any page.
pub fn resolve_in_body(notes: &mut Notes, body: &Body, converted: Converted, mut slots: Slots) -> Result<String> {
    let Converted { mut html, may_link_inside } = converted;
    let Notes { reader, origin, .. } = *notes;
    let mut to_no_page = IndexMap::new();
    let mut typed_link = |link: &str| {
        if !slots.has_token(link) {
            let url = resolve(reader, origin, link, false)?;
            if url.is_none()
                && let Some(why) = why_nowhere(reader, origin, link)?
            {
                to_no_page.insert(link.to_owned(), why);
            }
            return Ok(url);
        }
        let expanded = slots.expand_as_text(link);
        Ok(resolve(reader, origin, &expanded, slots.starts_with_token(link))?
            .or((expanded != link).then_some(expanded)))
    };
    if may_link_inside && let Cow::Owned(resolved) = markup::rewrite_links(&html, &mut typed_link)? {
        html = resolved;
    }
    let code = LazyCell::new(|| markup::code_in(body.text(), Dialect::of_type(body.content_type)));
    body.report(
        reader,
        body.text(),
        to_no_page.iter().map(|(link, why)| no_page_warning(body.text(), &code, link, why)),
    );
    let resolve_name = |target: &str| notes.resolve(&slots.expand_as_text(target), 0);
    if let Cow::Owned(linked) = markup::rewrite_wiki_links(&html, resolve_name)? {
        html = linked;
    }
    for printed in slots.printed_mut() {
        *printed = markup::rewrite_links(printed, &mut |link| resolve(reader, origin, link, true))?.into_owned();
    }
    Ok(slots.expand_all(html))
}

/// The path and the suffix of a link to another file of the site.
fn split_if_internal(link: &str) -> Option<(&str, &str)> {
    (!is_external(link)).then(|| split_suffix(link)).filter(|(path, _)| !path.is_empty())
}

/// Why a relative link to a file under `_src` has no URL. While the script runs, a post may yet get its page.
fn why_nowhere(reader: &Reader, origin: LinkOrigin, link: &str) -> Result<Option<String>> {
    let typed = split_if_internal(link).filter(|(path, _)| !path.starts_with('/') && !reader.is_routing());
    let source = typed.zip(origin.post).and_then(|((path, _), (_, file))| join(parent(file), &decode_url(path)));
    let Some(source) = source else { return Ok(None) };
    if let Some(reason) = query::why_withheld(reader, &source)? {
        return Ok(Some(format!("is withheld, since {reason}")));
    }
    let is_post = source.starts_with(DATA_DIR) && is_post_file(&extension(&source));
    let exists = is_post && reader.ask(question::Exists(SourcePath::new(&source)))?;
    Ok(exists.then(|| "is a post that has no page".into()))
}

/// Markdown has percent-encoded the link, unless its author had.
fn no_page_warning(source: &str, code: &[Range<usize>], link: &str, why: &str) -> Located {
    let decoded = decode_url(link);
    let place_of = |typed| markup::likeliest_link(source, code, source.match_indices(typed).map(|(at, _)| at));
    let found = [link, &decoded].into_iter().find_map(|typed| Some((place_of(typed)?, typed)));
    let (at, typed) = found.unwrap_or((0, &decoded));
    let warning = Diagnostic::new(format!("this link leads nowhere: `{typed}` {why}"));
    (at, warning.help("remove the link, or publish what it leads to; a post also needs a route that takes it"))
}

/// A printed link that starts with the site's path came from `url` or `url_for`, and has it already.
fn resolve(reader: &Reader, origin: LinkOrigin, link: &str, is_printed: bool) -> Result<Option<String>> {
    let Some((typed, suffix)) = split_if_internal(link) else { return Ok(None) };
    let path = decode_url(typed);
    let Some(inside) = path.strip_prefix('/') else {
        let Some((post, file)) = origin.post else { return Ok(None) };
        let mut url = resolve_relative(reader, post, file, &path)?;
        if url.is_none()
            && let Some(found) = origin.sources_named(reader, &path)?.first()
        {
            url = query::url(reader, found)?;
        }
        return Ok(url.map(|url| url + in_page(origin, &path, suffix).as_str()));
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
    let Some(found) = origin.source_at(reader, &path)? else { return Ok(None) };
    Ok(query::url(reader, &found)?.map(|url| url + suffix))
}

/// A source beside the post's own, else an output beside the post's page.
fn resolve_relative(reader: &Reader, post: PostId, file: &SourcePath, path: &str) -> Result<Option<String>> {
    let url_if_any = |output: Option<OutputPath>| output.map(|output| url_of(reader, &output)).transpose();
    if let Some(source) = join(parent(file), path) {
        let url = match (linked(reader, reader.language(), &source)?, source.strip_prefix("assets/")) {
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

/// Obsidian names a heading by its text, as in `Note.md#Two%20words`.
fn in_page(origin: LinkOrigin, path: &str, suffix: &str) -> String {
    let is_heading = |fragment: &&str| {
        origin.seeks_everywhere && path.ends_with(".md") && (fragment.contains("%20") || fragment.starts_with("%5E"))
    };
    suffix
        .strip_prefix('#')
        .filter(is_heading)
        .map_or_else(|| suffix.to_owned(), |part| format!("#{}", markup::anchor_for(&decode_url(part))))
}

/// Makes each internal link of a page or stylesheet relative, and the name of a file.
pub fn localize(reader: &Reader, output: &OutputPath, text: &str) -> Result<String> {
    let from = encode_path(output);
    let base = site_path(reader)?;
    let mut relative = |link: &str| {
        let Some((typed, suffix)) = split_if_internal(link) else { return Ok(None) };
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
    let rewrite = if output.is_html() { markup::rewrite_links } else { markup::rewrite_css_links };
    Ok(rewrite(text, &mut relative)?.into_owned())
}
