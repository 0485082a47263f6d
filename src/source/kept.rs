//! Texts that were read for their headers and wait for their bodies to be rendered, so that they are read only once.

use parking_lot::Mutex;

use crate::digest::{Digest, HashMap};
use crate::limits::MIB;

/// Opening a file costs the same whatever its size, so short ones spare the most for their room.
const LONGEST: usize = 8 * 1024;
/// They leave as the build's records grow, so only a part of this adds to its peak.
const ROOM: usize = 24 * MIB;

/// Texts in memory, by the digest of their files' bytes.
#[derive(Default)]
pub(super) struct KeptTexts(Mutex<Shelf>);

#[derive(Default)]
struct Shelf {
    texts: HashMap<Digest, String>,
    /// Of all that were ever kept.
    bytes: usize,
}

impl KeptTexts {
    /// Keeps a text, if it is short and there is room.
    pub fn offer(&self, file: Digest, text: String) {
        let mut shelf = self.0.lock();
        if text.len() <= LONGEST && shelf.bytes + text.len() <= ROOM {
            shelf.bytes += text.len();
            shelf.texts.insert(file, text);
        }
    }

    /// A copy of a kept text, which stays.
    pub fn copy(&self, file: Digest) -> Option<String> {
        self.0.lock().texts.get(&file).cloned()
    }

    /// Hands a kept text over for its last use.
    pub fn take(&self, file: Digest) -> Option<String> {
        self.0.lock().texts.remove(&file)
    }
}
