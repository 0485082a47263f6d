//! What each result read, and whether it still holds.
//!
//! While a page or a body is made, every question that it asks is recorded with a digest of the
//! answer. The result is current as long as each question still gets that answer. There is no rule
//! for additions, deletions or failures: "no such template" is an answer like any other.
//! What a question is, and how it is answered, is for `query` to say.

mod age;
mod pack;
mod reads;
mod table;
mod trace;

pub use age::Age;
pub use pack::{Pack, Packed};
pub use reads::Reads;
pub use table::{Ledger, Table};
pub use trace::Trace;
