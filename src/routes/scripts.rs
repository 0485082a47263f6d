//! The one Rhai engine of a build, with the site's extensions loaded.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use rhai::{AST, Dynamic, Engine, FnPtr, NativeCallContext, OptimizationLevel};

use super::bridge::{self, Bound, Outcome, from_rhai, to_rhai};
use super::code::Code;
use super::faults::{explain, throw};
use super::modules::Modules;
use super::plan::Planner;
use super::route::{add_filter, add_route};
use crate::content::{Object, Site, Value};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::{Digest, Name};
use crate::ledger::{self, Topic};
use crate::limits;
use crate::source::{SourcePath, extension, parent};

thread_local! {
    static PAGE: RefCell<Option<Value>> = const { RefCell::new(None) };
    /// When the outermost script that is running on this thread began.
    static STARTED: Cell<Option<Instant>> = const { Cell::new(None) };
}

/// Runs `work` with `page` as what scripts see under that name.
pub fn with_page<T>(page: &Value, work: impl FnOnce() -> T) -> T {
    let outer = PAGE.replace(Some(page.clone()));
    let result = work();
    PAGE.set(outer);
    result
}

pub fn current_page() -> Option<Value> {
    PAGE.with_borrow(Clone::clone)
}

fn timed<T>(work: impl FnOnce() -> T) -> T {
    let outer = STARTED.replace(STARTED.get().or_else(|| Some(Instant::now())));
    let result = work();
    STARTED.set(outer);
    result
}

/// What a closure captures for `page` before there is one.
#[derive(Clone)]
struct LaterPage;

struct Helper {
    name: Name,
    file: String,
    arities: Vec<usize>,
}

pub struct Scripts {
    pub site: Arc<Site>,
    pub(super) engine: Engine,
    pub(super) code: Arc<Code>,
    pub(super) planner: Arc<Planner>,
    helpers: BTreeMap<String, Helper>,
    helper_digests: crate::digest::Memo<Digest>,
}

impl Scripts {
    pub fn load(site: &Arc<Site>) -> Result<Self> {
        let (code, planner) = (Arc::<Code>::default(), Arc::<Planner>::default());
        let modules = Modules { site: site.clone(), code: code.clone(), loaded: Arc::default() };
        let mut engine = confined_engine();
        engine.set_module_resolver(modules.clone());
        bridge::register(&mut engine, site);
        register_site(&mut engine, site, &code, &planner);

        let mut helpers = BTreeMap::<String, Helper>::new();
        for file in site
            .source
            .under("extensions/")
            .iter()
            .filter(|file| parent(&file.path) == "extensions" && extension(&file.path) == "rhai")
        {
            let module = timed(|| modules.load(&engine, &file.path))?;
            let ast = code.compile(site, &engine, &file.path)?;
            for function in
                ast.iter_functions().filter(|function| !function.access.is_private() && !function.name.contains('$'))
            {
                let new = || Helper { name: Name::new(function.name), file: file.path.shown(), arities: Vec::new() };
                let helper = helpers.entry(function.name.to_owned()).or_insert_with(new);
                if helper.file != file.path.shown() {
                    let fault = Diagnostic::new(format!("`{}` is also defined in {}", function.name, helper.file));
                    return Err(fault.in_file(file.path.shown()).help("rename one, or make it a `private fn`"));
                }
                helper.arities.push(function.params.len());
            }
            engine.register_global_module(module);
        }
        Ok(Self { site: site.clone(), engine, code, planner, helpers, helper_digests: Default::default() })
    }

    pub(super) fn run(&self, path: &str) -> Result<()> {
        let path = SourcePath::resolve("", path)?;
        let ast = self.code.compile(&self.site, &self.engine, &path)?;
        timed(|| self.engine.run_ast(&ast)).map_err(|error| explain(&self.code, &path.shown(), *error))
    }

    /// Calls the function `name` through `call`, within the limits.
    pub(super) fn guarded(&self, name: &str, call: impl FnOnce() -> Outcome) -> Result<Dynamic> {
        timed(call).map_err(|error| {
            let file = self.code.file_of(name).unwrap_or_default();
            match *error {
                // The position is the call's, which is in no script. The source that Rhai names is the caller's.
                rhai::EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => explain(&self.code, &file, *inner),
                rhai::EvalAltResult::ErrorFunctionNotFound(call, _) if call.starts_with(name) => {
                    Diagnostic::new("this function is missing, or takes the wrong number of arguments")
                        .help("`render` takes |item|, and a filter takes |text, item|")
                }
                other => explain(&self.code, &file, other),
            }
        })
    }

    pub fn helper_names(&self) -> impl Iterator<Item = &str> {
        self.helpers.keys().map(String::as_str)
    }

