//! Large arrays and maps, such as a loaded file, that all calls share.
//!
//! Rhai copies an array or a map whenever it passes one on, which for a file with an entry for each
//! post makes a build quadratic. So a script gets a handle. Looking into it copies nothing, and any
//! other function first turns it into the real thing, so a script cannot tell the two apart.

use std::any::TypeId;
use std::sync::{Arc, OnceLock};

use rhai::{Array, Dynamic, Engine, EvalAltResult, FuncRegistration, INT, ImmutableString, Map, Module};
use rhai::{NativeCallContext, Position, RhaiFunc};

use super::bound::Bound;
use super::faults::RhaiResult;
use crate::diagnostic::Result;
use crate::digest::Digest;
use crate::query::{Unread, Value};

/// The array or map behind a handle.
pub struct Large {
    /// What it was made from.
    pub source: Value,
    /// An array or a map, whose own large items are handles again.
    pub contents: Dynamic,
    /// What it is when it comes back from a script.
    pub returned: OnceLock<Result<Value>>,
    pub digest: OnceLock<Digest>,
}

/// What a handle leads to: data that is there, or a part of a file that is read only as far as it is looked into.
pub trait Shared: Send + Sync {
    fn is_array(&self) -> bool;
    fn len(&self) -> usize;
    fn at(&self, position: usize) -> Option<Dynamic>;
    fn entry(&self, key: &str) -> Option<Dynamic>;
    fn whole(self: Arc<Self>) -> Arc<Large>;
    fn unread(&self) -> Option<&Arc<Unread>>;
}

#[derive(Clone)]
struct SharedArray(Arc<dyn Shared>);

#[derive(Clone)]
struct SharedMap(Arc<dyn Shared>);

/// A handle that scripts can use as they would the array or map.
pub fn handle_to(shared: Arc<dyn Shared>) -> Dynamic {
    if shared.is_array() { Dynamic::from(SharedArray(shared)) } else { Dynamic::from(SharedMap(shared)) }
}

fn shared_by(value: &Dynamic) -> Option<Arc<dyn Shared>> {
    let of_array = value.read_lock::<SharedArray>().map(|handle| handle.0.clone());
    of_array.or_else(|| value.read_lock::<SharedMap>().map(|handle| handle.0.clone()))
}

/// What a value is a handle to, if it is one. That is read now if it was not yet.
pub fn behind_handle(value: &Dynamic) -> Option<Arc<Large>> {
    shared_by(value).map(Shared::whole)
}

/// The part of a file that a value is a handle to, if it is one.
pub fn unread_behind(value: &Dynamic) -> Option<Arc<Unread>> {
    shared_by(value)?.unread().cloned()
}

/// Puts the real array or map in a handle's place.
fn open(value: &mut Dynamic) {
    let Some(large) = behind_handle(value) else { return };
    let contents = if value.is_read_only() { large.contents.clone().into_read_only() } else { large.contents.clone() };
    if let Some(mut place) = value.write_lock::<Dynamic>() {
        *place = contents;
    }
}

/// How a value prints without Rhai's help.
pub fn display(value: &Dynamic) -> String {
    fn open_all(value: &mut Dynamic) {
        open(value);
        if let Ok(mut items) = value.as_array_mut() {
            return items.iter_mut().for_each(open_all);
        }
        if let Ok(mut map) = value.as_map_mut() {
            map.values_mut().for_each(open_all);
        }
    }
    let mut copy = value.flatten_clone();
    open_all(&mut copy);
    copy.to_string()
}

impl Shared for Large {
    fn is_array(&self) -> bool {
        self.contents.is_array()
    }

    fn len(&self) -> usize {
        self.source.as_map().map_or_else(|| self.source.items().len(), |map| map.len())
    }

    fn at(&self, position: usize) -> Option<Dynamic> {
        self.contents.as_array_ref().ok()?.get(position).cloned()
    }

