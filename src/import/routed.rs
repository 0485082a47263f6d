//! What the site's own `routes.rhai` makes, before the import and after it.

use std::path::Path;

use super::arrangement::Arrangement;
use crate::build::{Builder, Options, Planned, Target};
use crate::content::OutputPath;
use crate::diagnostic::{Diagnostic, Faults};
use crate::digest::HashSet;
use crate::query::Settings;
use crate::routes::{Claim, ROUTES_FILE};
use crate::source::SOURCE_DIR;

pub struct Routed {
    pub path: OutputPath,
    /// The file of its post or asset, as messages give it.
    pub source: Option<String>,
}

/// Every output, drafts' too, bar those that give way to any other.
pub fn firm_outputs(root: &Path) -> Result<Vec<Routed>, Faults> {
    let settings = Settings { drafts: true, future: true, env: "production".to_owned(), ..Settings::default() };
    Builder::new(None)?.plan(&Options::new(root, Target::Production, settings), |Planned { renderer, plan, .. }| {
        let firm = plan.jobs.iter().filter(|job| job.route.claim != Claim::Fallback);
        firm.map(|job| Routed { path: job.path().clone(), source: job.source(&renderer.site.content) }).collect()
    })
}

/// What the user's routes have against the new posts. An import does not edit the script.
pub fn objections(root: &Path, arrangement: &Arrangement) -> Vec<Diagnostic> {
    let routed: HashSet<_> = match firm_outputs(root) {
        Ok(outputs) => outputs.into_iter().filter_map(|output| output.source).collect(),
        Err(faults) => return faults.0.into_iter().map(|fault| fault.note("this will stop a build")).collect(),
    };
    let posts = arrangement.posts.iter().map(|(path, _)| format!("{SOURCE_DIR}/{path}"));
    let unrouted: Vec<_> = posts.filter(|path| !routed.contains(path)).collect();
    let warning = unrouted.first().map(|first| {
        Diagnostic::new(format!("no route takes {} of the imported posts, such as {first}", unrouted.len()))
            .in_file(format!("{SOURCE_DIR}/{ROUTES_FILE}"))
            .help("add a route for them, like site.route(#{ url_pattern: \"<data_id>.html\", data: \"**\" })")
    });
    warning.into_iter().collect()
}
