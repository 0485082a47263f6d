//! `plainsite init`.

use std::fs;
use std::io::Write;
use std::path::Path;

use super::create::create_new;
use super::github::{ProgramSource, WORKFLOW_PATH, workflow};
use crate::diagnostic::{Diagnostic, Result};
use crate::limits;
use crate::output::{Saved, USUAL_DESTINATION};
use crate::source::{SOURCE_DIR, repository_top};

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

/// The kinds of site that `init` can start.
#[derive(Clone, Copy)]
pub enum Starter {
    Blog,
    Manual,
}

impl Starter {
    /// The files that a new site of this kind starts with.
    pub fn files(self) -> impl Iterator<Item = File> {
        let own = match self {
            Self::Blog => BLOG,
            Self::Manual => MANUAL,
        };
        own.iter().chain(OF_BOTH).copied()
    }
}

/// Writes a starter site. Returns what it did, a line for each thing. With `github`, a site that is there gets only the
/// workflow.
pub fn init(root: &Path, starter: Starter, replace: bool, github: Option<&ProgramSource>) -> Result<Vec<String>> {
    let mut writer = Writer { replace, saved: Saved::new(root), lines: Vec::new() };
    if github.is_none() || !root.join(SOURCE_DIR).is_dir() {
        // In a site that is there, that folder may be one to commit.
        let is_new = ["_src/config.yml", USUAL_DESTINATION].iter().all(|path| !root.join(path).exists());
        // Samples are for a site without posts.
        let has_posts = fs::read_dir(root.join("_src/data")).is_ok_and(|mut entries| entries.next().is_some());
        let has_docs = matches!(starter, Starter::Manual) && !has_posts && holds_markdown(&root.join("docs"), 0);
        for (name, text) in starter.files() {
            let is_sample = name.starts_with("_src/data/");
            if has_docs && name == "_src/config.yml" {
                writer.write(root, name, &text.replace("# data_folder: docs ", "data_folder: docs   "))?;
                writer.lines.push("         which takes the pages from docs/, where they stay".into());
            } else if !is_sample || (!has_docs && (!has_posts || replace || root.join(name).exists())) {
                writer.write(root, name, text)?;
            }
        }
        if is_new {
            writer.lines.extend(ignore_output(root)?);
        }
    }
    let absolute = dunce::canonicalize(root).map_err(|error| Diagnostic::io("read", root, error))?;
    let top = repository_top(&absolute);
    if let Some(program) = github {
        let top = top.unwrap_or(&absolute);
        let site = absolute.strip_prefix(top).unwrap_or(Path::new(""));
        let text = workflow(site, program)?;
        writer.write(top, WORKFLOW_PATH, &text)?;
        if !fs::read(top.join(WORKFLOW_PATH)).is_ok_and(|kept| kept == text.as_bytes()) {
            writer.lines.push("         which is not what these flags would write; --override replaces it".into());
        }
    }
    let Writer { saved, mut lines, .. } = writer;
    if let Some(folder) = saved.folder() {
        lines.push(format!("saved    the files that were replaced in {folder}"));
    }
    if top.is_none() {
        create_repository(root)?;
        lines.push("created  a git repository".into());
    }
    Ok(lines)
}

fn holds_markdown(folder: &Path, depth: usize) -> bool {
    let is_or_holds = |entry: fs::DirEntry| match entry.file_type().is_ok_and(|kind| kind.is_dir()) {
        true => depth < limits::FOLDER_DEPTH && holds_markdown(&entry.path(), depth + 1),
        false => entry.path().extension().is_some_and(|ending| ending == "md"),
    };
    fs::read_dir(folder).is_ok_and(|entries| entries.flatten().any(is_or_holds))
}

/// Has git ignore the folder that builds write to. Says what it did, if anything.
fn ignore_output(root: &Path) -> Result<Option<String>> {
    let path = root.join(".gitignore");
    let earlier = fs::read(&path).unwrap_or_default();
    let earlier = String::from_utf8_lossy(&earlier);
    if earlier.lines().any(|line| line.trim().trim_matches('/') == USUAL_DESTINATION) {
        return Ok(None);
    }
    let line_end = if earlier.is_empty() || earlier.ends_with('\n') { "" } else { "\n" };
    let file = fs::OpenOptions::new().create(true).append(true).open(&path);
    file.and_then(|mut file| writeln!(file, "{line_end}/{USUAL_DESTINATION}/"))
        .map_err(|error| Diagnostic::io("write", &path, error))?;
    Ok(Some(format!("{} .gitignore", if earlier.is_empty() { "created " } else { "added to" })))
}

struct Writer {
    replace: bool,
    saved: Saved,
    lines: Vec<String>,
}

impl Writer {
    fn write(&mut self, folder: &Path, name: &str, text: &str) -> Result<()> {
        let path = folder.join(name);
        let exists = fs::symlink_metadata(&path).is_ok();
        let is_other = exists && !fs::read(&path).is_ok_and(|bytes| bytes == text.as_bytes());
        if is_other && self.replace {
            self.saved.take(&path, name)?;
        } else if exists {
            self.lines.push(format!("kept     {name}"));
            return Ok(());
        }
        create_new(&path, text.as_bytes())?;
        self.lines.push(format!("{} {name}", if exists { "replaced" } else { "created " }));
        Ok(())
    }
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
