//! A document while its Liquid runs.

use super::expression::Expression;
use super::scope::{Scope, Stuck};
use crate::import::shortcodes::Writer;

/// What was left of a document's Liquid.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    /// Whether a list of posts stands for some of it.
    pub lists_posts: bool,
    /// Whether some of it could not be run.
    pub has_gaps: bool,
}

/// The interpreter's state for one document.
pub struct Liquid<'a, 'w> {
    pub(super) scope: Scope<'a>,
    pub(super) writer: Writer<'w>,
    /// False for what becomes an asset, where every URL must be spelled out.
    pub(super) allows_jinja: bool,
    /// Where the outermost tag that is running stands in the document.
    pub(super) offset: usize,
    /// How many includes, and tags within a tag's arguments, are running.
    pub(super) depth: usize,
    pub(super) steps: usize,
    pub(super) outcome: Outcome,
}

/// Whether what is written next is the start of a link's address.
pub(super) fn is_link_start(out: &str) -> bool {
    ["](", "]( ", "]: ", "href=\"", "href='", "src=\"", "src='"].iter().any(|start| out.ends_with(start))
}

impl Liquid<'_, '_> {
    /// Runs `work`, and takes back what it wrote if it gets stuck.
    pub(super) fn attempt<T>(
        &mut self,
        out: &mut String,
        work: impl FnOnce(&mut Self, &mut String) -> Result<T, Stuck>,
    ) -> Result<T, Stuck> {
        let written = out.len();
        let found = self.writer.findings.len();
        work(self, out).inspect_err(|_| {
            out.truncate(out.floor_char_boundary(written));
            self.writer.findings.truncate(found);
        })
    }

    /// A reader of `code` with the present variables.
    pub(super) fn expression<'e>(&'e self, code: &'e str) -> Expression<'e> {
        Expression::new(code, &self.scope)
    }
}
