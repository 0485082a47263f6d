//! The finish of feeds and sitemaps.

use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::digest::Name;
use crate::markup;
use crate::query::{self, Product, ProductKind, Reader, question};

/// XML has no way at all to write most control characters.
fn without_controls(mut xml: String) -> String {
    let is_banned = |c: char| (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    if xml.contains(is_banned) {
        xml.retain(|c| !is_banned(c));
    }
    xml
}

fn warn_without_host(reader: &Reader, xml: &str) -> Result<()> {
    let start = &xml[..xml.floor_char_boundary(1000)];
    let needs_host = ["<rss", "<feed", "<urlset"].iter().any(|root| start.contains(root))
        && ["<link>/", "<id>/", "<loc>/"].iter().any(|relative| xml.contains(relative));
    if needs_host && reader.ask(question::Origin)?.is_empty() {
        let warning = Diagnostic::new(
            "there is no `url` with a host, so the feeds and the sitemap are not valid, and pages have no canonical link or preview image",
        );
        let warning =
            warning.in_file("_src/config.yml").help("add the site's address, like `url: https://me.github.io`");
        reader.warn(warning.of_kind(Kind::Unfit));
    }
    Ok(())
}

/// A sitemap that is too large becomes an index of its parts. With `part`, gives that one.
pub fn finish_xml(reader: &Reader, path: &OutputPath, xml: String, part: Option<usize>) -> Result<String> {
    let xml = without_controls(xml);
    warn_without_host(reader, &xml)?;
    let parts = markup::sitemap_parts(&xml);
    if let Some(part) = part {
        return Ok(parts.into_iter().nth(part).unwrap_or_default());
    }
    let (stem, ending) = path.split_at(path.rfind('.').unwrap_or(path.len()));
    let mut addresses = Vec::new();
    for part in 0..parts.len() {
        let own = OutputPath::parse(&format!("{stem}-{}{ending}", part + 1))?;
        addresses.push(query::absolute(reader, &query::url_of(reader, &own)?)?);
        reader.publish(Product { path: own, kind: ProductKind::SitemapPart(Name::new(path), part) });
    }
    Ok(if parts.is_empty() { xml } else { markup::sitemap_index(&addresses) })
}
