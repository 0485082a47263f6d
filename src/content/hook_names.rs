//! Templates that look like hooks, but that nothing would use.

use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::source::{Source, extension, stem};

const HOOKS: [&str; 6] = ["link", "image", "heading", "code", "table", "callout"];

/// A warning for each. One whose name starts with `_` is a part of others.
pub fn unused_hooks(source: &Source) -> impl Iterator<Item = Diagnostic> {
    let is_hook = |name: &str| HOOKS.contains(&name) || name.starts_with("code-") || name.starts_with('_');
    let misnamed = source
        .under("templates/_markup/")
        .iter()
        .filter(move |it| !is_hook(stem(&it.path)) || extension(&it.path) != "html");
    misnamed.chain(source.under("_markup/")).map(|file| {
        let name = stem(&file.path).trim_start_matches("render-");
        Diagnostic::new("this file is no hook, so it does nothing")
            .in_file(file.path.shown())
            .maybe_help(did_you_mean(name, HOOKS).filter(|_| !file.path.starts_with("_markup/")))
            .help(format!("a hook is an .html file in _src/templates/_markup, named {}", HOOKS.join(", ")))
    })
}
