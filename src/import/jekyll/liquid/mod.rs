//! Liquid, run once at the import. What needs the site's posts, or a plugin, becomes a snippet.

mod expression;
mod filters;
mod links;
mod parse;
mod run;
mod scope;
mod tags;

pub use links::LinkTargets;
pub use run::{Liquid, Outcome};
pub use scope::Site;
