//! What is public is decided here, once, before any post is loaded.
//!
//! Each file under `_src` is public, unlisted or withheld. A withheld one is taken out of the `Source`, so that no later
//! stage can find it. An unlisted one is there for whatever names it, but no list or pattern gives it.

mod attachments;
mod decide;
mod folders;
mod leftovers;
mod obsidian;
mod reason;
mod summaries;
mod verdicts;
mod wishes;

pub use decide::{Shown, decide};
pub use obsidian::settings_that_withhold;
pub use reason::Reason;
pub use verdicts::Verdicts;
pub use wishes::hiding_keys;
