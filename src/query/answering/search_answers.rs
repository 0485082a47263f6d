//! What a search box needs to know.

use super::placements::Placements;
use crate::content::{Config, LanguageId, encode_path};
use crate::markup::relative_url;
use crate::query::value::Value;
use crate::search::{FOLDER, SCRIPT_FILE};

/// A language without an index of its own has the default one's.
pub fn search_of(config: &Config, placements: &Placements, language: LanguageId) -> Option<Value> {
    let with_page = |language| Some((config.languages.get(language).ok()?, placements.search_page(language)?));
    let (language, page) = with_page(language).or_else(|| with_page(LanguageId::DEFAULT))?;
    let script = relative_url(&encode_path(page), &[&language.folder, FOLDER, SCRIPT_FILE].concat());
    Some(Value::map([("url", config.url.of(page).into()), ("script", script.into())]))
}
