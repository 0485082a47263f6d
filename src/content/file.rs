//! A file under `_src`, or an image derived from one.

use globset::{GlobBuilder, GlobSet};
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::media::Resize;
use crate::source::{SourcePath, extension, file_name, stem};

/// All that it takes to make the file.
#[derive(Clone, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct FileRef {
    pub path: SourcePath,
    /// Applied in order; empty for the file as it is.
    pub resizes: Vec<Resize>,
}

impl FileRef {
    /// The file as it is, with no resize.
    pub fn new(path: SourcePath) -> Self {
        Self { path, resizes: Vec::new() }
    }

    /// The source's name, with another extension if it is converted.
    pub fn file_name(&self) -> String {
        match self.resizes.last().filter(|resize| !resize.format.has_extension(&extension(&self.path))) {
            Some(resize) => format!("{}.{}", stem(&self.path), resize.format.extension()),
            None => file_name(&self.path).to_owned(),
        }
    }
}

/// Where assets are: the site's own first, then its theme's. Each ends in a slash.
pub fn asset_folders(theme: Option<&str>) -> Vec<String> {
    let mut folders = vec!["assets/".to_owned()];
    folders.extend(theme.map(|theme| format!("themes/{theme}/assets/")));
    folders
}

/// Where a file in `assets/` goes: Sass becomes CSS, and a Sass partial goes nowhere.
pub fn asset_output(path: &str) -> Option<String> {
    if !matches!(&*extension(path), "scss" | "sass") {
        return Some(path.to_owned());
    }
    (!file_name(path).starts_with('_')).then(|| format!("{}css", &path[..path.len() - 4]))
}

/// `*` stays within one folder, and `**` does not.
pub fn glob_matcher(pattern: &str) -> Result<GlobSet> {
    let fault = |why: String| Diagnostic::new(why).help("write a pattern like \"**/*.html\"");
    if pattern.len() > limits::PATTERN_BYTES {
        return Err(fault(format!("this pattern passes the limit of {} bytes", limits::PATTERN_BYTES)));
    }
    let glob = GlobBuilder::new(pattern).literal_separator(true).backslash_escape(true).build();
    // A set reports what a lone glob's matcher would panic over.
    glob.and_then(|glob| GlobSet::new([glob]))
        .map_err(|error| fault(format!("`{pattern}` is not a pattern: {}", error.kind())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn sass_becomes_css_unless_it_is_a_partial() {
        assert_eq!(
            ["css/a.scss", "css/_a.sass", "_a.png"].map(asset_output),
            [Some("css/a.css".into()), None, Some("_a.png".into())]
        );
    }
}
