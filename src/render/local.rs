//! The relative links of `--local`.

use std::borrow::Cow;

use super::links::split_if_internal;
use crate::content::{OutputPath, decode_url, encode_path};
use crate::diagnostic::Result;
use crate::markup;
use crate::query::{Reader, served, site_path};
use crate::source::{join, parent};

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
