//! The second step: pieces, and what Jinja made of them, to a tree.

mod autolinks;
mod blocks;
mod components;
mod jinja;
mod marks;
mod plugins;
mod raw_html;
mod tree;
mod typed_blocks;

pub use jinja::{JinjaOutput, JinjaSpan, Prepared, parse_as_typed};
pub use raw_html::finished_html;
pub use typed_blocks::{as_own_blocks, through_helper, without_block_marks};
