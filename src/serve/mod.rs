use crate::{build::*, diagnostic::*};
pub struct Request {
    pub host: String,
    pub port: u16,
    pub open: bool,
    pub poll: bool,
}
pub fn serve(_: Builder, _: Options, _: &Request) -> Result<(), Faults> {
    Err(Diagnostic::new("serve is not built yet").into())
}
