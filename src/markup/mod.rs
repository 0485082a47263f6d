//! Text to HTML: Markdown, maths, `<highlight>`, Jinja's tags and the rewriting of links.

mod code;
mod edits;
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
mod scripts;
mod sections;
mod skim;
mod slots;
mod toc;

pub use code::{Dialect, expand_in_template, lift_highlights};
pub use html::{Tag, attributes, strip_tags, tags};
pub use jinja_mask::{has_jinja, mask_code};
pub use jinja_tags::{JinjaKind, JinjaTag, check_tag_lengths, jinja_tags};
pub use lift::{lift, without_comments};
pub use links::{each_link, relative_url, rewrite_css_links, rewrite_links, rewrite_wiki_links};
pub use located::Located;
pub use markdown::{Conversion, Host, Image, anchor_for, last_heading, markdown};
pub use math::Macros;
pub use options::{MarkdownOptions, MathMode};
pub use outline::{Heading, Length, headings, summary};
pub use scripts::is_written_without_spaces;
pub use sections::{Section, sections};
pub use skim::{TypedLink, heading_text, leading_heading, typed_links};
pub use slots::{SlotKind, Slots};
pub use toc::fill_toc;
