//! The faults that more than one step of a deploy can meet.

use crate::diagnostic::Diagnostic;

pub fn git_failed(error: git2::Error) -> Diagnostic {
    Diagnostic::new(format!("git: {}", error.message())).help("check the repository with `git status`")
}

pub fn holds_sources(branch: &str) -> Diagnostic {
    Diagnostic::new(format!("the branch {branch} holds the site's sources, so deploy will not write to it"))
        .help("deploy to a branch of its own, such as gh-pages; or run `plainsite build` and commit the output")
}