    /// Asks, for the ledger, whether there is such a helper.
    pub fn has_helper(&self, name: &str) -> bool {
        static NAMES: std::sync::LazyLock<Name> = std::sync::LazyLock::new(|| Name::new(""));
        ledger::record(Topic::Helper, &NAMES, name, self.helper_answer("", name));
        self.helpers.contains_key(name)
    }

    /// With a `called` name, stands for that helper's code; without, for whether `sought` is a helper.
    pub fn helper_answer(&self, called: &str, sought: &str) -> Digest {
        if !self.helpers.contains_key(called) {
            return Digest::of([u8::from(self.helpers.contains_key(sought))]);
        }
        // Until the routes are read, more scripts may yet be loaded.
        let key = Digest::of(called).and([u8::from(self.site.is_routed())]);
        self.helper_digests.get_or_try(key, || Ok::<_, ()>(self.code.digest(called).0)).unwrap_or_default()
    }

    /// A helper whose last parameter is for keyword arguments gets an empty map if there are none.
    pub fn call_helper(&self, name: &str, arguments: &[Value]) -> Result<Value> {
        let helper = self.helpers.get(name).ok_or_else(|| {
            let fault = Diagnostic::new(format!("there is no function `{name}` in _src/extensions"));
            fault
                .maybe_help(crate::diagnostic::did_you_mean(name, self.helper_names()))
                .help("define it there with `fn`")
        })?;
        ledger::record(Topic::Helper, &helper.name, "", self.helper_answer(name, ""));
        let mut arguments: Vec<_> = arguments.iter().map(|argument| to_rhai(&self.site, argument)).collect();
        if !helper.arities.contains(&arguments.len()) {
            if !helper.arities.contains(&(arguments.len() + 1)) {
                return Err(Diagnostic::new(format!(
                    "`{name}` in {} takes {} arguments, not {}",
                    helper.file,
                    helper.arities[0],
                    arguments.len()
                ))
                .help("keyword arguments count as one last map, and a filter's input as the first argument"));
            }
            arguments.push(rhai::Map::new().into());
        }
        from_rhai(&self.guarded(name, || FnPtr::new(name)?.call(&self.engine, &AST::empty(), arguments))?)
    }
}

fn confined_engine() -> Engine {
    let mut engine = Engine::new();
    // Optimising would move code between the items whose digests tell when a function has changed.
    engine.set_optimization_level(OptimizationLevel::None).disable_symbol("eval");
    engine.set_max_operations(limits::SCRIPT_OPERATIONS).set_max_call_levels(limits::SCRIPT_CALL_DEPTH);
    engine
        .set_max_expr_depths(limits::DATA_NESTING * 3, limits::DATA_NESTING * 3)
        .set_max_string_size(limits::SCRIPT_STRING_BYTES);
    engine.set_max_array_size(limits::SCRIPT_ITEMS).set_max_map_size(limits::SCRIPT_ITEMS);
    engine.on_progress(|steps| {
        (steps % 256 == 0 && STARTED.get()?.elapsed() > limits::SCRIPT_TIME).then_some(Dynamic::UNIT)
    });
    // Stdout is for results.
    engine.on_print(|text| anstream::eprintln!("{text}")).on_debug(|text, _, _| anstream::eprintln!("{text}"));
    let no_sleep = || -> Outcome<()> { Err(throw(Diagnostic::new("a script cannot sleep").help("remove the call"))) };
    engine.register_fn("sleep", move |_: i64| no_sleep()).register_fn("sleep", move |_: f64| no_sleep());
    engine
}

fn register_site(engine: &mut Engine, site: &Arc<Site>, code: &Arc<Code>, planner: &Arc<Planner>) {
    let (code, for_routes, for_filters, site) = (code.clone(), planner.clone(), planner.clone(), site.clone());
    engine.register_fn("route", move |context: NativeCallContext, it: Bound, keys: rhai::Map| {
        let place = code.place(context.call_source().unwrap_or(""), context.call_position());
        add_route(&it.site, &for_routes, &context, place, keys).map_err(throw)
    });
    engine.register_fn("filter", move |context: NativeCallContext, it: Bound, pattern: &str, function: FnPtr| {
        add_filter(&it.site, &for_filters, &context, pattern, function).map_err(throw)
    });
    // In the scope, `site` would be locked while `site.route` runs, and no closure could capture it.
    #[expect(deprecated, reason = "Rhai marks this as volatile, not as outdated")]
    engine.on_var(move |name, _, context| {
        Ok(match name {
            "site" if !context.scope().contains(name) => Some(to_rhai(&site, &Object::Site.into())),
            "page" if context.scope().get(name).is_none_or(Dynamic::is::<LaterPage>) => {
                Some(current_page().map_or_else(|| Dynamic::from(LaterPage), |page| to_rhai(&site, &page)))
            }
            _ => None,
        })
    });
}
