//! From the old content to the new site's files.

mod arrangement;
mod disk;
mod files;
mod generated;
mod old_urls;
mod patterns;
mod places;
mod posts;
mod routed;
mod script;
mod withholding;

pub use arrangement::Arrangement;
pub use disk::carry_out;
pub use files::{FileChanges, Files};
pub use routed::{note_objections, reserve_routed};
