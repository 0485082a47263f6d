//! `plainsite clean`.

use std::io::IsTerminal;
use std::path::Path;

use super::arguments::Clean;
use super::paths::from_here;
use super::results::say;
use crate::build::{Builder, Options, Target, read_source};
use crate::diagnostic::{self, Faults, Severity};
use crate::output::{self, SiteMark};
use crate::query::Settings;

/// Removes the files that no build owns, or with `--all` those that builds do own.
pub fn clean(root: &Path, flags: &Clean) -> Result<(), Faults> {
    let options = Options::new(root, Target::Destination(from_here(flags.dest.as_ref())?), Settings::default());
    let (source, config) = read_source(&options)?;
    let mut workspace = options.workspace()?;
    let destination = options.destination(&source, &config, &workspace)?;
    // A build can make all of that again, so there is nothing to ask.
    if flags.all {
        let site = SiteMark::of(&config);
        if !output::is_surely_own(&destination, &workspace, site)? {
            // Only the site's pages can tell, and a build stops if they are not those in the folder.
            drop(workspace);
            let settings = Settings { env: "production".to_owned(), ..Settings::default() };
            Builder::new(None)?.build(&Options { dry_run: true, quiet: true, settings, ..options.clone() })?;
            workspace = options.workspace()?;
        }
        let (removed, warnings) = output::remove_owned(&destination, &workspace, site)?;
        workspace.remove_all()?;
        diagnostic::print(&warnings, Severity::Warning);
        say(&removed)?;
        anstream::eprintln!("Removed {} built files and the cache", removed.len());
        return Ok(());
    }
    let files = output::unowned_files(&destination, &workspace)?;
    say(&files)?;
    if files.is_empty() {
        anstream::eprintln!("Builds own every file in {}", destination.dir.display());
    } else if flags.yes || confirmed(files.len()) {
        anstream::eprintln!(
            "Moved {} files to {}",
            files.len(),
            output::move_to_saved(&destination, &files)?.unwrap_or_default()
        );
    } else {
        anstream::eprintln!(
            "No build owns these files. Nothing was moved; pass --yes to move them to .plainsite-saved/"
        );
    }
    Ok(())
}

fn confirmed(count: usize) -> bool {
    if !std::io::stdin().is_terminal() {
        return false;
    }
    anstream::eprint!("No build owns these {count} files. Move them to .plainsite-saved/? [y/N] ");
    let mut answer = String::new();
    std::io::stdin().read_line(&mut answer).is_ok() && matches!(&*answer.trim().to_lowercase(), "y" | "yes")
}
