//! The site's values in Rhai. Plain data is converted; objects answer through `Site::field` and `Site::call`.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::sync::Arc;

use rhai::{Dynamic, Engine, EvalAltResult, FnPtr, ImmutableString, NativeCallContext};

use super::faults::throw;
use crate::content::{METHODS, Map, Object, Site, Value, field_names, slugify};
use crate::diagnostic::{Diagnostic, Result, did_you_mean};
use crate::{limits, markup};

pub type Outcome<T = Dynamic> = Result<T, Box<EvalAltResult>>;

/// An object or a date.
#[derive(Clone)]
pub struct Bound {
    pub site: Arc<Site>,
    pub value: Value,
}

/// What `html(…)` returns.
#[derive(Clone)]
struct Html(ImmutableString);

pub fn to_rhai(site: &Arc<Site>, value: &Value) -> Dynamic {
    match value {
        Value::None => Dynamic::UNIT,
        Value::Bool(flag) => (*flag).into(),
        Value::Int(number) => (*number).into(),
        Value::Float(number) => (*number).into(),
        Value::Text(text) | Value::Html(text) => ImmutableString::from(&**text).into(),
        Value::List(items) => Dynamic::from_array(items.iter().map(|item| to_rhai(site, item)).collect()),
        Value::Map(map) => {
            Dynamic::from_map(map.iter().map(|(key, value)| ((**key).into(), to_rhai(site, value))).collect())
        }
        Value::Date(_) | Value::Object(_) => Dynamic::from(Bound { site: site.clone(), value: value.clone() }),
    }
}

pub fn too_deep() -> Diagnostic {
    Diagnostic::new(format!("this value holds itself, or nests deeper than the limit of {}", limits::DATA_NESTING))
        .help("flatten it")
}

pub fn from_rhai(value: &Dynamic) -> Result<Value> {
    fn convert(value: &Dynamic, depth: usize) -> Result<Value> {
        if depth > limits::DATA_NESTING {
            Err(too_deep())
        } else if let Some(bound) = value.read_lock::<Bound>() {
            Ok(bound.value.clone())
        } else if let Ok(text) = value.as_immutable_string_ref() {
            Ok(text.as_str().into())
        } else if let Ok(items) = value.as_array_ref() {
            items.iter().map(|item| convert(item, depth + 1)).collect()
        } else if let Ok(map) = value.as_map_ref() {
            map.iter()
                .map(|(key, value)| Ok((key.as_str().into(), convert(value, depth + 1)?)))
                .collect::<Result<Map>>()
                .map(Value::from)
        } else if let Some(html) = value.read_lock::<Html>() {
            Ok(Value::Html(html.0.as_str().into()))
        } else {
            let number = || value.as_int().map(Value::Int).or_else(|_| value.as_float().map(Value::Float));
            let other = || value.as_bool().map(Value::Bool).or_else(|_| value.as_char().map(|c| c.to_string().into()));
            value.as_unit().map(|()| Value::None).or_else(|_| number()).or_else(|_| other()).map_err(|kind| {
                Diagnostic::new(format!("a value of the type `{kind}` cannot be passed to a page"))
                    .help("pass text, numbers, arrays, maps or the site's objects; a function in _src/extensions can be called from any template")
            })
        }
    }
    convert(value, 0)
}

impl Bound {
    fn give(&self, result: Result<Value>) -> Outcome {
        result.map(|value| to_rhai(&self.site, &value)).map_err(throw)
    }

    /// A header or config key may be missing, and is then `()`; any other miss is a slip.
    fn found(&self, name: &str, found: Result<Option<Value>>) -> Outcome {
        self.give(found.and_then(|found| match (found, &self.value) {
            (Some(found), _) => Ok(found),
            (None, Value::Object(Object::Post(_) | Object::Site | Object::Config)) => Ok(Value::None),
            (None, value) => {
                let fault = Diagnostic::new(format!("{} has no field `{name}`", value.kind()));
                Err(fault.maybe_help(did_you_mean(name, self.site.names_of(value))))
            }
        }))
    }

