//! `plainsite deploy`: the output as a commit on top of the remote's branch, made without a work tree.

mod branch;
mod deployed;
mod git;
mod objects;
mod readiness;
mod record;
mod remote;
mod request;
mod update;
mod work_tree;

use crate::build::{Builder, Options, Report};
use crate::diagnostic::{Diagnostic, Faults, Result};
use branch::Branch;
use git::Git;
pub use readiness::check_readiness;
use remote::{Remote, is_within_push};
pub use request::DeployOptions;
use update::Update;

/// Builds the site and pushes it. Returns what it did, in lines. `warn` hears of each warning before the step that it
/// may explain the failure of.
pub fn deploy(
    builder: &Builder,
    options: &Options,
    request: &DeployOptions,
    warn: impl Fn(&[Diagnostic]),
) -> Result<Vec<String>, Faults> {
    // Its push would run the hook again, without end.
    if is_within_push() && !request.dry_run {
        return Ok(vec!["A deploy is under way, so its hook starts no other".into()]);
    }
    let git = Git { root: &options.root };
    let find_prefix = git.call("rev-parse", &["--show-prefix"]);
    let prefix = find_prefix.help("deploy needs a git repository with a remote; see what `git status` says").text()?;
    let remote = Remote::new(git, request)?;
    if remote.is_for_current_branch() {
        return Err(holds_sources(&request.branch).into());
    }
    check_readiness(options)?;
    let options = Options { for_deploy: true, ..options.clone() };
    let (lines, commit) = builder.build_then(&options, |report| {
        warn(&report.warnings);
        warn(&site_warnings(&report));
        let branch = Branch::fetch(git, &remote)?;
        if branch.holds_sources(&prefix) {
            return Err(holds_sources(&request.branch).into());
        }
        let update = Update::plan(git, &remote, &branch, &report, request.overwrite)?;
        warn(&update.warnings);
        let name = format!("{}/{}", request.remote, request.branch);
        let counts = format!("{} written, {} pruned", update.written.len(), update.pruned.len());
        let mut lines = Vec::from_iter(report.held_back_notice());
        let mut commit = None;
        if update.is_empty() {
            lines.push(format!("{name} is up to date: nothing to deploy"));
        } else if request.dry_run {
            lines.extend(update.written.iter().map(|path| format!("would write {path}")));
            lines.extend(update.pruned.iter().map(|path| format!("would prune {path}")));
            lines.push(format!("Dry run for {name}: {counts}; nothing was pushed"));
        } else {
            let id = commit.insert(update.commit(git, &branch, &report)?);
            lines.push(format!("Deployed {id:.7} to {name}: {counts}"));
        }
        Ok((lines, commit))
    })?;
    // The build has let go of its lock by now, for which a `pre-push` hook that runs `check` would wait.
    if let Some(commit) = commit {
        remote.push(&commit)?;
    }
    Ok(lines)
}

fn holds_sources(branch: &str) -> Diagnostic {
    Diagnostic::new(format!("the branch {branch} holds the site's sources, so deploy will not write to it"))
        .help("deploy to a branch of its own, such as gh-pages; or run `plainsite build` and commit the output")
}

fn site_warnings(report: &Report) -> Vec<Diagnostic> {
    const FILE_LIMIT: u64 = 100 << 20;
    const SITE_LIMIT: u64 = 1_000_000_000;
    let mut warnings = Vec::new();
    let mut total = 0;
    if report.url.origin.is_empty() {
        let warning = Diagnostic::new("`url` is missing, so feeds and links will be wrong").in_file("_src/config.yml");
        warnings.push(warning.help("set it to the site's address, like https://me.github.io/blog"));
    }
    for (path, _) in &report.outputs {
        let size = report.destination.join(&**path).metadata().map_or(0, |metadata| metadata.len());
        total += size;
        if size > FILE_LIMIT {
            let warning = Diagnostic::new(format!("{path} passes GitHub's limit of 100 MB a file"));
            warnings.push(warning.help("host it elsewhere"));
        }
    }
    if total > SITE_LIMIT {
        let warning = Diagnostic::new("the site passes GitHub Pages' limit of 1 GB");
        warnings.push(warning.help("host the largest files elsewhere"));
    }
    warnings
}
