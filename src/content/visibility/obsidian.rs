//! The notes that a vault's own settings exclude.

use super::reason::Reason;
use crate::diagnostic::{Origin, Result};
use crate::formats::{Data, parse_json};
use crate::limits;
use crate::source::{Source, SourcePath, join};

/// Each file in `.obsidian/`, with the keys that name a folder or a note. Dots part nested keys.
const SETTINGS: [(&str, &[&str]); 9] = [
    ("templates.json", &["folder"]),
    ("daily-notes.json", &["template"]),
    ("note-composer.json", &["template"]),
    ("zk-prefixer.json", &["template"]),
    ("publish.json", &["excluded"]),
    ("plugins/templater-obsidian/data.json", &["templates_folder"]),
    ("plugins/quickadd/data.json", &["templateFolderPath"]),
    ("plugins/obsidian-excalidraw-plugin/data.json", &["templateFilePath"]),
    (
        "plugins/periodic-notes/data.json",
        &["daily.template", "weekly.template", "monthly.template", "quarterly.template", "yearly.template"],
    ),
];

/// Each folder or note that the settings name, by its path under `_src`. `vault` is the folder that holds `.obsidian`.
fn named_in_settings(source: &Source, vault: &str) -> Result<Vec<(String, Reason)>> {
    let mut named = Vec::new();
    for (name, keys) in SETTINGS {
        let Some(file) = source.file(&format!("{vault}/.obsidian/{name}")) else { continue };
        let text = source.text_up_to(file, limits::DATA_BYTES)?;
        if text.trim().is_empty() {
            continue;
        }
        let settings = parse_json(Origin { file: &file.path.shown(), text: &text })
            .map_err(|fault| fault.note("it may name notes that are not to be published"))?;
        let value_at = |key: &&str| key.split('.').try_fold(&settings, |holder, key| holder.as_map()?.get(key));
        let typed = keys.iter().filter_map(value_at).flat_map(Data::items).filter_map(Data::as_str);
        let paths = typed.filter_map(|typed| join(vault, typed.trim().trim_start_matches('/')));
        named.extend(
            paths.filter(|path| path != vault).map(|path| (path, Reason::ExcludedInObsidian(file.path.clone()))),
        );
    }
    Ok(named)
}

/// The files of a vault that are templates, or excluded from publishing.
pub fn excluded_files(source: &Source, vault: &str) -> Result<Vec<(SourcePath, Reason)>> {
    let mut named = named_in_settings(source, vault)?;
    // A clone may lack the settings.
    if source.file(&format!("{vault}/.obsidian/templates.json")).is_none() {
        named.push((format!("{vault}/templates"), Reason::InTemplatesFolder));
    }
    named.iter_mut().for_each(|(path, _)| *path = path.to_lowercase());
    let reason_for = |path: &SourcePath| {
        let lower = path.to_lowercase();
        let is_it = |(named, reason): &&(String, Reason)| match lower.strip_prefix(named) {
            Some("" | ".md") => !matches!(reason, Reason::InTemplatesFolder),
            rest => rest.is_some_and(|rest| rest.starts_with('/')),
        };
        Some((path.clone(), named.iter().find(is_it)?.1.clone()))
    };
    Ok(source.under(&format!("{vault}/")).iter().filter_map(|file| reason_for(&file.path)).collect())
}