    fn call(&self, name: &str, arguments: &[Dynamic]) -> Outcome {
        if arguments.iter().any(Dynamic::is_fnptr) {
            return Err(throw(
                Diagnostic::new(format!("`{name}` takes no function"))
                    .help("give it a field's name, like \"title\"; `filter` and `map` take functions"),
            ));
        }
        let arguments: Result<Vec<_>> = arguments.iter().map(from_rhai).collect();
        self.give(arguments.and_then(|arguments| self.site.call(&self.value, name, &arguments)))
    }

    fn list(&self) -> Outcome<&Arc<crate::content::PostList>> {
        match &self.value {
            Value::Object(Object::Posts(list)) => Ok(list),
            other => Err(throw(
                Diagnostic::new(format!("expected a list of posts, but found {}", other.kind()))
                    .help("a category's lists are .posts and .all_posts"),
            )),
        }
    }

    fn items(&self) -> Outcome<rhai::Array> {
        Ok(self.list()?.members(&self.site).iter().map(|&id| to_rhai(&self.site, &id.into())).collect())
    }

    fn text(&self) -> String {
        self.site.key_text(&self.value).unwrap_or_else(|| self.value.kind().into()).into_owned()
    }

    /// A date compares with a date, or with text that reads as one; text without a time is a whole day.
    fn date_order(&self, other: &Dynamic) -> Outcome<Ordering> {
        let date = |value: Value| match value {
            Value::Date(date) => Ok(date),
            Value::Text(text) => self.site.parse_date(&text),
            other => Err(Diagnostic::new(format!("cannot compare {} with a date", other.kind()))
                .help("posts.dated() leaves out posts without a date")),
        };
        let order = || {
            let other = from_rhai(other)?;
            let is_whole_day = other.as_str().is_some_and(|text| !text.contains(':'));
            let (own, other) = (date(self.value.clone())?, date(other)?);
            Ok(if is_whole_day { own.to_string().cmp(&other.to_string()) } else { own.cmp(&other) })
        };
        order().map_err(throw)
    }

    fn equals(&self, other: &Dynamic) -> bool {
        match (&self.value, from_rhai(other)) {
            (Value::Date(_), Ok(Value::Date(_) | Value::Text(_))) => {
                self.date_order(other).is_ok_and(|order| order.is_eq())
            }
            (own, Ok(other)) => self.site.digest(own) == self.site.digest(&other),
            _ => false,
        }
    }
}

impl IntoIterator for Bound {
    type Item = Outcome;
    type IntoIter = std::vec::IntoIter<Outcome>;

    fn into_iter(self) -> Self::IntoIter {
        self.items().map_or_else(|error| vec![Err(error)], |items| items.into_iter().map(Ok).collect()).into_iter()
    }
}

pub fn register(engine: &mut Engine, site: &Arc<Site>) {
    engine.register_type_with_name::<Bound>("object").register_iterator_result::<Bound, Dynamic>();
    // With getters for the known fields, `category.posts` and `category["posts"]` can mean different things.
    let names: BTreeSet<_> = field_names().into_iter().flat_map(|(_, names)| names).collect();
    for name in names {
        engine.register_get(name, move |it: &mut Bound| {
            let field = it.site.field(&it.value, name);
            it.found(name, if let Ok(None) = field { it.site.index(&it.value, name) } else { field })
        });
    }
    engine.register_indexer_get(|it: &mut Bound, key: &str| it.found(key, it.site.index(&it.value, key)));
    for (name, _) in METHODS {
        engine.register_fn(name, move |it: &mut Bound| it.call(name, &[]));
        engine.register_fn(name, move |it: &mut Bound, a: Dynamic| it.call(name, &[a]));
        engine.register_fn(name, move |it: &mut Bound, a: Dynamic, b: Dynamic| it.call(name, &[a, b]));
    }
    register_lists(engine);
    register_operators(engine);
    register_text(engine, site);
}

