//! What a reader brings back from the old site.

use std::path::PathBuf;

use super::body::TranslatedBody;
use super::names::folder_path;
use super::original::Original;
use crate::content::humanize;
use crate::diagnostic::Diagnostic;
use crate::formats::{Data, DataMap, yaml_string};

/// The folder under `_src` for files that no build should read.
pub const UNTRANSLATED_DIR: &str = "untranslated";

/// A post or a page.
#[derive(Default)]
pub struct OldPost {
    pub original: Original,
    /// What the old site knew it by, and what links to it name.
    pub key: String,
    /// The category, from the top. Like `slug`, it is not yet fit for a path.
    pub folders: Vec<String>,
    pub slug: String,
    pub is_markdown: bool,
    pub is_draft: bool,
    pub header: DataMap,
    /// Decoded, from the site's root.
    pub url: Option<String>,
    pub aliases: Vec<String>,
    pub body: TranslatedBody,
}

pub enum FileContent {
    Copy(PathBuf),
    Text(String),
}

impl FileContent {
    pub fn bytes(&self) -> std::io::Result<Vec<u8>> {
        match self {
            Self::Copy(path) => std::fs::read(path),
            Self::Text(text) => Ok(text.clone().into_bytes()),
        }
    }
}

/// Any file but a post.
pub struct ExtraFile {
    /// The old file, as warnings name it.
    pub shown: String,
    /// Under `_src`.
    pub path: String,
    pub content: FileContent,
}

#[derive(Default)]
pub struct OldContent {
    /// Tells this site's posts from those that another import brought.
    pub label: String,
    pub posts: Vec<OldPost>,
    pub extras: Vec<ExtraFile>,
    /// Under plainsite's names.
    pub settings: DataMap,
    pub settings_original: Original,
    pub warnings: Vec<Diagnostic>,
}

impl OldContent {
    /// Labels the content by the site's address, else by its name, else by `fallback`.
    pub fn set_settings(&mut self, settings: DataMap, original: Original, fallback: &str) {
        let named = ["url", "name"].iter().filter_map(|key| settings.get(*key).and_then(Data::as_str));
        self.label = named.chain([fallback]).find(|label| !label.is_empty()).unwrap_or_default().to_owned();
        self.settings = settings;
        self.settings_original = original;
    }

    /// Gives a category the name that it had, where its folder's name would not.
    pub fn name_category(&mut self, folders: &[String], name: &str) {
        let path = format!("data/{}/_meta.yml", folder_path(folders));
        let differs = folders.last().is_some_and(|folder| !humanize(folder).eq_ignore_ascii_case(name));
        if differs && !self.extras.iter().any(|extra| extra.path == path) {
            let content = FileContent::Text(format!("display_name: {}\n", yaml_string(name)));
            self.extras.push(ExtraFile { shown: self.settings_original.file.to_string(), path, content });
        }
    }
}
