//! The programs that a site can come from, and which of them a folder is for.

use std::fs;
use std::path::Path;

use clap::ValueEnum;

use crate::diagnostic::{Diagnostic, Result};

/// The program that made the old site.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Generator {
    /// The folder that holds hugo.toml and content
    Hugo,
    /// The folder that holds config.toml and content
    Zola,
    /// The folder that holds _config.yml and source
    Hexo,
    /// The folder that holds _config.yml and _posts
    Jekyll,
    /// The XML file from Tools > Export
    Wordpress,
    /// The folder that holds mkdocs.yml
    Mkdocs,
    /// The folder that holds book.toml
    Mdbook,
    /// The Ruby gem: the folder that holds _src
    Plainsite,
}

/// The start of a small file, in lower case.
fn opening(file: &Path) -> String {
    let mut bytes = Vec::new();
    if file.is_file() {
        let _ = fs::File::open(file)
            .and_then(|file| std::io::Read::read_to_end(&mut std::io::Read::take(file, 1 << 16), &mut bytes));
    }
    String::from_utf8_lossy(&bytes).to_lowercase()
}

impl Generator {
    fn name(self) -> &'static str {
        match self {
            Self::Hugo => "Hugo",
            Self::Zola => "Zola",
            Self::Hexo => "Hexo",
            Self::Jekyll => "Jekyll",
            Self::Wordpress => "WordPress",
            Self::Mkdocs => "MkDocs",
            Self::Mdbook => "mdBook",
            Self::Plainsite => "the PlainSite gem",
        }
    }

    /// How many signs of this program there are.
    fn signs(self, source: &Path) -> usize {
        let has = |paths: &[&str]| paths.iter().any(|path| source.join(path).exists());
        let says = |path: &str, words: &[&str]| {
            let text = opening(&source.join(path));
            words.iter().any(|word| text.contains(word))
        };
        let sets = |path: &str, keys: &[&str]| {
            let sets_one = |line: &str| line.split([':', '=']).next().is_some_and(|key| keys.contains(&key.trim_end()));
            opening(&source.join(path)).lines().any(sets_one)
        };
        let signs = match self {
            Self::Hugo => vec![
                has(&["hugo.toml", "hugo.yaml", "hugo.yml", "hugo.json", "config/_default"]),
                ["config.toml", "config.yaml", "config.yml"].iter().any(|path| sets(path, &["baseurl"])),
                has(&["archetypes"]),
            ],
            Self::Zola => vec![has(&["zola.toml"]), sets("config.toml", &["base_url"])],
            Self::Hexo => vec![
                has(&["source/_posts"]) && !sets("_config.yml", &["source"]),
                says("package.json", &["\"hexo\""]),
                sets("_config.yml", &["source_dir", "new_post_name", "post_asset_folder", "tag_dir"]),
            ],
            Self::Jekyll => vec![
                has(&["_posts", "_layouts"]),
                says("Gemfile", &["jekyll", "github-pages"]),
                sets("_config.yml", &["baseurl", "collections", "defaults", "kramdown", "remote_theme", "source"]),
            ],
            Self::Wordpress => vec![opening(source).contains("wxr_version") || has(&["wp-config.php"])],
            Self::Mkdocs => vec![has(&["mkdocs.yml", "mkdocs.yaml"])],
            Self::Mdbook => vec![has(&["book.toml", "src/SUMMARY.md"])],
            Self::Plainsite => vec![has(&["_src/routes.rb", "routes.rb"])],
        };
        signs.into_iter().filter(|sign| *sign).count()
    }

    /// Fails if `source` has none of this program's files, and has those of another.
    pub fn check(self, source: &Path) -> Result<()> {
        let likeliest = Self::value_variants().iter().max_by_key(|kind| kind.signs(source));
        let Some(other) = likeliest.filter(|other| self.signs(source) == 0 && other.signs(source) > 0) else {
            return Ok(());
        };
        let word = other.to_possible_value().map(|value| value.get_name().to_owned()).unwrap_or_default();
        let path = if *other == Self::Wordpress && source.is_dir() {
            "EXPORT.xml".into()
        } else {
            source.display().to_string()
        };
        let message = format!("{} seems to be for {}, not for {}", source.display(), other.name(), self.name());
        Err(Diagnostic::new(message).help(format!("run `plainsite import {word} {path}`")))
    }
}
