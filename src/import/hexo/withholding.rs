//! Which files Hexo passes over, and which posts its plugins lock or hide.

use super::config::HexoConfig;
use crate::content::is_hidden;
use crate::diagnostic::Result;
use crate::formats::{Data, DataMap};
use crate::import::keys::Keys;
use crate::import::old_content::OldPost;
use crate::import::old_site::OldFile;
use crate::import::path_patterns::{PathPatterns, PatternSyntax};

/// The config's patterns. Paths are from `source`.
pub struct FileRules {
    included: PathPatterns,
    /// A wildcard does not stand for the dot that starts a name.
    included_with_dot: PathPatterns,
    pub excluded: PathPatterns,
    ignored: PathPatterns,
    pub unrendered: PathPatterns,
    source_dir: String,
}

impl FileRules {
    /// Compiles the config's patterns for files to pass over.
    pub fn new(config: &HexoConfig) -> Result<Self> {
        let compiled = |patterns: &[String]| PathPatterns::new(patterns, PatternSyntax::Glob, &config.original);
        let under = |key| compiled(&config.keys.texts(key));
        let mut with_dot = config.keys.texts("include");
        with_dot.retain(|pattern| has_dot_name(pattern) || pattern.contains("{."));
        Ok(Self {
            included: under("include")?,
            included_with_dot: compiled(&with_dot)?,
            excluded: under("exclude")?,
            ignored: under("ignore")?,
            unrendered: under("skip_render")?,
            source_dir: config.keys.text_or("source_dir", "source"),
        })
    }

    /// The setting that leaves a file out.
    pub fn setting_against(&self, file: &OldFile) -> Option<&'static str> {
        let paths = [file.path.clone(), format!("{}/{}", self.source_dir, file.path)];
        let is_ignored = paths.iter().any(|path| self.ignored.covers(path))
            || self.ignored.matches(file.whole_path().trim_start_matches('/'));
        is_ignored.then_some("`ignore`").or(self.excluded.matches(&file.path).then_some("`exclude`"))
    }

    /// Whether its name hides it. `in_posts` is its path in `_posts` or `_drafts`, where `include` has no say.
    pub fn is_hidden(&self, path: &str, in_posts: Option<&str>) -> bool {
        let included = if has_dot_name(path) { &self.included_with_dot } else { &self.included };
        path.ends_with('%') || in_posts.map_or_else(|| is_hidden(path) && !included.matches(path), is_hidden)
    }
}

fn has_dot_name(path: &str) -> bool {
    path.split('/').any(|name| name.starts_with('.'))
}

/// Gives a post or a page the visibility that its header and the config's lists give it.
pub fn judge(post: &mut OldPost, config: &HexoConfig) {
    let OldPost { header, visibility, .. } = post;
    visibility.heed(header);
    // An empty password frees a post from that of its tag.
    if header.at("password").and_then(Data::as_str) != Some("") {
        for settings in [&config.keys, &config.theme] {
            if let Some(name) = locked_name(header, &settings.section("encrypt")) {
                visibility.withhold(format!("`encrypt` has a password for `{name}`"));
            }
        }
    }
    let hidden_categories = config.keys.texts("hide_categories");
    if let Some(key) =
        config.keys.text("hide_posts.filter").filter(|key| header.at(key).is_some() && header.flag(key) != Some(false))
    {
        visibility.unlist(format!("it has `{key}`"));
    } else if header.texts("categories").iter().any(|name| hidden_categories.contains(name)) {
        visibility.unlist("its category is in `hide_categories`");
    }
}

/// The tag, category or title of a post for which hexo-blog-encrypt or the like has a password.
fn locked_name(header: &DataMap, encrypt: &DataMap) -> Option<String> {
    [("tags", "tags"), ("categories", "categories"), ("blogs", "title")].into_iter().find_map(|(list, key)| {
        let own = header.texts(key);
        let names_in = |entry: &Data| match entry.as_map() {
            Some(entry) => entry
                .first_text(&["name", "title"])
                .map_or_else(|| entry.keys().map(|key| key.to_string()).collect(), |name| vec![name]),
            None => Vec::from_iter(entry.to_text().map(Into::into)),
        };
        let mut names = encrypt.items(list).iter().flat_map(names_in);
        names.find(|name: &String| own.iter().any(|own| own.trim().eq_ignore_ascii_case(name.trim())))
    })
}
