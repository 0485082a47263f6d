//! The only writer of the destination: manifest, staging, pruning.
//!
//! New files wait in a stage until the whole build has succeeded. `review` then decides, without
//! changing anything, what may be replaced and removed; and `commit` does it by renaming.

mod clean;
mod commit;
mod destination;
mod manifest;
mod review;
mod saved;
mod stage;
mod workspace;

pub use destination::{Destination, OnDisk};
pub use manifest::{Hashes, MANIFEST, Manifest};
pub use review::{Changes, Output};
pub use saved::Saved;
pub use stage::{Content, Stage};
pub use workspace::{Workspace, replace_file};
