//! Tells which records the cache must save.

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
