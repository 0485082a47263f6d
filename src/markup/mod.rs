//! A text is understood once, in these steps:
//!
//! 1. [`scan`] takes its comments out, and finds its code, formulas and Jinja.
//! 2. [`Prepared`] gives the template that Jinja is to run, and parses the result into a [`Document`].
//! 3. [`Outline`] is what can be known of that document without a route.
//! 4. [`write`] gives its [`Body`]: the HTML, and where the summary, headings, pictures and words are in it.
//!
//! Every node knows where it was typed, and that is where a message gets its line.

mod anchors;
mod arguments;
mod built_in;
mod colons;
mod document;
mod edits;
mod events;
mod file_names;
mod html;
mod jinja_tags;
mod lines;
mod math;
mod medium;
mod mending;
mod nodes;
mod options;
mod other_syntax;
mod outline;
mod parse;
mod scan;
mod sitemap;
mod stand_ins;
mod summary;
mod write;
mod writing_systems;

pub use anchors::{github_id, guess_anchor, last_heading};
pub use arguments::Arguments;
pub use document::Document;
pub use edits::{Edited, Located, range_around};
pub use file_names::{FileNames, links_in_comments};
pub use html::links::{each_link, relative_url, rewrite_css_links, rewrite_links};
pub use html::robots::with_noindex;
pub use html::tags::{Tag, starts_a_document, tags};
pub use html::text::strip_tags;
pub use jinja_tags::{JinjaKind, JinjaTag, check_tag_lengths, has_jinja, jinja_tags};
pub use math::Macros;
pub use medium::{Medium, is_heic};
pub use nodes::WikiLink;
pub use options::{DRAWING, Dialect, EXTENSIONS, MarkdownOptions, MathMode, Syntax};
pub use outline::{Outline, Title, TypedLink};
pub use parse::{JinjaOutput, JinjaSpan, Prepared, as_own_blocks, parse_as_typed, through_helper, without_block_marks};
pub use scan::{code_in, expand_in_template, in_one_spelling, line_without_comments, scan, without_comments};
pub use sitemap::{sitemap_index, sitemap_parts};
pub use summary::{SummaryEntry, summary_of};
pub use write::{
    Body, Cell, HeadingEntry, Hooked, Host, Image, Labels, Named, Note, Placed, Section, not_shown, write,
};
pub use writing_systems::is_written_without_spaces;
