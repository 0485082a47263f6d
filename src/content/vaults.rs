//! The folders that were written in Obsidian, and those of their settings that change how a note reads.

use super::config::Config;
use super::locate::{data_id_of, is_hidden};
use super::post::DATA_DIR;
use super::settings_files::{SETTINGS_DIR, has_ignored_settings, has_settings, said_to_be_a_vault, settings_in};
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, HashSet};
use crate::formats::{Data, DataMap};
use crate::source::{Source, SourceFile, extension, folders_above, parent};

/// One such folder.
#[derive(Clone, Default)]
pub struct Vault {
    /// Its path under `_src`, with a slash at its end.
    pub folder: String,
    has_strict_line_breaks: bool,
    is_right_to_left: bool,
    /// From the top of the vault, or with `./` from each note's folder.
    attachment_folder: String,
}

/// All of a site's, each before those inside it.
#[derive(Clone, Default)]
pub struct Vaults(Vec<Vault>);

/// What only Obsidian can show in a file with this extension.
pub fn only_for_obsidian(ending: &str) -> Option<&'static str> {
    match ending {
        "canvas" => Some("a canvas"),
        "base" => Some("a base"),
        "excalidraw" => Some("a drawing"),
        _ => None,
    }
}

impl Vault {
    fn read(source: &Source, folder: String, warnings: &mut Vec<Diagnostic>) -> Self {
        let settings = settings_in(source, &folder, "app.json").unwrap_or_else(|fault| {
            warnings.push(fault.note("so the notes are read as with Obsidian's usual settings"));
            Data::None
        });
        let value = |key: &str| settings.as_map()?.get(key);
        let is_on = |key: &str| value(key).and_then(Data::to_flag) == Some(true);
        Self {
            folder,
            has_strict_line_breaks: is_on("strictLineBreaks"),
            is_right_to_left: is_on("rightToLeft"),
            attachment_folder: value("attachmentFolderPath")
                .and_then(Data::as_str)
                .unwrap_or("")
                .trim_matches('/')
                .into(),
        }
    }

    /// Header values for its notes, where braces are text and links may lead to nothing yet.
    pub fn defaults(&self) -> DataMap {
        let mut keys = DataMap::from_iter([
            ("template".into(), false.into()),
            ("markdown.stub_links".into(), true.into()),
            ("markdown.hashtags".into(), true.into()),
        ]);
        keys.extend((!self.has_strict_line_breaks).then(|| ("markdown.hard_breaks".into(), true.into())));
        keys.extend(self.is_right_to_left.then(|| ("dir".into(), "rtl".into())));
        keys
    }

    /// Whether its notes would read otherwise without its `app.json`.
    pub fn has_own_settings(&self) -> bool {
        self.has_strict_line_breaks
            || self.is_right_to_left
            || is_hidden(self.attachment_folder.trim_start_matches("./"))
    }

    /// `inside` is a path from its top.
    fn is_in_attachment_folder(&self, inside: &str) -> bool {
        let is_it = |folder: &str| match self.attachment_folder.strip_prefix("./") {
            Some(name) => {
                folder == name || folder.strip_suffix(name).is_some_and(|it| it.ends_with('/') && !is_hidden(it))
            }
            None => folder == self.attachment_folder,
        };
        folders_above(inside).any(is_it)
    }
}

impl Vaults {
    /// A `_meta.yml` that cannot be read is reported later.
    pub fn find(source: &Source, config: &Config, warnings: &mut Vec<Diagnostic>) -> Self {
        let settings = memchr::memmem::Finder::new(SETTINGS_DIR);
        let folder_of = |file: &'_ SourceFile| -> Option<String> {
            let by_settings = settings.find(file.path.as_bytes()).map(|at| &file.path[..at]);
            let by_own_file = ["_meta.yml", ".gitignore"].iter().find_map(|name| file.path.strip_suffix(name));
            by_settings.or(by_own_file).filter(|it| it.ends_with('/')).map(str::to_owned)
        };
        let mut folders: Vec<_> = source.under(DATA_DIR).iter().filter_map(folder_of).collect();
        folders.sort();
        folders.dedup();
        let is_vault = |folder: &String| {
            let shows_it = || has_settings(source, folder) || has_ignored_settings(source, folder);
            config.markdown.options.note_links && said_to_be_a_vault(source, folder).unwrap_or_else(shows_it)
        };
        Self(folders.into_iter().filter(is_vault).map(|folder| Vault::read(source, folder, warnings)).collect())
    }

    /// Those whose notes can be posts.
    pub fn all(&self) -> impl Iterator<Item = &Vault> {
        self.0.iter().filter(|vault| !is_hidden(&vault.folder))
    }

    /// The innermost that holds this path.
    pub fn around(&self, path: &str) -> Option<&Vault> {
        self.0.iter().rfind(|vault| path.starts_with(&vault.folder))
    }

    /// The one whose top is the folder with this data id.
    pub fn starting_at(&self, data_id: &str) -> Option<&Vault> {
        self.0.iter().find(|vault| data_id_of(vault.folder.trim_end_matches('/')) == data_id)
    }

    /// By the digests of their paths, the files that a note can show although a name there starts with `_`. Such a
    /// folder that holds notes is skipped with its files, unless it is where Obsidian puts attachments.
    pub fn underscored_attachments(&self, source: &Source, config: &Config) -> HashSet<Digest> {
        let mut all = HashSet::default();
        for vault in self.all() {
            let inside = |file: &'_ SourceFile| file.path[vault.folder.len()..].to_owned();
            let skipped_folder = |path: &str| folders_above(path).find(|folder| is_hidden(folder)).map(str::to_owned);
            let underscored =
                source.under(&vault.folder).iter().filter(|file| file.path.contains("/_") && !file.path.contains("/."));
            let (notes, others): (Vec<_>, Vec<_>) =
                underscored.partition(|file| config.content_type(&extension(&file.path)).is_some());
            let with_notes: HashSet<_> = notes.into_iter().filter_map(|note| skipped_folder(&inside(note))).collect();
            let is_attachment = |file: &&SourceFile| match skipped_folder(&inside(file)) {
                Some(folder) => !with_notes.contains(&folder) || vault.is_in_attachment_folder(&inside(file)),
                None => !file.path[parent(&file.path).len()..].starts_with("/_meta."),
            };
            all.extend(others.into_iter().filter(is_attachment).map(|file| file.path.digest()));
        }
        all
    }
}
