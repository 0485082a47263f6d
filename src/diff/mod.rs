//! `plainsite diff`: what the working tree does to the site of an earlier commit.

mod aliases;
mod changes;
mod moves;
mod patch;
mod report;

use crate::build::{Builder, Options, Sides};
use crate::diagnostic::{Diagnostic, Faults};
use crate::source::{Revision, SOURCE_DIR};
use changes::Changes;

#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    List,
    Patch,
    Json,
}

pub struct Compared {
    pub lines: Vec<String>,
    /// Of the site in the working tree.
    pub warnings: Vec<Diagnostic>,
    pub summary: String,
    pub lost_urls: usize,
}

pub fn diff(builder: &Builder, options: Options, revision: &str, format: Format) -> Result<Compared, Faults> {
    let revision = Revision::find(&options.root, revision)?;
    builder.compare(options, &revision, |sides| {
        let changes = Changes::between(sides)?;
        let mut lines = match format {
            Format::Json => vec![report::json(&changes).to_string()],
            Format::List | Format::Patch => report::lines(sides, &changes),
        };
        if format == Format::Patch {
            lines.extend(patch::patches(sides, &changes)?);
        }
        let warnings = sides.after.warnings.iter().cloned().chain(warning(sides, &revision)).collect();
        let summary = format!("Since {}: {}", revision.name, report::counts(&changes));
        Ok(Compared { lines, warnings, summary, lost_urls: changes.lost.len() })
    })
}

/// Why paths alone do not tell the whole change.
fn warning(sides: &Sides, revision: &Revision) -> Option<Diagnostic> {
    let Some(before) = &sides.before else {
        let warning = Diagnostic::new(format!("{} has no {SOURCE_DIR} here, so every file is new", revision.name));
        return Some(warning.help("if the site's folder has moved, compare with a commit after the move"));
    };
    let config = &sides.after.content().config;
    (config.url.absolute("") != before.content().config.url.absolute("")).then(|| {
        Diagnostic::new("the site's address has changed, and every URL with it")
            .at(config.place_of("url"))
            .help("have the old address redirect to the new one; the lists compare paths within the site")
    })
}
