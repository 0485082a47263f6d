//! The templates that are embedded in the program.

macro_rules! embed {
    ($folder:literal: $($name:literal),*) => {
        [$(($name, include_str!(concat!("../../templates-default/", $folder, $name)))),*]
    };
}

/// A template's name and text.
type BuiltIn = (&'static str, &'static str);

const NEWER: &[BuiltIn] = &embed![
    "": "base.html", "index.html", "list.html", "post.html", "docs.html", "404.html",
    "_article.html", "_breadcrumbs.html", "_comments.html", "_contents.html", "_head.html", "_languages.html",
    "_listing.html", "_macros.html", "_meta.html", "_pager.html", "_sidebar.html", "_style.css", "_docs.css",
    "_feed.xml", "rss.xml", "atom.xml", "sitemap.xml"
];

/// Those that sites of edition 1 were built with, and keep.
const OLDER: &[BuiltIn] = &embed![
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

/// The scaffold's routes name these, and must work in any edition.
const SHARED: &[BuiltIn] = &embed![
    "": "archive.html", "tags.html", "search.html", "_search.html", "_search.js",
    "style.css", "site.js", "robots.txt"
];

fn of_edition(is_newer: bool) -> impl Iterator<Item = &'static BuiltIn> {
    if is_newer { NEWER } else { OLDER }.iter().chain(SHARED)
}

pub fn built_in_names(is_newer: bool) -> impl Iterator<Item = &'static str> {
    of_edition(is_newer).map(|(name, _)| *name)
}

pub fn built_in(name: &str, is_newer: bool) -> Option<&'static str> {
    of_edition(is_newer).find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// Such as the archive, which would leave a post's text out.
pub fn is_for_routes_only(name: &str) -> bool {
    SHARED.iter().any(|(known, _)| *known == name)
}
