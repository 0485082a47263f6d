//! The header values that sections and the config hand down to pages.

use super::config::HugoLanguage;
use super::mounts::names_language;
use super::page::HugoPage;
use crate::formats::{Data, DataMap};
use crate::import::keys::Keys;
use crate::import::names::within;
use crate::import::path_patterns::{PathPatterns, PatternSyntax};
use crate::source::file_name;

/// Moves the keys under `params` up, where the header lacks them.
pub fn flatten_params(header: &mut DataMap) {
    for (key, value) in header.take("params").unwrap_or_default().into_map() {
        header.entry(key).or_insert(value);
    }
}

/// `cascades` start with the nearest. The page's own values stay.
pub fn apply<'a>(cascades: impl Iterator<Item = &'a Data>, page: &mut HugoPage, language: &HugoLanguage) {
    for cascade in cascades.filter_map(Data::as_map) {
        let mut values = DataMap::clone(cascade);
        let target = values.take("target").or_else(|| values.take("_target")).unwrap_or_default().into_map();
        match is_target(&target, page, language) {
            Some(true) => flatten_params(&mut values),
            Some(false) => continue,
            None => {
                page.post.visibility.withhold("the target of a `cascade` above it is not understood");
                continue;
            }
        }
        for (key, value) in values {
            if page.post.header.at(&key).is_none() {
                page.post.header.insert(key, value);
            }
        }
    }
}

/// None if one of its patterns cannot be read.
fn is_target(target: &DataMap, page: &HugoPage, language: &HugoLanguage) -> Option<bool> {
    let fits = |key: &str, values: &[&str]| match target.text(key) {
        Some(typed) => {
            let pattern = PathPatterns::one(&typed.to_lowercase(), PatternSyntax::Glob)?;
            Some(values.iter().any(|value| pattern.matches(&value.to_lowercase())))
        }
        None => Some(true),
    };
    // Newer versions match the path as in a URL, and older ones that of the file.
    let file = within(&page.folder, file_name(&page.post.key));
    let paths = [&*page.path, &page.path.replace(' ', "-"), &file];
    let languages = [target.texts("lang"), target.texts("sites.matrix.languages")].concat();
    let is_of_language = languages.is_empty() || languages.iter().any(|name| names_language(name, &language.key));
    Some(
        fits("path", &paths)?
            && fits("kind", &[page.kind()])?
            && fits("environment", &["production"])?
            && is_of_language,
    )
}
