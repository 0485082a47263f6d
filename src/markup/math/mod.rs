//! TeX in Markdown: finding it, and typesetting it.

mod delimiters;
mod formula;
mod leniency;
mod macros;
mod plain;
mod typeset;

pub use delimiters::{Found, bare_at, dollars_at, fenced, may_have_math};
pub use formula::Formula;
pub use macros::Macros;
pub use typeset::typeset;
