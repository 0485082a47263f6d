//! What a folder says of itself.

use super::config::Config;
use super::post::DATA_DIR;
use crate::diagnostic::{Origin, Result};
use crate::formats::{Data, DataMap, parse_yaml, settings};
use crate::limits;
use crate::source::Source;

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

/// A category's `_meta.yml`, and the `defaults` in it.
pub fn read_meta(source: &Source, data_id: &str) -> Result<(DataMap, DataMap)> {
    let Some(file) = source.file(&path_in(data_id, "_meta.yml")) else {
        return Ok(Default::default());
    };
    let text = source.text_up_to(file, limits::HEADER_BYTES)?;
    let origin = Origin { file: &file.path.shown(), text: &text };
    let meta = settings(parse_yaml(origin, 0..text.len())?, origin, 0)?;
    let defaults =
        settings(meta.get("defaults").cloned().unwrap_or(Data::None), origin, text.find("defaults").unwrap_or(0))?;
    Ok((meta, defaults))
}
