//! What scripts can do with the site's values. Each function hands its work to `query`.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;
use std::time::Instant;

use parking_lot::Mutex;
use rhai::{Array, Dynamic, Engine, FnPtr, ImmutableString, Module, NativeCallContext};

use super::bound::Bound;
use super::code::Code;
use super::convert::{Html, RhaiConverter, from_rhai};
use super::faults::{RhaiResult, place_of_call, script_path, throw};
use super::handles::{display, unread_behind};
use crate::content::PostId;
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::formats::escape;
use crate::limits;
use crate::pool::Slot;
use crate::query::{self, METHODS, Object, PostList, Reader, Scan, Value, field_names};

/// The call that an engine is running.
#[derive(Clone)]
pub struct Call {
    pub reader: Reader,
    pub started: Instant,
}

impl Call {
    /// Starts the clock for a call that reads through `reader`.
    pub fn new(reader: &Reader) -> Self {
        Self { reader: reader.clone(), started: Instant::now() }
    }
}

/// What the functions of one engine share.
pub struct Bridge {
    pub slot: Slot<Call>,
    pub code: Arc<Code>,
    pub converter: Arc<RhaiConverter>,
    /// For each call that has failed, the kinds of the site's objects among its arguments.
    pub failed_calls: Mutex<Vec<Vec<&'static str>>>,
}

impl Bridge {
    /// That of an engine, for the functions that all engines share.
    pub fn of(engine: &Engine) -> Option<Arc<Self>> {
        engine.default_tag().read_lock::<Arc<Self>>().map(|bridge| bridge.clone())
    }

    /// Runs `work` with the reader of the running call.
    pub fn with<T>(&self, work: impl FnOnce(&Reader) -> Result<T>) -> RhaiResult<T> {
        self.slot.get().and_then(|call| work(&call.reader)).map_err(throw)
    }

    fn give(&self, work: impl FnOnce(&Reader) -> Result<Value>) -> RhaiResult {
        self.with(work).map(|value| self.converter.to_rhai(&value))
    }

    /// Runs `work` with the arguments of a call as values of the site, and gives its warnings the call's place.
    pub fn call_with<'a>(
        &self,
        context: &NativeCallContext,
        name: &str,
        arguments: impl Iterator<Item = &'a Dynamic>,
        work: impl FnOnce(&Reader, &[Value]) -> Result<Dynamic>,
    ) -> RhaiResult {
        let converted = |argument: &Dynamic| match argument.is_fnptr() {
            true => Err(Diagnostic::new(format!("`{name}` takes no function"))
                .help("give it a field's name, like \"title\"; `filter` and `map` take functions")),
            false => from_rhai(argument),
        };
        self.with(|reader| {
            let arguments = arguments.map(converted).collect::<Result<Vec<_>>>()?;
            let (result, warnings) = reader.catching_warnings(|| work(reader, &arguments));
            for warning in warnings {
                reader.warn(warning.maybe_at(place_of_call(reader, context)));
            }
            result
        })
    }

    fn call(&self, context: &NativeCallContext, it: &Bound, name: &str, arguments: &[Dynamic]) -> RhaiResult {
        self.call_with(context, name, arguments.iter(), |reader, arguments| {
            let unread =
                if self.converter.copies_data { None } else { query::load_unread(reader, &it.0, name, arguments)? };
            match unread {
                Some(found) => Ok(self.converter.found_to_rhai(found)),
                None => Ok(self.converter.to_rhai(&query::call(reader, &it.0, name, arguments)?)),
            }
        })
    }

    fn call_on(&self, context: &NativeCallContext, it: &Dynamic, name: &str, arguments: &[Dynamic]) -> RhaiResult {
        self.call(context, &Bound(from_rhai(it).map_err(throw)?), name, arguments)
    }

    /// A list's members, for a call that goes through them all.
    fn scan(&self, context: &NativeCallContext, it: &Bound) -> RhaiResult<Arc<[PostId]>> {
        self.with(|reader| {
            let members = query::members(reader, list(it)?)?;
            if members.len() >= limits::NOTED_SCAN_POSTS
                && !reader.is_routing()
                && let Some(script) =
                    context.call_source().and_then(script_path).and_then(|path| self.code.running(&path))
                && let Some((call, _)) = script.outline().calls().find(|(_, at)| *at == context.call_position())
            {
                reader.note_scan(Scan { script: script.path.clone(), call, posts: members.len() });
            }
            Ok(members)
        })
    }

    fn equals(&self, it: &Bound, other: &Dynamic) -> RhaiResult<bool> {
        let Ok(other) = from_rhai(other) else { return Ok(false) };
        self.with(|reader| match (&it.0, &other) {
            _ if it.0.is_date() && (other.is_date() || other.as_str().is_some()) => {
                Ok(query::compare_dates(reader, &it.0, &other).is_ok_and(Ordering::is_eq))
            }
            (Value::Object(Object::Language(_)), Value::Text(code)) => {
                Ok(query::key_text(reader, &it.0)?.as_deref() == Some(code))
            }
            _ if reader.digest(&it.0) == reader.digest(&other) => Ok(true),
            (Value::Object(Object::Posts(a)), Value::Object(Object::Posts(b))) => {
                Ok(query::digest_of_list(reader, a)? == query::digest_of_list(reader, b)?)
            }
            _ => Ok(false),
        })
    }

    fn order(&self, it: &Bound, other: &Dynamic) -> RhaiResult<Ordering> {
        self.with(|reader| query::compare_dates(reader, &it.0, &from_rhai(other)?))
    }

    fn text(&self, it: &Bound) -> RhaiResult<String> {
        self.with(|reader| Ok(query::key_text(reader, &it.0)?.unwrap_or_else(|| it.0.kind().into()).into_owned()))
    }
}

