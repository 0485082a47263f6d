use crate::{build::*, diagnostic::*};
pub struct Found {
    pub broken: Vec<Diagnostic>,
    pub warnings: Vec<Diagnostic>,
    pub checked: usize,
}
pub fn check(_: &Builder, _: &Options) -> Result<Found, Faults> {
    Err(Diagnostic::new("check is not built yet").into())
}
