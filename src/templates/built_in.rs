//! The templates that are embedded in the program.

macro_rules! embed {
    ($folder:literal: $($name:literal),*) => {
        [$(($name, include_str!(concat!("../../templates-default/", $folder, $name)))),*]
    };
}

/// Each template's name and text.
pub const BUILT_IN: [(&str, &str); 15] = embed![
    "": "base.html",
    "index.html",
    "list.html",
    "post.html",
    "404.html",
    "_breadcrumbs.html",
    "_languages.html",
    "_listing.html",
    "_macros.html",
    "_pager.html",
    "_comments.html",
    "_style.css",
    "rss.xml",
    "atom.xml",
    "sitemap.xml"
];

/// Those that sites of edition 1 were built with, and keep.
const OLDER: [(&str, &str); 14] = embed![
    "edition-1/": "base.html",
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

/// For any edition.
const SEARCH: [(&str, &str); 3] = embed!["": "search.html", "_search.html", "_search.js"];

pub fn built_in(name: &str, is_newer: bool) -> Option<&'static str> {
    let all = if is_newer { &BUILT_IN[..] } else { &OLDER };
    all.iter().chain(&SEARCH).find(|(known, _)| *known == name).map(|(_, text)| *text)
}
