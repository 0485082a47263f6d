//! The scripts of one build, and the engines that run their functions for pages.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};

use rhai::{AST, Dynamic, Engine, EvalAltResult, FnPtr, Module};

use super::bound::Bound;
use super::bridge::{Bridge, Call};
use super::code::Code;
use super::convert::{RhaiConverter, from_rhai};
use super::engine::{Library, new_engine, standard_library};
use super::faults::{RhaiResult, place, throw};
use super::identity::Program;
use super::mistakes::explain_in;
use super::modules::Modules;
use crate::diagnostic::{Diagnostic, Origin, Place, Result, did_you_mean};
use crate::digest::{Digest, Name};
use crate::pool::{Pool, Slot};
use crate::query::{Reader, Scan, Value, question};

/// A public function of an extension, which templates can call.
pub(super) struct Helper {
    pub name: Name,
    pub file: String,
    pub arities: Vec<usize>,
}

/// What the scripts in `_src/extensions` define.
pub(super) struct Extensions {
    /// What every engine has besides the standard library.
    pub modules: Vec<Arc<Module>>,
    pub helpers: BTreeMap<String, Helper>,
}

/// The scripts of a site in one language.
pub struct Scripts {
    pub(super) library: Library,
    code: Arc<Code>,
    pub(super) converter: Arc<RhaiConverter>,
    engines: Pool<Engine, Call>,
    pub(super) extensions: OnceLock<Extensions>,
    /// Known when the routing is over.
    pub(super) program: OnceLock<Program>,
}

impl Scripts {
    /// Scripts of which none has run yet. `copies_data` is what `needs_copies` says of them.
    pub(super) fn new(copies_data: bool, names: Vec<&'static str>) -> Self {
        Self::with(standard_library(names), Arc::new(RhaiConverter::new(copies_data)))
    }

    /// A fresh set that shares this one's data. The scripts run anew for each language, since their constants may
    /// differ.
    pub(super) fn for_another_language(&self) -> Self {
        Self::with(self.library.clone(), self.converter.clone())
    }

    fn with(library: Library, converter: Arc<RhaiConverter>) -> Self {
        Self {
            library,
            code: Arc::default(),
            converter,
            engines: Pool::default(),
            extensions: OnceLock::new(),
            program: OnceLock::new(),
        }
    }

    /// A new engine that finds its call in `slot`, and its resolver of imports.
    pub(super) fn engine(&self, slot: &Slot<Call>, is_for_routes: bool) -> (Engine, Modules) {
        let bridge = Arc::new(Bridge {
            slot: slot.clone(),
            code: self.code.clone(),
            converter: self.converter.clone(),
            failed_calls: Default::default(),
        });
        let modules = Modules::new(bridge.clone(), is_for_routes);
        (new_engine(&self.library, &bridge, &modules), modules)
    }

    fn engine_for_pages(&self, slot: &Slot<Call>) -> Engine {
        let (mut engine, _) = self.engine(slot, false);
        for module in self.extensions.get().iter().flat_map(|extensions| &extensions.modules) {
            engine.register_global_module(module.clone());
        }
        let too_late = || -> RhaiResult<()> {
            Err(throw(
                Diagnostic::new("routes and filters cannot be added while pages render")
                    .help("add them at the top level of routes.rhai"),
            ))
        };
        engine.register_fn("route", move |_: Bound, _: rhai::Map| too_late());
        engine.register_fn("filter", move |_: Bound, _: &str, _: FnPtr| too_late());
        engine
    }

    /// Calls the function `name`, which is in `file`, within the limits.
    pub(super) fn run(
        &self,
        reader: &Reader,
        name: &str,
        file: &str,
        call: impl FnOnce(&Engine) -> RhaiResult,
    ) -> Result<Value> {
        self.with_engine(reader, |engine| {
            let returned = call(engine).map_err(|error| match *error {
                // The position is the call's, which is in no script. The source that Rhai names is the caller's.
                EvalAltResult::ErrorInFunctionCall(_, _, inner, _) => explain_in(engine, reader, file, "", *inner),
                EvalAltResult::ErrorFunctionNotFound(call, _) if call.starts_with(name) => {
                    Diagnostic::new("this function is missing, or takes the wrong number of arguments")
                        .help("`render` takes |item|, and a filter takes |text, item|")
                }
                other => explain_in(engine, reader, file, "", other),
            })?;
            from_rhai(&returned)
        })
    }

