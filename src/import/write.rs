//! The one place where an import changes the disk.

use std::fs;
use std::path::Path;

use super::arrangement::Arrangement;
use super::old_content::FileContent;
use crate::authoring::create_new;
use crate::diagnostic::{Diagnostic, Result};
use crate::output::replace_file;
use crate::source::{SOURCE_DIR, parent};

/// Returns what it did, a line for each thing.
pub fn carry_out(root: &Path, arrangement: &Arrangement) -> Result<Vec<String>> {
    let top = root.join(SOURCE_DIR);
    let mut lines = Vec::new();
    for path in &arrangement.removed {
        let file = top.join(path);
        fs::remove_file(&file).map_err(|error| Diagnostic::io("remove", &file, error))?;
        if parent(path).contains('/') {
            // Fails, as it should, unless the folder is now empty.
            let _ = fs::remove_dir(top.join(parent(path)));
        }
        lines.push(format!("removed  {SOURCE_DIR}/{path}"));
    }
    for (path, content) in &arrangement.replaced {
        let file = top.join(path);
        let replaced = content.bytes().and_then(|bytes| replace_file(&file, &bytes));
        replaced.map_err(|error| Diagnostic::io("replace", &file, error))?;
        lines.push(format!("replaced {SOURCE_DIR}/{path}"));
    }
    for (path, content) in arrangement.files.iter().chain(&arrangement.posts) {
        create(&top.join(path), content)
            .map_err(|fault| fault.note("the import is not complete; running it again brings the rest"))?;
        lines.push(format!("created  {SOURCE_DIR}/{path}"));
    }
    let posts = counted(arrangement.posts.len(), "post");
    let files = counted(arrangement.files.len() + arrangement.replaced.len(), "other file");
    let mut summary = format!("imported {posts} and {files}");
    if arrangement.already_here > 0 {
        summary += &format!("; {} here already", counted(arrangement.already_here, "file"));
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
