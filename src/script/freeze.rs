//! Copies what closures have captured, so that one call cannot change what the next one sees.

use rhai::{Dynamic, FnPtr};

use super::faults::too_deep;
use crate::diagnostic::{Diagnostic, Kind, Result};
use crate::limits;

/// Replaces the variables that closures have captured with copies. Otherwise closures made in a loop would all see its
/// last value, and a call could leave something behind for the next.
pub fn freeze(value: &mut Dynamic) -> Result<()> {
    freeze_below(value, 0, &mut 0)
}

/// As `freeze`, but a closure that calls itself by a captured name cannot be copied, and stays as it is.
pub fn freeze_if_possible(value: &mut Dynamic) {
    let mut copy = value.clone();
    if freeze(&mut copy).is_ok() {
        *value = if value.is_read_only() { copy.into_read_only() } else { copy };
    }
}

/// `copies` counts the shared values so far, of which a chain of closures can double the number at each step.
fn freeze_below(value: &mut Dynamic, depth: usize, copies: &mut usize) -> Result<()> {
    if depth > limits::DATA_NESTING {
        return Err(too_deep());
    }
    *copies += usize::from(value.is_shared());
    if *copies > limits::SCRIPT_ITEMS {
        let fault =
            Diagnostic::new(format!("this function captures more than the limit of {} values", limits::SCRIPT_ITEMS));
        return Err(fault.help("look for closures that capture one another in a loop").of_kind(Kind::Limit));
    }
    *value = std::mem::take(value).flatten();
    let inner = |value: &mut Dynamic| freeze_below(value, depth + 1, copies);
    if let Some(mut pointer) = value.write_lock::<FnPtr>() {
        return pointer.iter_curry_mut().try_for_each(inner);
    }
    if let Ok(mut items) = value.as_array_mut() {
        return items.iter_mut().try_for_each(inner);
    }
    value.as_map_mut().map_or(Ok(()), |mut map| map.values_mut().try_for_each(inner))
}
