//! Text to HTML: Markdown, `<highlight>`, Jinja's tags and the rewriting of links.

mod code;
mod html;
mod jinja_mask;
mod jinja_tags;
mod links;
mod located;
mod markdown;
mod outline;
mod slots;

pub use code::{Dialect, expand_in_template, lift_highlights};
pub use html::{Tag, attributes, strip_tags, tags};
pub use jinja_mask::{has_jinja, mask_code};
pub use jinja_tags::{JinjaKind, JinjaTag, check_tag_lengths, jinja_tags};
pub use links::{each_link, relative_url, rewrite_css_links, rewrite_links, rewrite_wiki_links};
pub use located::Located;
pub use markdown::{MarkdownOptions, markdown};
pub use outline::{Heading, headings, summary, word_count};
pub use slots::{SlotKind, Slots};
