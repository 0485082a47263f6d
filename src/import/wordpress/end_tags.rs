//! Finds end tags from left to right, in time that does not grow with the tags that never close.

use crate::digest::HashSet;

/// Remembers which end tags are missing, so that each is sought only once.
#[derive(Default)]
pub struct EndTags {
    missing: HashSet<String>,
}

impl EndTags {
    /// Where `</name>` first stands in `rest`, which starts no earlier than in the last call.
    pub fn find(&mut self, rest: &str, name: &str) -> Option<usize> {
        if self.missing.contains(name) {
            return None;
        }
        let found = rest.find(&format!("</{name}>"));
        if found.is_none() {
            self.missing.insert(name.to_owned());
        }
        found
    }
}
