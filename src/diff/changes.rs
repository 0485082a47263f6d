//! Sorts the outputs of two sides into added, changed, removed and moved.

use super::moves::{Move, find_moves};
use crate::build::{Role, Sides};
use crate::content::OutputPath;
use crate::diagnostic::Result;
use crate::digest::HashSet;

/// How the outputs of two builds differ. Each list is in path order, and the two paths of a move are in none of the
/// first three.
#[derive(Default)]
pub struct Differences<'a> {
    pub added: Vec<&'a OutputPath>,
    pub changed: Vec<&'a OutputPath>,
    pub removed: Vec<&'a OutputPath>,
    pub moved: Vec<Move<'a>>,
    /// The old paths that others may link to, and at which nothing is left.
    pub lost: Vec<&'a OutputPath>,
}

impl<'a> Differences<'a> {
    /// Compares the two sides. Without an earlier one, every output is added.
    pub fn between(Sides { before, after }: &'a Sides) -> Result<Self> {
        let Some(before) = before else {
            return Ok(Self { added: after.outputs().map(|new| new.path).collect(), ..Self::default() });
        };
        let mut changes = Self { moved: find_moves(before, after)?, ..Self::default() };
        let in_moves: HashSet<_> = changes.moved.iter().flat_map(|moved| [moved.from, moved.to]).collect();
        for new in after.outputs().filter(|new| !in_moves.contains(new.path)) {
            match before.output(new.path) {
                None => changes.added.push(new.path),
                Some(old) if old.digest != new.digest => changes.changed.push(new.path),
                Some(_) => {}
            }
        }
        for old in before.outputs().filter(|old| after.output(old.path).is_none()) {
            if !in_moves.contains(old.path) {
                changes.removed.push(old.path);
            }
            if old.role != Role::Derived {
                changes.lost.push(old.path);
            }
        }
        Ok(changes)
    }
}
