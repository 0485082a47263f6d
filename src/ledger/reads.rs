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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn positions_come_back_in_order_from_few_runs() {
        let positions = [3, 4, 5, 9, 0, 1];
        let reads = Reads::from_iter(positions);
        assert_eq!(Vec::from_iter(reads.iter()), positions);
        assert_eq!(reads.0.len(), 3);
    }
}
