//! How a filter or a function gets into Jinja, under the name that the table gives it.

use minijinja::Environment;
use minijinja::functions::Function;
use minijinja::value::{FunctionArgs, FunctionResult};

use super::context::Context;
use crate::pool::Slot;

/// Adds the code for one row of the table.
pub type Adder = fn(Adding);

/// One row of the table on its way into an environment.
pub struct Adding<'a> {
    pub(super) environment: &'a mut Environment<'static>,
    pub(super) slot: &'a Slot<Context>,
    pub(super) name: &'static str,
    pub(super) is_filter: bool,
}

impl Adding<'_> {
    /// Where the code will find the page that is being rendered.
    pub fn slot(&self) -> Slot<Context> {
        self.slot.clone()
    }

    /// Makes `code` what the row's name calls.
    pub fn add<F, Output, Arguments>(self, code: F)
    where
        F: Function<Output, Arguments>,
        Output: FunctionResult,
        Arguments: for<'a> FunctionArgs<'a>,
    {
        if self.is_filter {
            self.environment.add_filter(self.name, code);
        } else {
            self.environment.add_function(self.name, code);
        }
    }
}
