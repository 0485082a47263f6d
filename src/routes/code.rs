//! The scripts that have been compiled, and a digest of the code that a function can reach.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, OnceLock};

use parking_lot::{Mutex, RwLock};
use rhai::{AST, Engine, EvalAltResult, Position};

use super::faults::explain;
use super::tokens::{Item, items};
use crate::content::Site;
use crate::diagnostic::{Origin, Place, Result};
use crate::digest::Digest;
use crate::source::SourcePath;

struct Script {
    text: String,
    ast: OnceLock<Arc<AST>>,
    items: OnceLock<Vec<Item>>,
    /// False if only a page imported it, and so recorded it as a read of its own.
    is_planned: bool,
}

impl Script {
    fn items(&self) -> &[Item] {
        self.items.get_or_init(|| items(&self.text))
    }

    /// The item that holds a closure, and which token of it the closure's body starts at.
    fn closure(&self, name: &str) -> Option<Option<(&Item, usize)>> {
        let position = self.ast.get()?.iter_fn_def().find(|function| function.name == name)?.body.start_position();
        Some(position.line().zip(position.position()).and_then(|(line, column)| {
            let line_start: usize = self.text.split_inclusive('\n').take(line - 1).map(str::len).sum();
            let offset = line_start + self.text[line_start..].char_indices().nth(column - 1)?.0;
            let item = self.items().iter().rfind(|item| item.starts.first().is_some_and(|&start| start <= offset))?;
            Some((item, item.starts.partition_point(|&start| start < offset)))
        }))
    }
}

#[derive(Default)]
pub struct Code {
    /// By the name that messages give them.
    scripts: RwLock<BTreeMap<String, Arc<Script>>>,
    /// Stands for what modules read while they loaded, which their constants may hold.
    loading_reads: Mutex<Digest>,
}

impl Code {
    pub fn compile(&self, site: &Site, engine: &Engine, path: &SourcePath) -> Result<Arc<AST>> {
        let (file, is_planned) = (path.shown(), !site.is_routed());
        if !is_planned {
            site.depend_on(path)?;
        }
        let known = self.scripts.read().get(&file).cloned();
        let script = match known {
            Some(script) => script,
            None => {
                let text = site.source.text(site.source.require(path)?)?;
                let script = Script { text, ast: OnceLock::new(), items: OnceLock::new(), is_planned };
                self.scripts.write().entry(file.clone()).or_insert(script.into()).clone()
            }
        };
        if let Some(ast) = script.ast.get() {
            return Ok(ast.clone());
        }
        let mut ast = engine.compile(&script.text).map_err(|error| explain(self, &file, EvalAltResult::from(error)))?;
        ast.set_source(file);
        Ok(script.ast.get_or_init(|| ast.into()).clone())
    }

    pub fn note_loading_reads(&self, reads: Digest) {
        let mut all = self.loading_reads.lock();
        *all = all.with(reads);
    }

    pub fn place(&self, file: &str, position: Position) -> Option<Place> {
        let script = self.scripts.read().get(file)?.clone();
        Some(Origin { file, text: &script.text }.at(position.line()?, position.position()))
    }

    /// How many parameters a closure has, counting what it captured.
    pub fn arity_of_closure(&self, name: &str) -> Option<usize> {
        let arity = |script: &Arc<Script>| {
            Some(script.ast.get()?.iter_fn_def().find(|function| function.name == name)?.params.len())
        };
        self.scripts.read().values().filter(|_| name.contains('$')).find_map(arity)
    }

    /// The script that defines a closure or a named function.
    pub fn file_of(&self, name: &str) -> Option<String> {
        let defines = |script: &Script| {
            script.ast.get().is_some_and(|ast| ast.iter_fn_def().any(|function| function.name == name))
        };
        self.scripts.read().iter().find(|(_, script)| defines(script)).map(|(file, _)| file.clone())
    }

    /// A digest of the function and of every `fn` that it names, however indirectly; and whether any
    /// of them uses `::`, which can reach the constants of the script that made it.
    pub fn digest(&self, name: &str) -> (Digest, bool) {
        let scripts: Vec<_> = self
            .scripts
            .read()
            .iter()
            .filter(|(_, script)| script.is_planned)
            .map(|(file, script)| (file.clone(), script.clone()))
            .collect();
        let all = || scripts.iter().flat_map(|(file, script)| script.items().iter().map(move |item| (file, item)));
        let (mut digest, mut words) = (Digest::ABSENT, vec![name]);
        match scripts
            .iter()
            .find_map(|(file, script)| Some((file, script.closure(name).filter(|_| name.contains('$'))?)))
        {
            Some((file, Some((item, token)))) => {
                digest = item.digest.and(file).and_number(token as u64);
                words = item.words.iter().map(String::as_str).collect();
            }
            Some((_, None)) => (digest, words) = (Digest::of(name), vec!["Fn"]),
            None => digest = digest.and(name),
        }
        let mut reached = BTreeSet::new();
        while let Some(word) = words.pop() {
            if reached.insert(word) {
                words.extend(
                    all()
                        .filter(|(_, item)| item.function.as_deref() == Some(word))
                        .flat_map(|(_, item)| item.words.iter().map(String::as_str)),
                );
            }
        }
        // A name that is computed, or a module that is loaded late, can lead anywhere.
        let reaches_all = reached.contains("Fn") || reached.contains("import");
        // What an extension exports can be named without `::`.
        let exports_reached = |item: &Item| {
            item.words.iter().any(|word| word == "export")
                && item.words.iter().any(|word| reached.contains(word.as_str()))
        };
        let is_qualified = reaches_all || reached.contains("::") || all().any(|(_, item)| exports_reached(item));
        let is_reached = |file: &str, item: &Item| match &item.function {
            _ if reaches_all => true,
            Some(function) if reached.contains(function.as_str()) => true,
            _ => {
                is_qualified && (!file.ends_with(super::ROUTES_FILE) || item.words.iter().any(|word| word == "import"))
            }
        };
        digest = all()
            .filter(|(file, item)| is_reached(file, item))
            .fold(digest, |digest, (file, item)| digest.and(file).with(item.digest));
        (if is_qualified { digest.with(*self.loading_reads.lock()) } else { digest }, is_qualified)
    }
}
