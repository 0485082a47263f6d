//! One piece of maths.

#[derive(Clone)]
pub struct Formula {
    /// Without its delimiters.
    pub tex: String,
    /// With them.
    pub typed: String,
    pub is_display: bool,
    /// Where it starts in the body.
    pub offset: usize,
}
