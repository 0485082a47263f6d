//! A manual's contents: the order of its pages, their labels, and the part of them that a sidebar shows.

mod contents;
mod order;
mod sidebar;

use std::sync::Arc;

pub use contents::Contents;
pub use order::entries_in;
pub use sidebar::Sidebar;

use crate::content::{CategoryId, Content};
use crate::diagnostic::Result;
use crate::digest::Memo;

/// The contents under each category that is asked for, worked out once a build.
#[derive(Default)]
pub struct Manuals(Memo<Arc<Contents>>);

impl Manuals {
    /// Those of the manual in `root`.
    pub fn contents(&self, content: &Content, root: CategoryId) -> Result<Arc<Contents>> {
        self.0.get_or_try(root.0, || Contents::of(content, content.category(root)?).map(Arc::new))
    }
}
