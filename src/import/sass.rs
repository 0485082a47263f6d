//! Whether a stylesheet will compile once the import is done.

use super::extra_file::{ASSETS_DIR, ExtraFile};
use crate::diagnostic::{Diagnostic, Result};
use crate::digest::HashMap;
use crate::media::{SassFiles, compile_sass};
use crate::source::{extension, file_name};

/// Whether the path is that of a Sass stylesheet.
pub fn is_sass(path: &str) -> bool {
    matches!(&*extension(path), "scss" | "sass")
}

/// The name under which a stylesheet can be imported by others but is not published.
pub fn as_partial(path: &str) -> String {
    let name = file_name(path);
    format!("{}_{}", &path[..path.len() - name.len()], name.strip_prefix('_').unwrap_or(name))
}

/// Where under `_src` a file from a folder of Sass goes, such that it is not published. None if no Sass can import it.
pub fn importable(path: &str) -> Option<String> {
    // Any CSS is SCSS too.
    let path = path.strip_suffix(".css").map_or_else(|| path.to_owned(), |start| format!("{start}.scss"));
    is_sass(&path).then(|| format!("{ASSETS_DIR}{}", as_partial(&path)))
}

/// The imported stylesheets, by their path under `_src`.
pub struct Stylesheets(HashMap<String, Vec<u8>>);

impl Stylesheets {
    /// Reads the Sass and CSS files among those to import.
    pub fn among(extras: &[ExtraFile]) -> Self {
        let sheets = extras.iter().filter(|extra| is_sass(&extra.path) || extension(&extra.path) == "css");
        Self(sheets.filter_map(|extra| Some((extra.path.clone(), extra.content.bytes().ok()?))).collect())
    }

    /// What the compiler has against the file, if anything.
    pub fn fault_in(&self, path: &str) -> Option<String> {
        let fault = compile_sass(self, path, &[ASSETS_DIR.to_owned()]).err()?;
        Some(fault.message().trim_start_matches("invalid Sass: ").to_owned())
    }
}

impl SassFiles for Stylesheets {
    fn exists(&self, path: &str) -> bool {
        self.0.contains_key(path)
    }

    fn read(&self, path: &str) -> Result<String> {
        let bytes = self.0.get(path).ok_or_else(|| Diagnostic::new(format!("{path} cannot be read")))?;
        String::from_utf8(bytes.clone()).map_err(|_| Diagnostic::new(format!("{path} is not UTF-8")))
    }
}
