//! The only writer of the destination: manifest, staging, pruning.
//!
//! New files wait in a stage until the whole build has succeeded. `review` then decides, without
//! changing the destination, what may be replaced and removed; and `commit` does it by renaming.

mod changes;
mod claims;
mod clean;
mod commit;
mod destination;
mod disk;
mod earlier;
mod git;
mod hashes;
mod letter_case;
mod manifest;
mod mover;
mod names;
mod owner;
mod retired;
mod review;
mod saved;
mod sealed;
mod stage;
mod sweeper;
mod warnings;
mod workspace;

pub use changes::Output;
pub use claims::manifests_digest;
pub use clean::{move_to_saved, remove_owned, unowned_files};
pub use commit::commit;
pub use destination::{Destination, OnDisk, USUAL_DESTINATION};
pub use disk::replace_file;
pub use earlier::EarlierOutputs;
pub use hashes::Hashes;
pub use manifest::{MANIFEST, Manifest};
pub use names::name_warnings;
pub use owner::{SiteMark, is_surely_own};
pub use retired::may_have_strays;
pub use review::review;
pub use saved::Saved;
pub use sealed::{read_sealed, write_sealed};
pub use stage::{Payload, Stage};
pub use warnings::about_all;
pub use workspace::{WORKSPACE_DIR, Workspace};
