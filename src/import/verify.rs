//! `--verify`: the old site's URLs against those that a build would make.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::settings::{after_host, below};
use crate::build::{Builder, Options, Planned, Target};
use crate::content::{BaseUrl, OutputPath, decode_url, split_suffix};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::HashSet;
use crate::limits;
use crate::query::Settings;
use crate::source::{extension, is_litter, nfc};

const HELP: &str = "name the folder that the old program built, or its sitemap.xml";
/// Most of those that are lost were the old theme's.
const FEW_FILES: usize = 10;

pub enum PublishedUrls {
    /// Paths in the built site.
    Files(BTreeSet<String>),
    /// Decoded paths from the host's root.
    Listed(BTreeSet<String>),
}

impl PublishedUrls {
    pub fn read(path: &Path) -> Result<Self> {
        let mut found = BTreeSet::new();
        if path.is_dir() {
            add_files(path, "", &mut found)?;
        } else {
            add_sitemap(path, true, &mut found)?;
        }
        if !found.iter().any(|url| !path.is_dir() || extension(url) == "html") {
            return Err(Diagnostic::new(format!("{} has no pages to compare with", path.display())).help(HELP));
        }
        Ok(if path.is_dir() { Self::Files(found) } else { Self::Listed(found) })
    }

    /// The counts, and a line for each URL that is lost.
    pub fn compare(&self, root: &Path, is_whole: bool) -> Result<Vec<String>, Faults> {
        let settings = Settings { env: "production".to_owned(), ..Settings::default() };
        let read = |Planned { renderer, plan, .. }: &Planned| {
            let outputs: HashSet<_> = plan.jobs.iter().map(|job| job.path().to_string()).collect();
            (outputs, decode_url(&renderer.site.content.config.url.path))
        };
        let (outputs, base) = Builder::new(None)?.plan(&Options::new(root, Target::Production, settings), read)?;
        let paths: Vec<_> = match self {
            Self::Files(paths) => paths.iter().map(String::as_str).collect(),
            Self::Listed(urls) => {
                urls.iter().map(|url| below(url, &base).unwrap_or(url).trim_start_matches('/')).collect()
            }
        };
        let is_served = |path: &str| OutputPath::candidates(path).any(|file| outputs.contains(&*file));
        // Hugo writes an alias to disk as it was typed, escapes and all.
        let is_lost = |path: &&&str| !is_served(path) && !is_served(&decode_url(path));
        let (pages, files): (Vec<_>, Vec<_>) = paths.into_iter().partition(|path| self.is_page_or_feed(path));
        let mut lost_lines = Vec::new();
        let mut counts = Vec::new();
        let most_files = if is_whole { usize::MAX } else { FEW_FILES };
        for (paths, what, most) in [(pages, "pages and feeds", usize::MAX), (files, "other files", most_files)] {
            let lost: Vec<_> = paths.iter().filter(is_lost).collect();
            let url = |path: &str| decode_url(&BaseUrl { origin: String::new(), path: base.clone() }.of(path));
            lost_lines.extend(
                lost.iter().take(most).map(|path| format!("lost     {}", url(path).replace(char::is_control, " "))),
            );
            if lost.len() > most {
                lost_lines.push(format!("lost     {} more files, which --verbose names", lost.len() - most));
            }
            if !paths.is_empty() {
                counts.push(format!("{} of {} {what}", paths.len() - lost.len(), paths.len()));
            }
        }
        Ok([vec![format!("kept     the URLs of {}", counts.join(", and of "))], lost_lines].concat())
    }

    fn is_page_or_feed(&self, path: &str) -> bool {
        match &*extension(path) {
            "html" | "htm" | "xml" | "atom" | "rss" => true,
            ending => matches!(self, Self::Listed(_)) && (ending.is_empty() || path.ends_with('/')),
        }
    }
}

fn add_files(folder: &Path, prefix: &str, found: &mut BTreeSet<String>) -> Result<()> {
    let unreadable = |error| Diagnostic::io("read", folder, error);
    for entry in fs::read_dir(folder).map_err(unreadable)? {
        let entry = entry.map_err(unreadable)?;
        let name = nfc(&entry.file_name().to_string_lossy()).into_owned();
        if is_litter(&name) {
            continue;
        } else if !entry.file_type().map_err(unreadable)?.is_dir() {
            found.insert([prefix, &name].concat());
        } else if prefix.matches('/').count() < limits::FOLDER_DEPTH {
            add_files(&entry.path(), &format!("{prefix}{name}/"), found)?;
        }
    }
    Ok(())
}

fn add_sitemap(file: &Path, may_be_index: bool, found: &mut BTreeSet<String>) -> Result<()> {
    let text = fs::read_to_string(file).map_err(|error| Diagnostic::io("read", file, error).help(HELP))?;
    let no_sitemap = |why: String| Diagnostic::new(format!("{} is not a sitemap: {why}", file.display())).help(HELP);
    let document = roxmltree::Document::parse(text.trim_start()).map_err(|error| no_sitemap(error.to_string()))?;
    let entries = document.root_element().children();
    let addresses = entries.flat_map(|entry| entry.children()).filter(|node| node.tag_name().name() == "loc");
    for address in addresses.filter_map(|node| node.text()) {
        let address = split_suffix(address.trim()).0;
        let path = decode_url(after_host(address).unwrap_or(address));
        match document.root_element().tag_name().name() {
            "urlset" => _ = found.insert(path),
            "sitemapindex" if may_be_index => {
                let missing = || Diagnostic::new(format!("{} names {path}, which is not beside it", file.display()));
                add_sitemap(&part_beside(file, &path).ok_or_else(|| missing().help(HELP))?, false, found)?;
            }
            other => return Err(no_sitemap(format!("it is <{other}>"))),
        }
    }
    Ok(())
}

/// The file of a sitemap that an index names. The site's own path is not known, so each ending of its URL is tried.
fn part_beside(index: &Path, url: &str) -> Option<PathBuf> {
    let folder = index.parent().unwrap_or(Path::new(""));
    let endings = url.match_indices('/').map(|(slash, _)| &url[slash + 1..]).filter(|ending| !ending.contains(".."));
    let mut files = endings.map(|ending| folder.join(ending.trim_start_matches('/')));
    files.find(|file| file.is_file() && file != index)
}
