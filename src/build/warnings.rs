//! The warnings that any build of these sources gives, whatever it had to render.

use std::sync::Arc;

use indexmap::IndexMap;

use super::built::Built;
use crate::content::LanguageId;
use crate::diagnostic::{Diagnostic, distinct};
use crate::limits;
use crate::output::name_warnings;
use crate::query::{Effects, Scan};
use crate::render::{BodyRecord, Renderer};
use crate::routes::Plan;

/// Every warning about the site, from its loading, its routes, its bodies and its outputs.
pub fn site_warnings(renderer: &Arc<Renderer>, plan: &Plan, built: &[Built], bodies: &[BodyRecord]) -> Vec<Diagnostic> {
    let content = &renderer.site.content;
    let effects = || bodies.iter().map(|body| &body.effects).chain(built.iter().map(|one| &one.record.effects));
    let mut warnings =
        [&content.source.warnings[..], &content.config.warnings, &content.tree.warnings, &plan.effects.warnings]
            .concat();
    warnings.extend(effects().flat_map(|effects| &effects.warnings).cloned());
    warnings.extend(content.source.lfs_warnings());
    warnings.extend(content.source.history_warning());
    warnings.extend(name_warnings(built.iter().map(|one| one.job.path())));
    warnings.extend(quadratic_scans(renderer, effects()));
    distinct(warnings)
}

/// One page may go through all posts, as an archive does. It is many pages that must not.
fn quadratic_scans<'a>(renderer: &Arc<Renderer>, effects: impl Iterator<Item = &'a Effects>) -> Vec<Diagnostic> {
    let mut totals = IndexMap::<_, Scan>::new();
    for scan in effects.flat_map(|effects| &effects.scans) {
        let total = totals.entry((&scan.script, scan.call)).or_insert_with(|| Scan { posts: 0, ..scan.clone() });
        total.posts += scan.posts;
    }
    let posts = renderer.site.content.tree.posts().len();
    let warn = |scan: &Scan| {
        let warning = Diagnostic::new(
            "this goes through a long list of posts for page after page, so the build's time grows with the square of their number",
        );
        let warning = warning.help(
            "narrow the list first with where, sort_by, group_by or take, which are worked out once for all pages: posts.where(\"tags\", tag).take(6).filter(|post| post != page)",
        );
        match renderer.scripts(LanguageId::DEFAULT).place_of_scan(&renderer.reader(), scan) {
            Some(place) => warning.at(place),
            None => warning.in_file(scan.script.shown()),
        }
    };
    totals.values().filter(|total| total.posts > posts * limits::NOTED_SCAN_POSTS).map(warn).collect()
}
