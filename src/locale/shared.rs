//! Things that are dear to make. They hold nothing of a site, so one of each serves the whole process.

use std::sync::{Arc, LazyLock};

use crate::digest::{Digest, Memo};

pub struct Shared<T>(LazyLock<Memo<Arc<T>>>);

impl<T> Shared<T> {
    pub const fn new() -> Self {
        Self(LazyLock::new(Memo::default))
    }

    pub fn get(&self, key: Digest, make: impl FnOnce() -> T) -> Arc<T> {
        self.0.get(key).unwrap_or_else(|| self.0.keep(key, Arc::new(make())))
    }
}
