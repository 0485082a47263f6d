//! The one place where an import changes the disk.

use std::fs;
use std::path::Path;

use super::arrangement::Arrangement;
use crate::authoring::create_new;
use crate::diagnostic::{Diagnostic, Result};
use crate::import::extra_file::FileContent;
use crate::output::replace_file;
use crate::source::{SOURCE_DIR, parent};

/// Writes what was arranged. Returns what it did, a line for each thing. Only a verbose list names each new file.
pub fn carry_out(root: &Path, Arrangement { changes, .. }: &Arrangement, is_verbose: bool) -> Result<Vec<String>> {
    let top = root.join(SOURCE_DIR);
    let mut lines = Vec::new();
    for path in &changes.removed {
        let file = top.join(path);
        fs::remove_file(&file).map_err(|error| Diagnostic::io("remove", &file, error))?;
        if parent(path).contains('/') {
            // Fails, as it should, unless the folder is now empty.
            let _ = fs::remove_dir(top.join(parent(path)));
        }
        lines.push(format!("removed  {SOURCE_DIR}/{path}"));
    }
    for (path, content) in &changes.replaced {
        let file = top.join(path);
        let replaced = content.bytes().and_then(|bytes| replace_file(&file, &bytes));
        replaced.map_err(|error| Diagnostic::io("replace", &file, error))?;
        lines.push(format!("replaced {SOURCE_DIR}/{path}"));
    }
    for (path, content) in changes.files.iter().chain(&changes.posts) {
        create(&top.join(path), content)
            .map_err(|fault| fault.note("the import is not complete; running it again brings the rest"))?;
        lines.extend(is_verbose.then(|| format!("created  {SOURCE_DIR}/{path}")));
    }
    let posts = counted(changes.posts.len(), "post");
    let files = counted(changes.files.len() + changes.replaced.len(), "other file");
    let mut summary = format!("imported {posts} and {files}");
    if changes.already_here > 0 {
        summary += &format!("; {} here already", counted(changes.already_here, "file"));
    }
    lines.push(summary);
    Ok(lines)
}

fn create(path: &Path, content: &FileContent) -> Result<()> {
    match content {
        FileContent::Text(text) => create_new(path, text.as_bytes()),
        // Streamed, since an asset may be a film.
        FileContent::Copy(from) => {
            let mut old = fs::File::open(from).map_err(|error| Diagnostic::io("read", from, error))?;
            create_new(path, &[])?;
            let copied =
                fs::File::options().write(true).open(path).and_then(|mut new| std::io::copy(&mut old, &mut new));
            copied.map(drop).map_err(|error| {
                let _ = fs::remove_file(path);
                Diagnostic::io("copy", from, error)
            })
        }
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
