//! What a reader makes of an old manual.

use crate::formats::DataMap;
use crate::import::extra_file::ExtraFile;
use crate::import::findings::Findings;
use crate::import::names::{within, without_extension};
use crate::import::original::Original;
use crate::import::reading::re;
use crate::import::settings::OldSettings;
use crate::source::{parent, stem};

/// One page, translated.
pub struct Page {
    /// From the folder of the pages.
    pub path: String,
    pub original: Original,
    pub header: DataMap,
    pub body: String,
}

/// Where an old URL sends its readers.
pub enum Target {
    /// By its `path`.
    Page(String),
    /// A full address, or a path from the site's root.
    Link(String),
}

/// All that is imported.
#[derive(Default)]
pub struct Manual {
    pub settings: OldSettings,
    /// Whether `a.md` was at `a/`, and not at `a.html`.
    pub has_folder_urls: bool,
    /// The text of `SUMMARY.md`.
    pub summary: String,
    pub pages: Vec<Page>,
    /// From paths without a slash in front.
    pub redirects: Vec<(String, Target)>,
    pub files: Vec<ExtraFile>,
    pub findings: Findings,
}

/// Whether it is the first page of its folder.
pub fn is_index(path: &str) -> bool {
    matches!(stem(path), "index" | "README")
}

/// The file that a page was built to.
pub fn output_of(path: &str, has_folder_urls: bool) -> String {
    if is_index(path) {
        within(parent(path), "index.html")
    } else {
        without_extension(path) + if has_folder_urls { "/index.html" } else { ".html" }
    }
}

/// Whether a file of the built site is one that MkDocs or mdBook added for its own look and search.
pub fn is_of_theme(path: &str) -> bool {
    const OF_MKDOCS: &str =
        r"^(?:sitemap\.xml\.gz|search/search_index\.json|assets/images/favicon\.png|img/(?:favicon\.ico|grid\.png))$";
    re!(OF_MKDOCS).is_match(path)
        || re!(r"^(?:favicon(?:-\w{8})?\.(?:png|svg)|fonts/[A-Z-]+LICENSE\.txt|searchindex\.json|FontAwesome/.*)$")
            .is_match(path)
}
