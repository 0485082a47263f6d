//! `--verify`: the old site's URLs against those that a build would make.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use super::settings::{after_host, below};
use crate::authoring::Starter;
use crate::build::{Builder, Options, Planned, Target};
use crate::content::{BaseUrl, OutputPath, decode_url, split_suffix};
use crate::diagnostic::{Diagnostic, Faults, Result};
use crate::digest::HashSet;
use crate::limits;
use crate::query::Settings;
use crate::routes::Maker;
use crate::source::{extension, is_litter, nfc};

const HELP: &str = "name the folder that the old program built, or its sitemap.xml";
/// How many lines a kind that is seldom of interest gets.
const FEW: usize = 10;

/// The URLs that the old site had.
pub enum PublishedUrls {
    /// Paths in the built site.
    Files(BTreeSet<String>),
    /// Decoded paths from the host's root.
    Listed(BTreeSet<String>),
}

/// What `--verify` found.
pub struct Comparison {
    /// The counts, then the URLs that are lost and those that are new.
    pub lines: Vec<String>,
    /// Set if a URL is lost, or may be.
    pub loss: Option<Diagnostic>,
}

/// What a build would write.
struct NewOutputs {
    /// Each with whether it is a post's page or a copy of a file, and no part of a new site.
    paths: BTreeMap<String, bool>,
    /// The decoded path in the site's address.
    base: String,
}

impl NewOutputs {
    fn of(root: &Path) -> Result<Self, Faults> {
        let starter_files: HashSet<_> = Starter::Blog.files().map(|(name, _)| name.to_string()).collect();
        let settings = Settings { env: "production".to_owned(), ..Settings::default() };
        Builder::new(None)?.plan(
            &Options::new(root, Target::Production, settings),
            |Planned { renderer, plan, .. }| {
                let content = &renderer.site.content;
                let paths = plan.jobs.iter().map(|job| {
                    let is_written = job.source(content).is_some_and(|source| !starter_files.contains(&source))
                        && !matches!(job.route.maker, Maker::Redirect);
                    (job.path().to_string(), is_written)
                });
                Self { paths: paths.collect(), base: decode_url(&content.config.url.path) }
            },
        )
    }

    fn has(&self, path: &str) -> bool {
        self.paths.contains_key(path)
    }

    /// A line for each of the first few paths, and one that counts the rest as `what`.
    fn lines(&self, label: &str, paths: &[&str], most: usize, what: &str) -> Vec<String> {
        let base = BaseUrl { origin: String::new(), path: self.base.clone() };
        let urls = paths.iter().take(most).map(|path| decode_url(&base.of(path)).replace(char::is_control, " "));
        let more = if most > 0 { " more" } else { "" };
        let rest = (paths.len() > most).then(|| format!("{}{more} {what}, which --verbose names", paths.len() - most));
        urls.chain(rest).map(|text| format!("{label:8} {text}")).collect()
    }
}

/// The outputs that would answer an old path. Hugo writes an alias to disk as it was typed, escapes and all.
fn files_for(path: &str) -> impl Iterator<Item = String> {
    let candidates = |path: &str| Vec::from_iter(OutputPath::candidates(path).map(|file| file.to_string()));
    [candidates(path), candidates(&decode_url(path))].into_iter().flatten()
}

/// Only the old theme's pages asked for such a file, and no import keeps a theme.
fn is_of_look(path: &str) -> bool {
    matches!(&*extension(path), "css" | "js" | "mjs" | "map" | "woff" | "woff2" | "ttf" | "otf" | "eot")
}

impl PublishedUrls {
    /// Reads them from a built site's folder, or from a sitemap.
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

    /// With the outputs of a build of the site at `root`.
    pub fn compare(&self, root: &Path, is_whole: bool) -> Comparison {
        // The report has the faults, and must not be lost now that the files are written.
        let Ok(built) = NewOutputs::of(root) else {
            let loss = Diagnostic::new("which URLs are kept is unknown, since the site does not build yet")
                .help("mend what `plainsite build` reports, and run this command again");
            return Comparison { lines: Vec::new(), loss: Some(loss) };
        };
        let paths: Vec<_> = match self {
            Self::Files(paths) => paths.iter().map(String::as_str).collect(),
            Self::Listed(urls) => {
                urls.iter().map(|url| below(url, &built.base).unwrap_or(url).trim_start_matches('/')).collect()
            }
        };
        let lost: Vec<_> = paths.iter().copied().filter(|path| !files_for(path).any(|it| built.has(&it))).collect();
        let (lost_pages, lost_files): (Vec<&str>, Vec<&str>) = lost.iter().partition(|path| self.is_page_or_feed(path));
        let pages = paths.iter().filter(|path| self.is_page_or_feed(path)).count();
        let counts = [(pages, &lost_pages, "pages and feeds"), (paths.len() - pages, &lost_files, "other files")];
        let counts = counts.iter().filter(|(all, ..)| *all > 0);
        let counts: Vec<_> = counts.map(|(all, lost, what)| format!("{} of {all} {what}", all - lost.len())).collect();
        let (of_look, lost_files): (Vec<_>, Vec<_>) = lost_files.into_iter().partition(|path| is_of_look(path));
        let (written, generated) = self.additions(&paths, &built);

        let few = if is_whole { usize::MAX } else { FEW };
        let lines = [
            vec![format!("kept     the URLs of {}", counts.join(", and of "))],
            built.lines("lost", &lost_pages, usize::MAX, ""),
            built.lines("lost", &lost_files, few, "files"),
            built.lines("replaced", &of_look, if is_whole { few } else { 0 }, "stylesheets, scripts and fonts"),
            built.lines("new", &written, usize::MAX, ""),
            built.lines("new", &generated, few, "lists, feeds, redirects and files of the look"),
        ];
        let count = lost_pages.len() + lost_files.len();
        let loss = Diagnostic::new(format!("the import is done, but the new site lacks {count} of the old URLs"))
            .help("give a page its old URL as `permalink` or in `aliases`, or put a file into _src/assets");
        Comparison { lines: lines.concat(), loss: (count > 0).then_some(loss) }
    }

    /// The outputs that the old site lacked: the posts and files, and those that plainsite makes up.
    fn additions<'a>(&self, old_paths: &[&str], built: &'a NewOutputs) -> (Vec<&'a str>, Vec<&'a str>) {
        let old_files: HashSet<_> = old_paths.iter().flat_map(|path| files_for(path)).collect();
        let mut written = Vec::new();
        let mut generated = Vec::new();
        for (path, is_written) in built.paths.iter().filter(|(path, _)| !old_files.contains(*path)) {
            // A sitemap says nothing of other files, and little of lists.
            match (self, is_written) {
                (Self::Files(_), false) => generated.push(&**path),
                (Self::Files(_), true) => written.push(&**path),
                (Self::Listed(_), true) if extension(path) == "html" => written.push(&**path),
                (Self::Listed(_), _) => {}
            }
        }
        (written, generated)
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
