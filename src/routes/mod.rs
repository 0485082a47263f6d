//! The Rhai engine and `site.route`. Yields the plan: what goes to each output path.

mod bridge;
mod code;
mod faults;
mod function;
mod job;
mod modules;
mod pattern;
mod plan;
mod route;
mod scripts;
mod standing;
mod tokens;

pub use function::Function;
pub use job::{Claim, Job, Maker, Route};
pub use plan::Plan;
pub use scripts::{Scripts, current_page, with_page};
pub use standing::asset_folders;

use crate::diagnostic::{Diagnostic, Faults};
use crate::ledger;
use crate::source::SOURCE_DIR;

pub const ROUTES_FILE: &str = "routes.rhai";

/// Runs `routes.rhai`, and tells the site where everything went.
pub fn plan(scripts: &Scripts) -> Result<Plan, Faults> {
    let (site, planner) = (&scripts.site, &scripts.planner);
    if site.source.file(ROUTES_FILE).is_none() {
        let help = match site.source.file("routes.rb") {
            Some(_) => {
                "this site was made for the Ruby PlainSite, and routes.rb cannot be run. Run `plainsite init` here for a \
                        routes.rhai to adapt, or `plainsite import plainsite THIS_FOLDER` in a new site to convert the posts too"
            }
            None => "run `plainsite init` to add it; that keeps the files that you have",
        };
        return Err(Diagnostic::new(format!("there is no {SOURCE_DIR}/{ROUTES_FILE}")).help(help).into());
    }
    standing::before_routes(site, planner)?;
    let (result, trace) = ledger::track(|| scripts.run(ROUTES_FILE));
    result?;
    standing::after_routes(site, planner)?;
    planner.finish(site, trace)
}
