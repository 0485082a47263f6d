//! Text to HTML: Markdown, maths, `<highlight>`, Jinja's tags and the rewriting of links.

mod code;
mod edits;
mod file_names;
mod highlight_tag;
mod html;
mod jinja_mask;
mod jinja_tags;
mod lift;
mod lines;
mod links;
mod located;
mod markdown;
mod math;
mod options;
mod outline;
mod readable;
mod robots;
mod sections;
mod sitemap;
mod skim;
mod slots;
mod toc;
mod writing_systems;

pub use code::{Dialect, code_in, range_around};
pub use edits::Edited;
pub use file_names::FileNames;
pub use highlight_tag::{expand_in_template, lift_highlights};
pub use html::{Tag, attributes, strip_tags, tags};
pub use jinja_mask::{has_jinja, mask_code};
pub use jinja_tags::{JinjaKind, JinjaTag, check_tag_lengths, jinja_tags};
pub use lift::{lift, without_comments, without_comments_in_body};
pub use links::{each_link, likeliest_link, relative_url, rewrite_css_links, rewrite_links, rewrite_wiki_links};
pub use located::Located;
pub use markdown::{
    Conversion, Converted, Host, Image, MarkdownConverter, ParsedNote, anchor_for, github_id, last_heading,
};
pub use math::Macros;
pub use options::{EXTENSIONS, MarkdownOptions, MathMode};
pub use outline::{Heading, Length, first_image, headings, summary};
pub use readable::{Labels, readable};
pub use robots::with_noindex;
pub use sections::{Section, sections};
pub use sitemap::{sitemap_index, sitemap_parts};
pub use skim::{TypedLink, heading_text, leading_heading, typed_links};
pub use slots::{SlotKind, Slots};
pub use toc::fill_toc;
pub use writing_systems::is_written_without_spaces;
