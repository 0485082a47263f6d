//! Which files in `data/` are posts, and what their places say of them.

use std::io::Read;

use super::config::Config;
use super::post::{DATA_DIR, Location, split_date};
use crate::diagnostic::Diagnostic;
use crate::digest::HashMap;
use crate::source::{Source, SourceFile, extension, file_name, parent, stem};

/// Whether a path in `data/` is skipped for a name that starts with `_` or `.`.
pub fn is_hidden(path: &str) -> bool {
    path.split('/').any(|name| name.starts_with(['_', '.']))
}

pub fn data_id_of(folder: &str) -> &str {
    folder.get(DATA_DIR.len()..).unwrap_or("")
}

/// Parts the files of `data/` into posts and others.
pub fn locate<'a>(source: &'a Source, config: &Config) -> (Vec<(&'a SourceFile, Location<'a>)>, Vec<&'a SourceFile>) {
    let mut posts = Vec::new();
    let mut others = Vec::new();
    let mut posts_in_dated_folder = HashMap::<&str, usize>::default();
    for file in source.under(DATA_DIR).iter().filter(|file| !is_hidden(&file.path)) {
        let Some(content_type) = config.content_type(&extension(&file.path)) else {
            others.push(file);
            continue;
        };
        for folder in file.path.match_indices('/').map(|(slash, _)| &file.path[..slash]) {
            if split_date(file_name(folder)).0.is_some() {
                *posts_in_dated_folder.entry(folder).or_default() += 1;
            }
        }
        let category_path = data_id_of(parent(&file.path));
        posts.push((
            file,
            Location { path: &file.path, name: stem(&file.path), category_path, folder: None, content_type },
        ));
    }
    for (file, at) in &mut posts {
        let folder = parent(&file.path);
        if posts_in_dated_folder.get(folder) == Some(&1) {
            at.name = file_name(folder);
            at.category_path = data_id_of(parent(folder));
            at.folder = Some(folder);
        }
    }
    (posts, others)
}

/// A warning for a file that looks like a post but is not taken for one.
pub fn stray(source: &Source, file: &SourceFile) -> Option<Diagnostic> {
    const MARKUP: [&str; 14] = [
        "", "mdown", "mkd", "mkdn", "mdwn", "mdx", "rst", "adoc", "asciidoc", "textile", "org", "erb", "haml", "xhtml",
    ];
    let ending = extension(&file.path);
    let has_header = || {
        let mut start = [0; 16];
        let length = source.open(file).ok().and_then(|mut handle| handle.read(&mut start).ok()).unwrap_or(0);
        let start = String::from_utf8_lossy(&start[..length]);
        ["---", "+++"].iter().any(|fence| start.trim_start_matches('\u{feff}').trim_start().starts_with(fence))
    };
    let may_be_text = matches!(&*ending, "txt" | "text") || mime_guess::from_ext(&ending).is_empty();
    let looks_like_post =
        MARKUP.contains(&&*ending) || (may_be_text && (split_date(file_name(&file.path)).0.is_some() || has_header()));
    looks_like_post.then(|| {
        Diagnostic::new("this looks like a post, but its extension is not that of one, so it is skipped")
            .in_file(file.path.shown())
            .help("rename it to end in .md or .html, add a renderer for it in config.yml, or start its name with _ to skip it quietly")
    })
}
