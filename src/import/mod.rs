use crate::diagnostic::{Diagnostic, Faults};
use std::path::Path;
#[derive(Clone, Copy, clap::ValueEnum)]
pub enum Kind {
    Plainsite,
    Jekyll,
    Wordpress,
}
pub struct Imported {
    pub lines: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}
pub fn import(_root: &Path, _kind: Kind, _source: &Path) -> Result<Imported, Faults> {
    Err(Diagnostic::new("import is not built yet").into())
}
