//! Finding a file by the name that a template gives it, and `image_file`.

use crate::content::{FileRef, asset_folders};
use crate::diagnostic::{Diagnostic, Result};
use crate::query::{self, Map, Reader, Value, question, resize};
use crate::source::{SourcePath, parent};

/// The file that a template names: beside the page's post, else from the top of `_src`, else in `assets/`, else in the
/// repository's folders.
pub fn find_file(reader: &Reader, typed: &str) -> Result<FileRef> {
    let mut folders = Vec::new();
    if let Some(post) = reader.page().and_then(Value::as_post) {
        folders.push(parent(&query::post_path(reader, post)?).to_owned());
    }
    folders.push(String::new());
    folders.extend(asset_folders(query::config_text(reader, "theme")?.as_deref()));
    for path in folders.iter().filter_map(|folder| SourcePath::resolve(folder, typed.trim_start_matches('/')).ok()) {
        if reader.ask(question::Exists(path.clone()))? {
            return Ok(FileRef::new(path));
        }
    }
    // As on disk: from the post, from `_src`, and from the site's folder.
    for folder in folders.iter().map(String::as_str).chain([".."]) {
        if let Some(path) = query::located(reader, folder, typed)? {
            return Ok(FileRef::new(path));
        }
    }
    Err(query::no_such_file(reader, &SourcePath::anywhere(typed))
        .help("files are sought beside the post, then in _src and _src/assets, and then among the `repo_folders` of config.yml"))
}

/// The image that a path or a file stands for, resized if there are options.
pub fn image_file(reader: &Reader, given: &Value, options: &Map) -> Result<FileRef> {
    let file = match (given.as_file(), given.as_str()) {
        (Some(file), _) => (**file).clone(),
        (_, Some(path)) => find_file(reader, path)?,
        _ => return Err(Diagnostic::new(format!("image_file needs a path or a file, not {}", given.kind()))),
    };
    if options.is_empty() { Ok(file) } else { resize(&file, options) }
}
