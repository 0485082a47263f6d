//! The digest of a function, which tells whether the pages that call it must be rendered again.
//! It covers the function's code, what it captured, and all the code and constants that those may use.
//!
//! Rhai looks a name up when it is used, in the function's script, in those of its callers and in
//! the extensions. So a name here means whatever has it in any script reached so far. Where that is
//! unclear, all the candidates count: that may render a page needlessly, but never leaves one out of date.

use indexmap::IndexSet;
use rhai::{Dynamic, FnPtr, GlobalRuntimeState, ImmutableString, Module};

use super::bound::Bound;
use super::convert::{Html, LaterPage};
use super::handles::behind_handle;
use super::modules::{Constants, Loaded};
use super::outline::{FunctionOutline, Mention};
use crate::digest::{Digest, HashSet};
use crate::query::Reader;

/// The scripts that ran while routing.
pub struct Program {
    pub scripts: Vec<Loaded>,
    /// Positions in `scripts`.
    pub extensions: Vec<usize>,
    /// Stands for their text and all that they read, and so for any value that they made.
    pub everything: Digest,
    /// Whether large data is copied, which changes the words of some errors that a script can catch.
    pub copies_data: bool,
}

impl Program {
    fn position_of(&self, module: &Module) -> Option<usize> {
        self.scripts.iter().position(|loaded| loaded.module.id().is_some() && loaded.module.id() == module.id())
    }

    /// The script that defines a function which was handed over with these `globals`, and that function.
    pub fn definition(&self, name: &str, globals: &GlobalRuntimeState) -> Option<(&Loaded, &FunctionOutline)> {
        let own = globals.lib.iter().rev().filter_map(|library| self.position_of(library));
        own.chain(self.extensions.iter().copied()).find_map(|position| {
            let loaded = &self.scripts[position];
            let outline = loaded.script.outline();
            Some((loaded, &outline.functions[*outline.named(name).first()?]))
        })
    }

    /// A digest that changes with a function's code, its captured values, and the code and constants that it may use.
    pub fn digest_of_function(&self, reader: &Reader, pointer: &FnPtr, globals: &GlobalRuntimeState) -> Digest {
        let mut reach = Reach::new(self, reader, Some(globals));
        reach.scripts.extend(globals.lib.iter().filter_map(|library| self.position_of(library)));
        reach.pointer(pointer);
        reach.follow()
    }

    /// The same for the helper with this name; without a name, for every helper and exported constant.
    pub fn digest_of_helper(&self, reader: &Reader, name: Option<&str>) -> Digest {
        let mut reach = Reach::new(self, reader, None);
        if let Some(name) = name {
            reach.mentions.insert(Mention::Name(name.into()));
        } else {
            self.extensions.iter().for_each(|&position| reach.whole_module(&self.scripts[position].module));
        }
        reach.follow()
    }
}

struct Reach<'a> {
    program: &'a Program,
    reader: &'a Reader,
    /// The imports and constants that were in sight where the function was handed over.
    globals: Option<&'a GlobalRuntimeState>,
    scripts: IndexSet<usize>,
    mentions: IndexSet<Mention>,
    /// What is in the digest already.
    taken: HashSet<Digest>,
    digest: Digest,
}

impl<'a> Reach<'a> {
    fn new(program: &'a Program, reader: &'a Reader, globals: Option<&'a GlobalRuntimeState>) -> Self {
        let scripts = IndexSet::new();
        let mentions = IndexSet::new();
        let digest = Digest::of_value(&program.copies_data);
        Self { program, reader, globals, scripts, mentions, taken: HashSet::default(), digest }
    }

    /// A script that comes into reach can give an earlier name a further meaning, so this goes round until none does.
    fn follow(mut self) -> Digest {
        loop {
            let scripts = self.scripts.len();
            let mut next = 0;
            while let Some(mention) = self.mentions.get_index(next).cloned() {
                self.resolve(&mention);
                next += 1;
            }
            if self.scripts.len() == scripts {
                return self.digest;
            }
        }
    }

    fn add(&mut self, part: impl std::hash::Hash) {
        self.digest = self.digest.with(Digest::of_value(&part));
    }

    /// Adds `name` to the digest unless it is in it already, and tells whether it was added.
    fn take(&mut self, name: impl std::hash::Hash) -> bool {
        let is_new = self.taken.insert(Digest::of_value(&name));
        if is_new {
            self.add(name);
        }
        is_new
    }

    fn resolve(&mut self, mention: &Mention) {
        let program = self.program;
        match mention {
            Mention::Name(name) => {
                self.functions(|function| function.name == name);
                for (_, _, module) in self.imports() {
                    self.typed_methods(module, name);
                }
                for &position in &program.extensions {
                    self.typed_methods(&program.scripts[position].module, name);
                }
                for &position in &program.extensions {
                    self.export(&program.scripts[position].module, name);
                }
            }
            Mention::Constant(name) => {
                self.constant(None, self.globals.and_then(|globals| globals.constants.as_ref()), name);
                for position in self.scripts.clone() {
                    let loaded = &program.scripts[position];
                    self.constant(loaded.module.id(), loaded.constants.as_ref(), name);
                }
            }
            Mention::InModule(path, name) => {
                for (importer, _, outer) in self.imports().into_iter().filter(|(_, alias, _)| path[0] == *alias) {
                    let inner = path[1..].iter().try_fold(outer, |module, part| module.get_sub_module(part));
                    let Some(module) = inner else { continue };
                    self.take(("alias", importer, path, module.id()));
                    self.export(module, name);
                    self.functions_of(module, |function| function.name == name);
                }
            }
            Mention::Import => {
                for position in self.scripts.clone() {
                    self.functions_in(position, |function| !function.is_closure);
                }
                for (importer, alias, module) in self.imports() {
                    self.take(("alias", importer, alias, module.id()));
                    self.whole_module(module);
                }
            }
            Mention::AnyFunction => self.functions(|function| !function.is_closure),
            Mention::Anything => _ = self.take(program.everything),
        }
    }

