//! What each result read, and whether it still holds.
//!
//! While a page or a body is made, every question that it asks of the site is recorded with a hash
//! of the answer. The result is current as long as each question still gets that answer. There is
//! no rule for additions, deletions or misses: "no such template" is an answer like any other.

mod pack;
mod question;
mod table;
mod trace;

/// Since when a result's record has been as it is.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Age {
    /// The cache was last written whole.
    #[default]
    Base,
    /// An earlier build since.
    Recent,
    New,
}

pub use pack::{Pack, Stored};
pub use question::{Question, Topic};
pub use table::{Extent, Ledger, Reads, Table};
pub use trace::{Effects, Product, Trace, absorb, emit, is_tracking, record, track, untracked, warn};
