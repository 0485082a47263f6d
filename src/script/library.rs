//! What scripts have besides Rhai's own library: the filters and functions of templates, and methods of text that give
//! their result.

use std::any::TypeId;
use std::sync::Arc;

use rhai::{Dynamic, Engine, FuncInfo, ImmutableString, Module, NativeCallContext};

use super::bound::Bound;
use super::bridge::Bridge;
use super::faults::RhaiResult;
use super::handles::add_raw;
use crate::digest::HashSet;

/// With a filter's input, and a last map of keyword arguments.
const MOST_ARGUMENTS: usize = 4;

/// These change a text in place, and Rhai has them give nothing. So `"x" + s.trim()` would be `"x"`.
const IN_PLACE: [&str; 11] =
    ["trim", "replace", "make_upper", "make_lower", "truncate", "crop", "pad", "remove", "append", "set", "clear"];

/// Each of `names`, for any number of arguments with which `engine` has no function of that name, and with keywords.
pub fn functions_of_templates(engine: &Engine, names: &[&'static str]) -> Arc<Module> {
    let wanted: HashSet<_> = names.iter().copied().collect();
    let signature = |info: FuncInfo| {
        let is_of_objects = info.metadata.param_types.first() == Some(&TypeId::of::<Bound>());
        Some((*wanted.get(&*info.metadata.name).filter(|_| !is_of_objects)?, info.metadata.num_params))
    };
    let taken: HashSet<_> = engine.collect_fn_metadata(None, signature, true).into_iter().collect();
    let mut module = Module::new();
    for (name, count) in names.iter().flat_map(|&name| (1..=MOST_ARGUMENTS).map(move |count| (name, count))) {
        let mut types = vec![TypeId::of::<Dynamic>(); count];
        // Where Rhai's own function does not fit, as for a missing value, its error is the right answer.
        let is_taken = taken.contains(&(name, count));
        if is_taken {
            types[count - 1] = TypeId::of::<rhai::Map>();
        }
        if !is_taken || count > 1 {
            add_raw(&mut module, name, &types, move |context, arguments| {
                let Some(bridge) = Bridge::of(context.engine()) else { return Ok(Dynamic::UNIT) };
                bridge.call_with(&context, name, arguments.iter().map(|it| &**it), |reader, arguments| {
                    reader.call_library(name, arguments).map(|value| bridge.converter.to_rhai(&value))
                })
            });
        }
    }
    Arc::new(module)
}

/// The methods of `stock` that change a text in place. Each now gives that text as well.
pub fn text_methods(stock: Engine) -> Arc<Module> {
    let signature = |info: FuncInfo| {
        let (name, types) = (&info.metadata.name, &info.metadata.param_types);
        let is_of_text = types.first() == Some(&TypeId::of::<ImmutableString>());
        (is_of_text && IN_PLACE.contains(&&**name)).then(|| (name.clone(), types.to_vec()))
    };
    let signatures = stock.collect_fn_metadata(None, signature, true);
    let (stock, mut module) = (Arc::new(stock), Module::new());
    for (name, types) in signatures {
        let stock = stock.clone();
        add_raw(&mut module, &name, &types, move |context, arguments| change_text(&stock, &context, arguments));
    }
    Arc::new(module)
}

fn change_text(stock: &Engine, context: &NativeCallContext, arguments: &mut [&mut Dynamic]) -> RhaiResult {
    let (name, globals) = (context.fn_name(), stock.new_global_runtime_state());
    // A copy of a constant can be changed.
    let mut text = arguments[0].clone();
    let mut all: Vec<_> = [&mut text].into_iter().chain(arguments[1..].iter_mut().map(|it| &mut **it)).collect();
    let in_stock = NativeCallContext::new_with_all_fields(stock, name, None, &globals, context.call_position());
    let _: Dynamic = in_stock.call_native_fn_raw(name, true, &mut all)?;
    if !arguments[0].is_read_only() {
        *arguments[0] = text.clone();
    }
    Ok(text)
}