fn register_lists(engine: &mut Engine) {
    engine.register_indexer_get(|it: &mut Bound, index: i64| {
        let missing = || Diagnostic::new(format!("this list has no post at {index}")).help("check .len first");
        it.give(it.list()?.get(&it.site, index).map(Value::from).ok_or_else(missing))
    });
    engine.register_fn("filter", |context: NativeCallContext, it: &mut Bound, keep: FnPtr| {
        let mut kept = Vec::new();
        for &id in it.list()?.members(&it.site).iter() {
            // A header key that is missing counts as false.
            let verdict: Dynamic = keep.call_within_context(&context, (to_rhai(&it.site, &id.into()),))?;
            kept.extend(verdict.as_bool().unwrap_or(!verdict.is_unit()).then_some(id));
        }
        it.give(Ok(it.list()?.subset(&it.site, kept).into()))
    });
    engine.register_fn("map", |context: NativeCallContext, it: &mut Bound, convert: FnPtr| {
        it.items()?
            .into_iter()
            .map(|post| convert.call_within_context(&context, (post,)))
            .collect::<Outcome<rhai::Array>>()
    });
    engine.register_fn("to_array", |it: &mut Bound| it.items());
    engine.register_fn("contains", |it: &mut Bound, sought: Dynamic| -> Outcome<bool> {
        let sought = from_rhai(&sought).map_err(throw)?;
        match sought.as_str() {
            Some(key) => Ok(it.site.field(&it.value, key).map_err(throw)?.is_some()),
            None => Ok(it.list()?.members(&it.site).iter().any(|&id| Some(id) == sought.as_post())),
        }
    });
}

fn register_operators(engine: &mut Engine) {
    engine.register_fn("+", |a: Bound, b: Bound| a.give(Ok(a.list()?.add(&a.site, b.list()?).into())));
    engine.register_fn("/", |it: Bound, operand: Dynamic| match (&it.value, operand.to_string()) {
        (Value::Object(Object::Category(id)), path) => {
            it.give(it.site.lookup(*id, &path).ok_or_else(|| it.site.lookup_miss(*id, &path)))
        }
        _ => it.list().and_then(|_| it.call("paginate", &[operand])),
    });
    for (operator, is_equal) in [("==", true), ("!=", false)] {
        engine.register_fn(operator, move |a: Bound, b: Dynamic| a.equals(&b) == is_equal);
        engine.register_fn(operator, move |a: ImmutableString, b: Bound| b.equals(&a.into()) == is_equal);
    }
    for (operator, holds) in
        [("<", Ordering::is_lt as fn(_) -> _), ("<=", Ordering::is_le), (">", Ordering::is_gt), (">=", Ordering::is_ge)]
    {
        engine.register_fn(operator, move |a: Bound, b: Dynamic| a.date_order(&b).map(holds));
        engine.register_fn(operator, move |a: ImmutableString, b: Bound| {
            b.date_order(&a.into()).map(|order| holds(order.reverse()))
        });
    }
}

fn register_text(engine: &mut Engine, site: &Arc<Site>) {
    engine.register_type_with_name::<Html>("html");
    for name in ["to_string", "to_debug"] {
        engine.register_fn(name, |it: &mut Bound| it.text()).register_fn(name, |html: &mut Html| html.0.clone());
    }
    engine.register_fn("html", Html).register_fn("html", |html: Html| html);
    engine.register_fn("escape", |html: Html| html.0).register_fn("escape", |it: Bound| markup::escape(&it.text()));
    engine.register_fn("escape", |value: Dynamic| markup::escape(&value.to_string()));
    engine.register_fn("+", |a: Html, b: Html| Html(a.0 + b.0));
    engine.register_fn("+", |a: Html, b: &str| Html(a.0 + markup::escape(b)));
    engine.register_fn("+", |a: &str, b: Html| Html((markup::escape(a) + b.0.as_str()).into()));
    engine.register_fn("slugify", slugify).register_fn("striptags", markup::strip_tags);
    engine.register_fn("join", |items: rhai::Array, between: &str| {
        let text = |item: &Dynamic| item.read_lock::<Bound>().map_or_else(|| item.to_string(), |bound| bound.text());
        items.iter().map(text).collect::<Vec<_>>().join(between)
    });
    // Rhai's own can emit escapes that JSON does not have.
    let site = site.clone();
    let to_json = move |value: Dynamic| {
        from_rhai(&value).and_then(|value| site.to_json(&value)).map(|json| json.to_string()).map_err(throw)
    };
    let of_map = to_json.clone();
    engine.register_fn("to_json", to_json).register_fn("to_json", move |map: rhai::Map| of_map(map.into()));
}
