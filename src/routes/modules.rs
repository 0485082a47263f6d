//! `import`: other scripts under `_src`, and nothing else.

use std::cell::RefCell;
use std::sync::Arc;

use rhai::{Engine, Module, ModuleResolver, Position, Scope};

use super::bridge::Outcome;
use super::code::Code;
use super::faults::{explain, throw};
use crate::content::Site;
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Memo;
use crate::ledger;
use crate::source::{SourcePath, below_source, parent};

thread_local! {
    static LOADING: RefCell<Vec<SourcePath>> = const { RefCell::new(Vec::new()) };
}

#[derive(Clone)]
pub struct Modules {
    pub site: Arc<Site>,
    pub code: Arc<Code>,
    pub loaded: Arc<Memo<Arc<Module>>>,
}

impl Modules {
    pub fn load(&self, engine: &Engine, path: &SourcePath) -> Result<Arc<Module>> {
        // A page that imports a module must record all that the module reads, so it loads it anew.
        if self.site.is_routed() {
            return self.evaluate(engine, path);
        }
        self.loaded.get_or_try(path.digest(), || {
            let (module, trace) = ledger::track(|| self.evaluate(engine, path));
            self.code.note_loading_reads(trace.digest());
            ledger::absorb(trace);
            module
        })
    }

    fn evaluate(&self, engine: &Engine, path: &SourcePath) -> Result<Arc<Module>> {
        let ast = self.code.compile(&self.site, engine, path)?;
        if let Some(chain) = LOADING.with_borrow(|open| {
            open.contains(path).then(|| open.iter().chain([path]).map(|path| &**path).collect::<Vec<_>>().join(" → "))
        }) {
            return Err(Diagnostic::new(format!("imports make a cycle: {chain}"))
                .help("move what both need into a third script"));
        }
        LOADING.with_borrow_mut(|open| open.push(path.clone()));
        let module = Module::eval_ast_as_new(Scope::new(), &ast, engine);
        LOADING.with_borrow_mut(Vec::pop);
        module.map(Arc::new).map_err(|error| explain(&self.code, &path.shown(), *error))
    }

    /// Beside the importing script, else from the top of `_src`.
    fn find(&self, importer: &str, typed: &str) -> Result<SourcePath> {
        let name = format!("{}.rhai", typed.trim_end_matches(".rhai"));
        let beside = SourcePath::resolve(parent(below_source(importer).unwrap_or("")), &name)?;
        let exists = if self.site.is_routed() {
            self.site.depend_on(&beside)?
        } else {
            self.site.source.file(&beside).is_some()
        };
        Ok(if exists { beside } else { SourcePath::resolve("", &name).unwrap_or(beside) })
    }
}

impl ModuleResolver for Modules {
    fn resolve(
        &self,
        engine: &Engine,
        importer: Option<&str>,
        typed: &str,
        position: Position,
    ) -> Outcome<Arc<Module>> {
        self.find(importer.unwrap_or(""), typed).and_then(|path| self.load(engine, &path)).map_err(|fault| {
            let mut error = throw(fault);
            error.set_position(position);
            error
        })
    }
}
