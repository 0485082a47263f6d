//! Looking inside a site: `plainsite eval` and `plainsite why`.

mod addresses;
mod eval;
mod prompt;
mod why;

pub use eval::Evaluator;
pub use prompt::prompt;
pub use why::{about_output, about_source, output_named, source_named};
