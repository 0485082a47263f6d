//! TeX to HTML.

mod leniency;
mod macros;
mod plain;
mod stand_ins;
mod styles;
mod tags;
mod typeset;

pub use macros::Macros;
pub use typeset::typeset;
