//! `plainsite init`.

use std::fs;
use std::path::Path;

use super::create::create_new;
use crate::diagnostic::{Diagnostic, Result};
use crate::output::Saved;

/// The scaffold's `url`.
pub const SAMPLE_URL: &str = "https://example.com";

macro_rules! embed {
    ($folder:literal: $($name:literal),*) => {
        &[$((concat!("_src/", $name), include_str!(concat!("../../scaffold/", $folder, "/", $name)))),*]
    };
}

/// A file's path from the site's root, and its text.
type File = (&'static str, &'static str);

const BLOG: &[File] = embed![
    "_src": "config.yml", "routes.rhai",
    "data/about.html", "data/essays/2024-01-15-welcome.md", "data/programming/2024-01-10-highlighting.md"
];
const MANUAL: &[File] = embed![
    "docs/_src": "config.yml", "routes.rhai",
    "data/index.md", "data/guide/_meta.yml", "data/guide/pages.md", "data/guide/writing.md",
    "data/reference/_meta.yml", "data/reference/settings.md"
];
const OF_BOTH: &[File] = embed!["_src": "assets/favicon.svg", "assets/css/custom.css", "templates/_head.html"];

#[derive(Clone, Copy)]
pub enum Starter {
    Blog,
    Manual,
}

impl Starter {
    pub fn files(self) -> impl Iterator<Item = File> {
        let own = match self {
            Self::Blog => BLOG,
            Self::Manual => MANUAL,
        };
        own.iter().chain(OF_BOTH).copied()
    }
}

/// Returns what it did, a line for each thing.
pub fn init(root: &Path, starter: Starter, replace: bool) -> Result<Vec<String>> {
    let mut lines = Vec::new();
    let mut saved = Saved::new(root);
    // Samples are for a site without posts.
    let has_posts = fs::read_dir(root.join("_src/data")).is_ok_and(|mut entries| entries.next().is_some());
    for (name, text) in starter.files() {
        let path = root.join(name);
        let exists = fs::symlink_metadata(&path).is_ok();
        let is_other = exists && !fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes());
        if is_other && replace {
            saved.take(&path, name)?;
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