    fn entry(&self, key: &str) -> Option<Dynamic> {
        self.contents.as_map_ref().ok()?.get(key).cloned()
    }

    fn whole(self: Arc<Self>) -> Arc<Large> {
        self
    }

    fn unread(&self) -> Option<&Arc<Unread>> {
        None
    }
}

impl dyn Shared {
    /// A negative index counts from the end.
    fn position(&self, index: INT) -> Option<usize> {
        usize::try_from(if index < 0 { index.saturating_add(self.len() as INT) } else { index }).ok()
    }

    fn item(&self, index: INT) -> RhaiResult {
        let item = self.position(index).and_then(|position| self.at(position));
        item.ok_or_else(|| EvalAltResult::ErrorArrayBounds(self.len(), index, Position::NONE).into())
    }
}

fn is_same(old: &Dynamic, new: &Dynamic) -> bool {
    if let (Some(old), Some(new)) = (unread_behind(old), unread_behind(new)) {
        old.identity() == new.identity()
    } else if let (Some(old), Some(new)) = (behind_handle(old), behind_handle(new)) {
        Arc::ptr_eq(&old, &new)
    } else if let (Ok(old), Ok(new)) = (old.as_array_ref(), new.as_array_ref()) {
        old.len() == new.len() && old.iter().zip(new.iter()).all(|(old, new)| is_same(old, new))
    } else if let (Ok(old), Ok(new)) = (old.as_map_ref(), new.as_map_ref()) {
        old.keys().eq(new.keys()) && old.values().zip(new.values()).all(|(old, new)| is_same(old, new))
    } else if let (Some(old), Some(new)) = (old.read_lock::<Bound>(), new.read_lock::<Bound>()) {
        old.0.is_copy_of(&new.0)
    } else {
        !old.is_variant() && format!("{old:?}") == format!("{new:?}")
    }
}

/// Rhai also stores an item back after each method that is called on it, changed or not.
fn store(holder: &mut Dynamic, key: &Dynamic, new: Dynamic) -> RhaiResult {
    let Some(large) = shared_by(holder) else { return Ok(Dynamic::UNIT) };
    let old = match key.as_int() {
        Ok(index) => Some(large.item(index)?),
        Err(_) => large.entry(&key.to_string()),
    };
    if old.is_some_and(|old| is_same(&old, &new)) {
        return Ok(Dynamic::UNIT);
    }
    if holder.is_read_only() {
        return Err(EvalAltResult::ErrorAssignmentToConstant(String::new(), Position::NONE).into());
    }
    open(holder);
    if let (Ok(mut items), Some(position)) =
        (holder.as_array_mut(), key.as_int().ok().and_then(|it| large.position(it)))
    {
        items[position] = new;
        return Ok(Dynamic::UNIT);
    }
    if let Ok(mut map) = holder.as_map_mut() {
        map.insert(key.to_string().into(), new);
    }
    Ok(Dynamic::UNIT)
}

/// Adds a function that takes its arguments as they are, and that may be called on a constant.
pub fn add_raw(
    module: &mut Module,
    name: &str,
    types: &[TypeId],
    function: impl Fn(NativeCallContext, &mut [&mut Dynamic]) -> RhaiResult + Send + Sync + 'static,
) {
    let func = Arc::new(move |context: Option<NativeCallContext>, arguments: &mut [&mut Dynamic]| {
        context.map_or(Ok(Dynamic::UNIT), |context| function(context, arguments))
    });
    let method = RhaiFunc::Method { func, has_context: true, is_pure: true, is_volatile: true };
    FuncRegistration::new(name).set_into_module_raw(module, types, method);
}

