//! The Rhai engine: a thin bridge from scripts to `query`.
//!
//! Rhai's values hold no reader. Every read goes to that of the call which is running, whichever
//! script made the value.

mod bound;
mod bridge;
mod code;
mod convert;
mod engine;
mod faults;
mod freeze;
mod function;
mod handles;
mod identity;
mod library;
mod loading;
mod mistakes;
mod modules;
mod outline;
mod scripts;
mod sharing;
mod site_scripts;
mod syntax;

pub use bound::Bound;
pub use convert::from_rhai;
pub use faults::{CallPlaces, RhaiResult, throw};
pub use function::Function;
pub use loading::Loading;
pub use scripts::Scripts;
pub use sharing::needs_copies;
pub use site_scripts::SiteScripts;
