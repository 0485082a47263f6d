//! Asking about the config.

use std::sync::Arc;

use crate::content::BaseUrl;
use crate::diagnostic::Result;
use crate::digest::Name;
use crate::query::question;
use crate::query::reader::Reader;
use crate::query::value::Value;

/// What the config has under a key, for the reader's language.
pub fn config_value(reader: &Reader, key: &str) -> Result<Option<Value>> {
    reader.ask(question::ConfigKey(reader.language(), Name::new(key)))
}

/// The same if it is text, and not empty.
pub fn config_text(reader: &Reader, key: &str) -> Result<Option<Arc<str>>> {
    Ok(config_value(reader, key)?.and_then(Value::into_text).filter(|text| !text.is_empty()))
}

/// The site's address without its host, which few pages need.
pub fn site_path(reader: &Reader) -> Result<&BaseUrl> {
    if let Some(known) = reader.site_path().get() {
        return Ok(known);
    }
    let path = reader.ask(question::SitePath)?;
    Ok(reader.site_path().get_or_init(|| BaseUrl { origin: String::new(), path }))
}

/// The URL of an output path, from the host's root.
pub fn url_of(reader: &Reader, output: &str) -> Result<String> {
    Ok(site_path(reader)?.of(output))
}

/// A URL from the host's root with the host before it; empty stands for the site itself.
pub fn absolute(reader: &Reader, url: &str) -> Result<String> {
    Ok(BaseUrl { origin: reader.ask(question::Origin)?, path: site_path(reader)?.path.clone() }.absolute(url))
}
