//! `plainsite_edition`: one table of defaults. All other code reads these settings, and never the edition.

use crate::diagnostic::{Diagnostic, Result};
use crate::formats::Data;
use crate::markup::{MarkdownOptions, MathMode};

pub const EDITION_KEY: &str = "plainsite_edition";
pub const LATEST_EDITION: i64 = 2;

#[derive(Clone, Copy, Default)]
pub struct Defaults {
    pub markdown: MarkdownOptions,
    /// Whether `images` and `future` act in the config, and `math` and `publish` in a header. An older site may have
    /// its own use for those names, as for those under `markdown`, where a value that makes no sense is then no error.
    pub reserves_new_keys: bool,
    pub holds_future_posts: bool,
    /// Whether `NAME/index.md` with no other post beside it is the post `NAME`.
    pub has_bundles: bool,
    /// Whether the files of a post folder are published under the post's page, rather than under its data id.
    pub files_follow_their_post: bool,
    /// Whether `_index.md` is read.
    pub has_introductions: bool,
    /// Whether only a heading that opens a post is its title.
    pub titles_must_lead: bool,
    /// Whether a summary can come from the header, and else is the first paragraph that has words.
    pub chooses_summaries: bool,
    /// Whether `languages` acts, and `lang` sets the order of words and how a text is measured.
    pub knows_languages: bool,
    pub has_lossy_webp: bool,
    pub has_newer_built_ins: bool,
}

const SECOND: Defaults = Defaults {
    markdown: MarkdownOptions {
        math: MathMode::MathMl,
        smart_punctuation: false,
        kramdown_dollars: false,
        hard_breaks: false,
        autolinks: true,
        emoji: true,
        endnotes: true,
        github_ids: true,
        definition_lists: true,
        toc: true,
        code_titles: true,
        mermaid: true,
        cjk: true,
        note_links: true,
        stub_links: false,
        callouts: true,
        marks: true,
        comments: true,
    },
    reserves_new_keys: true,
    holds_future_posts: true,
    has_bundles: true,
    files_follow_their_post: true,
    has_introductions: true,
    titles_must_lead: true,
    chooses_summaries: true,
    knows_languages: true,
    has_lossy_webp: true,
    has_newer_built_ins: true,
};

impl Defaults {
    pub fn of_edition(given: Option<&Data>) -> Result<Self> {
        let Some(given) = given else { return Ok(Self::default()) };
        match given.to_text().and_then(|text| text.trim().parse::<i64>().ok()) {
            Some(1) => Ok(Self::default()),
            Some(2) => Ok(SECOND),
            Some(later @ 3..) => {
                Err(Diagnostic::new(format!("this version of plainsite does not know edition {later}"))
                    .help(format!("upgrade plainsite; the latest edition of this version is {LATEST_EDITION}")))
            }
            _ => Err(Diagnostic::new(format!("`{EDITION_KEY}` names no edition that this version knows"))
                .help(format!("write a number from 1 to {LATEST_EDITION}, or upgrade plainsite"))),
        }
    }
}
