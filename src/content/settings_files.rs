//! Reading a `_meta.yml`, and the files in `.obsidian/`.

use crate::diagnostic::{Origin, Result};
use crate::formats::{Data, DataMap, parse_json, parse_yaml, settings};
use crate::limits;
use crate::source::{Source, SourceFile};

/// The folder in which Obsidian keeps a vault's settings.
pub const SETTINGS_DIR: &str = ".obsidian/";

/// Those of a `_meta.yml`.
pub fn keys_in(source: &Source, file: &SourceFile) -> Result<DataMap> {
    let text = source.text_up_to(file, limits::HEADER_BYTES)?;
    let origin = Origin { file: &file.path.shown(), text: &text };
    settings(parse_yaml(origin, 0..text.len())?, origin, 0)
}

/// What `vault` in a folder's `_meta.yml` says. The folder's path ends in a slash.
pub fn said_to_be_a_vault(source: &Source, folder: &str) -> Option<bool> {
    keys_in(source, source.file(&format!("{folder}_meta.yml"))?).ok()?.get("vault").and_then(Data::to_flag)
}

/// What a file in `.obsidian/` holds, if the vault has it.
pub fn settings_in(source: &Source, vault: &str, name: &str) -> Result<Data> {
    let Some(file) = source.file(&[vault, SETTINGS_DIR, name].concat()) else { return Ok(Data::None) };
    let text = source.text_up_to(file, limits::DATA_BYTES)?;
    if text.trim().is_empty() { Ok(Data::None) } else { parse_json(Origin { file: &file.path.shown(), text: &text }) }
}

/// Whether a folder holds any of Obsidian's settings.
pub fn has_settings(source: &Source, folder: &str) -> bool {
    !source.under(&[folder, SETTINGS_DIR].concat()).is_empty()
}

/// Whether the text of a `.gitignore` names them, which shows in a clone that there were some.
pub fn ignores_settings(rules: &str) -> bool {
    rules.lines().any(|line| !line.starts_with('#') && line.contains(".obsidian"))
}

/// The same of a folder's own.
pub fn has_ignored_settings(source: &Source, folder: &str) -> bool {
    let rules = source.file(&format!("{folder}.gitignore")).and_then(|file| source.text(file).ok());
    rules.is_some_and(|rules| ignores_settings(&rules))
}
