//! The templates that are embedded in the program.

macro_rules! embed {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../templates-default/", $name)))),*]
    };
}

/// A template's name and text.
type BuiltIn = (&'static str, &'static str);

const LOOK: &[BuiltIn] = &embed![
    "base.html",
    "index.html",
    "list.html",
    "post.html",
    "docs.html",
    "404.html",
    "_article.html",
    "_breadcrumbs.html",
    "_comments.html",
    "_contents.html",
    "_head.html",
    "_languages.html",
    "_listing.html",
    "_macros.html",
    "_meta.html",
    "_pager.html",
    "_sidebar.html",
    "_site_files.html",
    "_site_footer.html",
    "_site_menu.html",
    "_style.css",
    "_docs.css",
    "_components.css",
    "_outline.js",
    "_versions.html",
    "_old_version.html",
    "_maths.css",
    "_diagrams.html",
    "_diagrams.js",
    "_feed.xml",
    "rss.xml",
    "atom.xml",
    "sitemap.xml",
    "_search.html",
    "_search.js"
];

/// As a post's layout, each would leave its text out.
const FOR_ROUTES_ONLY: &[BuiltIn] = &embed![
    "archive.html",
    "tags.html",
    "search.html",
    "style.css",
    "site.js",
    "robots.txt",
    "all-pages.html",
    "outline.js.jinja",
    "llms.txt",
    "page.md",
    "document.html"
];

/// The name of every template that comes with the program.
pub fn built_in_names() -> impl Iterator<Item = &'static str> {
    LOOK.iter().chain(FOR_ROUTES_ONLY).map(|(name, _)| *name)
}

/// The text of the built-in template with this name.
pub fn built_in(name: &str) -> Option<&'static str> {
    LOOK.iter().chain(FOR_ROUTES_ONLY).find(|(known, _)| *known == name).map(|(_, text)| *text)
}

/// Whether a built-in template is one that a route can name, but that is no layout for a post.
pub fn is_for_routes_only(name: &str) -> bool {
    FOR_ROUTES_ONLY.iter().any(|(known, _)| *known == name)
}
