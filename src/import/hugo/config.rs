//! Hugo's settings, from one file or from a folder of them.

use jiff::Timestamp;
use jiff::tz::TimeZone;

use crate::diagnostic::Result;
use crate::formats::{Data, DataMap, zone_named};
use crate::import::findings::Findings;
use crate::import::keys::{Keys, given, merge};
use crate::import::lenient::Syntax;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::settings::{Flavour, OldSettings, language_code};
use crate::source::{extension, stem};

const ENDINGS: [&str; 4] = ["toml", "yaml", "yml", "json"];
const UNSAFE_KEY: &str = "markup.goldmark.renderer.unsafe";

/// One language of a Hugo site.
pub struct HugoLanguage {
    /// As in file names and URLs.
    pub key: String,
    /// None if plainsite knows no such language.
    pub code: Option<String>,
    /// What its URLs start with: `de/`, or nothing.
    pub top: String,
    /// The site's settings with its own over them.
    pub keys: DataMap,
}

/// The settings of a Hugo site, with those of each language.
pub struct HugoConfig {
    /// Nameless if the site has no config.
    pub original: Original,
    pub keys: DataMap,
    pub zone: TimeZone,
    pub now: Timestamp,
    /// The default one first.
    pub languages: Vec<HugoLanguage>,
    /// Whether its pages were minified, which takes out their comments.
    pub is_minified: bool,
    theme_passes_html: bool,
}

/// A file such as `menus.de.toml` holds what stands under its name, in its language.
fn placed(name: &str, data: Data) -> DataMap {
    let (section, language) =
        name.split_once('.').map_or((name, None), |(section, language)| (section, Some(language)));
    let is_whole = matches!(section, "hugo" | "config")
        || data.as_map().is_some_and(|keys| keys.len() == 1 && keys.at(section).is_some());
    let keys = match data.as_map() {
        Some(keys) if is_whole || (section == "languages" && language.is_some()) => DataMap::clone(keys),
        _ => DataMap::from_iter([(section.into(), data)]),
    };
    match language {
        Some(language) => given([("languages", Data::map([(language, keys.into())]))]),
        None => keys,
    }
}

/// The main file and all the settings of a site or a theme. `top` is empty, or ends in a slash.
fn read_keys(site: &OldSite, top: &str, findings: &mut Findings) -> Result<(Original, DataMap)> {
    let names = ["hugo", "config"].into_iter().flat_map(|name| ENDINGS.map(|ending| format!("{top}{name}.{ending}")));
    let mut files = Vec::from_iter(names.filter_map(|name| site.file(&name)).next());
    for folder in ["config/_default", "config/production"] {
        let found = site.files_under(&format!("{top}{folder}"), findings)?;
        files.extend(found.into_iter().filter(|file| ENDINGS.contains(&&*extension(&file.path))));
    }
    let mut keys = DataMap::default();
    let mut main = None;
    for file in files {
        let (original, data) = file.read_data(Syntax::OldYaml, findings)?;
        merge(&mut keys, &placed(stem(&file.path), data));
        if main.is_none() || matches!(stem(&file.path), "hugo" | "config") {
            main = Some(original);
        }
    }
    Ok((main.unwrap_or_default(), keys))
}

/// Whether a usual script for building it passes `--minify`.
fn is_built_minified(site: &OldSite) -> Result<bool> {
    const SCRIPTS: [&str; 6] =
        ["netlify.toml", "vercel.json", "package.json", "Makefile", ".gitlab-ci.yml", "build.sh"];
    let unreported = &mut Findings::default();
    let mut scripts = site.files_under(".github/workflows", unreported)?;
    scripts.extend(SCRIPTS.iter().filter_map(|name| site.file(name)));
    Ok(scripts.iter().any(|file| file.read(None).is_ok_and(|script| script.text.contains("--minify"))))
}

impl HugoConfig {
    /// Finds and merges the site's config files.
    pub fn read(site: &OldSite, findings: &mut Findings) -> Result<Self> {
        let (original, keys) = read_keys(site, "", findings)?;
        let zone = keys.text("timeZone").and_then(|name| zone_named(&name)).unwrap_or(TimeZone::UTC);
        let is_minified = keys.is_on("minify.minifyOutput") || keys.is_on("minify") || is_built_minified(site)?;
        let languages = languages(&keys);
        let mut this = Self { original, zone, now: site.now, languages, keys, is_minified, theme_passes_html: false };
        // A theme's settings for Markdown count only if the site asks for them.
        if this.keys.first_text(&["markup._merge", "_merge"]).is_some_and(|strategy| strategy != "none") {
            let of_theme = |theme: &String| read_keys(site, &format!("{theme}/"), &mut Findings::default()).ok();
            this.theme_passes_html = this.themes().iter().filter_map(of_theme).any(|(_, keys)| keys.is_on(UNSAFE_KEY));
        }
        Ok(this)
    }

    /// Whether the site has more than one language.
    pub fn is_multilingual(&self) -> bool {
        self.languages.len() > 1
    }

