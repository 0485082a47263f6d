//! The answers. These files see the content, and only an `impl Answers` leads a reader to them.

mod about_files;
mod about_lists;
mod about_manuals;
mod about_posts;
mod about_settings;
pub mod clock;
mod data_answers;
pub mod file_answers;
mod language_answers;
pub mod link_graph;
mod list_answers;
mod manuals;
mod name_index;
mod other_pages;
pub mod placements;
mod related;
mod search_answers;
pub mod site;
mod tree_answers;
mod version_answers;
pub mod version_set;
