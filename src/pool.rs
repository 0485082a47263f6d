//! Gives an engine the context of the call that it runs.
//!
//! Some callbacks of Rhai and Jinja, such as those for a `for` loop and an `include`, are passed
//! nothing of their caller. So each call has an engine to itself, whose callbacks share one slot.

use std::sync::Arc;

use parking_lot::Mutex;

use crate::diagnostic::{Diagnostic, Result};

pub struct Slot<C>(Arc<Mutex<Option<C>>>);

impl<C> Clone for Slot<C> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<C: Clone> Slot<C> {
    /// For an engine that has one context all its life.
    pub fn holding(context: C) -> Self {
        Self(Arc::new(Mutex::new(Some(context))))
    }

    pub fn set(&self, context: C) {
        *self.0.lock() = Some(context);
    }

    pub fn get(&self) -> Result<C> {
        self.0.lock().clone().ok_or_else(|| Diagnostic::new("this function was called after its page was done"))
    }
}

/// Engines that are not running. There come to be as many as calls ever ran at one time.
pub struct Pool<E, C>(Mutex<Vec<Lent<E, C>>>);

/// Engines are large, so they are moved by their address.
type Lent<E, C> = Box<(E, Slot<C>)>;

impl<E, C> Default for Pool<E, C> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<E, C: Clone> Pool<E, C> {
    pub fn run<T>(&self, context: C, make: impl FnOnce(&Slot<C>) -> E, work: impl FnOnce(&E) -> T) -> T {
        let idle = self.0.lock().pop();
        let lent = idle.unwrap_or_else(|| {
            let slot = Slot(Arc::new(Mutex::new(None)));
            Box::new((make(&slot), slot))
        });
        let (engine, slot) = &*lent;
        slot.set(context);
        let value = work(engine);
        *slot.0.lock() = None;
        self.0.lock().push(lent);
        value
    }
}
