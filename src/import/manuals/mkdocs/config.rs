//! `mkdocs.yml`.

use crate::content::is_external;
use crate::diagnostic::{Diagnostic, Result};
use crate::formats::{Data, DataMap};
use crate::import::findings::{Concern, Findings};
use crate::import::keys::{Keys, given, merge};
use crate::import::lenient::{self, Syntax};
use crate::import::manuals::text::group;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::path_patterns::{PathPatterns, PatternSyntax};
use crate::import::reading::re;
use crate::import::settings::{Flavour, OldSettings};
use crate::limits;
use crate::source::{join, parent};

/// The plugins and extensions whose work is carried over, or that change nothing in the text.
const KNOWN: &str = "search redirects macros markdownextradata include-markdown awesome-pages awesome-nav literate-nav \
    section-index exclude minify offline privacy optimize mermaid2 abbr admonition attr_list codehilite def_list extra \
    fenced_code footnotes md_in_html meta nl2br sane_lists smarty tables toc mdx_include markdown_include.include \
    markdown_include_variants mdx_truly_sane_lists mdx_math callouts github-callouts arithmatex betterem caret details \
    emoji highlight inlinehilite keys magiclink mark snippets superfences tabbed tasklist tilde blocks.admonition \
    blocks.details blocks.tab blocks.caption";

/// The settings, with those that they inherit.
pub struct Config {
    pub original: Original,
    pub keys: DataMap,
    /// The options of each plugin and each Markdown extension, by its short name.
    pub features: DataMap,
    /// `docs_dir`.
    pub folder: String,
    /// The lines of `exclude_docs` and its kin, each with whether it leaves files out.
    exclusions: Vec<(PathPatterns, bool)>,
}

