//! The site's address, and paths as they stand in URLs.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::diagnostic::{Diagnostic, Result};
use crate::source::nfc;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'_').remove(b'.').remove(b'~');

/// Percent-encodes a path for a URL, and leaves its slashes.
pub fn encode_path(path: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() | matches!(byte, b'/' | b'-' | b'_' | b'.');
    if path.bytes().fold(true, |all, byte| all & is_plain(byte)) {
        return path.into();
    }
    utf8_percent_encode(path, ESCAPED).into()
}

/// Undoes percent-encoding, into NFC.
pub fn decode_url(path: &str) -> String {
    if path.is_ascii() && !path.contains('%') {
        return path.to_owned();
    }
    nfc(&percent_decode_str(path).decode_utf8().unwrap_or(Cow::Borrowed(path))).into_owned()
}

/// Whether a link names a scheme or a host.
pub fn is_external(link: &str) -> bool {
    let after_scheme =
        || link.bytes().find(|byte| !byte.is_ascii_alphanumeric() && !matches!(byte, b'+' | b'-' | b'.'));
    link.starts_with("//") || (link.starts_with(|c: char| c.is_ascii_alphabetic()) && after_scheme() == Some(b':'))
}

/// A link's path, and its query and fragment.
pub fn split_suffix(link: &str) -> (&str, &str) {
    link.split_at(memchr::memchr2(b'?', b'#', link.as_bytes()).unwrap_or(link.len()))
}

/// The site's address, as `url` in the config gives it.
#[derive(Clone, Default)]
pub struct BaseUrl {
    /// `https://me.github.io`, or empty.
    pub origin: String,
    /// `/blog`, or empty; percent-encoded.
    pub path: String,
}

impl BaseUrl {
    /// Checks an address, which may be a full URL, only a path, or empty.
    pub fn parse(typed: &str) -> Result<Self> {
        let typed = typed.trim();
        let host_start = ["https://", "http://", "//", ""]
            .iter()
            .find(|start| typed.to_lowercase().starts_with(**start))
            .map_or(0, |start| start.len());
        let (origin, path) =
            typed.split_at(typed[host_start..].find('/').map_or(typed.len(), |slash| host_start + slash));
        let host = &origin[host_start..];
        let host_is_sound =
            (host_start == 0) == host.is_empty() && host.chars().all(|c| c.is_alphanumeric() || "-._:[]".contains(c));
        if !host_is_sound || path.contains(['?', '#']) || path.split('/').any(|part| part == "." || part == "..") {
            return Err(Diagnostic::new(format!("`{typed}` is not the address of a site"))
                .help("write it in full, like https://me.github.io/blog"));
        }
        let path = path
            .split('/')
            .filter(|part| !part.is_empty())
            .map(|part| format!("/{}", encode_path(&decode_url(part))))
            .collect();
        Ok(Self { origin: origin.to_owned(), path })
    }

    /// The URL of an output path, from the host's root.
    pub fn of(&self, output: &str) -> String {
        let served = output.strip_suffix("index.html").filter(|folder| folder.is_empty() || folder.ends_with('/'));
        [&self.path, "/", &encode_path(served.unwrap_or(output))].concat()
    }

    /// Puts the site's scheme and host before a URL. `url` starts at the host's root; empty stands for the site itself.
    pub fn absolute(&self, url: &str) -> String {
        [self.origin.as_str(), if url.is_empty() { self.path.as_str() } else { url }].concat()
    }

    /// Whether it is the address that the starters come with.
    pub fn is_sample(&self) -> bool {
        self.host().eq_ignore_ascii_case("example.com") && self.path.is_empty()
    }

    /// The host's name without its port, or empty.
    pub fn host(&self) -> &str {
        self.origin.rsplit('/').next().and_then(|host| host.split(':').next()).unwrap_or("")
    }

    /// What follows the site's path in `url`, if `url` is inside the site.
    pub fn strip<'a>(&self, url: &'a str) -> Option<&'a str> {
        // Comparing with an empty prefix is a slow call, and most sites have no path.
        let rest = if self.path.is_empty() { url } else { url.strip_prefix(&self.path)? };
        if rest.is_empty() { Some(rest) } else { rest.strip_prefix('/') }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_address_is_parted_into_its_origin_and_its_encoded_path() {
        let url = BaseUrl::parse(" https://example.org:8080//my blog/ ").unwrap();
        assert_eq!((&*url.origin, &*url.path, url.host()), ("https://example.org:8080", "/my%20blog", "example.org"));
        for wrong in ["example.org", "https://", "https://example.org/a/../b", "https://example.org/?a"] {
            assert!(BaseUrl::parse(wrong).is_err(), "{wrong}");
        }
    }

    #[test]
    fn only_a_whole_index_html_is_left_out_of_a_url() {
        let url = BaseUrl::parse("/blog").unwrap();
        assert_eq!(
            ["index.html", "ä/index.html", "myindex.html"].map(|path| url.of(path)),
            ["/blog/", "/blog/%C3%A4/", "/blog/myindex.html"]
        );
        assert_eq!(["/blog", "/blog/a", "/blogs/a"].map(|link| url.strip(link)), [Some(""), Some("a"), None]);
    }

    #[test]
    fn a_link_is_external_by_its_scheme_or_host() {
        assert_eq!(
            ["mailto:a", "//a", "git+ssh://a", "a/b:c", "1:2", "#a:b"].map(is_external),
            [true, true, true, false, false, false]
        );
        assert_eq!(split_suffix("a.html#b?c"), ("a.html", "#b?c"));
    }

    #[test]
    fn what_is_not_utf8_stays_encoded() {
        assert_eq!(["a%CC%88%20b", "%FF"].map(decode_url), ["ä b", "%FF"]);
    }
}
