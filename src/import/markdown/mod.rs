//! Another program's Markdown, rewritten so that it shows the same here. Each pass takes text and gives text.

mod attribute_lists;
mod containers;
mod emphasis;
mod fences;
mod heading_ids;
mod hidden_lines;
mod html_blocks;
mod kramdown;
mod links;
mod maths;
mod tables;

pub use attribute_lists::{Braces, apply_attribute_lists};
pub use containers::{has_colon_lines, mend_containers};
pub use emphasis::mend_emphasis;
pub use fences::{FenceStyle, mend_fences, part_fences_from_html};
pub use heading_ids::{Words, keep_heading_ids};
pub use hidden_lines::without_hidden_lines;
pub use html_blocks::{part_html_blocks, to_html};
pub use kramdown::from_kramdown;
pub use links::redirect_links;
pub use maths::{Tex, mend_maths};
pub use tables::{Rule, mend_tables};
