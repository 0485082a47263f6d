//! Routes that a preview reads while it waits. They hold for a save that changes only the bodies of posts.

use std::sync::Arc;

use super::cache;
use super::options::Options;
use crate::content::{Content, LanguageId};
use crate::ledger::{Table, Verdicts};
use crate::output::Workspace;
use crate::query::{Clock, Findings, Question, Site, SteadyOracle};
use crate::routes::{self, Plan};
use crate::script::SiteScripts;

pub(super) struct Routed {
    pub plan: Plan,
    pub scripts: SiteScripts,
    pub findings: Findings,
    /// On those questions of the ledger that such a save leaves alone.
    pub verdicts: Verdicts,
}

/// Gives the content back. There are no routes if they read what such a save could change.
pub(super) fn route_ahead(
    options: &Options,
    workspace: &Workspace,
    content: Content,
    clock: Clock,
    table: &Table<Question>,
) -> Option<(Content, Option<Routed>)> {
    // What a script prints belongs to a build.
    if content.script_texts().any(|text| text.contains("print(") || text.contains("debug(")) {
        return Some((content, None));
    }
    let scripts = routes::scripts_of(&content);
    let findings = Findings::new(&content, cache::load_links(workspace));
    let site = Arc::new(Site::new(content, clock, options.settings.clone(), findings));
    let checked = plan_and_check(&site, &scripts, table);
    let (content, findings) = Arc::into_inner(site)?.into_parts();
    Some((content, checked.map(|(plan, verdicts)| Routed { plan, scripts, findings, verdicts })))
}

fn plan_and_check(site: &Arc<Site>, scripts: &SiteScripts, table: &Table<Question>) -> Option<(Plan, Verdicts)> {
    let oracle = SteadyOracle::new(site.clone());
    let plan = routes::plan(site, scripts, |language| oracle.reader_in(language));
    let plan = plan.ok().filter(|_| !oracle.has_refused())?;
    let checker = || oracle.reader_in(LanguageId::DEFAULT);
    Some((plan, table.check(checker, |checker, question| oracle.ask_again(checker, question))))
}
