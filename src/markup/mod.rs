//! Text to HTML: Markdown, `<highlight>`, syntax highlighting and the rewriting of links.

mod code;
mod highlight;
mod html;
mod jinja_mask;
mod links;
mod located;
mod markdown;
mod outline;
mod slots;

pub use code::{Dialect, expand_in_template, lift_highlights};
pub use highlight::{CodeOptions, highlight, notices, stylesheet};
pub use html::{Tag, attributes, escape, strip_tags, tags};
pub use jinja_mask::{check_tag_lengths, has_jinja, mask_code};
pub use links::{each_link, relative_url, rewrite_css_links, rewrite_links, rewrite_wiki_links};
pub use located::Located;
pub use markdown::{MarkdownOptions, markdown};
pub use outline::{Heading, headings, summary, word_count};
pub use slots::{SlotKind, Slots};
