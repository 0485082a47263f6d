//! `plainsite eval` and `plainsite why`.

use std::io::IsTerminal;
use std::path::Path;

use super::arguments::{Eval, Included, SiteFlags};
use super::listing::withheld_rows;
use super::results::{say, say_of_files};
use crate::build::Target;
use crate::diagnostic::{self, Diagnostic, Faults, Severity};
use crate::inspect::{self, Evaluator};
use crate::source::Source;

/// Prints the value of an expression, or of each that is typed.
pub fn eval(root: &Path, Eval { expression, page, jinja, included, site }: Eval) -> Result<(), Faults> {
    let (builder, options) = site.prepare(root, Target::Production, included)?;
    let evaluator = Evaluator { builder, options, page, is_jinja: jinja };
    let code = match expression {
        Some(code) => code,
        None if std::io::stdin().is_terminal() => return Ok(inspect::prompt(evaluator)?),
        None => std::io::read_to_string(std::io::stdin()).map_err(|it| Diagnostic::io("read", "stdin".as_ref(), it))?,
    };
    let shown = evaluator.show(&code)?;
    diagnostic::print(&shown.warnings, Severity::Warning);
    Ok(say([shown.text])?)
}

/// Prints where an output comes from, what becomes of a source, or why it stays out.
pub fn why(root: &Path, typed: &str, site: &SiteFlags, included: Included) -> Result<(), Faults> {
    let (builder, options) = site.prepare(root, Target::Production, included)?;
    let of_output = || {
        builder.inspect(&options, |site| {
            inspect::output_named(site, typed).map(|(job, reads)| inspect::about_output(site, job, reads))
        })
    };
    let source = Source::scan(root)?;
    // A name like `about.html` is first an output's.
    let file = match inspect::source_named(&source, typed, false) {
        Some(file) => file,
        None => match (of_output(), inspect::source_named(&source, typed, true)) {
            (Err(_), Some(file)) => file,
            (lines, _) => return Ok(say_of_files(lines?)?),
        },
    };
    let rows = builder.load(&options, withheld_rows)?;
    let verdict = rows.iter().find(|row| row.path.trim_end_matches('/') == file);
    say_of_files(
        [file.clone()].into_iter().chain(verdict.map(|row| format!("  {:11}since {}", row.verdict, row.reason))),
    )?;
    if verdict.is_some_and(|row| row.verdict == "withheld") {
        return Ok(());
    }
    Ok(say_of_files(builder.inspect(&options, |site| Ok(inspect::about_source(site, &file)))?)?)
}
