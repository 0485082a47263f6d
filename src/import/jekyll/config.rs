//! Jekyll's `_config.yml`: which files it read, and what it gave them.

use encoding_rs::Encoding;
use jiff::Timestamp;
use jiff::tz::TimeZone;

use super::entries::{EntryFilter, is_special};
use crate::diagnostic::Result;
use crate::formats::{Data, DataMap, zone_named};
use crate::import::findings::Findings;
use crate::import::hiding_tags::hides_its_text;
use crate::import::keys::{Keys, given, has_value};
use crate::import::lenient::Syntax;
use crate::import::markdown::Words;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::path_patterns::{PathPatterns, PatternSyntax};
use crate::import::reading::re;
use crate::import::sass::is_sass;
use crate::import::settings::{Flavour, OldSettings, language_code};
use crate::markup::github_id;
use crate::source::{extension, file_name, join, stem};

/// Settings that told Jekyll how to build, and that say nothing about the site.
const BUILD_KEYS: &str = "baseurl collections collections_dir data_dir defaults destination dest encoding \
    excerpt_separator exclude future gems highlighter host include includes_dir incremental keep_files kramdown \
    layouts_dir limit_posts liquid livereload lsi markdown markdown_ext paginate paginate_path permalink plugins \
    plugins_dir port pygments quiet rdiscount redcarpet remote_theme safe sass show_drafts source theme title \
    unpublished verbose whitelist code_highlight jekyll-archives pagination autopages compress_html";

/// The settings of a Jekyll site.
pub struct JekyllConfig {
    /// Nameless if the site has no config.
    pub original: Original,
    pub keys: DataMap,
    pub now: Timestamp,
    pub zone: TimeZone,
    pub encoding: Option<&'static Encoding>,
    /// These three are empty or end in a slash.
    pub source_dir: String,
    pub collections_dir: String,
    pub sass_dir: String,
    /// From the config and the Gemfile.
    plugins: Vec<String>,
    pub entries: EntryFilter,
}

fn folder(typed: Option<String>) -> Option<String> {
    Some(join("", &typed?).filter(|path| !path.is_empty())? + "/")
}