fn list(it: &Bound) -> Result<&PostList> {
    match &it.0 {
        Value::Object(Object::Posts(list)) => Ok(list),
        other => Err(Diagnostic::new(format!("expected a list of posts, but found {}", other.kind()))
            .help("a category's lists are .posts and .all_posts")),
    }
}

fn post(id: PostId) -> Dynamic {
    Dynamic::from(Bound(id.into()))
}

/// A header or config key may be missing, and is then `()`; any other missing field is an error.
fn required(reader: &Reader, holder: &Value, name: &str, found: Option<Value>) -> Result<Value> {
    match (found, holder) {
        (Some(found), _) => Ok(found),
        (None, Value::Object(Object::Post(_) | Object::Site | Object::Config(_))) => Ok(Value::None),
        (None, _) => Err(Diagnostic::new(format!("{} has no field `{name}`", holder.kind()))
            .maybe_help(did_you_mean(name, query::names_of(reader, holder)))),
    }
}

/// Gives an engine the fields, methods and operators of the site's values.
pub fn register(engine: &mut Engine, bridge: &Arc<Bridge>) {
    engine.set_default_tag(Dynamic::from(bridge.clone()));
    engine.register_type_with_name::<Bound>("object").register_type_with_name::<Html>("html");
    register_fields(engine, bridge);
    register_lists(engine, bridge);
    register_arrays(engine, bridge);
    register_operators(engine, bridge);
    register_text(engine, bridge);
}

fn register_fields(engine: &mut Engine, bridge: &Arc<Bridge>) {
    // With getters for the known fields, `category.posts` and `category["posts"]` can mean different things.
    let names: BTreeSet<_> = field_names().into_iter().flat_map(|(_, names)| names).collect();
    for &name in names {
        let this = bridge.clone();
        engine.register_get(name, move |it: &mut Bound| {
            this.give(|reader| match query::field(reader, &it.0, name)? {
                Some(found) => Ok(found),
                None => required(reader, &it.0, name, query::index(reader, &it.0, name)?),
            })
        });
    }
    let this = bridge.clone();
    engine.register_indexer_get(move |it: &mut Bound, key: &str| {
        this.give(|reader| required(reader, &it.0, key, query::index(reader, &it.0, key)?))
    });
    for (name, _) in METHODS {
        // `url_for(post)` is the library's.
        if name != "url_for" {
            let this = bridge.clone();
            engine.register_fn(name, move |context: NativeCallContext, it: &mut Bound| {
                this.call(&context, it, name, &[])
            });
        }
        let this = bridge.clone();
        engine.register_fn(name, move |context: NativeCallContext, it: &mut Bound, a: Dynamic| {
            this.call(&context, it, name, &[a])
        });
        let this = bridge.clone();
        engine.register_fn(name, move |context: NativeCallContext, it: &mut Bound, a: Dynamic, b: Dynamic| {
            this.call(&context, it, name, &[a, b])
        });
    }
}

