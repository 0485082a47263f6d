//! The only reader of `_src`: what files there are, what they hold, and which have changed.

mod file;
mod git;
mod kept;
mod lfs;
mod memory;
mod mounts;
mod past;
mod path;
mod scan;
pub mod similarity;
mod sources;
mod stamp;

pub use file::SourceFile;
pub use git::{CommitTime, GitChanges, Revision, repository_top};
pub use memory::Memory;
pub use mounts::{CONFIG_FILE, DATA_DIR, OUTSIDE, not_readable};
pub use past::Taken;
pub use path::{
    SOURCE_DIR, SourcePath, below_source, extension, file_name, folders_above, is_litter, join, nfc, parent, reach,
    stem,
};
pub use sources::Source;
pub use stamp::{MovableStamp, Stamp, Stamps, hash_file};
