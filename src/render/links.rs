//! What links in posts lead to, and the relative links of `--local`.

use crate::content::{DATA_DIR, OutputPath, PostId, Site, Value, decode_url, encode_path, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::markup::{self, Slots};
use crate::source::{join, parent};

/// Makes every link that the site can answer start at the host's root, so that it holds on any page.
pub fn resolve_in_body(site: &Site, post: Option<PostId>, html: &str, mut slots: Slots) -> Result<String> {
    let mut typed_link = |link: &str| {
        let expanded = slots.expand_as_text(link);
        Ok(resolve(site, post, &expanded, slots.starts_with_token(link))?.or((expanded != link).then_some(expanded)))
    };
    let html = markup::rewrite_links(html, &mut typed_link)?;
    let html = markup::rewrite_wiki_links(&html, |target| wiki_link(site, post, &slots.expand_as_text(target)))?;
    for printed in slots.printed_mut() {
        *printed = markup::rewrite_links(printed, &mut |link| resolve(site, post, link, true))?.into_owned();
    }
    Ok(slots.expand(&html))
}

/// A printed link that starts with the site's path came from `url` or `url_for`, and has it already.
fn resolve(site: &Site, post: Option<PostId>, link: &str, is_printed: bool) -> Result<Option<String>> {
    let (base, (typed, suffix)) = (&site.config.url, split_suffix(link));
    if typed.is_empty() || is_external(link) {
        return Ok(None);
    }
    let path = decode_url(typed);
    let Some(inside) = path.strip_prefix('/') else {
        return Ok(post.map(|post| resolve_relative(site, post, &path)).transpose()?.flatten().map(|url| url + suffix));
    };
    if (is_printed && base.strip(typed).is_some()) || (base.path.is_empty() && typed.is_ascii() && !typed.contains('%'))
    {
        return Ok(None);
    }
    let produced = site.served(inside).map(|_| format!("{}{}", base.path, encode_path(&path)));
    // A file in `data/` is produced by being linked to.
    let url = produced.map_or_else(
        || site.linked(&[DATA_DIR, inside].concat()).map_or(Ok(None), |found| site.url(&found)),
        |url| Ok(Some(url)),
    )?;
    Ok(url.map(|url| url + suffix))
}

/// A source beside the post's own, else an output beside the post's page.
fn resolve_relative(site: &Site, post: PostId, path: &str) -> Result<Option<String>> {
    if let Some(source) = join(parent(&site.post(post).path), path) {
        let url = match (site.linked(&source), source.strip_prefix("assets/")) {
            (Some(found), _) => site.url(&found)?,
            (None, asset) => asset.and_then(|asset| site.output(asset)).map(|output| site.config.url.of(&output)),
        };
        if url.is_some() {
            return Ok(url);
        }
    }
    let own = site.url(&post.into())?.and_then(|url| site.config.url.strip(&url).map(decode_url));
    let sought = own
        .and_then(|own| join(parent(&own), path))
        .map(|sought| if path.ends_with('/') && !sought.is_empty() { sought + "/" } else { sought });
    Ok(sought.and_then(|sought| site.served(&sought)).map(|output| site.config.url.of(&output)))
}

fn wiki_link(site: &Site, post: Option<PostId>, target: &str) -> Result<Option<(String, String)>> {
    if ["https://", "http://", "mailto:"].iter().any(|scheme| target.starts_with(scheme)) {
        return Ok(Some((target.to_owned(), target.to_owned())));
    }
    let beside = |name: &str| site.lookup(site.post(post?).category, name);
    for (name, suffix) in
        [(target, ""), split_suffix(target)].into_iter().filter(|(name, _)| name.contains(char::is_alphanumeric))
    {
        if let Some(found) = site.lookup_from_root(name).or_else(|| beside(name))
            && let Some(url) = site.url(&found)?
        {
            return Ok(Some((url + suffix, site.title_of(&found)?)));
        }
    }
    Ok(None)
}

/// On a list page, the anchors of a summary are on the post's own page.
pub fn anchor_to_post(site: &Site, post: PostId, summary: &str) -> Result<String> {
    let mut to_post = |link: &str| {
        if link.starts_with('#') { Ok(site.url(&Value::from(post))?.map(|url| url + link)) } else { Ok(None) }
    };
    Ok(markup::rewrite_links(summary, &mut to_post)?.into_owned())
}

/// Makes each internal link of a page or stylesheet relative, and the name of a file.
pub fn localize(site: &Site, output: &OutputPath, text: &str) -> Result<String> {
    let from = encode_path(output);
    let mut relative = |link: &str| {
        let (typed, suffix) = split_suffix(link);
        if typed.is_empty() || is_external(link) {
            return Ok(None);
        }
        let decoded = decode_url(site.config.url.strip(typed).filter(|_| typed.starts_with('/')).unwrap_or(typed));
        let Some(path) = join(if typed.starts_with('/') { "" } else { parent(output) }, &decoded) else {
            return Ok(None);
        };
        let path = if typed.ends_with('/') && !path.is_empty() { path + "/" } else { path };
        let file =
            site.served(&path).map_or_else(|| OutputPath::candidates(&path).swap_remove(0), |file| file.to_string());
        Ok(Some(markup::relative_url(&from, &encode_path(&file)) + suffix))
    };
    Ok(if output.is_html() {
        markup::rewrite_links(text, &mut relative)
    } else {
        markup::rewrite_css_links(text, &mut relative)
    }?
    .into_owned())
}
