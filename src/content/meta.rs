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

/// Header values for the notes of an Obsidian vault, where braces are text and links may lead to nothing yet.
pub fn vault_defaults(source: &Source, config: &Config, data_id: &str) -> DataMap {
    if !config.markdown.options.note_links || source.under(&path_in(data_id, ".obsidian/")).is_empty() {
        return DataMap::default();
    }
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