    /// Each import in reach: who made it, its alias, and the module.
    fn imports(&self) -> Vec<(Option<&'a str>, &'a str, &'a Module)> {
        let in_sight = self.globals.into_iter().flat_map(GlobalRuntimeState::iter_imports);
        let mut imports: Vec<_> = in_sight.map(|(alias, module)| (None, alias, module)).collect();
        for &position in &self.scripts {
            let importer = &self.program.scripts[position].module;
            imports.extend(importer.iter_sub_modules().map(|(alias, module)| (importer.id(), alias, &**module)));
        }
        imports
    }

    /// Those of the scripts in reach, and the public ones of the extensions.
    fn functions(&mut self, is_meant: impl Fn(&FunctionOutline) -> bool) {
        for position in self.scripts.clone() {
            self.functions_in(position, &is_meant);
        }
        for &position in &self.program.extensions {
            self.functions_in(position, |function| function.is_public && is_meant(function));
        }
    }

    fn typed_methods(&mut self, module: &Module, name: &str) {
        self.functions_of(module, |function| function.is_typed_method && function.name == name);
        module.iter_sub_modules().for_each(|(_, inner)| self.typed_methods(inner, name));
    }

    fn functions_of(&mut self, module: &Module, is_meant: impl Fn(&FunctionOutline) -> bool) {
        match self.program.position_of(module) {
            Some(position) => self.functions_in(position, is_meant),
            None => _ = self.mentions.insert(Mention::Anything),
        }
    }

    fn functions_in(&mut self, position: usize, is_meant: impl Fn(&FunctionOutline) -> bool) {
        let script = &self.program.scripts[position].script;
        for function in script.outline().functions.iter().filter(|function| is_meant(function)) {
            if self.take((&script.path, function.digest)) {
                self.scripts.insert(position);
                self.mentions.extend(function.mentions.iter().cloned());
            }
        }
    }

    fn whole_module(&mut self, module: &Module) {
        self.functions_of(module, |function| !function.is_closure);
        for (name, _) in module.iter_var() {
            self.export(module, name);
        }
        for (alias, inner) in module.iter_sub_modules() {
            if self.take(("alias", module.id(), alias, inner.id())) {
                self.whole_module(inner);
            }
        }
    }

    fn export(&mut self, module: &Module, name: &str) {
        if let Some((_, value)) = module.iter_var().find(|(exported, _)| *exported == name)
            && self.take(("export", module.id(), name))
        {
            self.value(value);
        }
    }

    fn constant(&mut self, owner: Option<&str>, constants: Option<&Constants>, name: &ImmutableString) {
        if let Some(constants) = constants.and_then(|constants| constants.read().ok())
            && let Some(value) = constants.get(name)
            && self.take(("constant", owner, name))
        {
            self.value(value);
        }
    }

    fn pointer(&mut self, pointer: &FnPtr) {
        let name = pointer.fn_name();
        // A closure is identified by its code, since its name changes with its position in the script.
        let closure = self.program.scripts.iter().find_map(|loaded| {
            let outline = loaded.script.outline();
            outline.named(name).iter().map(|&index| &outline.functions[index]).find(|function| function.is_closure)
        });
        self.add(closure.map_or_else(|| Digest::of(name), |closure| closure.digest));
        self.mentions.insert(Mention::Name(name.into()));
        self.add(pointer.curry().len());
        pointer.iter_curry().for_each(|captured| self.value(captured));
    }

    fn value(&mut self, value: &Dynamic) {
        if value.is_shared() {
            // Only a value that holds itself is still shared after freezing, and it cannot be walked.
            self.mentions.insert(Mention::Anything);
        } else if let Some(pointer) = value.read_lock::<FnPtr>() {
            self.pointer(&pointer);
        } else if let Ok(items) = value.as_array_ref() {
            self.add(("array", items.len()));
            items.iter().for_each(|item| self.value(item));
        } else if let Ok(map) = value.as_map_ref() {
            self.add(("map", map.keys().collect::<Vec<_>>()));
            map.values().for_each(|item| self.value(item));
        } else if let Some(bound) = value.read_lock::<Bound>() {
            self.add(self.reader.digest(&bound.0));
        } else if let Some(large) = behind_handle(value) {
            self.add(*large.digest.get_or_init(|| self.reader.digest(&large.source)));
        } else if let Some(html) = value.read_lock::<Html>() {
            self.add(("html", &html.0));
        } else if value.is::<LaterPage>() {
            self.add("page");
        } else if !value.is_variant()
            || value.is::<std::ops::Range<i64>>()
            || value.is::<std::ops::RangeInclusive<i64>>()
        {
            self.add(value);
        } else {
            // Such as a range with a step, which Rhai lets no one look into.
            self.mentions.insert(Mention::Anything);
        }
        self.add(value.tag());
    }
}
