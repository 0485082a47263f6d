//! `plainsite init --github`: the workflow that publishes a site on GitHub Pages.

use std::path::Path;

use crate::diagnostic::{Diagnostic, Result};
use crate::formats::json_string;

const WORKFLOW: &str = include_str!("../../scaffold/github/pages.yml");
/// From the top of the repository.
pub const WORKFLOW_PATH: &str = ".github/workflows/pages.yml";

/// Where the workflow installs plainsite from.
pub struct ProgramSource(Option<String>);

impl ProgramSource {
    /// Takes the given address, else the one in the package's metadata.
    pub fn choose(given: Option<&str>) -> Result<Self> {
        let address = given.or(Some(env!("CARGO_PKG_REPOSITORY")).filter(|address| !address.is_empty()));
        match address {
            Some(address) if url::Url::parse(address).is_err() || !is_plain(address) => {
                Err(Diagnostic::new(format!("`{}` is not the URL of a git repository", address.escape_debug()))
                    .help("give the https:// address that you cloned plainsite from"))
            }
            _ => Ok(Self(address.map(str::to_owned))),
        }
    }

    /// Warns if no address is known, since the workflow cannot run without one.
    pub fn warning(&self) -> Option<Diagnostic> {
        self.0.is_none().then(|| {
            Diagnostic::new(
                "this build of plainsite does not know its own repository, which the workflow installs it from",
            )
            .in_file(WORKFLOW_PATH)
            .help("give its URL as PLAINSITE_REPOSITORY in that file, or in the repository's variables on GitHub")
        })
    }
}

/// GitHub evaluates `${{ … }}` even in quotes, and reads the paths to cache as patterns, one to a line.
fn is_plain(text: &str) -> bool {
    !text.contains("${{") && !text.contains(char::is_control)
}

/// The text of the workflow. `site` is the site's folder, from the top of the repository.
pub fn workflow(site: &Path, program: &ProgramSource) -> Result<String> {
    let folder: Option<Vec<_>> = site.iter().map(|name| name.to_str()).collect();
    let folder = folder.map(|names| ["."].into_iter().chain(names).collect::<Vec<_>>().join("/"));
    let folder = folder.filter(|folder| is_plain(folder) && !folder.contains(['*', '?', '['])).ok_or_else(|| {
        Diagnostic::new(format!("a workflow cannot name the folder {}", site.display())).help("give it a plainer name")
    })?;
    let set = |line: &str| {
        let (key, value) = match line.split_once(':') {
            Some((key @ "  SITE", _)) => (key, &folder),
            Some((key @ "  PLAINSITE_REPOSITORY", _)) => (key, program.0.as_ref()?),
            _ => return None,
        };
        Some(format!("{key}: {}", json_string(value.as_str())))
    };
    Ok(WORKFLOW.lines().map(|line| set(line).unwrap_or_else(|| line.to_owned()) + "\n").collect())
}
