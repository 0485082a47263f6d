//! Shortcodes and tags of any program, as Markdown, HTML or calls of snippets.

mod arguments;
mod call;
mod common;
pub mod jinja_like;
mod layout;
mod pairing;
mod templates;
mod writer;

pub use arguments::split_arguments;
pub use call::{Call, Replacement, braced_at, near};
pub use common::{bare_link, code_info};
pub use layout::dedent;
pub use pairing::{Found, Token, cut, cut_without_comments, escaped_at, paired, translate};
pub use templates::{ShortcodeTemplates, TemplateLanguage};
pub use writer::Writer;
