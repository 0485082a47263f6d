//! Whether a stylesheet will compile once the import is done.

use std::io;
use std::path::{Path, PathBuf};

use grass::{Fs, Options};

use super::new_site::ASSETS_DIR;
use super::old_content::ExtraFile;
use crate::digest::HashMap;
use crate::source::{extension, file_name, join};

pub fn is_sass(path: &str) -> bool {
    matches!(&*extension(path), "scss" | "sass")
}

/// The name under which a stylesheet can be imported by others but is not published.
pub fn as_partial(path: &str) -> String {
    let name = file_name(path);
    format!("{}_{}", &path[..path.len() - name.len()], name.strip_prefix('_').unwrap_or(name))
}

/// The imported stylesheets, by their path under `_src`.
#[derive(Debug)]
pub struct Stylesheets(HashMap<String, Vec<u8>>);

impl Stylesheets {
    pub fn among(extras: &[ExtraFile]) -> Self {
        let sheets = extras.iter().filter(|extra| is_sass(&extra.path) || extension(&extra.path) == "css");
        Self(sheets.filter_map(|extra| Some((extra.path.clone(), extra.content.bytes().ok()?))).collect())
    }

    /// What the compiler has against the file, if anything.
    pub fn fault_in(&self, path: &str) -> Option<String> {
        let options = Options::default().fs(self).load_path(ASSETS_DIR).quiet(true);
        match std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| grass::from_path(path, &options))) {
            Ok(Ok(_)) => None,
            Ok(Err(error)) => {
                error.to_string().lines().next().map(|line| line.trim_start_matches("Error: ").to_owned())
            }
            Err(_) => Some("the compiler cannot handle it".to_owned()),
        }
    }

    fn get(&self, path: &Path) -> Option<&Vec<u8>> {
        self.0.get(&normal(path)?)
    }
}

fn normal(path: &Path) -> Option<String> {
    join("", &path.to_str()?.replace('\\', "/"))
}

impl Fs for Stylesheets {
    fn is_dir(&self, _: &Path) -> bool {
        true
    }

    fn is_file(&self, path: &Path) -> bool {
        self.get(path).is_some()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        Ok(self.get(path).ok_or(io::ErrorKind::NotFound)?.clone())
    }

    fn canonicalize(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(normal(path).ok_or(io::ErrorKind::NotFound)?.into())
    }
}
