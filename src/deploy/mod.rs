use crate::{build::*, diagnostic::*};
pub struct Request {
    pub remote: String,
    pub branch: String,
    pub dry_run: bool,
}
pub fn deploy(_: &Builder, _: &Options, _: &Request) -> Result<Vec<String>, Faults> {
    Err(Diagnostic::new("deploy is not built yet").into())
}
