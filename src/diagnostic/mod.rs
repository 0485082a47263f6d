//! Errors and warnings with file, line, excerpt and a way out.

mod faults;
mod file_names;
mod habits;
mod message;
mod place;
mod print;
mod suggest;

pub use faults::{Faults, distinct};
pub use file_names::{name_data_folder, with_real_paths};
pub use message::{Diagnostic, Kind, Result};
pub use place::{Origin, Place, count_lines};
pub use print::{Severity, print};
pub use suggest::{did_you_mean, nearest};
