//! The templates that are embedded in the program.

macro_rules! embed {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../templates-default/", $name)))),*]
    };
}

/// Each template's name and text.
pub const BUILT_IN: [(&str, &str); 14] = embed![
    "base.html",
    "index.html",
    "list.html",
    "post.html",
    "404.html",
    "_breadcrumbs.html",
    "_listing.html",
    "_macros.html",
    "_pager.html",
    "_comments.html",
    "_style.css",
    "rss.xml",
    "atom.xml",
    "sitemap.xml"
];

/// Among the built-in templates, those that hide the others where the site's defaults say so.
pub const NEWER_FOLDER: &str = "newer/";

pub const NEWER_STYLE: &str =
    concat!(include_str!("../../templates-default/_style.css"), include_str!("../../templates-default/_writing.css"));

pub fn built_in(name: &str) -> Option<&'static str> {
    if name.strip_prefix(NEWER_FOLDER) == Some("_style.css") {
        return Some(NEWER_STYLE);
    }
    BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}
