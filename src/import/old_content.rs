//! What a reader brings back from the old site.

use std::path::PathBuf;
use std::sync::Arc;

use super::body::Body;
use crate::content::{Map, Value, humanize, yaml_string};
use crate::diagnostic::{Diagnostic, Origin, Place};

/// The folder under `_src` for files that no build should read.
pub const UNTRANSLATED_DIR: &str = "untranslated";

/// A file of the old site, or one item in it, for warnings to point at.
#[derive(Clone, Default)]
pub struct Original {
    pub file: Arc<str>,
    pub text: Arc<str>,
    /// Where the item starts; 0 for a whole file.
    pub start: usize,
}

impl Original {
    pub fn origin(&self) -> Origin<'_> {
        Origin { file: &self.file, text: &self.text }
    }

    pub fn at(&self, offset: usize) -> Place {
        self.origin().offset(offset)
    }

    pub fn key(&self, key: &str) -> Place {
        if self.start == 0 { self.origin().key(key) } else { self.at(self.start) }
    }

    /// The first place that holds `snippet`, else the start.
    pub fn find(&self, snippet: &str) -> Place {
        self.at(self.start + self.text[self.start..].find(snippet).unwrap_or(0))
    }
}

/// A post or a page.
#[derive(Default)]
pub struct Entry {
    pub original: Original,
    /// What the old site knew it by, and what links to it name.
    pub key: String,
    /// The category, from the top. Like `slug`, it is not yet fit for a path.
    pub folders: Vec<String>,
    pub slug: String,
    pub is_markdown: bool,
    pub is_draft: bool,
    pub header: Map,
    /// Decoded, from the site's root.
    pub url: Option<String>,
    pub aliases: Vec<String>,
    pub body: Body,
}

pub enum Content {
    Copy(PathBuf),
    Text(String),
}

impl Content {
    pub fn bytes(&self) -> std::io::Result<Vec<u8>> {
        match self {
            Self::Copy(path) => std::fs::read(path),
            Self::Text(text) => Ok(text.clone().into_bytes()),
        }
    }
}

/// Any file but a post.
pub struct Extra {
    /// The old file, as warnings name it.
    pub shown: String,
    /// Under `_src`.
    pub path: String,
    pub content: Content,
}

#[derive(Default)]
pub struct Haul {
    /// Tells this site's entries from those that another import brought.
    pub label: String,
    pub entries: Vec<Entry>,
    pub extras: Vec<Extra>,
    /// Under plainsite's names.
    pub settings: Map,
    pub settings_original: Original,
    pub warnings: Vec<Diagnostic>,
}

impl Haul {
    /// Labels the haul by the site's address, else by its name, else by `fallback`.
    pub fn set_settings(&mut self, settings: Map, original: Original, fallback: &str) {
        let named = ["url", "name"].iter().filter_map(|key| settings.get(*key).and_then(Value::as_str));
        self.label = named.chain([fallback]).find(|label| !label.is_empty()).unwrap_or_default().to_owned();
        (self.settings, self.settings_original) = (settings, original);
    }

    /// Gives a category the name that it had, where its folder's name would not.
    pub fn name_category(&mut self, folders: &[String], name: &str) {
        let path = format!("data/{}/_meta.yml", super::names::folder_path(folders));
        let differs = folders.last().is_some_and(|folder| !humanize(folder).eq_ignore_ascii_case(name));
        if differs && !self.extras.iter().any(|extra| extra.path == path) {
            let content = Content::Text(format!("display_name: {}\n", yaml_string(name)));
            self.extras.push(Extra { shown: self.settings_original.file.to_string(), path, content });
        }
    }
}
