//! Runs the stages in order: source, content, routes, render, output.

mod attempt;
mod batch;
mod builder;
mod built;
mod cache;
mod explain;
mod forced;
mod huge_pages;
mod idle;
mod jobs;
mod options;
mod planning;
mod preload;
mod progress;
mod report;
mod results;
mod search;
mod snapshot;
mod sources;
mod suitability;
mod versions;
mod warnings;

pub use builder::Builder;
pub use explain::in_words;
pub use huge_pages::hold_back_huge_pages;
pub use options::{Options, Target};
pub use planning::{Planned, read_source};
pub use preload::Preloaded;
pub use report::Report;
pub use snapshot::{Role, Sides, Snapshot, SnapshotOutput};
pub use sources::file_behind;
