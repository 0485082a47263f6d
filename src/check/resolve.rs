//! Where a link leads, by the rules that browsers follow.

use url::Url;

use crate::content::{BaseUrl, decode_url, is_external};
use crate::source::join;

pub enum LinkTarget {
    /// Another site, or no page at all, like `mailto:`.
    Elsewhere,
    /// The site's host, by a link that names no host, but not below the site's path.
    Outside,
    Malformed(url::ParseError),
    /// The path is decoded, and starts below the site's own.
    Inside {
        path: String,
        fragment: Option<String>,
    },
}

pub struct Resolver<'a> {
    pub base: &'a BaseUrl,
    /// The root of the site's host.
    host: Url,
}

impl<'a> Resolver<'a> {
    pub fn new(base: &'a BaseUrl) -> Result<Self, url::ParseError> {
        let host = match base.origin.as_str() {
            "" => Url::parse("https://site.invalid"),
            origin if origin.starts_with("//") => Url::parse(&format!("https:{origin}")),
            origin => Url::parse(origin),
        };
        Ok(Self { base, host: host? })
    }

    /// What the links of an output start from. `base_tag` is the `href` of its `<base>`.
    pub fn start_of(&self, page: &str, base_tag: Option<&str>) -> Url {
        let mut own = self.host.clone();
        own.set_path(&self.base.of(page));
        base_tag.and_then(|href| own.join(href).ok()).unwrap_or(own)
    }

    pub fn resolve(&self, start: &Url, link: &str) -> LinkTarget {
        let url = match start.join(link) {
            Ok(url) if url.origin() == self.host.origin() => url,
            Ok(_) => return LinkTarget::Elsewhere,
            Err(error) => return LinkTarget::Malformed(error),
        };
        let path = decode_url(url.path());
        let site_path = decode_url(&self.base.path);
        let Some(inside) = path.strip_prefix(&site_path).filter(|rest| rest.is_empty() || rest.starts_with('/')) else {
            // A link that spells the host out may well mean another site there.
            return if is_external(link) { LinkTarget::Elsewhere } else { LinkTarget::Outside };
        };
        // Servers read two slashes as one.
        let mut path = join("", inside).unwrap_or_else(|| inside.to_owned());
        if inside.ends_with('/') && !path.is_empty() {
            path.push('/');
        }
        LinkTarget::Inside { path, fragment: url.fragment().map(str::to_owned) }
    }
}
