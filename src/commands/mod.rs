//! Other programs, which run only under `--allow-commands`.

mod process;
mod program;
mod scratch;
mod store;

pub use process::run_in;
pub use program::Program;
pub use store::{Call, Store};
