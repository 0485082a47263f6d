//! Whether scripts get large data as a handle, which all calls share, or as a copy.
//!
//! They get handles, unless a script that runs does what Rhai cannot do through one: Rhai would drop a change
//! that is made to an item through `this`, and does not call a closure that is kept in a handle's map.

use super::outline::Outline;
use super::syntax::bare_engine;
use crate::source::{SourcePath, file_name, nfc};

/// Whether one of the `running` scripts, or one of the `others` that they may import, needs copies.
pub fn needs_copies<'a>(
    mut running: Vec<&'a SourcePath>,
    mut others: Vec<&'a SourcePath>,
    text_of: impl Fn(&SourcePath) -> Option<String>,
) -> bool {
    let engine = bare_engine();
    while let Some(path) = running.pop() {
        // A script that cannot be read or parsed is reported when it is run.
        let Some(ast) = text_of(path).and_then(|text| engine.compile(text).ok()) else { continue };
        let outline = Outline::of(&ast);
        if outline.needs_real_items {
            return true;
        }
        let is_imported = |other: &SourcePath| outline.imports.iter().any(|typed| may_name(typed.as_deref(), other));
        running.extend(others.extract_if(.., |other| is_imported(other)));
    }
    false
}

/// `typed` is none for an import whose path is computed, which could name any script.
fn may_name(typed: Option<&str>, script: &SourcePath) -> bool {
    let name = file_name(script).trim_end_matches(".rhai");
    typed.is_none_or(|typed| file_name(&nfc(typed)).trim_end_matches(".rhai") == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_script_that_can_run_counts() {
        let [routes, library, methods] =
            ["routes.rhai", "lib/all.rhai", "lib/methods.rhai"].map(|path| SourcePath::resolve("", path).unwrap());
        for (text, expected) in [
            ("let rows = [1].map(|n| n + 1);", false),
            ("import \"lib/other\";", false),
            ("fn bump() { this.n += 1 }", true),
            ("import \"lib/all\";", true),
            ("fn later() { import \"lib/methods.rhai\"; }", true),
            ("import \"lib/\" + site.env;", true),
        ] {
            let text_of = |path: &SourcePath| match &**path {
                "routes.rhai" => Some(text.to_owned()),
                "lib/all.rhai" => Some("import \"methods\";".to_owned()),
                _ => Some("fn bump() { this.n += 1 }".to_owned()),
            };
            assert_eq!(needs_copies(vec![&routes], vec![&library, &methods], text_of), expected, "{text}");
        }
    }
}