/// YAML without Python's tags. `!ENV` gives its default, since this is not the environment of the old builds.
fn without_tags(yaml: &str) -> String {
    let yaml = re!(r"!ENV\s+(?:\[[^\]]*,\s*([^\],]*)\]|\[[^\]]*\]|\S+)")
        .replace_all(yaml, |found: &regex::Captures| found.get(1).map_or("null", |_| group(found, 1)).to_owned());
    let yaml = re!(r"!relative(?: +\$config_dir)?").replace_all(&yaml, ".");
    re!(r#"!!python/(?:name:(\S+)(?: +(?:''|""))?|\S+)"#).replace_all(&yaml, "$1").into_owned()
}

fn keys_of(site: &OldSite, path: &str, depth: usize, findings: &mut Findings) -> Result<(Original, DataMap)> {
    let file = site.file(path).filter(|_| depth < limits::EMBED_DEPTH).ok_or_else(|| {
        Diagnostic::new(format!("{} is missing, lies outside the old site, or inherits from itself", site.shown(path)))
            .help("name the folder that holds mkdocs.yml, and keep what INHERIT names within it")
    })?;
    let original = file.read(None)?;
    let original = Original { text: without_tags(&original.text).into(), ..original };
    let keys = lenient::keys(&original, 0..original.text.len(), Syntax::OldYaml, findings);
    let Some(inherited) = keys.text("INHERIT") else { return Ok((original, keys)) };
    let (_, mut all) = keys_of(site, &join(parent(path), &inherited).unwrap_or(inherited), depth + 1, findings)?;
    merge(&mut all, &keys);
    Ok((original, all))
}

impl Config {
    /// Reads it, and reports what in it has no counterpart.
    pub fn read(site: &OldSite, findings: &mut Findings) -> Result<Self> {
        let name = site.first_file(&["mkdocs.yml", "mkdocs.yaml"]).map_or("mkdocs.yml".into(), |file| file.path);
        let (original, keys) = keys_of(site, &name, 0, findings)?;
        let mut features = DataMap::default();
        for item in ["plugins", "markdown_extensions"].iter().flat_map(|key| keys.items(key)) {
            let named = item.as_str().map(|name| DataMap::from_iter([(name.into(), Data::None)]));
            for (name, options) in named.or_else(|| item.as_map().map(|map| DataMap::clone(map))).unwrap_or_default() {
                let short = re!(r"^(?:pymdownx\.|\w+\.extensions\.|material/)").replace(&name, "");
                if !KNOWN.split(' ').any(|known| known == short) {
                    findings.add(Concern::Plugin, original.find(&name), &*name);
                }
                features.insert(short.into(), options);
            }
        }
        for hook in keys.texts("hooks") {
            findings.add(Concern::Plugin, original.find(&hook), hook);
        }
        for key in
            ["extra_css", "extra_javascript", "theme.custom_dir"].into_iter().filter(|key| keys.at(key).is_some())
        {
            let spot = original.find(key.trim_start_matches("theme."));
            findings.add(Concern::LeftOut, spot, format!("`{key}`, which is for the old look"));
        }
        let folder = keys.text("docs_dir").unwrap_or("docs".into());
        let folder = join("", &folder).unwrap_or(folder);
        let mut config = Self { original, keys, features, folder, exclusions: Vec::new() };
        config.exclusions = config.read_exclusions()?;
        Ok(config)
    }

    fn read_exclusions(&self) -> Result<Vec<(PathPatterns, bool)>> {
        let compiled = |patterns: &[String], syntax| PathPatterns::new(patterns, syntax, &self.original);
        let typed = [self.keys.texts("exclude_docs"), self.keys.texts("draft_docs")].concat().join("\n");
        let mut all = Vec::new();
        // These are as in a .gitignore.
        for line in [".*", "/templates/"].into_iter().chain(typed.lines()) {
            let line = line.split(" #").next().unwrap_or(line).trim();
            let glob = line.trim_start_matches('!');
            let anywhere = if glob.trim_end_matches('/').contains('/') { "" } else { "**/" };
            if !glob.is_empty() && !glob.starts_with('#') {
                all.push((compiled(&[format!("{anywhere}{glob}")], PatternSyntax::Glob)?, glob == line));
            }
        }
        let starts: Vec<_> = self.features.texts("exclude.regex").iter().map(|regex| format!("^(?:{regex})")).collect();
        all.push((compiled(&starts, PatternSyntax::Regex)?, true));
        all.push((compiled(&self.features.texts("exclude.glob"), PatternSyntax::LooseGlob)?, true));
        Ok(all)
    }

    /// Whether MkDocs left out the file at this path in `docs_dir`.
    pub fn excludes(&self, path: &str) -> bool {
        let theme = self.keys.text("theme.custom_dir").and_then(|folder| join("", &folder));
        theme.zip(join(&self.folder, path)).is_some_and(|(theme, path)| path.starts_with(&(theme + "/")))
            || self.exclusions.iter().rfind(|(pattern, _)| pattern.covers(path)).is_some_and(|(_, is_out)| *is_out)
    }

    /// Whether any of these plugins or extensions is on.
    pub fn has(&self, names: &[&str]) -> bool {
        names.iter().any(|name| self.features.contains_key(*name))
    }

    /// Whether pages could print variables.
    pub fn has_variables(&self) -> bool {
        self.has(&["macros", "markdownextradata"])
    }

    /// For the new config.
    pub fn settings(&self) -> OldSettings {
        let text = |key: &str| Data::from(self.keys.text(key));
        let keys = given([
            ("url", text("site_url")),
            ("name", text("site_name")),
            ("description", text("site_description")),
            ("author", text("site_author")),
            ("lang", self.keys.first_text(&["theme.language", "theme.locale"]).map(|it| it.replace('_', "-")).into()),
            ("extra", self.keys.at("extra").filter(|_| self.has_variables()).cloned().into()),
        ]);
        let flavour = Flavour {
            smart_punctuation: self.has(&["smarty"]),
            hard_breaks: self.has(&["nl2br"]),
            autolinks: self.has(&["magiclink"]),
            emoji: self.has(&["emoji"]),
            marks: self.has(&["mark"]),
            lacks_maths: !self.has(&["arithmatex", "mdx_math"]),
            ..Flavour::default()
        };
        let mut settings = OldSettings { original: self.original.clone(), keys, flavour, ..OldSettings::default() };
        let label = self.keys.text("repo_name").unwrap_or("Source".into());
        settings.set_menu(Vec::from_iter(
            self.keys.text("repo_url").filter(|url| is_external(url)).map(|url| (label, url)),
        ));
        settings
    }
}