fn register_lists(engine: &mut Engine, bridge: &Arc<Bridge>) {
    let this = bridge.clone();
    let mut iteration = Module::new();
    iteration.set_iter_result(std::any::TypeId::of::<Bound>(), move |it| {
        match this.with(|reader| query::members(reader, list(&it.cast())?)) {
            Ok(members) => Box::new((0..members.len()).map(move |index| Ok(post(members[index])))),
            Err(error) => Box::new(std::iter::once(Err(error))),
        }
    });
    engine.register_global_module(iteration.into());
    let this = bridge.clone();
    engine.register_indexer_get(move |it: &mut Bound, index: i64| {
        let missing = || Diagnostic::new(format!("this list has no post at {index}")).help("check .len first");
        this.give(|reader| query::post_at(reader, list(it)?, index)?.map(Value::from).ok_or_else(missing))
    });
    let this = bridge.clone();
    engine.register_fn("filter", move |context: NativeCallContext, it: &mut Bound, keep: FnPtr| {
        let kept_of = |posts: Arc<[PostId]>| -> RhaiResult<Arc<[PostId]>> {
            let mut kept = Vec::new();
            for &id in posts.iter() {
                let verdict: Dynamic = keep.call_within_context(&context, (post(id),))?;
                // A header key that is missing counts as false.
                if !verdict.is_unit() && verdict.as_bool().map_err(|_| throw(no_verdict(&verdict)))? {
                    kept.push(id);
                }
            }
            Ok(kept.into())
        };
        let kept = kept_of(this.scan(&context, it)?)?;
        let unlisted = kept_of(this.with(|reader| query::unlisted_in(reader, list(it)?))?)?;
        this.give(|reader| Ok(query::choose(reader, list(it)?, kept).with_unlisted(unlisted).into()))
    });
    let this = bridge.clone();
    engine.register_fn("map", move |context: NativeCallContext, it: &mut Bound, convert: FnPtr| -> RhaiResult<Array> {
        this.scan(&context, it)?.iter().map(|&id| convert.call_within_context(&context, (post(id),))).collect()
    });
    let this = bridge.clone();
    engine.register_fn("to_array", move |context: NativeCallContext, it: &mut Bound| -> RhaiResult<Array> {
        Ok(this.scan(&context, it)?.iter().copied().map(post).collect())
    });
    let this = bridge.clone();
    engine.register_fn("contains", move |it: &mut Bound, sought: Dynamic| {
        this.with(|reader| {
            let sought = from_rhai(&sought)?;
            match sought.as_str() {
                Some(key) => Ok(query::field(reader, &it.0, key)?.is_some()),
                None => Ok(query::members(reader, list(it)?)?.iter().any(|&id| Some(id) == sought.as_post())),
            }
        })
    });
}

/// Rhai's own `len`, `is_empty` and `index_of` stay.
fn register_arrays(engine: &mut Engine, bridge: &Arc<Bridge>) {
    for (name, method) in ["take", "drop", "sort_by", "group_by", "paginate"]
        .map(|name| (name, name))
        .into_iter()
        .chain([("/", "paginate")])
    {
        let this = bridge.clone();
        engine.register_fn(name, move |context: NativeCallContext, items: Array, argument: Dynamic| {
            this.call_on(&context, &items.into(), method, &[argument])
        });
    }
    let this = bridge.clone();
    engine.register_fn("paginate", move |context: NativeCallContext, items: Array| {
        this.call_on(&context, &items.into(), "paginate", &[])
    });
    let this = bridge.clone();
    engine.register_fn("where", move |context: NativeCallContext, items: Array, key: Dynamic, value: Dynamic| {
        this.call_on(&context, &items.into(), "where", &[key, value])
    });
    // Rhai would take the text for the name of a function.
    engine.register_fn("index_of", |items: &mut Array, sought: &str| {
        let is_it = |item: &Dynamic| item.as_immutable_string_ref().is_ok_and(|text| *text == sought);
        items.iter().position(is_it).map_or(-1, |at| at as i64)
    });
    // As with a list of posts, the next method can follow.
    engine.register_fn("reverse", |items: &mut Array| {
        items.reverse();
        items.clone()
    });
}

