//! `plainsite deploy`: the output as a commit on top of the remote's branch, made without a work tree.

mod remote;
mod tree;

use git2::{Repository, Signature};

use crate::authoring::SAMPLE_URL;
use crate::build::{Builder, Options, Report};
use crate::diagnostic::{Diagnostic, Faults, Result};
use remote::Remote;

pub struct Request {
    pub remote: String,
    pub branch: String,
    pub overwrite: bool,
    pub dry_run: bool,
}

pub struct Deployed {
    pub lines: Vec<String>,
    pub warnings: Vec<Diagnostic>,
}

fn git_failed(error: git2::Error) -> Diagnostic {
    Diagnostic::new(format!("git: {}", error.message())).help("check the repository with `git status`")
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
        let (name, counts) = (
            format!("{}/{}", request.remote, request.branch),
            format!("{} written, {} pruned", update.written.len(), update.pruned.len()),
        );
        let lines = if update.written.is_empty() && update.pruned.is_empty() {
            vec![format!("{name} is up to date: nothing to deploy")]
        } else if request.dry_run {
            let changes = update
                .written
                .iter()
                .map(|path| format!("would write {path}"))
                .chain(update.pruned.iter().map(|path| format!("would prune {path}")));
            changes.chain([format!("Dry run for {name}: {counts}; nothing was pushed")]).collect()
        } else {
            let id = commit(&repository, &mut update, parent.as_ref()).map_err(git_failed)?;
            remote.push(id)?;
            vec![format!("Deployed {id:.7} to {name}: {counts}")]
        };
        Ok(Deployed { lines, warnings })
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
    let (author, committer) =
        (repository.author_from_env().or_else(anonymous)?, repository.committer_from_env().or_else(anonymous)?);
    let head = repository
        .head()
        .ok()
        .and_then(|head| head.target())
        .map_or(String::new(), |id| format!("\n\nBuilt in a work tree at {id}."));
    repository.commit(None, &author, &committer, &format!("Deploy the site{head}\n"), &tree, parent.as_slice())
}

fn site_warnings(report: &Report) -> Vec<Diagnostic> {
    const FILE_LIMIT: u64 = 100 << 20;
    const SITE_LIMIT: u64 = 1_000_000_000;
    let (mut warnings, mut total) = (Vec::new(), 0);
    if report.url.origin.is_empty() || report.url.absolute("") == SAMPLE_URL {
        let warning =
            Diagnostic::new(format!("`url` is missing or still {SAMPLE_URL}, so feeds and links will be wrong"))
                .in_file("_src/config.yml");
        warnings.push(warning.help("set it to the site's address, like https://me.github.io/blog"));
    }
    for (path, _) in &report.outputs {
        let size = report.destination.join(&**path).metadata().map_or(0, |metadata| metadata.len());
        total += size;
        warnings.extend((size > FILE_LIMIT).then(|| {
            Diagnostic::new(format!("{path} passes GitHub's limit of 100 MB a file")).help("host it elsewhere")
        }));
    }
    warnings.extend((total > SITE_LIMIT).then(|| {
        Diagnostic::new("the site passes GitHub Pages' limit of 1 GB").help("host the largest files elsewhere")
    }));
    warnings
}
