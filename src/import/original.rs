//! A place in the old site, for warnings to point at.

use std::sync::Arc;

use crate::diagnostic::{Origin, Place};

/// A file of the old site, or one item in it.
#[derive(Clone, Default)]
pub struct Original {
    pub file: Arc<str>,
    pub text: Arc<str>,
    /// Where the item starts; 0 for a whole file.
    pub start: usize,
}

impl Original {
    pub fn origin(&self) -> Origin<'_> {
        Origin { file: &self.file, text: &self.text }
    }

    pub fn at(&self, offset: usize) -> Place {
        self.origin().offset(offset)
    }

    pub fn key(&self, key: &str) -> Place {
        if self.start == 0 { self.origin().key(key) } else { self.at(self.start) }
    }

    /// The first place that holds `snippet`, else the start.
    pub fn find(&self, snippet: &str) -> Place {
        self.at(self.start + self.text[self.start..].find(snippet).unwrap_or(0))
    }
}