/// Gives handles every function of `engine` that takes an array or a map. `rows_where` is their `where`.
pub fn handle_functions(
    engine: &Engine,
    rows_where: fn(NativeCallContext, &mut [&mut Dynamic]) -> RhaiResult,
) -> Arc<Module> {
    let mut module = Module::new();
    module.set_custom_type::<SharedArray>("array").set_custom_type::<SharedMap>("map");
    let pairs =
        [(TypeId::of::<Array>(), TypeId::of::<SharedArray>()), (TypeId::of::<Map>(), TypeId::of::<SharedMap>())];
    let handle_for = |real: &TypeId| pairs.iter().find(|(known, _)| known == real).map(|(_, handle)| *handle);
    let signature = |info: rhai::FuncInfo| {
        let types = &info.metadata.param_types;
        types.iter().any(|real| handle_for(real).is_some()).then(|| (info.metadata.name.clone(), types.to_vec()))
    };
    let mut signatures = engine.collect_fn_metadata(None, signature, true);
    signatures.push(("+=".into(), vec![TypeId::of::<Array>(); 2]));
    signatures.push(("+=".into(), vec![TypeId::of::<Array>(), TypeId::of::<Dynamic>()]));
    for (name, types) in signatures {
        let mut variants = vec![types.clone()];
        for (position, handle) in types.iter().enumerate().filter_map(|(at, real)| Some((at, handle_for(real)?))) {
            for mut variant in variants.clone() {
                variant[position] = handle;
                variants.push(variant);
            }
        }
        for variant in &variants[1..] {
            add_raw(&mut module, &name, variant, |context, arguments| {
                arguments.iter_mut().for_each(|argument| open(argument));
                context.call_native_fn_raw(context.fn_name(), true, arguments)
            });
        }
    }
    add_lookups(&mut module);
    add_raw(
        &mut module,
        "where",
        &[TypeId::of::<SharedArray>(), TypeId::of::<Dynamic>(), TypeId::of::<Dynamic>()],
        rows_where,
    );
    Arc::new(module)
}

/// What a handle does without being opened.
fn add_lookups(module: &mut Module) {
    module.set_indexer_get_fn(|it: &mut SharedArray, index: INT| it.0.item(index));
    module.set_native_fn("get", |it: &mut SharedArray, index: INT| Ok(it.0.item(index).unwrap_or_default()));
    for (length, emptiness) in [("len", "is_empty"), ("get$len", "get$is_empty")] {
        module.set_native_fn(length, |it: &mut SharedArray| Ok(it.0.len() as INT));
        module.set_native_fn(emptiness, |it: &mut SharedArray| Ok(it.0.len() == 0));
    }
    module.set_iter_result(TypeId::of::<SharedArray>(), |handle| {
        let large: Arc<dyn Shared> = handle.cast::<SharedArray>().0.whole();
        Box::new((0..large.len() as INT).map(move |index| large.item(index)))
    });

    let entry = |it: &mut SharedMap, key: &str| Ok(it.0.entry(key).unwrap_or_default());
    module.set_indexer_get_fn(entry);
    module.set_native_fn("get", entry);
    module.set_native_fn("contains", |it: &mut SharedMap, key: &str| Ok(it.0.entry(key).is_some()));
    module.set_native_fn("len", |it: &mut SharedMap| Ok(it.0.len() as INT));
    // Every value has a property `tag`, which a map's key hides.
    module.set_native_fn("get$tag", move |it: &mut SharedMap| entry(it, "tag"));
    add_raw(module, "set$tag", &[TypeId::of::<SharedMap>(), TypeId::of::<Dynamic>()], |_, arguments| {
        let new = arguments[1].take();
        store(arguments[0], &"tag".into(), new)
    });

    for (holder, key) in [
        (TypeId::of::<SharedArray>(), TypeId::of::<INT>()),
        (TypeId::of::<SharedMap>(), TypeId::of::<ImmutableString>()),
    ] {
        add_raw(module, "index$set$", &[holder, key, TypeId::of::<Dynamic>()], |_, arguments| {
            let key = arguments[1].take();
            let new = arguments[2].take();
            store(arguments[0], &key, new)
        });
    }
}
