//! From the command line to the other modules, and from their results to the terminal.

mod arguments;
mod building;
mod cleaning;
mod listing;
mod looking;
mod paths;
mod results;
mod starting;

use std::ffi::OsString;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use crate::diagnostic::{self, Faults, Severity};
use crate::{authoring, build, import, media};
use arguments::{Cli, Command};
use paths::find_root;
use results::{say, say_of_files};

/// Runs the `plainsite` command with these arguments, the first of which is the program's name.
///
/// The code is 0 on success, 1 for a fault in the site and 2 for wrong usage.
///
/// The calling program is never started again, so Sass is compiled inside it, without the command's limits on time
/// and memory.
pub fn run(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    match Cli::try_parse_from(arguments).map(execute) {
        Ok(Ok(())) => ExitCode::SUCCESS,
        Ok(Err(faults)) => {
            diagnostic::print(&faults.0, Severity::Error);
            ExitCode::FAILURE
        }
        Err(usage) => {
            let _ = usage.print();
            ExitCode::from(if usage.use_stderr() { 2 } else { 0 })
        }
    }
}

/// For `main.rs` alone: [`run`], in an executable that may start itself again to compile Sass.
#[doc(hidden)]
pub fn run_as_own_program() -> ExitCode {
    build::hold_back_huge_pages();
    if std::env::args_os().nth(1).is_some_and(|argument| argument == media::SASS_CHILD_ARGUMENT) {
        media::run_sass_child();
    }
    media::allow_sass_children();
    run(std::env::args_os())
}

fn execute(Cli { root: given, command }: Cli) -> Result<(), Faults> {
    let root = || find_root(given.as_deref());
    match command {
        Command::Init(flags) => starting::init(given.as_deref(), flags)?,
        Command::Eject { name } => say(authoring::eject(&root()?, name.as_deref())?)?,
        Command::Newpost { id, title, lang, draft } => {
            let new = authoring::NewPost { id: &id, title: title.as_deref(), lang: lang.as_deref(), draft };
            say_of_files([authoring::new_post(&root()?, &new)?])?;
        }
        Command::Publish { id } => say_of_files([authoring::publish(&root()?, &id)?])?,
        Command::Build(flags) => building::build(&root()?, flags)?,
        Command::Serve(flags) => building::serve(&root()?, flags)?,
        Command::Routes { json, withheld: true, included, site } => listing::withheld(&root()?, &site, included, json)?,
        Command::Routes { json, included, site, .. } => listing::routes(&root()?, &site, included, json)?,
        Command::Check { untranslated, included, site } => building::check(&root()?, &site, included, untranslated)?,
        Command::Eval(flags) => looking::eval(&root()?, flags)?,
        Command::Why { path, included, site } => looking::why(&root()?, &path, &site, included)?,
        Command::Diff(flags) => building::diff(&root()?, flags)?,
        Command::Clean(flags) => cleaning::clean(&root()?, &flags)?,
        Command::Deploy(flags) => building::deploy(&root()?, flags)?,
        Command::Import { kind, source, verify, verbose } => {
            let request = import::Request { kind, source: &source, verify: verify.as_deref(), is_verbose: verbose };
            let imported = import::import(&root()?, request)?;
            say(imported.lines)?;
            for line in imported.report {
                anstream::eprintln!("{}{line}", if line.starts_with(' ') { "" } else { "warning: " });
            }
            imported.loss.map_or(Ok(()), Err)?;
        }
        Command::Licenses => say([include_str!("../../LICENSE"), &crate::highlight::notices()])?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "plainsite", &mut script);
            say([String::from_utf8_lossy(&script)])?;
        }
    }
    Ok(())
}
