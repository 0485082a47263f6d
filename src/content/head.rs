//! What is kept of a post's file between builds.

use serde::{Deserialize, Serialize};

use super::config::is_post_file;
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines};
use crate::digest::Digest;
use crate::formats::{Document, KEY_ENDS, day_at_top, parse_note, parse_post, stray_switches};
use crate::markup::{Dialect, FileNames, MarkdownOptions, Outline, Syntax, code_in, range_around, starts_a_document};
use crate::source::SourceFile;

/// All that a build needs of a post whose body it does not render.
#[derive(Clone, Serialize, Deserialize)]
pub struct Head {
    pub document: Document,
    /// Of the body and the line that it starts on.
    pub body_digest: Digest,
    /// About lines that were not taken for a header's. Files with one text share a head, so each has only its line.
    pub warnings: Vec<(usize, Diagnostic)>,
    /// The offset of a line in the body that would hold the post back, if it were in the header.
    pub stray_switch: Option<usize>,
    /// That of a note, for when its `date` cannot be used.
    pub day_at_top: Option<Box<str>>,
    pub files: FileNames,
    /// Without this, backlinks need not parse the body.
    pub may_link_to_a_post: bool,
    /// Whether its body starts as a whole HTML document does.
    pub starts_a_document: bool,
}

impl Head {
    /// `rendered` are the extensions that the site's renderers make posts of.
    pub(super) fn of(file: &SourceFile, text: &str, is_in_vault: bool, rendered: &[String]) -> Result<Self> {
        let origin = Origin { file: &file.path.shown(), text };
        let (document, warnings) = if is_in_vault { parse_note(origin) } else { parse_post(origin) }?;
        let (above, body) = origin.text.split_at(document.body_start);
        let code = std::cell::LazyCell::new(|| code_in(body, Dialect::Markdown));
        let is_no_code = |&line: &usize| range_around(&code, line + body[line..].find(KEY_ENDS).unwrap_or(0)).is_none();
        // Whatever may be a comment is taken for one, as in a vault.
        let syntax =
            Syntax { options: MarkdownOptions { is_in_vault: true, ..MarkdownOptions::USUAL }, ..Syntax::USUAL };
        let is_post = |ending: &str| is_post_file(ending) || rendered.iter().any(|own| own == ending);
        Ok(Self {
            body_digest: Digest::of(body).and_number(count_lines(above) as u64),
            warnings,
            stray_switch: stray_switches(body).find(is_no_code).map(|at| above.len() + at),
            day_at_top: is_in_vault.then(|| day_at_top(text)).flatten().map(Box::from),
            files: FileNames::of(body, syntax),
            // A note's link needs no extension.
            may_link_to_a_post: is_in_vault || Outline::may_link_to_a_post(body, is_post),
            starts_a_document: starts_a_document(body),
            document,
        })
    }

    pub(super) fn differs_only_in_body(&self, other: &Self) -> bool {
        let bytes = |head: &Self| postcard::to_stdvec(&Self { body_digest: Digest::ABSENT, ..head.clone() }).ok();
        bytes(self).is_some_and(|own| Some(own) == bytes(other))
    }
}
