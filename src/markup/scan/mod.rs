//! The first step: what Markdown and Jinja must not touch. It is the only reader of `%%` and `$`.

mod admonitions;
mod brackets;
mod comments;
mod dollars;
mod highlight_tag;
mod indented;
mod layout;
mod mkdocs;
mod scanner;

pub use comments::line_without_comments;
pub use highlight_tag::expand_in_template;
pub use mkdocs::in_one_spelling;
pub use scanner::{Piece, PieceKind, Pieces, code_in, scan, without_comments};
