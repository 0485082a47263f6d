//! The links and the anchors in one output.

use crate::build::Report;
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashSet;
use crate::formats::unescape;
use crate::markup;
use crate::source::extension;

#[derive(Default)]
pub struct LinksAndAnchors {
    pub links: Vec<String>,
    /// The `href` of its first `<base>`.
    pub base: Option<String>,
    /// Where it sends the reader at once.
    pub redirect: Option<String>,
    /// None for what is not HTML.
    pub anchors: Option<HashSet<String>>,
}

pub fn has_links(path: &OutputPath) -> bool {
    path.is_html() || extension(path) == "css"
}

pub fn read_document(report: &Report, path: &OutputPath) -> Result<LinksAndAnchors> {
    let mut document = LinksAndAnchors::default();
    if has_links(path) {
        let file = report.destination.join(&**path);
        let bytes = std::fs::read(&file).map_err(|error| Diagnostic::io("read", &file, error))?;
        let text = String::from_utf8_lossy(&bytes);
        markup::each_link(&text, !path.is_html(), |link| document.links.push(link.to_owned()));
        if path.is_html() {
            read_tags(&text, &mut document);
        }
    }
    Ok(document)
}

fn read_tags(html: &str, document: &mut LinksAndAnchors) {
    let anchors = document.anchors.insert(HashSet::default());
    for tag in markup::tags(html) {
        for attribute in &tag.attributes {
            let is = |name: &str| attribute.name.eq_ignore_ascii_case(name);
            let value = || unescape(attribute.value).into_owned();
            if is("id") || (is("name") && tag.is("a")) {
                anchors.insert(value());
            } else if is("content") && tag.attribute("http-equiv").is_some_and(|it| it.eq_ignore_ascii_case("refresh"))
            {
                document.redirect =
                    value().split_once('=').map(|(_, url)| url.trim_matches([' ', '\'', '"']).to_owned());
            } else if is("href") && tag.is("base") {
                let href = value();
                // It is nothing that a browser goes to.
                if let Some(at) = document.links.iter().position(|link| link == href.trim_ascii()) {
                    document.links.remove(at);
                }
                document.base.get_or_insert(href);
            }
        }
    }
}
