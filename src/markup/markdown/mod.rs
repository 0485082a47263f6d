//! Markdown to HTML: the parser's events, and a pass over them for each thing that it does not do.

mod autolinks;
mod callouts;
mod fences;
mod footnotes;
mod guards;
mod headings;
mod host;
mod line_breaks;
mod lone_marks;
mod marks;
mod nodes;
mod note;
mod paragraphs;
mod parse;
mod parsed_text;
mod parts;
mod passes;
mod prose;
mod writer;

pub use headings::github_id;
pub use host::{Host, Image};
pub use note::ParsedNote;
pub use parts::{anchor_for, last_heading};
pub use passes::{Conversion, MarkdownConverter};
pub use writer::Converted;
