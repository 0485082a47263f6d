//! The header values that sections and the config hand down to pages.

use super::config::HugoLanguage;
use super::matcher::is_target;
use super::page::HugoPage;
use crate::formats::{Data, DataMap};
use crate::import::keys::Keys;
use crate::import::names::within;
use crate::source::file_name;

/// Moves the keys under `params` up, where the header lacks them.
pub fn flatten_params(header: &mut DataMap) {
    for (key, value) in header.take("params").unwrap_or_default().into_map() {
        header.entry(key).or_insert(value);
    }
}

/// `cascades` start with the nearest. The page's own values stay.
pub fn apply<'a>(cascades: impl Iterator<Item = &'a Data>, page: &mut HugoPage, language: &HugoLanguage) {
    // Newer versions match the path as in a URL, and older ones that of the file.
    let file = within(&page.folder, file_name(&page.post.key));
    let paths = [&*page.path, &page.path.replace(' ', "-"), &file];
    for cascade in cascades.filter_map(Data::as_map) {
        let mut values = DataMap::clone(cascade);
        let target = values.take("target").or_else(|| values.take("_target")).unwrap_or_default().into_map();
        match is_target(&target, page.kind(), &paths, &language.key) {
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