impl JekyllConfig {
    /// Reads the config. A site without one gets Jekyll's defaults.
    pub fn read(site: &OldSite, findings: &mut Findings) -> Result<Self> {
        let file = site.first_file(&["_config.yml", "_config.yaml", "_config.toml"]);
        let (original, data) =
            file.map(|file| file.read_data(Syntax::OldYaml, findings)).transpose()?.unwrap_or_default();
        let mut keys = data.into_map();
        let domain =
            site.file("CNAME").map(|file| file.read(None)).transpose()?.map(|file| file.text.trim().to_owned());
        if let Some(domain) = domain.as_ref().filter(|domain| keys.text("url").is_none() && !domain.is_empty()) {
            keys.insert("url".into(), format!("https://{domain}").into());
        }
        let gemfile = site.file("Gemfile").map(|file| file.read(None)).transpose()?.unwrap_or_default();
        let gems =
            re!(r#"(?m)^\s*gem[^"'\n]*["']([^"'\n]*)"#).captures_iter(&gemfile.text).map(|gem| gem[1].to_owned());
        let mut plugins: Vec<_> = gems.chain(keys.texts("plugins")).chain(keys.texts("gems")).collect();
        let is_on_github = domain.is_some() || keys.text("url").is_some_and(|url| url.contains(".github.io"));
        if is_on_github && !plugins.iter().any(|gem| gem == "jekyll") {
            plugins.push("github-pages".into());
        }
        let text = |key: &str| keys.text(key);
        let sass_dir = folder(text("sass.sass_dir"));
        Ok(Self {
            now: site.now,
            zone: text("timezone").and_then(|name| zone_named(&name)).unwrap_or(TimeZone::UTC),
            encoding: text("encoding").and_then(|label| Encoding::for_label_no_replacement(label.as_bytes())),
            source_dir: folder(text("source")).unwrap_or_default(),
            collections_dir: folder(text("collections_dir")).unwrap_or_default(),
            sass_dir: sass_dir.unwrap_or_else(|| "_sass/".to_owned()),
            entries: EntryFilter::new(&keys, &original)?,
            plugins,
            original,
            keys,
        })
    }

    /// Whether the site uses this plugin.
    pub fn has_plugin(&self, name: &str) -> bool {
        self.plugins.iter().any(|plugin| plugin == name)
    }

    /// Whether this Markdown file is a page though it has no header, as on GitHub Pages.
    pub fn renders_without_header(&self, path: &str) -> bool {
        const NEVER: [&str; 8] = [
            "readme",
            "license",
            "licence",
            "copying",
            "code_of_conduct",
            "contributing",
            "issue_template",
            "pull_request_template",
        ];
        let is_on = self.has_plugin("github-pages") || self.has_plugin("jekyll-optional-front-matter");
        is_on && self.is_markdown(path) && !NEVER.contains(&&*stem(path).to_lowercase())
    }

    /// Whether this file is the page of a folder that has no index, as on GitHub Pages.
    pub fn may_stand_for_index(&self, path: &str) -> bool {
        let is_on = self.has_plugin("github-pages") || self.has_plugin("jekyll-readme-index");
        is_on && self.is_markdown(path) && stem(path).eq_ignore_ascii_case("readme")
    }

    /// Whether Jekyll may have looked at a file or folder, given that it looked at the folder above.
    pub fn reads(&self, path: &str) -> bool {
        const AT_TOP: [&str; 4] = ["_data", "_layouts", "_includes", "_plugins"];
        let Some(path) = path.strip_prefix(&self.source_dir) else {
            return self.source_dir.starts_with(&format!("{path}/"));
        };
        let name = file_name(path);
        let as_folder = format!("{path}/");
        let label = path.strip_prefix(&self.collections_dir).and_then(|rest| rest.strip_prefix('_'));
        let has_purpose = AT_TOP.contains(&path)
            || matches!(name, "_posts" | "_drafts")
            || [&self.sass_dir, &self.collections_dir].iter().any(|folder| folder.starts_with(&as_folder))
            || path.starts_with(&self.sass_dir)
            || label.is_some_and(|label| self.has_collection(label));
        // Stylesheets import partials, and hidden posts become drafts.
        let is_needed =
            (is_sass(name) && name.starts_with('_')) || (path.contains("_posts/") && !name.starts_with('.'));
        self.entries.allows(path) && (!is_special(name) || has_purpose || is_needed || self.entries.is_included(path))
    }

    /// Whether a plugin or the usual layout for that took the comments out of its pages.
    pub fn is_minified(&self) -> bool {
        self.keys.at("compress_html.comments").is_some_and(has_value)
            || self.plugins.iter().any(|it| it.contains("minif"))
    }

    /// Whether a plugin seems to have locked this collection, or given it URLs that nobody can guess.
    pub fn locks(&self, label: &str) -> bool {
        let is_locking = |name: &str| hides_its_text(name, |_| false) || name.contains("crypt");
        is_locking(label) && self.plugins.iter().any(|plugin| is_locking(plugin))
    }

    /// The id that kramdown gives a heading. Jekyll sets it to follow GitHub unless the config says otherwise.
    pub fn heading_id(&self, words: &Words) -> String {
        let prefix = self.keys.text("kramdown.auto_id_prefix").unwrap_or_default();
        if !self.keys.text("kramdown.input").is_some_and(|input| input.eq_ignore_ascii_case("kramdown")) {
            return prefix + &*github_id(&words.with_dashes);
        }
        let from_letter = words.typed.trim_start_matches(|c: char| !c.is_ascii_alphabetic());
        prefix + &*github_id(&from_letter.replace(|c: char| !c.is_ascii() || c == '_', ""))
    }

    /// Whether the path has one of the extensions in `markdown_ext`.
    pub fn is_markdown(&self, path: &str) -> bool {
        let listed = self.keys.text_or("markdown_ext", "markdown,mkdown,mkdn,mkd,md");
        listed.split(',').any(|ending| ending.trim().eq_ignore_ascii_case(&extension(path)))
    }

    /// Whether the path is that of Markdown or HTML.
    pub fn is_markup(&self, path: &str) -> bool {
        self.is_markdown(path) || matches!(&*extension(path), "html" | "htm" | "xhtml")
    }

    /// Whether the config declares this collection.
    pub fn has_collection(&self, label: &str) -> bool {
        self.keys.get("collections").and_then(Data::as_map).is_some_and(|all| all.contains_key(label))
            || self.keys.texts("collections").iter().any(|listed| listed == label)
    }

    /// The settings of a collection, if it has any.
    pub fn collection(&self, label: &str) -> DataMap {
        self.keys.section("collections").section(label)
    }

    /// Whether a collection's documents got pages.
    pub fn publishes(&self, label: &str) -> bool {
        self.collection(label).is_on("output")
    }

    /// The header values that `defaults` gives a file. A longer path wins, then a scope with a type.
    pub fn defaults_for(&self, path: &str, collection: &str) -> DataMap {
        let path = path.strip_prefix(&self.collections_dir).unwrap_or(path);
        let sets = self.keys.get("defaults").map_or(&[][..], Data::items).iter().filter_map(Data::as_map);
        let mut matching = Vec::new();
        for set in sets {
            let typed = set.text("scope.path").unwrap_or_default();
            let Some(within) = join("", &typed) else { continue };
            let kind = set.text("scope.type");
            let within = within.strip_prefix(&self.collections_dir).unwrap_or(&within);
            let is_inside = match within.contains('*') {
                true => PathPatterns::one(within, PatternSyntax::LooseGlob).is_some_and(|glob| glob.covers(path)),
                // Without a slash at its end, it is the start of any name.
                false => path
                    .strip_prefix(within)
                    .is_some_and(|rest| within.is_empty() || !typed.ends_with('/') || rest.starts_with('/')),
            };
            let is_of_kind = kind.as_ref().is_none_or(|kind| kind == collection || format!("{kind}s") == collection);
            matching.extend((is_inside && is_of_kind).then(|| ((within.len(), kind.is_some()), set.section("values"))));
        }
        matching.sort_by_key(|(rank, _)| *rank);
        matching.into_iter().flat_map(|(_, values)| values).collect()
    }

    /// The site's scheme and host, like `https://me.github.io`, or empty.
    pub fn host(&self) -> String {
        self.keys.text("url").unwrap_or_default().trim_end_matches('/').to_owned()
    }

    /// The site's path on its host, like `/blog`, or empty.
    pub fn base_path(&self) -> String {
        let typed = self.keys.text("baseurl").unwrap_or_default();
        let path = typed.trim_matches('/');
        if path.is_empty() || path.contains("://") { path.to_owned() } else { format!("/{path}") }
    }

    /// The host and the base path together.
    pub fn address(&self) -> String {
        [self.host(), self.base_path()].concat()
    }

    /// In the al-folio theme, `blank` stands for the author's name.
    fn name(&self) -> Option<String> {
        let parts: Vec<_> =
            ["first_name", "middle_name", "last_name"].iter().filter_map(|key| self.keys.text(key)).collect();
        let title = self.keys.first_text(&["title", "name"]).filter(|title| title != "blank" || parts.is_empty());
        title.or_else(|| (!parts.is_empty()).then(|| parts.join(" ")))
    }

    /// The settings under plainsite's names, then the user's own.
    pub fn settings(&self) -> OldSettings {
        let text = |paths: &[&str]| Data::from(self.keys.first_text(paths));
        let lang = self.keys.first_text(&["lang", "locale", "language"]).and_then(|typed| language_code(&typed));
        let mut keys = given([
            ("url", Some(self.address()).filter(|url| !url.is_empty()).into()),
            ("name", self.name().into()),
            ("author", text(&["author", "author.name", "social.name"])),
            ("lang", lang.into()),
            ("disqus_id", text(&["disqus.shortname", "disqus_shortname", "disqus", "comments.disqus.shortname"])),
        ]);
        for (key, value) in self.keys.iter().filter(|(key, _)| !BUILD_KEYS.split(' ').any(|known| known == &***key)) {
            keys.entry(key.clone()).or_insert_with(|| value.clone());
        }
        let flavour = Flavour {
            hard_breaks: self.keys.is_on("kramdown.hard_wrap"),
            emoji: self.has_plugin("jemoji"),
            ..Flavour::KRAMDOWN
        };
        OldSettings { original: self.original.clone(), keys, flavour, ..OldSettings::default() }
    }
}
