//! Where a finished link leads.

use super::settings::{absolute, site_path};
use crate::content::{OutputPath, decode_url, is_external, split_suffix};
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::value::{Map, Value};

/// The post whose page is at a URL from the host's root.
fn post_at(reader: &Reader, url: &str) -> Result<Value> {
    let path = site_path(reader)?.strip(split_suffix(url).0).filter(|_| url.starts_with('/')).map(decode_url);
    for path in path.iter().flat_map(|path| OutputPath::candidates(path)) {
        if let Some(post) = reader.ask(question::PostAt(Digest::of(&*path)))? {
            return Ok(post.into());
        }
    }
    Ok(Value::None)
}

/// `href`, `is_external` and `target`. A full address within the site's own is not external.
pub fn link_fields(reader: &Reader, href: &str) -> Result<Map> {
    let mut inside = (!is_external(href)).then(|| href.to_owned());
    if inside.is_none() {
        let rest = href.strip_prefix(absolute(reader, "")?.trim_end_matches('/'));
        let rest =
            rest.filter(|rest| rest.len() < href.len() && (rest.is_empty() || rest.starts_with(['/', '#', '?'])));
        inside = rest.map(|rest| site_path(reader).map(|base| [&base.path, rest].concat())).transpose()?;
    }
    let target = inside.as_ref().map_or(Ok(Value::None), |url| post_at(reader, url))?;
    let fields = [("href", href.into()), ("is_external", inside.is_none().into()), ("target", target)];
    Ok(fields.into_iter().map(|(key, value)| (key.into(), value)).collect())
}
