//! What must hold of the sources before a build of them may take the live site's place.

use super::work_tree::absent_files;
use crate::build::Options;
use crate::diagnostic::{Diagnostic, Faults};
use crate::source::Source;

/// Fails if this clone lacks a part of the site, or the site has no address of its own yet.
///
/// It comes before the build, which would only stumble over the consequences. What only a build can find, such as
/// dates that need more of git's history, is left to `Options::for_deploy`.
pub fn check_readiness(options: &Options) -> Result<(), Faults> {
    let source = Source::scan(&options.root)?;
    Faults::check(source.gaps())?;
    Faults::check(absent_files(&source)?)?;
    let config = options.config(&source)?;
    if !config.url.is_sample() {
        return Ok(());
    }
    let sample = config.url.absolute("");
    let fault = Diagnostic::new(format!("`url` is still {sample}, so the site's feeds and links would lead there"))
        .help("set it to the site's address, like https://me.github.io/blog");
    Err(if options.base_url.is_some() { fault.note("given as --base-url") } else { fault.at(config.place_of("url")) }
        .into())
}
