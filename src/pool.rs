//! Gives an engine the context of the call that it runs.
//!
//! Some callbacks of Rhai and Jinja, such as those for a `for` loop and an `include`, are passed
//! nothing of their caller. So each call has an engine to itself, whose callbacks share one slot.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::diagnostic::{Diagnostic, Result};

/// Where an engine's functions find the context of the running call.
pub struct Slot<C>(Arc<Mutex<Option<C>>>);

impl<C> Clone for Slot<C> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<C: Clone> Slot<C> {
    /// A slot for an engine that is not in a pool, with its first context.
    pub fn holding(context: C) -> Self {
        Self(Arc::new(Mutex::new(Some(context))))
    }

    /// Replaces the context.
    pub fn set(&self, context: C) {
        *self.0.lock() = Some(context);
    }

    /// The context; an error if no call is running.
    pub fn get(&self) -> Result<C> {
        self.0.lock().clone().ok_or_else(|| Diagnostic::new("this function was called after its page was done"))
    }
}

/// Engines that are not running. Each thread comes to have as many as its calls ever nested.
pub struct Pool<E, C>(Mutex<Vec<Lent<E, C>>>);

struct Lent<E, C> {
    /// Large, so it is moved by its address.
    engine: Box<E>,
    slot: Slot<C>,
    /// No other runs it, so that it stays in the cache of one core.
    thread: Option<usize>,
}

impl<E, C> Default for Pool<E, C> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<E, C: Clone> Pool<E, C> {
    /// Lends an idle engine, or a new one from `make`, to `work`, with `context` in its slot.
    pub fn run<T>(&self, context: C, make: impl FnOnce(&Slot<C>) -> E, work: impl FnOnce(&E) -> T) -> T {
        let thread = rayon::current_thread_index();
        let Lent { engine, slot, .. } = self.take_idle(thread).unwrap_or_else(|| {
            let slot = Slot(Arc::new(Mutex::new(None)));
            Lent { engine: make(&slot).into(), slot, thread }
        });
        slot.set(context);
        let value = work(&engine);
        *slot.0.lock() = None;
        self.0.lock().push(Lent { engine, slot, thread });
        value
    }

    fn take_idle(&self, thread: Option<usize>) -> Option<Lent<E, C>> {
        let mut idle = self.0.lock();
        let own = idle.iter().rposition(|lent| lent.thread == thread)?;
        Some(idle.remove(own))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_nested_call_gets_its_own_engine_and_context() {
        let pool = Pool::<Slot<u8>, u8>::default();
        let seen = pool.run(1, Slot::clone, |outer| {
            let inner = pool.run(2, Slot::clone, |inner| inner.get().unwrap());
            [outer.get().unwrap(), inner]
        });
        assert_eq!(seen, [1, 2]);
        assert_eq!(pool.run(3, |_| unreachable!("an engine is idle"), |slot| slot.get().unwrap()), 3);
    }
}
