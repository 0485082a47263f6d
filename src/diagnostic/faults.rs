//! Many diagnostics at once.

use indexmap::IndexMap;

use super::message::{Diagnostic, Kind, Result};

/// Everything that stopped a command.
#[derive(Clone, Debug)]
pub struct Faults(pub Vec<Diagnostic>);

impl Faults {
    /// Fails if there is any fault.
    pub fn check(faults: Vec<Diagnostic>) -> Result<(), Self> {
        if faults.is_empty() { Ok(()) } else { Err(Self(distinct(faults))) }
    }

    /// Adds all the values, or fails with all the faults.
    pub fn gather_into<T>(values: &mut Vec<T>, results: impl IntoIterator<Item = Result<T>>) -> Result<(), Self> {
        let mut faults = Vec::new();
        values.extend(results.into_iter().filter_map(|result| result.map_err(|fault| faults.push(fault)).ok()));
        Self::check(faults)
    }
}

impl From<Diagnostic> for Faults {
    fn from(fault: Diagnostic) -> Self {
        Self(vec![fault])
    }
}

/// Keeps the first of each group that says the same thing about the same place.
pub fn distinct(all: Vec<Diagnostic>) -> Vec<Diagnostic> {
    let mut groups = IndexMap::<_, (Diagnostic, usize)>::new();
    for one in all {
        let place = one.0.place.clone().filter(|_| one.kind() != Kind::Once);
        groups.entry((place, one.0.message.clone())).or_insert((one, 0)).1 += 1;
    }
    let counted = |(first, count): (Diagnostic, usize)| match count {
        1 => first,
        2 => first.note("and once more"),
        _ => first.note(format!("and {} more times", count - 1)),
    };
    groups.into_values().map(counted).collect()
}
