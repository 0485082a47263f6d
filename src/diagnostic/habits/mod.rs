//! Hints for what people type out of habit from Liquid, Go templates, JavaScript and Ruby.
//!
//! A hint is some words, a colon and an example that works; the tests build the examples.

mod code;
mod script;
mod script_tables;
mod table;
mod template;
mod template_tables;

pub use script::in_script;
pub use template::in_template;
