//! Which files in `data/` are posts, and what their places say of them.

use std::io::Read;

use indexmap::IndexSet;

use super::config::Config;
use super::ids::LanguageId;
use super::post::{DATA_DIR, INTRODUCTION, Location, split_date};
use crate::diagnostic::Diagnostic;
use crate::source::{SOURCE_DIR, Source, SourceFile, extension, file_name, folders_above, parent, stem};

/// Whether a path in `data/` is skipped for a name that starts with `_` or `.`.
pub fn is_hidden(path: &str) -> bool {
    let starts_hidden = |pair: &[u8]| matches!(pair, b"/_" | b"/.");
    path.starts_with(['_', '.']) || path.as_bytes().windows(2).any(starts_hidden)
}

/// A folder's path without the `data/` in front.
pub fn data_id_of(folder: &str) -> &str {
    folder.get(DATA_DIR.len()..).unwrap_or("")
}

/// Whether a file is the `_index` that describes its folder, in any language.
pub fn is_introduction(path: &str, config: &Config) -> bool {
    config.languages.split_suffix(stem(path)).0 == INTRODUCTION
        && !is_hidden(parent(path))
        && config.content_type(&extension(path)).is_some()
}

/// Whether the file at this path in `data/` is read as a post.
pub fn is_post(path: &str, config: &Config) -> bool {
    config.content_type(&extension(path)).is_some() && (!is_hidden(path) || is_introduction(path, config))
}

/// Whether the folder of this post would be that post, if there were no other.
pub fn makes_a_post_folder(source: &Source, config: &Config, path: &str) -> bool {
    let folder = parent(path);
    let name = config.languages.split_suffix(stem(path)).0;
    let has_meta = || source.file(&format!("{folder}/_meta.yml")).is_some();
    let is_bundle = || name == "index" && !data_id_of(folder).is_empty() && !has_meta();
    name != INTRODUCTION && (split_date(file_name(folder)).0.is_some() || is_bundle())
}

/// Whether a folder is a post. `inside` are the posts in and below it, which must be one in each language at most.
fn is_one_post(source: &Source, config: &Config, folder: &str, inside: &[(&SourceFile, Location)]) -> bool {
    let language = |at: &Location| at.language.unwrap_or(LanguageId::DEFAULT);
    let is_a_version = |(index, (_, at)): (usize, &(_, Location))| {
        let is_repeated = inside[..index].iter().any(|(_, earlier)| language(earlier) == language(at));
        parent(at.path) == folder && !is_repeated && makes_a_post_folder(source, config, at.path)
    };
    inside.iter().enumerate().all(is_a_version)
}

/// Parts the files of `data/` into posts and others.
pub fn locate<'a>(source: &'a Source, config: &Config) -> (Vec<(&'a SourceFile, Location<'a>)>, Vec<&'a SourceFile>) {
    let mut posts = Vec::with_capacity(source.under(DATA_DIR).len());
    let mut others = Vec::new();
    let is_read = |path: &str| !is_hidden(path) || is_introduction(path, config);
    for file in source.under(DATA_DIR).iter().filter(|file| is_read(&file.path)) {
        let Some(content_type) = config.content_type(&extension(&file.path)) else {
            others.push(file);
            continue;
        };
        let category_path = data_id_of(parent(&file.path));
        let (name, language) = config.languages.split_suffix(stem(&file.path));
        posts.push((file, Location { path: &file.path, name, language, category_path, folder: None, content_type }));
    }
    // Paths are in order, so the posts in and below a folder stand together.
    let mut start = 0;
    while start < posts.len() {
        let path: &'a str = &posts[start].0.path;
        let folder = parent(path);
        let is_inside = |(file, _): &(&SourceFile, Location)| {
            file.path.strip_prefix(folder).is_some_and(|rest| rest.starts_with('/'))
        };
        let most = config.languages.all().len();
        let count = posts[start..].iter().take(most + 1).take_while(|post| is_inside(post)).count();
        let is_first = start == 0 || !is_inside(&posts[start - 1]);
        if !is_first || !is_one_post(source, config, folder, &posts[start..start + count]) {
            start += 1;
            continue;
        }
        for (_, at) in &mut posts[start..start + count] {
            at.name = file_name(folder);
            at.category_path = data_id_of(parent(folder));
            at.folder = Some(folder);
        }
        start += count;
    }
    (posts, others)
}

/// The files and folders in `data/` that are skipped for their names. A folder ends in a slash.
pub fn skipped_names<'a>(source: &'a Source, config: &Config) -> IndexSet<&'a str> {
    let outermost = |file: &'a SourceFile| {
        let path = &*file.path;
        let describes = is_introduction(path, config) || file_name(path).starts_with("_meta.");
        match folders_above(path).find(|folder| is_hidden(folder)) {
            Some(folder) => Some(&path[..=folder.len()]),
            None => (is_hidden(path) && !describes).then_some(path),
        }
    };
    source.under(DATA_DIR).iter().filter_map(outermost).collect()
}

/// Warnings for files that are skipped for an underscore, though they look as if they were meant to be read.
pub fn skipped(source: &Source, config: &Config) -> Vec<Diagnostic> {
    let mut folders = IndexSet::new();
    let mut warnings = Vec::new();
    for file in source.under(DATA_DIR).iter().filter(|file| file.path.contains("/_")) {
        let path = &*file.path;
        let Some(start) = path.find("/_").filter(|&start| !is_hidden(&path[..start])) else { continue };
        match path[start + 1..].find('/') {
            Some(length) if config.content_type(&extension(path)).is_some() => {
                _ = folders.insert(&path[..=start + length])
            }
            None if file_name(path).starts_with("_meta.") && extension(path) == "yaml" => warnings.push(
                Diagnostic::new("this file is not read").in_file(file.path.shown()).help("rename it to end in .yml"),
            ),
            _ => {}
        }
    }
    warnings.extend(folders.into_iter().map(|folder| {
        Diagnostic::new("the posts in this folder are skipped, since its name starts with _")
            .in_file(format!("{SOURCE_DIR}/{folder}"))
            .help("to build them, take the _ off; to skip them quietly, start the name with a dot")
    }));
    warnings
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
