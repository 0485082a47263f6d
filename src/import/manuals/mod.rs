//! Manuals made with MkDocs or mdBook. They keep their folders, and take the routes of `init --docs`.

mod includes;
mod manual;
mod mdbook;
mod mkdocs;
mod text;
mod writing;

pub use manual::is_of_theme;
pub use mdbook::read as read_mdbook;
pub use mkdocs::read as read_mkdocs;
pub use writing::arrange;
