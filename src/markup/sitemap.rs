//! Cuts a sitemap that is too large for the protocol.

use crate::formats::escape;

const MOST_URLS: usize = 50_000;
const MOST_BYTES: usize = 50_000_000;
const SHORTEST_ENTRY: &str = "<url><loc>/</loc></url>";

/// The sitemaps that stand for this one; none if it is small enough, or no sitemap.
pub fn sitemap_parts(xml: &str) -> Vec<String> {
    let frame = || {
        let root = xml[..xml.floor_char_boundary(2000)].find("<urlset")?;
        let (head, rest) = xml.split_at(root + xml[root..].find('>')? + 1);
        let (entries, tail) = rest.split_at(rest.rfind("</url>")? + "</url>".len());
        Some((head, entries, tail))
    };
    let may_be_large = xml.len() > MOST_URLS * SHORTEST_ENTRY.len();
    let Some((head, entries, tail)) = may_be_large.then(frame).flatten() else { return Vec::new() };
    let mut parts: Vec<(String, usize)> = Vec::new();
    for entry in entries.split_inclusive("</url>") {
        match parts.last_mut() {
            Some((part, urls)) if *urls < MOST_URLS && part.len() + entry.len() + tail.len() <= MOST_BYTES => {
                part.push_str(entry);
                *urls += 1;
            }
            _ => parts.push(([head, entry].concat(), 1)),
        }
    }
    if parts.len() < 2 { Vec::new() } else { parts.into_iter().map(|(part, _)| part + tail).collect() }
}

pub fn sitemap_index(addresses: &[String]) -> String {
    let entries: String =
        addresses.iter().map(|it| format!("  <sitemap><loc>{}</loc></sitemap>\n", escape(it))).collect();
    format!(
        "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n\
         <sitemapindex xmlns=\"http://www.sitemaps.org/schemas/sitemap/0.9\">\n{entries}</sitemapindex>\n"
    )
}
