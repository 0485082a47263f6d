//! Collators and formatters, which are slow to make. They hold nothing of a site, so one of each serves the whole process.

use std::sync::{Arc, LazyLock};

use crate::digest::{Digest, Memo};

/// A cache for a `static`, with one value for each key.
pub struct Shared<T>(LazyLock<Memo<Arc<T>>>);

impl<T> Shared<T> {
    /// An empty cache.
    pub const fn new() -> Self {
        Self(LazyLock::new(Memo::default))
    }

    /// The value for `key`, which `make` makes on first use.
    pub fn get(&self, key: Digest, make: impl FnOnce() -> T) -> Arc<T> {
        self.0.get(key).unwrap_or_else(|| self.0.keep(key, Arc::new(make())))
    }
}
