//! The reasons to build again, which the watcher and the tabs send to the building thread.

use std::path::PathBuf;

/// Something that the building thread must react to.
pub enum Trigger {
    /// These files are being saved.
    Touched(Vec<PathBuf>),
    /// These were closed after writing, or renamed into place.
    Saved(Vec<PathBuf>),
    /// An output has gone from the private folder.
    Lost,
    Rewatch,
    /// By so many seconds; 0 puts it back.
    MoveTime(i64),
}
