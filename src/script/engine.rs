//! An engine that reaches nothing but the site, and that only within the limits.

use std::sync::Arc;

use rhai::packages::{Package, StandardPackage};
use rhai::{Dynamic, Engine, Module};

use super::bound::Bound;
use super::bridge::{self, Bridge};
use super::convert::LaterPage;
use super::faults::{RhaiResult, throw};
use super::library::text_methods;
use super::mistakes::note_failed_calls;
use super::modules::Modules;
use super::syntax::bare_engine;
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::query::Object;

/// What all engines share from their start.
#[derive(Clone)]
pub struct Library {
    modules: [Arc<Module>; 2],
    /// Those of the filters and functions of templates.
    pub names: Arc<[&'static str]>,
}

/// Rhai's own functions, and `names`.
pub fn standard_library(names: Vec<&'static str>) -> Library {
    // Rhai's hashes stand in the syntax tree, which must be the same in every run. A later call changes nothing.
    let _ = rhai::config::hashing::set_hashing_seed(Some([1, 2, 3, 4]));
    let standard = StandardPackage::new().as_shared_module();
    let mut stock = bare_engine();
    stock.register_global_module(standard.clone()).set_max_string_size(limits::SCRIPT_STRING_BYTES);
    Library { modules: [standard, text_methods(stock)], names: names.into() }
}

/// An engine with the standard library, the site's values, `import` and the limits.
pub fn new_engine(library: &Library, bridge: &Arc<Bridge>, modules: &Modules) -> Engine {
    let mut engine = bare_engine();
    for module in &library.modules {
        engine.register_global_module(module.clone());
    }
    note_failed_calls(&mut engine);
    // Stdout is for results.
    engine.on_print(|text| anstream::eprintln!("{text}"));
    engine.on_debug(|text, _, _| anstream::eprintln!("{text}"));
    confine(&mut engine, bridge);
    // With fast operators `array += handle` would push the handle, where it must append its items.
    engine.set_fast_operators(false);
    bridge::register(&mut engine, bridge);
    provide_variables(&mut engine, bridge);

    engine.set_module_resolver(modules.clone());
    let modules = modules.clone();
    #[expect(deprecated, reason = "Rhai marks this as volatile, not as outdated")]
    engine.on_def_var(move |is_running, variable, mut context| {
        if is_running && variable.is_const() && variable.is_global_level() {
            modules.watch_constants(&mut context);
        }
        Ok(true)
    });
    engine
}

fn confine(engine: &mut Engine, bridge: &Arc<Bridge>) {
    engine.disable_symbol("eval");
    // Without fast operators Rhai counts each operator twice.
    engine.set_max_operations(2 * limits::SCRIPT_OPERATIONS);
    engine.set_max_call_levels(limits::SCRIPT_CALL_DEPTH);
    engine.set_max_string_size(limits::SCRIPT_STRING_BYTES);
    engine.set_max_array_size(limits::SCRIPT_ITEMS);
    engine.set_max_map_size(limits::SCRIPT_ITEMS);
    let slot = bridge.slot.clone();
    engine.on_progress(move |steps| {
        (steps % 256 == 0 && slot.get().ok()?.started.elapsed() > limits::SCRIPT_TIME).then_some(Dynamic::UNIT)
    });
    let no_sleep =
        || -> RhaiResult<()> { Err(throw(Diagnostic::new("a script cannot sleep").help("remove the call"))) };
    engine.register_fn("sleep", move |_: i64| no_sleep());
    engine.register_fn("sleep", move |_: f64| no_sleep());
}

/// In the scope, `site` would be locked while `site.route` runs, and no closure could capture it.
fn provide_variables(engine: &mut Engine, bridge: &Arc<Bridge>) {
    let bridge = bridge.clone();
    #[expect(deprecated, reason = "Rhai marks this as volatile, not as outdated")]
    engine.on_var(move |name, _, context| match name {
        "site" if !context.scope().contains(name) => Ok(Some(Dynamic::from(Bound(Object::Site.into())))),
        "page" if context.scope().get(name).is_none_or(Dynamic::is::<LaterPage>) => bridge.with(|reader| {
            Ok(Some(reader.page().map_or_else(|| Dynamic::from(LaterPage), |page| bridge.converter.to_rhai(page))))
        }),
        _ => Ok(None),
    });
}
