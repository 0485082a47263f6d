//! What one result read, as positions in the ledger.

use serde::{Deserialize, Serialize};

/// Pages tend to ask the same questions in the same order, so positions are kept as runs.
#[derive(Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Reads(Box<[Run]>);

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
struct Run {
    first: u32,
    count: u32,
}

impl Reads {
    /// The position of each question, in the order in which they were asked.
    pub(super) fn iter(&self) -> impl Iterator<Item = usize> {
        self.0.iter().flat_map(|run| run.first as usize..(run.first + run.count) as usize)
    }
}

impl FromIterator<usize> for Reads {
    fn from_iter<I: IntoIterator<Item = usize>>(positions: I) -> Self {
        let mut runs = Vec::<Run>::with_capacity(8);
        for position in positions {
            match runs.last_mut() {
                Some(run) if (run.first + run.count) as usize == position => run.count += 1,
                _ => runs.push(Run { first: position as u32, count: 1 }),
            }
        }
        Self(runs.into())
    }
}
