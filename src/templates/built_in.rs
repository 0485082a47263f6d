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

pub fn built_in(name: &str) -> Option<&'static str> {
    BUILT_IN.iter().find(|(known, _)| *known == name).map(|(_, text)| *text)
}
