//! `plainsite init`.

use std::path::{Path, PathBuf};

use super::arguments::Init;
use super::paths::find_root;
use super::results::say;
use crate::authoring::{self, ProgramSource, Starter};
use crate::diagnostic::{self, Diagnostic, Result, Severity};
use crate::source::SOURCE_DIR;

/// Starts a site, and prints what was written.
pub fn init(root: Option<&Path>, Init { dir, docs, github, repository, replace }: Init) -> Result<()> {
    let program = github.then(|| ProgramSource::choose(repository.as_deref())).transpose()?;
    let given: PathBuf = root.into_iter().chain(dir.as_deref()).collect();
    let is_here = given.as_os_str().is_empty();
    let dir = match is_here {
        true if github => find_root(None).unwrap_or(".".into()),
        true => ".".into(),
        false => given,
    };
    if github && docs && dir.join(SOURCE_DIR).is_dir() {
        return Err(Diagnostic::new("there is a site here already, to which --github adds only the workflow")
            .help("leave out --docs"));
    }
    let starter = if docs { Starter::Manual } else { Starter::Blog };
    say(authoring::init(&dir, starter, replace, program.as_ref())?)?;
    diagnostic::print(program.and_then(|program| program.warning()).as_slice(), Severity::Warning);
    let enter = if is_here || dir == Path::new(".") { String::new() } else { format!("cd {}, then ", dir.display()) };
    anstream::eprintln!("\nNext: {enter}plainsite serve --open");
    if github {
        anstream::eprintln!(
            "To publish: check `url` in _src/config.yml, choose GitHub Actions in Settings > Pages, and push"
        );
    }
    Ok(())
}
