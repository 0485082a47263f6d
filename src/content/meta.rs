//! What a folder says of itself.

use std::sync::Arc;

use super::config::Config;
use super::header_cache::{HeaderCache, head_of};
use super::ids::LanguageId;
use super::locate::{data_id_of, is_introduction};
use super::post::DATA_DIR;
use super::settings_files::keys_in;
use crate::diagnostic::{Origin, Result};
use crate::formats::{DataMap, settings};
use crate::source::{Source, SourceFile, file_name, parent, stem};

fn path_in(data_id: &str, name: &str) -> String {
    format!("{DATA_DIR}{data_id}/{name}").replace("//", "/")
}

/// What `defaults` holds among the keys of this file.
fn defaults_in(source: &Source, file: &SourceFile, keys: &DataMap) -> Result<DataMap> {
    let Some(given) = keys.get("defaults") else { return Ok(DataMap::default()) };
    let text = source.text(file)?;
    settings(given.clone(), Origin { file: &file.path.shown(), text: &text }, text.find("defaults").unwrap_or(0))
}

/// Whether a file is `_meta.yml`, or the like of `_meta.de.yml`.
pub fn is_meta_file(path: &str, config: &Config) -> bool {
    file_name(path).strip_suffix(".yml").is_some_and(|stem| config.languages.split_suffix(stem).0 == "_meta")
}

/// One file that describes a folder.
pub struct Description<'a> {
    pub file: &'a SourceFile,
    /// Whether it is a `_meta.yml`, and not an `_index.md`.
    pub is_meta: bool,
    /// Whether its name gives a language.
    pub is_translated: bool,
    pub keys: Arc<DataMap>,
    pub defaults: DataMap,
}

/// Whether it is a `_meta.yml` or an `_index.md`, in any language.
pub fn is_description(path: &str, config: &Config) -> bool {
    file_name(path).starts_with('_') && (is_meta_file(path, config) || is_introduction(path, config))
}

/// Those of a folder that hold in a language. Each overrides the ones before it.
pub fn descriptions<'a>(
    source: &'a Source,
    config: &Config,
    headers: &HeaderCache,
    data_id: &str,
    language: LanguageId,
) -> Result<Vec<Description<'a>>> {
    let mut all = Vec::new();
    for file in ["_index.", "_meta."].into_iter().flat_map(|start| source.under(&path_in(data_id, start))) {
        let own_language = config.languages.split_suffix(stem(&file.path)).1;
        let is_beside = data_id_of(parent(&file.path)) == data_id;
        if !is_beside || own_language.is_some_and(|own| own != language) || !is_description(&file.path, config) {
            continue;
        }
        let is_meta = is_meta_file(&file.path, config);
        // A header that cannot be read is reported with its post.
        let header = || head_of(source, file, headers).map(|head| head.document.meta.clone()).unwrap_or_default();
        let keys = if is_meta { keys_in(source, file)?.into() } else { header() };
        let defaults = defaults_in(source, file, &keys)?;
        all.push(Description { file, is_meta, is_translated: own_language.is_some(), keys, defaults });
    }
    all.sort_by_key(|one| one.is_translated);
    Ok(all)
}

/// The keys of the `_meta.yml` among them, with its language's own over it.
pub fn meta_of(descriptions: &[Description]) -> DataMap {
    descriptions.iter().filter(|one| one.is_meta).flat_map(|one| DataMap::clone(&one.keys)).collect()
}
