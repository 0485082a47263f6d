//! Liquid, run once at the import. What needs the site's posts, or a plugin, becomes a snippet.

mod expression;
mod filters;
mod includes;
mod links;
mod parse;
mod run;
mod scope;
mod state;
mod tags;

pub use links::LinkTargets;
pub use scope::JekyllSite;
pub use state::{Liquid, Outcome};
