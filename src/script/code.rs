//! Each script is compiled once a build.

use std::sync::{Arc, OnceLock};

use rhai::{AST, Engine, EvalAltResult};

use super::faults::explain;
use super::outline::Outline;
use crate::diagnostic::Result;
use crate::digest::Memo;
use crate::query::{Reader, read_text};
use crate::source::SourcePath;

/// One compiled script.
pub struct Script {
    pub path: SourcePath,
    pub ast: AST,
    outline: OnceLock<Outline>,
}

impl Script {
    /// What its functions are and use, worked out on first need.
    pub fn outline(&self) -> &Outline {
        self.outline.get_or_init(|| Outline::of(&self.ast))
    }
}

/// The scripts that this build has compiled, by path.
#[derive(Default)]
pub struct Code(Memo<Arc<Script>>);

impl Code {
    /// Records that `reader` reads the script, and compiles it unless that was done.
    pub fn compile(&self, reader: &Reader, engine: &Engine, path: &SourcePath) -> Result<Arc<Script>> {
        let text = read_text(reader, path)?;
        self.0.get_or_try(path.digest(), || {
            let file = path.shown();
            let mut ast = engine.compile(&*text).map_err(|error| explain(reader, &file, EvalAltResult::from(error)))?;
            ast.set_source(file);
            Ok(Arc::new(Script { path: path.clone(), ast, outline: OnceLock::new() }))
        })
    }

    /// The script that is running at this path.
    pub fn running(&self, path: &SourcePath) -> Option<Arc<Script>> {
        self.0.get(path.digest())
    }
}
