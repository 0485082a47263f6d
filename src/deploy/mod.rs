//! `plainsite deploy`: the output as a commit on top of the remote's branch, made without a work tree.

mod branch;
mod git;
mod objects;
mod remote;
mod request;
mod update;

use crate::authoring::SAMPLE_URL;
use crate::build::{Builder, Options, Report};
use crate::diagnostic::{Diagnostic, Faults, Result};
use branch::Branch;
use git::Git;
use remote::Remote;
pub use request::DeployOptions;
use update::Update;

/// Returns what it did, in lines. `warn` hears of each warning before the step that it may explain the failure of.
pub fn deploy(
    builder: &Builder,
    options: &Options,
    request: &DeployOptions,
    warn: impl Fn(&[Diagnostic]),
) -> Result<Vec<String>, Faults> {
    let git = Git { root: &options.root };
    let find_prefix = git.call("rev-parse", &["--show-prefix"]);
    let prefix = find_prefix.help("deploy needs a git repository with a remote; see what `git status` says").text()?;
    let remote = Remote::new(git, request)?;
    if remote.is_for_current_branch() {
        return Err(holds_sources(&request.branch).into());
    }
    builder.build_then(options, |report| {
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
        let lines = if update.written.is_empty() && update.pruned.is_empty() {
            vec![format!("{name} is up to date: nothing to deploy")]
        } else if request.dry_run {
            let writes = update.written.iter().map(|path| format!("would write {path}"));
            let prunes = update.pruned.iter().map(|path| format!("would prune {path}"));
            let summary = format!("Dry run for {name}: {counts}; nothing was pushed");
            writes.chain(prunes).chain([summary]).collect()
        } else {
            objects::hash_files(git, &report.destination, &update.written, true)?;
            let tree = objects::write_tree(git, &update.files, &report.destination.with_file_name("git-index"))?;
            let commit = objects::write_commit(git, &tree, branch.tip.as_ref())?;
            remote.push(&commit)?;
            vec![format!("Deployed {commit:.7} to {name}: {counts}")]
        };
        Ok(report.held_back_notice().into_iter().chain(lines).collect())
    })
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
    if report.url.origin.is_empty() || report.url.absolute("") == SAMPLE_URL {
        let warning =
            Diagnostic::new(format!("`url` is missing or still {SAMPLE_URL}, so feeds and links will be wrong"))
                .in_file("_src/config.yml");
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
