//! The commands that build: `build`, `check`, `diff`, `deploy` and `serve`.

use std::path::Path;

use serde_json::json;

use super::arguments::{Build, Deploy, Diff, Included, Serve, SiteFlags};
use super::paths::from_here;
use super::results::{say, say_of_files};
use crate::build::{Builder, Options, Report, Target};
use crate::content::OutputPath;
use crate::diagnostic::{self, Diagnostic, Faults, Result, Severity};
use crate::diff::Format;
use crate::query::Settings;

impl SiteFlags {
    /// Turns the flags into a builder and the options for one build.
    pub(super) fn prepare(&self, root: &Path, target: Target, included: Included) -> Result<(Builder, Options)> {
        let usual_env = if matches!(target, Target::Preview) { "development" } else { "production" };
        let settings = Settings {
            drafts: included.drafts,
            future: included.future,
            env: self.env.as_deref().unwrap_or(usual_env).to_owned(),
            now: self.now.clone().unwrap_or_default(),
            local: false,
            allow_commands: self.allow_commands,
            old_version: None,
        };
        let mut options = Options::new(root, target, settings);
        options.base_url = self.base_url.clone();
        Ok((Builder::new(self.jobs.map(usize::from))?, options))
    }
}

/// Builds the site, and prints what was done.
pub fn build(root: &Path, flags: Build) -> Result<(), Faults> {
    let Build { files, all, local, dest, included, explain, dry_run, force, for_deploy, json, quiet, site } = flags;
    let (builder, mut options) = site.prepare(root, Target::Destination(from_here(dest.as_ref())?), included)?;
    options.settings.local = local;
    if for_deploy {
        crate::deploy::check_readiness(&options)?;
        options.for_deploy = true;
    }
    let report = builder.build(&Options { files, all, dry_run, force, quiet, explain, ..options })?;
    diagnostic::print(&report.warnings, Severity::Warning);
    diagnostic::print(if explain { &report.old_warnings } else { &[] }, Severity::Warning);
    if json {
        say_of_files([to_json(&report, explain)])?;
    } else {
        if explain {
            say_of_files(report.from_git.iter().map(|line| format!("git: {line}")))?;
            say_of_files(report.rendered.iter().map(|(path, reason)| format!("{path}: {reason}")))?;
        }
        if dry_run {
            say(report.written.iter().map(|path| format!("would write {path}")))?;
            say(report.pruned.iter().map(|path| format!("would prune {path}")))?;
        }
    }
    if !quiet {
        if !explain && !report.old_warnings.is_empty() {
            anstream::eprintln!("Old versions have warnings, which --explain shows: {}", report.old_warnings.len());
        }
        if let Some(notice) = report.held_back_notice() {
            anstream::eprintln!("{notice}");
        }
        if let Some(next) = report.next_change.filter(|next| report.held_back.first() != Some(next)) {
            anstream::eprintln!(
                "The site next changes at {}, when a post expires or a timed segment turns; build again then",
                next.strftime("%Y-%m-%d %H:%M:%S %:z")?
            );
        }
        anstream::eprintln!(
            "{} {}: {}",
            if dry_run { "Dry run for" } else { "Built" },
            report.destination.display(),
            report.summary()
        );
    }
    Ok(())
}

fn to_json(report: &Report, explain: bool) -> serde_json::Value {
    let rendered: Vec<&OutputPath> = report.rendered.iter().map(|(path, _)| path).collect();
    let mut object = json!({
        "rendered": rendered,
        "written": report.written,
        "pruned": report.pruned,
        "unchanged": report.unchanged(),
        "warnings": report.warnings.iter().map(Diagnostic::to_string).collect::<Vec<_>>(),
        "seconds": report.seconds,
        "next_change": report.next_change.map(|next| next.rfc3339()),
        "held_back": report.held_back.len(),
    });
    if explain {
        object["reasons"] = report.rendered.iter().map(|(path, reason)| (path.to_string(), reason.as_str())).collect();
        object["git"] = json!(report.from_git);
    }
    object
}

/// Builds the site out of sight, and reports its broken links or missing translations.
pub fn check(root: &Path, site: &SiteFlags, included: Included, untranslated: bool) -> Result<(), Faults> {
    let (builder, options) = site.prepare(root, Target::Production, included)?;
    if untranslated {
        say_of_files(builder.plan(&options, |planned| crate::check::untranslated(&planned.renderer.site.content))??)?;
    }
    let found = crate::check::check(&builder, options)?;
    diagnostic::print(&found.warnings, Severity::Warning);
    say_of_files(&found.broken)?;
    match found.broken.len() {
        0 => {
            anstream::eprintln!("Checked {} pages and stylesheets: no link is broken", found.checked);
            Ok(())
        }
        count => {
            Err(Diagnostic::new(format!("{count} {} nowhere", if count == 1 { "link leads" } else { "links lead" }))
                .help("mend or remove each")
                .into())
        }
    }
}

/// Builds the site, pushes it to its branch, and prints what was done.
pub fn deploy(root: &Path, Deploy { remote, branch, overwrite, dry_run, future, site }: Deploy) -> Result<(), Faults> {
    let (builder, options) = site.prepare(root, Target::Production, Included { drafts: false, future })?;
    let request = crate::deploy::DeployOptions { remote, branch, overwrite, dry_run };
    say(crate::deploy::deploy(&builder, &options, &request, |found| diagnostic::print(found, Severity::Warning))?)?;
    Ok(())
}

/// Prints how the site differs from that of a commit.
pub fn diff(root: &Path, Diff { revision, json, patch, check, included, site }: Diff) -> Result<(), Faults> {
    let (builder, options) = site.prepare(root, Target::Production, included)?;
    let format = match (json, patch) {
        (true, _) => Format::Json,
        (_, true) => Format::Patch,
        _ => Format::List,
    };
    let compared = crate::diff::diff(&builder, options, &revision, format)?;
    diagnostic::print(&compared.warnings, Severity::Warning);
    say(compared.lines)?;
    anstream::eprintln!("{}", compared.summary);
    match compared.loss {
        Some(loss) if check => Err(loss.into()),
        _ => Ok(()),
    }
}

/// Runs the preview until it is interrupted.
pub fn serve(root: &Path, Serve { host, port, open, cold, dest, poll, site }: Serve) -> Result<(), Faults> {
    let target = if cold { Target::Destination(from_here(dest.as_ref())?) } else { Target::Preview };
    let (builder, options) = site.prepare(root, target, Included { drafts: true, future: true })?;
    crate::serve::serve(builder, options, &crate::serve::ServeOptions { host, port, open, poll })
}
