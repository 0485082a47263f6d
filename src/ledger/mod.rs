//! What each result read, and whether it still holds.
//!
//! While a page or a body is made, every question that it asks of the site is recorded with a hash
//! of the answer. The result is current as long as each question still gets that answer. There is
//! no rule for additions, deletions or misses: "no such template" is an answer like any other.

mod pack;
mod question;
mod table;
mod trace;

pub use pack::{Pack, Stored};
pub use question::{Question, Topic};
pub use table::{Ledger, Reads, Table};
pub use trace::{Effects, Product, Trace, absorb, emit, is_tracking, record, track, untracked, warn};
