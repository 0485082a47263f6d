//! A script's function, frozen when a route was given it, to be called later on any thread.

use std::sync::OnceLock;

use rhai::{FnPtr, GlobalRuntimeState, NativeCallContext, Position};

use super::freeze::freeze;
use super::outline::is_closure;
use super::scripts::Scripts;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::query::{Reader, Value};

/// A route's `render` function or filter, with all that it needs to run.
pub struct Function {
    pointer: FnPtr,
    /// The functions, imports and constants in reach of it.
    globals: GlobalRuntimeState,
    digest: OnceLock<Digest>,
}

impl Function {
    /// Takes a function as it is now, with copies of what it captured.
    pub fn capture(context: &NativeCallContext, mut pointer: FnPtr) -> Result<Self> {
        pointer.iter_curry_mut().try_for_each(freeze)?;
        let mut globals = context.global_runtime_state().clone();
        globals.num_operations = Default::default();
        globals.level = 0;
        Ok(Self { pointer, globals, digest: OnceLock::new() })
    }

    /// Stands for its code and what it captured. What it reads when it runs is recorded then.
    pub fn digest(&self, scripts: &Scripts, reader: &Reader) -> Digest {
        let Some(program) = scripts.program.get() else { return Digest::ABSENT };
        *self.digest.get_or_init(|| program.digest_of_function(reader, &self.pointer, &self.globals))
    }

    /// Calls a `render` function or a filter, which must return text. A closure may leave out the last arguments.
    pub fn call(&self, scripts: &Scripts, reader: &Reader, arguments: &[Value]) -> Result<String> {
        let name = self.pointer.fn_name();
        let definition = scripts.program.get().and_then(|program| program.definition(name, &self.globals));
        let wanted = match definition {
            Some((_, function)) if function.is_closure => {
                function.parameters.saturating_sub(self.pointer.curry().len())
            }
            None if is_closure(name) && scripts.program.get().is_some() => {
                return Err(Diagnostic::new("this closure was made in an imported module, outside which Rhai cannot call it")
                    .help("make the closure where the route is, like |item| lib::render(item), or move the module to _src/extensions"));
            }
            _ => arguments.len(),
        };
        let arguments: Vec<_> = arguments.iter().take(wanted).map(|value| scripts.converter.to_rhai(value)).collect();
        let file = definition.and_then(|(loaded, _)| loaded.module.id()).unwrap_or("");
        let value = scripts.run(reader, name, file, |engine| {
            let context = NativeCallContext::new_with_all_fields(engine, name, None, &self.globals, Position::NONE);
            self.pointer.call_raw(&context, None, arguments)
        })?;
        value.as_str().map(str::to_owned).ok_or_else(|| {
            let fault = Diagnostic::new(format!("this route's function returned {}, not text", value.kind()));
            fault.help("end it with the text, and no semicolon; to_json() turns a map into text")
        })
    }
}