    fn with_engine<T>(&self, reader: &Reader, work: impl FnOnce(&Engine) -> T) -> T {
        self.engines.run(Call::new(reader), |slot| self.engine_for_pages(slot), work)
    }

    /// The value of some code that is in no file, and that messages call `name`.
    pub fn evaluate(&self, reader: &Reader, name: &str, code: &str) -> Result<Value> {
        self.with_engine(reader, |engine| {
            let value = engine.eval::<Dynamic>(code).map_err(|error| {
                let position = error.position();
                let place = position.line().map(|line| Origin { file: name, text: code }.at(line, position.position()));
                place.into_iter().fold(explain_in(engine, reader, name, code, *error), Diagnostic::reached_from_script)
            })?;
            from_rhai(&value)
        })
    }

    /// The names of all functions that a script can call.
    pub fn function_names(&self, reader: &Reader) -> Vec<String> {
        let name = |info: rhai::FuncInfo| Some(info.metadata.name.to_string());
        self.with_engine(reader, |engine| engine.collect_fn_metadata(None, name, true))
    }

    /// The file that defines a helper.
    pub fn file_of_helper(&self, name: &str) -> Option<&str> {
        Some(&self.helper(name)?.file)
    }

    /// Whether the helpers are known yet.
    pub(super) fn has_loaded_extensions(&self) -> bool {
        self.extensions.get().is_some()
    }

    fn helper(&self, name: &str) -> Option<&Helper> {
        self.extensions.get()?.helpers.get(name)
    }

    /// The names of all helpers. This is not recorded, so it is only for answering questions and setting engines up.
    pub fn helper_names(&self) -> impl Iterator<Item = &str> {
        self.extensions.get().into_iter().flat_map(|extensions| extensions.helpers.keys()).map(String::as_str)
    }

    /// The answer to `question::HasHelper`.
    pub fn has_helper(&self, name: &str) -> bool {
        self.helper(name).is_some()
    }

    /// The answer to `question::Helper`; none until the routing is over, since constants may change until then.
    pub fn helper_digest(&self, reader: &Reader, name: Option<&str>) -> Option<Digest> {
        Some(self.program.get()?.digest_of_helper(reader, name))
    }

    /// Calls a helper for a page. One whose last parameter is for keyword arguments gets an empty map if there are
    /// none.
    pub fn call_helper(&self, reader: &Reader, name: &str, arguments: &[Value]) -> Result<Value> {
        let helper = self.helper(name);
        reader.ask(question::Helper(
            reader.language(),
            Some(helper.map_or_else(|| Name::new(name), |helper| helper.name.clone())),
        ))?;
        let helper = helper.ok_or_else(|| {
            Diagnostic::new(format!("there is no function `{name}` in _src/extensions"))
                .maybe_help(did_you_mean(name, self.helper_names()))
                .help("define it there with `fn`")
        })?;
        let mut arguments: Vec<Dynamic> = arguments.iter().map(|argument| self.converter.to_rhai(argument)).collect();
        let given = arguments.len();
        if !helper.arities.contains(&given) {
            if !helper.arities.contains(&(given + 1)) {
                let message = format!("`{name}` in {} takes {} arguments, not {given}", helper.file, helper.arities[0]);
                return Err(Diagnostic::new(message)
                    .help("keyword arguments count as one last map, and a filter's input as the first argument"));
            }
            arguments.push(rhai::Map::new().into());
        }
        self.run(reader, name, &helper.file, |engine| FnPtr::new(name)?.call(engine, &AST::empty(), arguments))
    }

    /// Where a call that a page noted, in this build or an earlier one, stands now.
    pub fn place_of_scan(&self, reader: &Reader, scan: &Scan) -> Option<Place> {
        let compile = |engine: &Engine| self.code.compile(reader, engine, &scan.script);
        let script = self.with_engine(reader, compile).ok()?;
        let (_, position) = script.outline().calls().find(|(call, _)| *call == scan.call)?;
        place(reader, &scan.script.shown(), position)
    }
}
