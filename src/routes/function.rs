//! A script's function, frozen when a route was given it, to be called later on any thread.

use std::sync::OnceLock;

use rhai::{Dynamic, FnPtr, GlobalRuntimeState, NativeCallContext, Position};

use super::Scripts;
use super::bridge::{from_rhai, to_rhai, too_deep};
use crate::content::Value;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Digest;
use crate::limits;

pub struct Function {
    pointer: FnPtr,
    /// The functions, imports and constants in reach of it.
    globals: GlobalRuntimeState,
    digest: OnceLock<Digest>,
}

/// Closures share the variables that they capture, so those made in a loop would all see its last
/// value. A copy of their own also keeps one call from seeing another's changes.
fn freeze(value: &mut Dynamic, depth: usize) -> Result<()> {
    if depth > limits::DATA_NESTING {
        return Err(too_deep());
    }
    *value = std::mem::take(value).flatten();
    let inner = |value: &mut Dynamic| freeze(value, depth + 1);
    if let Some(mut pointer) = value.write_lock::<FnPtr>() {
        return pointer.iter_curry_mut().try_for_each(inner);
    }
    if let Ok(mut items) = value.as_array_mut() {
        return items.iter_mut().try_for_each(inner);
    }
    value.as_map_mut().map_or(Ok(()), |mut map| map.values_mut().try_for_each(inner))
}

impl Function {
    pub(super) fn capture(context: &NativeCallContext, mut pointer: FnPtr) -> Result<Self> {
        pointer.iter_curry_mut().try_for_each(|captured| freeze(captured, 0))?;
        let mut globals = context.global_runtime_state().clone();
        (globals.num_operations, globals.level) = Default::default();
        Ok(Self { pointer, globals, digest: OnceLock::new() })
    }

    /// Stands for its code and what it captured. What it reads when it runs is recorded then.
    pub fn digest(&self, scripts: &Scripts) -> Digest {
        *self.digest.get_or_init(|| {
            let mut uses_constants = false;
            let own = digest_value(scripts, &self.pointer.clone().into(), &mut uses_constants);
            // The name in an `import` may be computed, so the code does not tell which module it is.
            let imports = self.globals.iter_imports().filter(|_| uses_constants);
            let own = imports.fold(own, |all, (alias, module)| all.and(alias).and(module.id().unwrap_or("")));
            let constants = self
                .globals
                .constants
                .as_ref()
                .filter(|_| uses_constants)
                .and_then(|constants| Some(constants.read().ok()?.clone()));
            constants.iter().flatten().fold(own, |all, (name, value)| {
                all.and(name.as_str()).with(digest_value(scripts, value, &mut uses_constants))
            })
        })
    }

    /// Calls a `render` function or a filter, which must return text. A closure may leave out the last arguments.
    pub fn call(&self, scripts: &Scripts, arguments: &[Value]) -> Result<String> {
        let name = self.pointer.fn_name();
        let wanted = scripts
            .code
            .arity_of_closure(name)
            .map_or(usize::MAX, |arity| arity.saturating_sub(self.pointer.curry().len()));
        let arguments: Vec<_> =
            arguments.iter().take(wanted).map(|argument| to_rhai(&scripts.site, argument)).collect();
        let context =
            NativeCallContext::new_with_all_fields(&scripts.engine, name, None, &self.globals, Position::NONE);
        let value = from_rhai(&scripts.guarded(name, || self.pointer.call_raw(&context, None, arguments))?)?;
        value.as_str().map(str::to_owned).ok_or_else(|| {
            let fault = Diagnostic::new(format!("this route's function returned {}, not text", value.kind()));
            fault.help("end it with the text, and no semicolon. Rhai's replace and trim change a text and return nothing: write `{ text.replace(a, b); text }`. to_json() turns a map into text")
        })
    }
}

fn digest_value(scripts: &Scripts, value: &Dynamic, uses_constants: &mut bool) -> Digest {
    if let Some(pointer) = value.read_lock::<FnPtr>() {
        let (code, is_qualified) = scripts.code.digest(pointer.fn_name());
        *uses_constants |= is_qualified;
        code.with_all(pointer.iter_curry().map(|captured| digest_value(scripts, captured, uses_constants)))
    } else if let Ok(items) = value.as_array_ref() {
        Digest::of("array").with_all(items.iter().map(|item| digest_value(scripts, item, uses_constants)))
    } else if let Ok(map) = value.as_map_ref() {
        map.iter().fold(Digest::of("map"), |all, (key, value)| {
            all.and(key.as_str()).with(digest_value(scripts, value, uses_constants))
        })
    } else {
        from_rhai(value).map_or_else(|_| Digest::of(format!("{value:?}")), |value| scripts.site.digest(&value))
    }
}
