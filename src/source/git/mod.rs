//! What git knows of the sources: which have changed, their history, and how they stood in a commit.

mod changes;
mod checkout;
mod history;
mod lineage;
mod renames;
mod repository;
mod revision;
mod snapshot;
mod submodules;
mod trees;

pub use changes::{CommitId, GitChanges, Unsure, head_of, identify, note_blobs};
pub use checkout::{left_out_of_clones, repository_top};
pub use history::{FileHistory, Histories, History};
pub use lineage::CommitTime;
pub use repository::Surroundings;
pub use revision::Revision;
pub use snapshot::{PastFiles, files_at};
pub use submodules::is_submodule;
