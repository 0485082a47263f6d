//! The files of an import that are not posts.

use std::path::PathBuf;

pub const ASSETS_DIR: &str = "assets/";
/// The folder under `_src` for files that no build should read.
pub const UNTRANSLATED_DIR: &str = "untranslated";

/// Where a file's bytes come from: a file of the old site, or text that the import made.
#[derive(Clone)]
pub enum FileContent {
    Copy(PathBuf),
    Text(String),
}

impl FileContent {
    /// Reads the content.
    pub fn bytes(&self) -> std::io::Result<Vec<u8>> {
        match self {
            Self::Copy(path) => std::fs::read(path),
            Self::Text(text) => Ok(text.clone().into_bytes()),
        }
    }
}

/// Any file but a post.
#[derive(Clone)]
pub struct ExtraFile {
    /// The old file, as the report names it.
    pub shown: String,
    /// Under `_src`.
    pub path: String,
    pub content: FileContent,
}

impl ExtraFile {
    /// Whether it is one of the old site's HTML templates, and holds these words.
    pub fn is_template_with(&self, words: &str) -> bool {
        let is_template = self.path.starts_with(UNTRANSLATED_DIR) && self.path.ends_with(".html");
        is_template && self.content.bytes().is_ok_and(|bytes| memchr::memmem::find(&bytes, words.as_bytes()).is_some())
    }
}
