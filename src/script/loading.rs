//! Runs the top level of the extensions and of the routes, once a build for each language.

use std::collections::BTreeMap;

use rhai::Engine;

use super::bridge::{Call, rows_where};
use super::freeze::freeze_if_possible;
use super::handles::handle_functions;
use super::identity::Program;
use super::library::functions_of_templates;
use super::modules::Modules;
use super::scripts::{Extensions, Helper, Scripts};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::Name;
use crate::pool::Slot;
use crate::query::{Effects, Reader};
use crate::source::SourcePath;

/// The engine that runs the top level of the scripts for one language.
pub struct Loading<'a> {
    scripts: &'a Scripts,
    reader: &'a Reader,
    /// For the caller to add `site.route` to.
    pub engine: Engine,
    modules: Modules,
    slot: Slot<Call>,
}

impl<'a> Loading<'a> {
    /// Sets the engine up. All that the scripts read is recorded in `reader`.
    pub fn new(scripts: &'a Scripts, reader: &'a Reader) -> Self {
        let slot = Slot::holding(Call::new(reader));
        let (engine, modules) = scripts.engine(&slot, true);
        Self { scripts, reader, engine, modules, slot }
    }

    /// Runs the routes, after `load_extensions`. Returns what the scripts did besides adding routes.
    pub fn run(self, extensions: &[SourcePath], routes: &SourcePath) -> Result<Effects> {
        // The time that other languages have taken since does not count against this one.
        self.slot.set(Call::new(self.reader));
        self.modules.load(self.reader, &self.engine, routes)?;

        let scripts = self.modules.take_loaded();
        for loaded in &scripts {
            if let Some(mut constants) = loaded.constants.as_ref().and_then(|constants| constants.write().ok()) {
                constants.values_mut().for_each(freeze_if_possible);
            }
        }
        let position = |path: &SourcePath| scripts.iter().position(|loaded| loaded.script.path == *path);
        let extensions = extensions.iter().filter_map(position).collect();
        let ((), trace, effects) = self.reader.finish(Ok(()))?;
        let copies_data = self.scripts.converter.copies_data;
        self.scripts.program.get_or_init(|| Program { scripts, extensions, everything: trace.digest(), copies_data });
        Ok(effects)
    }

    /// Runs each extension, and makes its public functions helpers. Two with one name are an error.
    pub fn load_extensions(&mut self, paths: &[SourcePath]) -> Result<()> {
        let library = functions_of_templates(&self.engine, &self.scripts.library.names);
        let mut modules = vec![library, handle_functions(&self.engine, rows_where)];
        for module in &modules {
            self.engine.register_global_module(module.clone());
        }
        let mut helpers = BTreeMap::<String, Helper>::new();
        for path in paths {
            let loaded = self.modules.load(self.reader, &self.engine, path)?;
            let mut functions: Vec<_> = loaded.script.outline().functions.iter().collect();
            functions.retain(|function| function.is_public && !function.is_closure);
            functions.sort_by_key(|function| (&function.name, function.parameters));
            for function in functions {
                let new = || Helper { name: Name::new(&function.name), file: path.shown(), arities: Vec::new() };
                let helper = helpers.entry(function.name.to_string()).or_insert_with(new);
                if helper.file != path.shown() {
                    return Err(Diagnostic::new(format!("`{}` is also defined in {}", function.name, helper.file))
                        .in_file(path.shown())
                        .help("rename one, or make it a `private fn`"));
                }
                helper.arities.push(function.parameters);
            }
            self.engine.register_global_module(loaded.module.clone());
            modules.push(loaded.module);
        }
        self.scripts.extensions.get_or_init(|| Extensions { modules, helpers });
        Ok(())
    }
}