    /// The folders of the site's themes, in the config's order.
    pub fn themes(&self) -> Vec<String> {
        let folder = self.keys.text_or("themesDir", "themes");
        self.keys.texts("theme").iter().map(|theme| format!("{folder}/{theme}")).collect()
    }

    /// Whether HTML in Markdown reached the page.
    pub fn passes_html(&self, language: usize) -> bool {
        let keys = &self.languages[language].keys;
        keys.flag(UNSAFE_KEY).unwrap_or(self.theme_passes_html)
            || keys.text("markup.defaultMarkdownHandler").is_some_and(|name| name.eq_ignore_ascii_case("blackfriday"))
    }

    /// The plural name of each taxonomy.
    pub fn taxonomies(&self) -> Vec<String> {
        let of_language = |language: &HugoLanguage| match language.keys.contains_key("taxonomies") {
            true => language.keys.section("taxonomies").values().filter_map(Data::as_str).map(str::to_owned).collect(),
            false => vec!["tags".to_owned(), "categories".to_owned()],
        };
        let all: indexmap::IndexSet<_> =
            self.languages.iter().flat_map(of_language).filter(|name| !name.is_empty()).collect();
        all.into_iter().collect()
    }

    /// Whether `disableKinds` turns this kind of page off.
    pub fn lacks(&self, kind: &str) -> bool {
        self.keys.texts("disableKinds").iter().any(|disabled| disabled.eq_ignore_ascii_case(kind))
    }

    /// The settings under plainsite's names, then the user's own.
    pub fn settings(&self) -> OldSettings {
        let keys = &self.languages[0].keys;
        let goldmark = |path: &str| keys.flag(&format!("markup.goldmark.{path}"));
        let mut own = language_settings(keys);
        own.extend(given([
            ("url", keys.text("baseURL").filter(|url| url.contains("//")).into()),
            ("lang", self.main_code().into()),
            ("timezone", keys.text("timeZone").into()),
            ("disqus_id", keys.first_text(&["services.disqus.shortname", "disqusShortname"]).into()),
            ("copyright", keys.text("copyright").into()),
            ("params", keys.at("params").cloned().into()),
        ]));
        let flavour = Flavour {
            smart_punctuation: has_typographer(keys),
            hard_breaks: goldmark("renderer.hardWraps") == Some(true),
            autolinks: goldmark("extensions.linkify") != Some(false),
            emoji: keys.is_on("enableEmoji"),
            marks: goldmark("extensions.extras.mark.enable") == Some(true),
            ..Flavour::default()
        };
        OldSettings { original: self.original.clone(), keys: own, flavour, ..OldSettings::default() }
    }

    /// With one language, its `languageCode` is often all that was set.
    fn main_code(&self) -> Option<String> {
        let main = &self.languages[0];
        let exact = main.keys.first_text(&["locale", "languageCode"]).and_then(|typed| language_code(&typed));
        exact.filter(|_| !self.is_multilingual()).or_else(|| main.code.clone())
    }
}

/// Whether Hugo made quotes and dashes typographic.
pub fn has_typographer(keys: &DataMap) -> bool {
    const KEY: &str = "markup.goldmark.extensions.typographer";
    keys.flag(KEY) != Some(false) && !keys.is_on(&format!("{KEY}.disable"))
}

/// The settings that may differ between languages, under plainsite's names.
pub fn language_settings(keys: &DataMap) -> DataMap {
    given([
        ("name", keys.text("title").into()),
        ("description", keys.first_text(&["params.description", "description", "params.subtitle"]).into()),
        ("author", keys.first_text(&["params.author", "params.author.name", "author.name", "author"]).into()),
    ])
}

fn languages(keys: &DataMap) -> Vec<HugoLanguage> {
    let mut listed: Vec<_> =
        keys.section("languages").into_iter().map(|(key, own)| (key.to_lowercase(), own.into_map())).collect();
    let disabled = keys.texts("disableLanguages");
    listed.retain(|(key, own)| !own.is_on("disabled") && !disabled.iter().any(|it| it.eq_ignore_ascii_case(key)));
    let default = keys.text_or("defaultContentLanguage", "en").to_lowercase();
    listed.sort_by_key(|(key, own)| (*key != default, own.integer("weight")));
    if listed.is_empty() {
        listed.push((default, DataMap::default()));
    }
    let mut languages = Vec::<HugoLanguage>::new();
    for (key, own) in listed {
        let by_locale = || language_code(&own.first_text(&["locale", "languageCode"])?);
        let code = language_code(&key)
            .or_else(by_locale)
            .filter(|code| languages.iter().all(|it| it.code.as_ref() != Some(code)));
        let has_folder = !languages.is_empty() || keys.is_on("defaultContentLanguageInSubdir");
        let mut merged = keys.clone();
        merge(&mut merged, &own);
        languages.push(HugoLanguage {
            top: if has_folder { format!("{key}/") } else { String::new() },
            key,
            code,
            keys: merged,
        });
    }
    languages
}
