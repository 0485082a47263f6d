//! What a folder says of itself.

use super::config::Config;
use super::languages::Language;
use super::post::DATA_DIR;
use crate::diagnostic::{Origin, Result};
use crate::formats::{Data, DataMap, parse_yaml, settings};
use crate::limits;
use crate::source::{Source, SourceFile, file_name, stem};

fn path_in(data_id: &str, name: &str) -> String {
    format!("{DATA_DIR}{data_id}/{name}").replace("//", "/")
}

/// Whether a folder was written in Obsidian. `meta` is its `_meta.yml`.
pub fn is_vault(source: &Source, config: &Config, data_id: &str, meta: &DataMap) -> bool {
    let has_settings = || !source.under(&path_in(data_id, ".obsidian/")).is_empty();
    config.markdown.options.note_links && meta.get("vault").and_then(Data::to_flag).unwrap_or_else(has_settings)
}

/// Header values for the notes of a vault, where braces are text and links may lead to nothing yet.
pub fn vault_defaults() -> DataMap {
    DataMap::from_iter([("template".into(), false.into()), ("markdown.stub_links".into(), true.into())])
}

/// Adds the keys of a file, and the `defaults` among them.
fn add_meta(source: &Source, file: &SourceFile, (meta, defaults): &mut (DataMap, DataMap)) -> Result<()> {
    let text = source.text_up_to(file, limits::HEADER_BYTES)?;
    let origin = Origin { file: &file.path.shown(), text: &text };
    let own = settings(parse_yaml(origin, 0..text.len())?, origin, 0)?;
    let given = own.get("defaults").cloned().unwrap_or(Data::None);
    defaults.extend(settings(given, origin, text.find("defaults").unwrap_or(0))?);
    meta.extend(own);
    Ok(())
}

/// Whether a file is `_meta.yml`, or the like of `_meta.de.yml`.
pub fn is_meta_file(path: &str, config: &Config) -> bool {
    file_name(path).strip_suffix(".yml").is_some_and(|stem| config.languages.split_suffix(stem).0 == "_meta")
}

/// A category's `_meta.yml` with its language's own over it, and the `defaults` in them.
pub fn read_meta(source: &Source, config: &Config, language: &Language, data_id: &str) -> Result<(DataMap, DataMap)> {
    let mut read = Default::default();
    for wanted in [None, Some(language.id)] {
        for file in source.under(&path_in(data_id, "_meta.")) {
            if is_meta_file(&file.path, config) && config.languages.split_suffix(stem(&file.path)).1 == wanted {
                add_meta(source, file, &mut read)?;
            }
        }
    }
    Ok(read)
}
