//! The `target` of a cascade or of a permalink, which says what pages it is for.

use crate::formats::DataMap;
use crate::import::keys::Keys;
use crate::import::path_patterns::{PathPatterns, PatternSyntax};

/// Whether one of the values fits the globs, of which one after `! ` rules out. None if a glob cannot be read.
pub fn fits(globs: &[String], values: &[&str]) -> Option<bool> {
    let mut is_taken = globs.iter().all(|glob| glob.starts_with("! "));
    for typed in globs {
        // Paths have no slash in front here, so neither may the choices in `{/a,/a/**}`.
        let glob = typed.trim_start_matches("! ").to_lowercase().replace("{/", "{").replace(",/", ",");
        let pattern = PathPatterns::one(&glob, PatternSyntax::Glob)?;
        let matches = values.iter().any(|value| pattern.matches(&value.to_lowercase()));
        if matches && typed.starts_with("! ") {
            return Some(false);
        }
        is_taken |= matches;
    }
    Some(is_taken)
}

/// The globs for the languages that a target or a mount is for.
pub fn languages_of(keys: &DataMap) -> Vec<String> {
    [keys.texts("lang"), keys.texts("sites.matrix.languages")].concat()
}

/// Whether it is for a page of this kind and language, known by these paths. None if that cannot be told.
pub fn is_target(target: &DataMap, kind: &str, paths: &[&str], language: &str) -> Option<bool> {
    Some(
        fits(&target.texts("path"), paths)?
            && fits(&target.texts("kind"), &[kind])?
            && fits(&target.texts("environment"), &["production"])?
            && fits(&languages_of(target), &[language])?,
    )
}
