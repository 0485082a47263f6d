//! Runs grass in this process, without limits.

use std::cell::RefCell;
use std::path::Path;
use std::{fmt, io};

use grass::{ErrorKind, Fs, Options};

use super::files::SassFiles;
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::source::{SOURCE_DIR, join};

struct Sources<'a> {
    files: &'a dyn SassFiles,
    /// The compiler keeps only the text of a failed read.
    fault: RefCell<Option<Diagnostic>>,
}

fn inside_source(path: &Path) -> Option<String> {
    let path = path.to_str()?.replace('\\', "/");
    if path.starts_with('/') { None } else { join("", &path) }
}

impl fmt::Debug for Sources<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(SOURCE_DIR)
    }
}

impl Fs for Sources<'_> {
    /// Saying yes makes the compiler ask for each index file, which records the miss.
    fn is_dir(&self, _: &Path) -> bool {
        true
    }

    fn is_file(&self, path: &Path) -> bool {
        inside_source(path).is_some_and(|path| self.files.exists(&path))
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let path = inside_source(path).ok_or(io::ErrorKind::NotFound)?;
        self.files
            .read(&path)
            .map(String::into_bytes)
            .map_err(|fault| io::Error::other(self.fault.borrow_mut().insert(fault).to_string()))
    }

    fn canonicalize(&self, path: &Path) -> io::Result<std::path::PathBuf> {
        Ok(inside_source(path).ok_or(io::ErrorKind::NotFound)?.into())
    }
}

/// Compiles the stylesheet at `path` below `_src`, reading only through `files`.
pub fn compile(files: &dyn SassFiles, path: &str, load_paths: &[String]) -> Result<String> {
    let shown = format!("{SOURCE_DIR}/{path}");
    let sources = Sources { files, fault: RefCell::default() };
    let options = Options::default().fs(&sources).load_paths(load_paths).quiet(true);
    let compile = std::panic::AssertUnwindSafe(|| grass::from_path(path, &options));
    let result = std::panic::catch_unwind(compile)
        .map_err(|_| Diagnostic::new("the Sass compiler cannot handle this file").in_file(&shown))?;
    result.map_err(|error| {
        let fault = match ((*error).kind(), sources.fault.take()) {
            (_, Some(fault)) => return fault,
            (ErrorKind::ParseError { message, loc, .. }, _) => {
                let origin = Origin { file: &format!("{SOURCE_DIR}/{}", loc.file.name()), text: loc.file.source() };
                Diagnostic::new(format!("invalid Sass: {message}"))
                    .at(origin.at(loc.begin.line + 1, Some(loc.begin.column + 1)))
            }
            (other, _) => Diagnostic::new(format!("invalid Sass: {other:?}")).in_file(&shown),
        };
        fault.help(format!("mend the stylesheet; @use and @import reach only files under {SOURCE_DIR}"))
    })
}