/// `where` for a handle, which need not be opened for that.
pub fn rows_where(context: NativeCallContext, arguments: &mut [&mut Dynamic]) -> RhaiResult {
    let Some(bridge) = Bridge::of(context.engine()) else { return Ok(Dynamic::UNIT) };
    let (rows, rest) = (arguments[0].clone(), arguments[1..].iter().map(|it| &**it));
    bridge.call_with(&context, "where", rest, |reader, rest| {
        match unread_behind(&rows).map(|unread| unread.rows_where(rest)).transpose()?.flatten() {
            Some(found) => Ok(bridge.converter.found_to_rhai(found)),
            None => Ok(bridge.converter.to_rhai(&query::call(reader, &from_rhai(&rows)?, "where", rest)?)),
        }
    })
}

fn register_operators(engine: &mut Engine, bridge: &Arc<Bridge>) {
    let this = bridge.clone();
    engine.register_fn("+", move |a: Bound, b: Bound| {
        this.give(|reader| Ok(query::add(reader, list(&a)?, list(&b)?)?.into()))
    });
    let this = bridge.clone();
    engine.register_fn("/", move |context: NativeCallContext, it: Bound, operand: Dynamic| {
        let Value::Object(Object::Category(id)) = it.0 else {
            list(&it).map_err(throw)?;
            return this.call(&context, &it, "paginate", &[operand]);
        };
        let path = operand.to_string();
        this.give(|reader| query::require(reader, id, &path))
    });
    for (operator, wanted) in [("==", true), ("!=", false)] {
        let this = bridge.clone();
        engine.register_fn(operator, move |a: Bound, b: Dynamic| this.equals(&a, &b).map(|equal| equal == wanted));
        let this = bridge.clone();
        engine.register_fn(operator, move |a: ImmutableString, b: Bound| {
            this.equals(&b, &a.into()).map(|equal| equal == wanted)
        });
    }
    for (operator, holds) in
        [("<", Ordering::is_lt as fn(_) -> _), ("<=", Ordering::is_le), (">", Ordering::is_gt), (">=", Ordering::is_ge)]
    {
        let this = bridge.clone();
        engine.register_fn(operator, move |a: Bound, b: Dynamic| this.order(&a, &b).map(holds));
        let this = bridge.clone();
        engine.register_fn(operator, move |a: ImmutableString, b: Bound| {
            this.order(&b, &a.into()).map(|order| holds(order.reverse()))
        });
    }
}

fn register_text(engine: &mut Engine, bridge: &Arc<Bridge>) {
    for name in ["to_string", "to_debug"] {
        let this = bridge.clone();
        engine.register_fn(name, move |it: &mut Bound| this.text(it));
        engine.register_fn(name, |html: &mut Html| html.0.clone());
    }
    engine.register_fn("html", Html).register_fn("html", |html: Html| html);
    let this = bridge.clone();
    engine.register_fn("escape", move |it: Bound| this.text(&it).map(|text| escape(&text)));
    engine.register_fn("escape", |html: Html| html.0);
    engine.register_fn("escape", |value: Dynamic| escape(&display(&value)));
    engine.register_fn("+", |a: Html, b: Html| Html(a.0 + b.0));
    engine.register_fn("+", |a: Html, b: &str| Html(a.0 + escape(b)));
    engine.register_fn("+", |a: &str, b: Html| Html((escape(a) + b.0.as_str()).into()));

    let this = bridge.clone();
    engine.register_fn("join", move |items: Array, between: &str| -> RhaiResult<String> {
        let text = |item: &Dynamic| item.read_lock::<Bound>().map_or_else(|| Ok(display(item)), |it| this.text(&it));
        Ok(items.iter().map(text).collect::<RhaiResult<Vec<_>>>()?.join(between))
    });
    // Rhai's own can emit escapes that JSON does not have.
    let this = bridge.clone();
    let to_json =
        move |value: Dynamic| this.with(|reader| Ok(query::to_json(reader, &from_rhai(&value)?)?.to_string()));
    engine.register_fn("to_json", to_json.clone());
    engine.register_fn("to_json", move |map: rhai::Map| to_json(map.into()));
}

fn no_verdict(given: &Dynamic) -> Diagnostic {
    let kind = from_rhai(given).map_or("something else", |value| value.kind());
    Diagnostic::new(format!("the function of `filter` must give true or false, but gave {kind}"))
        .help("compare it, as in |post| post.cover != ()")
}
