//! The answers. These files see the content, and only `Site::answer` leads a reader to them.

pub mod clock;
pub mod file_answers;
mod language_answers;
pub mod link_graph;
mod list_answers;
mod manual_answers;
mod name_index;
pub mod placements;
mod related;
mod search_answers;
pub mod site;
mod tree_answers;
