//! The notes that a vault's own settings exclude.

use super::reason::Reason;
use crate::content::settings_files::{SETTINGS_DIR, settings_in};
use crate::diagnostic::Result;
use crate::formats::Data;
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

/// The folders and notes that one of those files names, by their paths under `_src`. `vault` ends in a slash.
fn named_in(source: &Source, vault: &str, (name, keys): (&str, &[&str])) -> Result<Vec<String>> {
    let settings = settings_in(source, vault, name)
        .map_err(|fault| fault.note("it may name notes that are not to be published"))?;
    let value_at = |key: &&str| key.split('.').try_fold(&settings, |holder, key| holder.as_map()?.get(key));
    let typed = keys.iter().filter_map(value_at).flat_map(Data::items).filter_map(Data::as_str);
    let top = vault.trim_end_matches('/');
    Ok(typed.filter_map(|typed| join(top, typed.trim().trim_start_matches('/'))).filter(|path| path != top).collect())
}

/// The files in `.obsidian/` without which other notes would be withheld.
pub fn settings_that_withhold(source: &Source, vault: &str) -> Vec<&'static str> {
    let is_unusual =
        |path: &String| !path[vault.len().min(path.len())..].to_lowercase().split('/').take(1).eq(["templates"]);
    let matters =
        |setting: &(&str, &[&str])| named_in(source, vault, *setting).is_ok_and(|it| it.iter().any(is_unusual));
    SETTINGS.iter().filter(|setting| matters(setting)).map(|(name, _)| *name).collect()
}

/// The files of a vault that are templates, or excluded from publishing.
pub fn excluded_files(source: &Source, vault: &str) -> Result<Vec<(SourcePath, Reason)>> {
    let mut named = Vec::new();
    for setting in SETTINGS {
        let reason = Reason::ExcludedInObsidian(SourcePath::new(&format!("{vault}/{SETTINGS_DIR}{}", setting.0)));
        named.extend(named_in(source, &format!("{vault}/"), setting)?.into_iter().map(|path| (path, reason.clone())));
    }
    // A clone may lack the settings.
    if source.file(&format!("{vault}/{SETTINGS_DIR}templates.json")).is_none() {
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
