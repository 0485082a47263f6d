//! The pages that `ref` can name.

use super::config::HugoConfig;
use super::page::HugoPage;
use super::urls::{finished, spelled};
use crate::digest::HashMap;
use crate::source::{file_name, join, parent};

#[derive(Clone)]
struct Version {
    language: usize,
    /// Empty for a list that has no file.
    key: String,
    url: String,
}

/// The pages by every name that `ref` takes for them.
pub struct Targets {
    /// In lower case: by a path after a slash, and by each ending of that path.
    pages: HashMap<String, Vec<Version>>,
    languages: Vec<String>,
}

impl Targets {
    /// Indexes all the pages.
    pub fn of(pages: &[HugoPage], config: &HugoConfig) -> Self {
        let mut by_name = HashMap::<_, Vec<_>>::default();
        for HugoPage { post, path, language, .. } in pages {
            let path = format!("/{}", path.to_lowercase());
            let version =
                Version { language: *language, key: post.key.clone(), url: post.url.clone().unwrap_or_default() };
            for name in path.match_indices('/').map(|(slash, _)| &path[slash + 1..]).chain([&*path]) {
                by_name.entry(name.to_owned()).or_default().push(version.clone());
            }
        }
        let mut lists = indexmap::IndexSet::from([String::new()]);
        lists.extend(config.taxonomies());
        lists.extend(pages.iter().filter_map(|page| Some(page.path.split_once('/')?.0.to_owned())));
        for (language, own) in config.languages.iter().enumerate() {
            for folder in &lists {
                let url = finished(&format!("{}{}", own.top, spelled(folder, &own.keys)), false);
                let version = Version { language, key: String::new(), url };
                by_name.entry(format!("/{}", folder.to_lowercase())).or_default().push(version);
            }
        }
        Self { pages: by_name, languages: config.languages.iter().map(|language| language.key.clone()).collect() }
    }

    /// The position of a language among the config's.
    pub fn language_named(&self, key: &str) -> Option<usize> {
        self.languages.iter().position(|known| known.eq_ignore_ascii_case(key))
    }

    /// The key and the URL of the page that `typed` names, as seen from `folder`.
    pub fn find(&self, typed: &str, folder: &str, language: usize) -> Option<(&str, &str)> {
        let typed = typed.to_lowercase().replace('\\', "/");
        let bare = [".md", ".markdown", ".html"].iter().find_map(|ending| typed.strip_suffix(ending)).unwrap_or(&typed);
        let suffixed = bare.rsplit_once('.').and_then(|(bare, key)| Some((self.language_named(key)?, bare)));
        let (language, bare) = suffixed.unwrap_or((language, bare));
        let is_index = matches!(file_name(bare), "index" | "_index");
        let bare = if is_index { &bare[..bare.len() - file_name(bare).len()] } else { bare };
        let folder = folder.to_lowercase();
        let paths = [&*folder, parent(&folder), ""].map(|folder| join(folder, bare).map(|path| format!("/{path}")));
        let ending = bare.trim_start_matches(['.', '/']).trim_end_matches('/').to_owned();
        let versions = paths.into_iter().flatten().chain([ending]).find_map(|name| self.pages.get(&name))?;
        let version = versions.iter().find(|version| version.language == language).or(versions.first())?;
        Some((&version.key, &version.url))
    }
}
