//! What the passes over one item's body work with.

use super::media::Media;
use crate::import::body::{Insert, Plain, TranslatedBody};
use crate::import::findings::Findings;
use crate::import::original::Original;
use crate::import::shortcodes::embed;
use crate::import::snippets::Snippets;

/// One item's place, the export's uploads, and where its results go.
pub struct ItemContext<'a> {
    pub original: &'a Original,
    pub post_id: &'a str,
    pub media: &'a Media,
    pub body: &'a mut TranslatedBody,
    pub snippets: &'a mut Snippets,
    pub findings: &'a mut Findings,
}

impl ItemContext<'_> {
    /// What stands for a player, if the address is that of a video.
    pub fn player(&mut self, url: &str) -> Option<String> {
        let source = embed(url, self.snippets)?;
        Some(self.body.hole(Insert::Jinja { source, plain: Plain::Same(crate::formats::escape(url)) }))
    }
}
