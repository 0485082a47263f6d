//! `plainsite deploy`: the output as a commit on top of the remote's branch, made without a work tree.

mod faults;
mod remote;
mod request;
mod tree;

use git2::{Repository, Signature};

use crate::authoring::SAMPLE_URL;
use crate::build::{Builder, Options, Report};
use crate::diagnostic::{Diagnostic, Faults, Result};
use faults::git_failed;
use remote::Remote;
pub use request::Request;

pub struct Deployed {
    pub lines: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

pub fn deploy(builder: &Builder, options: &Options, request: &Request) -> Result<Deployed, Faults> {
    let repository = Repository::discover(&options.root).map_err(|error| {
        Diagnostic::new(format!("deploy needs a git repository: {}", error.message()))
            .help("run `git init`, then `git remote add origin URL`")
    })?;
    let remote = Remote::new(&options.root, &repository, request)?;
    builder.build_then(options, |report| {
        let parent = remote.fetch()?.map(|id| repository.find_commit(id)).transpose().map_err(git_failed)?;
        let mut update = tree::Update::plan(&repository, parent.as_ref(), &report, request)?;
        let warnings = [report.warnings.clone(), site_warnings(&report), std::mem::take(&mut update.warnings)].concat();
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
            let id = commit(&repository, &mut update, parent.as_ref()).map_err(git_failed)?;
            remote.push(id)?;
            vec![format!("Deployed {id:.7} to {name}: {counts}")]
        };
        Ok(Deployed { lines: report.held_back_notice().into_iter().chain(lines).collect(), warnings })
    })
}

/// The commit is on no local branch.
fn commit(
    repository: &Repository,
    update: &mut tree::Update,
    parent: Option<&git2::Commit>,
) -> Result<git2::Oid, git2::Error> {
    let tree = repository.find_tree(update.index.write_tree_to(repository)?)?;
    let anonymous = |_| Signature::now("plainsite", "plainsite@localhost");
    let author = repository.author_from_env().or_else(anonymous)?;
    let committer = repository.committer_from_env().or_else(anonymous)?;
    let message = match repository.head().ok().and_then(|head| head.target()) {
        Some(id) => format!("Deploy the site\n\nBuilt in a work tree at {id}.\n"),
        None => "Deploy the site\n".to_owned(),
    };
    repository.commit(None, &author, &committer, &message, &tree, parent.as_slice())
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
