//! `plainsite diff`: what the working tree does to the site of an earlier commit.

mod aliases;
mod changes;
mod moves;
mod patch;
mod report;

use crate::build::{Builder, Options, Sides};
use crate::diagnostic::{Diagnostic, Faults};
use crate::source::{Revision, SOURCE_DIR};
use changes::Differences;

/// How the differences are printed.
#[derive(Clone, Copy, PartialEq)]
pub enum Format {
    List,
    Patch,
    Json,
}

/// What a comparison has to say.
pub struct Compared {
    pub lines: Vec<String>,
    /// Of the site in the working tree.
    pub warnings: Vec<Diagnostic>,
    pub summary: String,
    /// What `--check` fails with.
    pub loss: Option<Diagnostic>,
}

/// Builds the site of `revision` and that of the working tree, and compares them.
pub fn diff(builder: &Builder, options: Options, revision: &str, format: Format) -> Result<Compared, Faults> {
    let revision = Revision::find(&options.root, revision)?;
    builder.compare(options, &revision, |sides| {
        let changes = Differences::between(sides)?;
        let mut lines = match format {
            Format::Json => vec![report::json(&changes).to_string()],
            Format::List | Format::Patch => report::lines(sides, &changes),
        };
        if format == Format::Patch {
            lines.extend(patch::patches(sides, &changes)?);
        }
        let warnings = sides.after.warnings.iter().cloned().chain(warning(sides, &revision)).collect();
        let summary = format!("Since {}: {}", revision.name, report::counts(&changes));
        Ok(Compared { lines, warnings, summary, loss: loss(sides, &changes) })
    })
}

fn loss(Sides { before, after }: &Sides, changes: &Differences) -> Option<Diagnostic> {
    let config = &after.content().config;
    let old = &before.as_ref()?.content().config.url;
    // Another host may well be redirected to, as GitHub does for a new domain.
    if old.origin == config.url.origin && old.path != config.url.path {
        let loss = Diagnostic::new(format!("every URL would be lost, since the site leaves {}/", old.path));
        return Some(loss.at(config.place_of("url")).help("have the old address redirect to the new one"));
    }
    let count = Some(changes.lost.len()).filter(|&count| count > 0)?;
    let loss = Diagnostic::new(format!("{count} {} would be lost", if count == 1 { "URL" } else { "URLs" }));
    Some(loss.help("list a page under `aliases` in the post that takes its place; keep a copy of any other file"))
}

/// Why paths alone do not tell the whole change.
fn warning(sides: &Sides, revision: &Revision) -> Option<Diagnostic> {
    let Some(before) = &sides.before else {
        let warning = Diagnostic::new(format!("{} has no {SOURCE_DIR} here, so every file is new", revision.name));
        return Some(warning.help("compare with a commit that has the site"));
    };
    let config = &sides.after.content().config;
    (config.url.absolute("") != before.content().config.url.absolute("")).then(|| {
        Diagnostic::new("the site's address has changed, and every URL with it")
            .at(config.place_of("url"))
            .help("have the old address redirect to the new one; the lists compare paths within the site")
    })
}
