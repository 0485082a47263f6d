//! The names that a result sought in vain. A page looks for dozens that its post lacks and that no helper has, so they
//! are recorded together.

use indexmap::IndexMap;
use serde::{Deserialize, Serialize};

use crate::content::PostId;

/// Follows each name.
const END: char = '\0';
/// Of one list. Further names are recorded one by one, which drops those that come again.
const MOST_BYTES: usize = 1000;

/// Where a name is sought.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum SoughtIn {
    Header(PostId),
    Helpers,
}

/// Some names, in one allocation.
#[derive(Clone, Default, Hash, Serialize, Deserialize)]
pub struct NameList(String);

impl NameList {
    /// In the order in which they were sought.
    pub fn iter(&self) -> impl Iterator<Item = &str> {
        self.0.split_terminator(END)
    }
}

/// Those of one result.
#[derive(Default)]
pub(super) struct Missing(IndexMap<SoughtIn, NameList, foldhash::fast::FixedState>);

impl Missing {
    /// Tells whether it took the name.
    pub fn add(&mut self, place: SoughtIn, name: &str) -> bool {
        let NameList(names) = self.0.entry(place).or_default();
        let fits = names.len() + name.len() < MOST_BYTES && !name.contains(END);
        if fits {
            names.push_str(name);
            names.push(END);
        }
        fits
    }

    /// The names for each place.
    pub fn into_lists(self) -> impl Iterator<Item = (SoughtIn, NameList)> {
        self.0.into_iter()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_is_either_read_back_or_refused() {
        let mut missing = Missing::default();
        let long = "a".repeat(MOST_BYTES);
        let taken = ["one", "", "a\0b", &long, "two"].map(|name| missing.add(SoughtIn::Helpers, name));
        assert_eq!(taken, [true, true, false, false, true]);
        let (_, names) = missing.into_lists().next().unwrap();
        assert_eq!(Vec::from_iter(names.iter()), ["one", "", "two"]);
    }
}
