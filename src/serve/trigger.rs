//! The reasons to build again, which the watcher and the tabs send to the building thread.

pub enum Trigger {
    Saved,
    Rewatch,
    /// By so many seconds; 0 puts it back.
    MoveTime(i64),
}
