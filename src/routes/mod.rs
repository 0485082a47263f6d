//! From `site.route` to the plan: what goes to each output path. The routes are read anew in every build.

mod implicit;
mod job;
mod pattern;
mod plan;
mod planner;
mod route;
mod run;

pub use implicit::HIGHLIGHT_CSS;
pub use job::{Claim, Job, Maker, Route};
pub use plan::{Plan, Search};
pub use planner::check_room;
pub use run::{ROUTES_FILE, plan, scripts_of};
