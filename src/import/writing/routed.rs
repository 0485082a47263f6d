//! What the site's `routes.rhai` makes, before the import and after it.

use std::path::Path;

use super::arrangement::Arrangement;
use crate::build::{Builder, Options, Planned, Target};
use crate::content::OutputPath;
use crate::diagnostic::Faults;
use crate::digest::HashSet;
use crate::import::findings::Concern;
use crate::import::new_site::NewSite;
use crate::import::original::Spot;
use crate::query::Settings;
use crate::routes::Claim;
use crate::source::SOURCE_DIR;

struct Routed {
    path: OutputPath,
    /// The file of its post or asset, as messages give it.
    source: Option<String>,
}

/// Every output, drafts' too, bar those that give way to any other.
fn firm_outputs(root: &Path) -> Result<Vec<Routed>, Faults> {
    let settings = Settings { drafts: true, future: true, env: "production".to_owned(), ..Settings::default() };
    Builder::new(None)?.plan(&Options::new(root, Target::Production, settings), |Planned { renderer, plan, .. }| {
        let firm = plan.jobs.iter().filter(|job| job.route.claim != Claim::Fallback);
        firm.map(|job| Routed { path: job.path().clone(), source: job.source(&renderer.site.content) }).collect()
    })
}

/// Keeps imported things off the paths that the site's routes make now.
pub fn reserve_routed(new_site: &mut NewSite) {
    // Routes that fail now may be waiting for the very posts that are about to come.
    for output in firm_outputs(&new_site.root).unwrap_or_default() {
        new_site.reserve(&output.path, output.source.as_deref());
    }
}

/// What the routes have against the new posts. An import does not edit a script of the user's.
pub fn note_objections(root: &Path, Arrangement { pages, findings, .. }: &mut Arrangement) {
    match firm_outputs(root) {
        Ok(outputs) => {
            let routed: HashSet<_> = outputs.into_iter().filter_map(|output| output.source).collect();
            for file in pages.iter().map(|path| format!("{SOURCE_DIR}/{path}")).filter(|file| !routed.contains(file)) {
                findings.add(Concern::Unrouted, Spot::file(&file), "");
            }
        }
        Err(faults) => faults.0.iter().for_each(|fault| findings.add_fault(Concern::StopsBuild, fault)),
    }
}
