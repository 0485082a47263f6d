//! `plainsite routes`: what the site makes, and what stays out of it.

use std::path::Path;
use std::sync::Arc;

use serde::Serialize;
use serde_json::json;

use super::arguments::{Included, SiteFlags};
use super::results::say_of_files;
use crate::build::{Planned, Target};
use crate::content::{Content, DATA_DIR, OutputPath, Reason, skipped_names};
use crate::diagnostic::Faults;
use crate::render::Renderer;
use crate::routes::{Job, Maker};
use crate::source::SOURCE_DIR;

fn in_columns<const N: usize>(rows: Vec<[String; N]>) -> Vec<String> {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0).min(60);
    let widths: [usize; N] = std::array::from_fn(width);
    let line = |row: &[String; N]| {
        let cells: Vec<_> = row.iter().zip(widths).map(|(cell, width)| format!("{cell:width$}")).collect();
        cells.join("  ").trim_end().to_owned()
    };
    rows.iter().map(line).collect()
}

/// One output, for `routes`.
#[derive(Serialize)]
struct RouteRow {
    path: OutputPath,
    template: Option<String>,
    source: Option<String>,
    script: Option<String>,
    line: Option<usize>,
}

impl RouteRow {
    fn of(job: &Job, renderer: &Arc<Renderer>) -> Self {
        let template = match &job.route.maker {
            Maker::Template(name) => Some(name.clone()),
            _ => renderer.template_name(job),
        };
        let place = job.route.place.as_ref();
        Self {
            path: job.path().clone(),
            template,
            source: job.source(&renderer.site.content),
            script: place.map(|place| place.file().to_owned()),
            line: place.and_then(|place| place.line()),
        }
    }

    fn cells(self) -> [String; 4] {
        let route = self.script.map(|script| format!("{script}:{}", self.line.unwrap_or(1)));
        [Some(self.path.to_string()), self.template, self.source, route].map(|cell| cell.unwrap_or_else(|| "-".into()))
    }
}

/// Prints each output with where it comes from, without building.
pub fn routes(root: &Path, site: &SiteFlags, included: Included, as_json: bool) -> Result<(), Faults> {
    let (builder, options) = site.prepare(root, Target::Destination(None), included)?;
    let rows = builder.plan(&options, |Planned { renderer, plan, .. }| {
        plan.jobs.iter().map(|job| RouteRow::of(job, renderer)).collect::<Vec<_>>()
    })?;
    if as_json {
        say_of_files([json!(rows)])?;
        return Ok(());
    }
    say_of_files(in_columns(rows.into_iter().map(RouteRow::cells).collect()))?;
    Ok(())
}

/// One file or folder that is not public.
#[derive(Serialize, PartialEq, Eq, PartialOrd, Ord)]
pub struct WithheldRow {
    pub path: String,
    pub verdict: &'static str,
    pub reason: String,
}

/// All that is not public, in the order of its paths.
pub fn withheld_rows(Content { source, config, tree }: &Content) -> Vec<WithheldRow> {
    let row = |path: &str, verdict, reason: &Reason| WithheldRow {
        path: format!("{SOURCE_DIR}/{path}"),
        verdict,
        reason: reason.to_string(),
    };
    let mut rows: Vec<_> = tree.verdicts.withheld().map(|(path, reason)| row(path, "withheld", reason)).collect();
    rows.extend(
        tree.withheld_folders().map(|data_id| row(&format!("{DATA_DIR}{data_id}/"), "withheld", &Reason::NoPublicPost)),
    );
    rows.extend(tree.verdicts.unlisted_files().map(|(path, reason)| row(path, "unlisted", reason)));
    rows.extend(skipped_names(source, config).into_iter().map(|path| row(path, "unlisted", &Reason::SkippedName)));
    let unlisted = tree.posts().iter().filter(|post| post.visibility.is_unlisted);
    rows.extend(unlisted.map(|post| row(&post.path, "unlisted", &Reason::Unlisted)));
    rows.sort();
    rows
}

/// Prints each file that stays out of the site, with the reason.
pub fn withheld(root: &Path, site: &SiteFlags, included: Included, as_json: bool) -> Result<(), Faults> {
    let (builder, options) = site.prepare(root, Target::Destination(None), included)?;
    let rows = builder.load(&options, withheld_rows)?;
    if as_json {
        say_of_files([json!(rows)])?;
    } else {
        say_of_files(in_columns(rows.into_iter().map(|row| [row.path, row.verdict.into(), row.reason]).collect()))?;
    }
    Ok(())
}
