//! `import`: other scripts under `_src`, and nothing else.

use std::collections::BTreeMap;
use std::sync::Arc;

use parking_lot::Mutex;
use rhai::{Dynamic, Engine, EvalContext, ImmutableString, Locked, Module, ModuleResolver, Position, Scope};

use super::bridge::Bridge;
use super::code::Script;
use super::faults::RhaiResult;
use super::freeze::freeze_if_possible;
use super::mistakes::explain_in;
use super::outline::Mention;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::query::{Reader, question};
use crate::source::{SourcePath, below_source, parent};

/// What `global::` reaches in one script.
pub type Constants = Arc<Locked<BTreeMap<ImmutableString, Dynamic>>>;

/// A script whose top level has run.
#[derive(Clone)]
pub struct Loaded {
    pub script: Arc<Script>,
    pub module: Arc<Module>,
    pub constants: Option<Constants>,
}

/// The modules of one engine.
#[derive(Clone)]
pub struct Modules(Arc<State>);

struct State {
    bridge: Arc<Bridge>,
    /// The scripts whose top level is running, from the outermost.
    open: Mutex<Vec<(SourcePath, Option<Constants>)>>,
    /// None for an engine that renders: a page must record all that a module reads, so it loads it anew.
    loaded: Option<Mutex<Vec<Loaded>>>,
}

impl Modules {
    /// With `keeps_loaded`, each script runs once however often it is imported.
    pub fn new(bridge: Arc<Bridge>, keeps_loaded: bool) -> Self {
        Self(Arc::new(State { bridge, open: Mutex::default(), loaded: keeps_loaded.then(Mutex::default) }))
    }

    /// Hands over the scripts that have run, in the order in which they finished.
    pub fn take_loaded(&self) -> Vec<Loaded> {
        self.0.loaded.as_ref().map(|loaded| std::mem::take(&mut *loaded.lock())).unwrap_or_default()
    }

    /// Compiles a script and runs its top level. A circle of imports is an error.
    pub fn load(&self, reader: &Reader, engine: &Engine, path: &SourcePath) -> Result<Loaded> {
        let Some(all) = &self.0.loaded else {
            let script = self.0.bridge.code.compile(reader, engine, path)?;
            ask_for_helpers(reader, &script)?;
            return self.evaluate(reader, engine, script);
        };
        if let Some(known) = all.lock().iter().find(|known| known.script.path == *path) {
            return Ok(known.clone());
        }
        let loaded = self.evaluate(reader, engine, self.0.bridge.code.compile(reader, engine, path)?)?;
        all.lock().push(loaded.clone());
        Ok(loaded)
    }

    fn evaluate(&self, reader: &Reader, engine: &Engine, script: Arc<Script>) -> Result<Loaded> {
        let mut open = self.0.open.lock();
        if open.iter().any(|(path, _)| *path == script.path) {
            let chain: Vec<_> = open.iter().map(|(path, _)| &**path).chain([&*script.path]).collect();
            return Err(Diagnostic::new(format!("imports make a cycle: {}", chain.join(" → ")))
                .help("move what both need into a third script"));
        }
        open.push((script.path.clone(), None));
        drop(open);
        let result = Module::eval_ast_as_new(Scope::new(), &script.ast, engine);
        let constants = self.0.open.lock().pop().and_then(|(_, constants)| constants);
        let mut module = result.map_err(|error| explain_in(engine, reader, &script.path.shown(), "", *error))?;

        let exported: Vec<_> = module.iter_var().map(|(name, value)| (name.to_owned(), value.clone())).collect();
        for (name, mut value) in exported {
            freeze_if_possible(&mut value);
            module.set_var(name, value);
        }
        Ok(Loaded { script, module: module.into(), constants })
    }

    /// Keeps hold of the running module's constants, which Rhai hides once it is loaded. Called before each is defined.
    pub fn watch_constants(&self, context: &mut EvalContext) {
        if let Some((_, constants @ None)) = self.0.open.lock().last_mut() {
            *constants = Some(context.global_runtime_state_mut().constants.get_or_insert_default().clone());
        }
    }
}

/// A module that a page imports can use the extensions.
fn ask_for_helpers(reader: &Reader, script: &Script) -> Result<()> {
    let outline = script.outline();
    for mention in outline.functions.iter().flat_map(|function| &function.mentions).chain(&outline.top_level) {
        let name = match mention {
            Mention::Name(name) => Some(Name::new(name)),
            Mention::AnyFunction | Mention::Anything => None,
            Mention::Constant(_) | Mention::InModule(..) | Mention::Import => continue,
        };
        reader.ask(question::Helper(reader.language(), name))?;
    }
    Ok(())
}

/// Beside the importing script, else from the top of `_src`.
fn find(reader: &Reader, importer: &str, typed: &str) -> Result<SourcePath> {
    let name = format!("{}.rhai", typed.trim_end_matches(".rhai"));
    let beside = SourcePath::resolve(parent(below_source(importer).unwrap_or("")), &name)?;
    let exists = reader.ask(question::Exists(beside.clone()))?;
    Ok(if exists { beside } else { SourcePath::resolve("", &name).unwrap_or(beside) })
}

impl ModuleResolver for Modules {
    fn resolve(&self, engine: &Engine, importer: Option<&str>, typed: &str, at: Position) -> RhaiResult<Arc<Module>> {
        let load = |reader: &Reader| self.load(reader, engine, &find(reader, importer.unwrap_or(""), typed)?);
        self.0.bridge.with(load).map(|loaded| loaded.module).map_err(|mut error| {
            error.set_position(at);
            error
        })
    }
}
