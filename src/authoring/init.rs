//! `plainsite init`.

use std::fs;
use std::path::Path;

use super::create::create_new;
use crate::diagnostic::{Diagnostic, Result};
use crate::output::Saved;
use crate::templates::BUILT_IN;

/// The scaffold's `url`.
pub const SAMPLE_URL: &str = "https://example.com";

macro_rules! embed {
    ($($name:literal),*) => {
        [$((concat!("_src/", $name), include_str!(concat!("../../scaffold/_src/", $name)))),*]
    };
}

/// Each file of a new site, by its path from the site's root.
pub fn scaffold() -> Vec<(String, &'static str)> {
    let own = embed![
        "config.yml",
        "routes.rhai",
        "assets/favicon.svg",
        "data/about.html",
        "data/essays/2024-01-15-welcome.md",
        "data/programming/2024-01-10-highlighting.md"
    ];
    let templates = BUILT_IN.into_iter().filter_map(|(name, text)| match name {
        "_style.css" => Some(("_src/assets/css/style.css".to_owned(), text)),
        _ => name.ends_with(".html").then(|| (format!("_src/templates/{name}"), text)),
    });
    own.into_iter().map(|(path, text)| (path.to_owned(), text)).chain(templates).collect()
}

/// Returns what it did, a line for each thing.
pub fn init(root: &Path, replace: bool) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    let mut saved = Saved::new(root);
    // Samples are for a site without posts.
    let has_posts = fs::read_dir(root.join("_src/data")).is_ok_and(|mut entries| entries.next().is_some());
    for (name, text) in scaffold() {
        let path = root.join(&name);
        let exists = fs::symlink_metadata(&path).is_ok();
        let is_other = exists && !fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes());
        if is_other && replace {
            saved.take(&path, &name)?;
        } else if exists {
            lines.push(format!("kept     {name}"));
            continue;
        } else if has_posts && !replace && name.starts_with("_src/data/") {
            continue;
        }
        create_new(&path, text.as_bytes())?;
        lines.push(format!("{} {name}", if exists { "replaced" } else { "created " }));
    }
    if let Some(folder) = saved.folder() {
        lines.push(format!("saved    the files that were replaced in {folder}"));
    }
    let absolute = dunce::canonicalize(root).map_err(|error| Diagnostic::io("read", root, error))?;
    if !absolute.ancestors().any(|folder| folder.join(".git").exists()) {
        create_repository(root)?;
        lines.push("created  a git repository".into());
    }
    Ok(lines)
}

fn create_repository(root: &Path) -> Result<()> {
    let configured = git2::Config::open_default().and_then(|config| config.get_string("init.defaultBranch"));
    let branch = configured.unwrap_or_else(|_| "main".into());
    let created = git2::Repository::init_opts(root, git2::RepositoryInitOptions::new().initial_head(&branch));
    created.map(drop).map_err(|error| {
        Diagnostic::new(format!("cannot make a git repository: {}", error.message()))
            .help("the site builds without one; try `git init`")
    })
}
