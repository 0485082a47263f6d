//! TeX to HTML.

mod leniency;
mod macros;
mod plain;
mod typeset;

pub use macros::Macros;
pub use typeset::typeset;
