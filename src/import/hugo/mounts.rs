//! The folders that Hugo read, and which of their files.

use super::config::HugoConfig;
use super::matcher::{fits, languages_of};
use crate::diagnostic::Result;
use crate::formats::{Data, DataMap};
use crate::import::findings::Findings;
use crate::import::keys::Keys;
use crate::import::old_site::{OldFile, OldSite};
use crate::import::path_patterns::{PathPatterns, PatternSyntax};
use crate::source::{folders_above, join};

struct FileRule {
    pattern: PathPatterns,
    takes: bool,
}

/// One folder that Hugo read files from.
#[derive(Default)]
pub struct Mount {
    /// From the top of the site.
    pub folder: String,
    /// Where in its component it lies: `docs/`, or nothing.
    pub inside: String,
    /// If it is for only one.
    pub language: Option<usize>,
    /// Why none of its files was for the public.
    closed: Option<&'static str>,
    /// The first that matches decides.
    rules: Vec<FileRule>,
    ignored: PathPatterns,
}

/// `key` is the setting that names a component's folders where there are no mounts.
pub fn mounts(config: &HugoConfig, component: &str, key: &str) -> Result<Vec<Mount>> {
    let declared = config.keys.items("module.mounts").iter().filter_map(Data::as_map);
    let mut mounts = Vec::new();
    for keys in declared {
        let target = keys.text("target").unwrap_or_default().trim_start_matches(['.', '/']).to_owned() + "/";
        if let Some((inside, folder)) = target.strip_prefix(&format!("{component}/")).zip(keys.text("source")) {
            mounts.push(Mount::declared(folder, inside, keys, config)?);
        }
    }
    if mounts.is_empty() {
        mounts = by_setting(config, component, key);
    }
    if matches!(component, "content" | "data") {
        for mount in &mut mounts {
            mount.ignored = PathPatterns::new(&ignored_files(config), PatternSyntax::Regex, &config.original)?;
        }
    }
    Ok(mounts)
}

/// They match whole paths, so one that starts at the root is also tried as if the site had been moved.
fn ignored_files(config: &HugoConfig) -> Vec<String> {
    let mut patterns = config.keys.texts("ignoreFiles");
    let moved =
        |pattern: &String| Some(pattern[pattern.find("/content/").filter(|_| pattern.starts_with("^/"))?..].to_owned());
    let more: Vec<_> = patterns.iter().filter_map(moved).collect();
    patterns.extend(more.into_iter().filter(|pattern| PathPatterns::one(pattern, PatternSyntax::Regex).is_some()));
    patterns
}

fn by_setting(config: &HugoConfig, component: &str, key: &str) -> Vec<Mount> {
    let shared = Some(config.keys.texts(key)).filter(|given| !given.is_empty()).unwrap_or(vec![component.to_owned()]);
    let mut mounts = Vec::<Mount>::new();
    let mut add = |mount: Mount| {
        if !mounts.iter().any(|known| known.folder == mount.folder) {
            mounts.push(mount);
        }
    };
    for (index, language) in config.languages.iter().enumerate() {
        let own = Some(language.keys.texts(key)).filter(|own| !own.is_empty() && *own != shared);
        let language = own.is_some().then_some(index);
        own.unwrap_or_else(|| shared.clone())
            .into_iter()
            .for_each(|folder| add(Mount { language, ..Mount::of(folder) }));
    }
    // What is left is a disabled language's, and may lie inside another folder.
    for own in config.keys.section("languages").values().filter_map(Data::as_map) {
        own.texts(key).into_iter().for_each(|folder| add(Mount { closed: Some(DISABLED), ..Mount::of(folder) }));
    }
    mounts
}

const DISABLED: &str = "its language is disabled";

impl Mount {
    fn of(folder: String) -> Self {
        Self { folder: join("", &folder).unwrap_or(folder), ..Self::default() }
    }

    fn declared(folder: String, inside: &str, keys: &DataMap, config: &HugoConfig) -> Result<Self> {
        let named = languages_of(keys);
        let language =
            config.languages.iter().position(|it| !named.is_empty() && fits(&named, &[&it.key]) == Some(true));
        let closed = match language {
            None if !named.is_empty() => Some(DISABLED),
            _ if keys.at("sites.matrix.roles").is_some() => Some("it is only for some roles"),
            _ => None,
        };
        let excluded = keys.texts("excludeFiles").into_iter().map(|pattern| format!("! {pattern}"));
        let mut rules = Vec::new();
        for typed in excluded.chain(keys.texts("files")).chain(keys.texts("includeFiles")) {
            let pattern = [typed.trim_start_matches("! ").to_lowercase()];
            let pattern = PathPatterns::new(&pattern, PatternSyntax::Glob, &config.original)?;
            rules.push(FileRule { pattern, takes: !typed.starts_with("! ") });
        }
        Ok(Self { inside: inside.trim_start_matches('/').to_owned(), language, closed, rules, ..Self::of(folder) })
    }

    /// Those that Hugo read, each with its path from the folder. The others are reported.
    pub fn files(&self, site: &OldSite, findings: &mut Findings) -> Result<Vec<OldFile>> {
        let mut files = site.files_under(&self.folder, findings)?;
        files.retain(|file| self.why_not(file).inspect(|why| file.note_excluded(why, findings)).is_none());
        Ok(files)
    }

    fn why_not(&self, file: &OldFile) -> Option<&'static str> {
        let path = file.path.to_lowercase();
        let verdict = |path: &str| Some(self.rules.iter().find(|rule| rule.pattern.matches(path))?.takes);
        let is_taken = verdict(&path).unwrap_or_else(|| !self.rules.iter().any(|rule| rule.takes))
            && folders_above(&path).all(|folder| verdict(folder) != Some(false) || self.leads_to_taken(&path, folder));
        let in_site = format!("/{}/{}", self.folder, file.path);
        let is_ignored = self.ignored.covers(&in_site) || self.ignored.matches(&file.whole_path());
        self.closed.or((!is_taken).then_some("its mount leaves it out")).or(is_ignored.then_some("`ignoreFiles`"))
    }

    /// Whether a rule takes the file before another leaves its folder out.
    fn leads_to_taken(&self, path: &str, folder: &str) -> bool {
        let first = self.rules.iter().find(|rule| rule.pattern.matches(if rule.takes { path } else { folder }));
        first.is_some_and(|rule| rule.takes)
    }
}
