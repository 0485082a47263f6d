//! A page that leads to another.

use crate::content::is_external;
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::escape;
use crate::query::{self, Reader, Value};

/// The script takes the address from the link, which `--local` rewrites. The refresh is for readers without it.
pub fn redirect(reader: &Reader, target: &Value) -> Result<String> {
    let url = query::url_for(reader, target)?;
    let is_on_the_web = ["http://", "https://", "//"].iter().any(|start| url.to_lowercase().starts_with(start));
    if is_external(&url) && !is_on_the_web {
        return Err(Diagnostic::new(format!("a redirect cannot lead to `{url}`"))
            .help("name a page of this site, or an address that starts with https://"));
    }
    let canonical = escape(&if is_on_the_web { url.clone() } else { query::absolute(reader, &url)? });
    let title = query::title_of(reader, target)?;
    let title = escape(if title.is_empty() { &url } else { &title });
    // What the target gives of its own stays.
    let passed_on = match (url.contains('?'), url.contains('#')) {
        (_, true) => "",
        (true, false) => " + location.hash",
        (false, false) => " + location.search + location.hash",
    };
    let url = escape(&url);
    Ok(format!(
        "<!doctype html>\n<meta charset=\"utf-8\">\n<title>{title}</title>\n<link rel=\"canonical\" href=\"{canonical}\">\n\
         <meta name=\"robots\" content=\"noindex\">\n<meta http-equiv=\"refresh\" content=\"0; url={url}\">\n\
         <p>This page has moved to <a href=\"{url}\">{title}</a>.</p>\n\
         <script>location.replace(document.links[0].href{passed_on})</script>\n"
    ))
}
