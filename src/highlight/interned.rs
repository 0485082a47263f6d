//! Parts of grammars that are prepared on first use and then live for good.

use std::hash::Hash;
use std::sync::LazyLock;

use parking_lot::Mutex;

use crate::digest::HashMap;

/// One value for each key.
pub struct Interned<K, T: 'static>(LazyLock<Mutex<HashMap<K, &'static T>>>);

impl<K: Eq + Hash, T> Interned<K, T> {
    /// An empty table, for a `static`.
    pub const fn new() -> Self {
        Self(LazyLock::new(Mutex::default))
    }

    /// The value for `key`, which `prepare` makes on first use.
    pub fn get(&self, key: K, prepare: impl FnOnce() -> T) -> &'static T {
        self.0.lock().entry(key).or_insert_with(|| Box::leak(Box::new(prepare())))
    }
}

/// A key for what is never moved or freed.
pub fn address_of<T>(value: &'static T) -> usize {
    std::ptr::from_ref(value).addr()
}
