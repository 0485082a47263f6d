//! Zola's `config.toml`.

use jiff::Timestamp;

use crate::diagnostic::Result;
use crate::formats::{Data, DataMap};
use crate::import::findings::Findings;
use crate::import::keys::{Keys, given};
use crate::import::lenient::Syntax;
use crate::import::old_lists::Feed;
use crate::import::old_site::OldSite;
use crate::import::original::Original;
use crate::import::settings::{Flavour, OldSettings, language_code, links_in, own_path};

/// The settings of a Zola site.
pub struct ZolaConfig {
    pub original: Original,
    pub keys: DataMap,
    pub now: Timestamp,
    /// All but the default one, as file names and URLs spell them, each with its own settings.
    pub languages: Vec<(String, DataMap)>,
}

/// Whether these settings, or this section's header, ask for feeds in the words of any version.
pub fn has_feeds(keys: &DataMap) -> bool {
    ["generate_feeds", "generate_feed", "generate_rss", "feed", "rss"].iter().any(|key| keys.is_on(key))
}

impl ZolaConfig {
    /// Reads the config; none if the site has none.
    pub fn read(site: &OldSite, findings: &mut Findings) -> Result<Option<Self>> {
        let Some(file) = site.first_file(&["zola.toml", "config.toml"]) else { return Ok(None) };
        let (original, data) = file.read_data(Syntax::Yaml, findings)?;
        let mut keys = data.into_map();
        // Older versions have a list of them.
        let listed = keys.items("languages").iter().map(|own| (None, own.clone()));
        let by_key = keys.section("languages").into_iter().map(|(key, own)| (Some(key.to_string()), own));
        let language = |(key, own): (Option<String>, Data)| Some((key.or(own.as_map()?.text("code"))?, own.into_map()));
        let mut languages: Vec<_> = listed.chain(by_key).filter_map(language).collect();
        let default = keys.text_or("default_language", "en");
        languages.extract_if(.., |(key, _)| *key == default).for_each(|(_, own)| keys.extend(own));
        Ok(Some(Self { now: site.now, original, keys, languages }))
    }

    /// The code of the default language; `en` if the config names none that is known.
    pub fn default_code(&self) -> String {
        self.keys.text("default_language").and_then(|typed| language_code(&typed)).unwrap_or_else(|| "en".into())
    }

    /// A slug by the strategy under `slugify` for `paths`, `taxonomies` or `anchors`.
    pub fn slug(&self, text: &str, of: &str) -> String {
        match self.keys.text(&format!("slugify.{of}")).as_deref() {
            Some("off") => text.to_owned(),
            Some("safe") => text.trim_end_matches([' ', '.']).replace(|c| "<>:\"/\\|?*".contains(c), ""),
            _ => slug::slugify(text),
        }
    }

    /// The feeds that a list has, if it has any.
    pub fn feeds(&self) -> Vec<Feed> {
        let mut names = self.keys.texts("feed_filenames");
        names.extend(self.keys.text("feed_filename"));
        let is_before_atom = self.keys.at("generate_rss").is_some();
        names.extend(names.is_empty().then(|| if is_before_atom { "rss.xml" } else { "atom.xml" }.to_owned()));
        names.iter().map(|name| if name.contains("rss") { Feed::rss(name) } else { Feed::atom(name) }).collect()
    }

    /// The settings of each taxonomy in any language, each once.
    pub fn taxonomies(&self) -> Vec<DataMap> {
        let mut all = indexmap::IndexMap::<String, DataMap>::new();
        for keys in [&self.keys].into_iter().chain(self.languages.iter().map(|(_, own)| own)) {
            for taxonomy in keys.items("taxonomies").iter().filter_map(Data::as_map) {
                let known = all.entry(taxonomy.text("name").unwrap_or_default()).or_default();
                taxonomy.iter().for_each(|(key, value)| _ = known.entry(key.clone()).or_insert_with(|| value.clone()));
            }
        }
        all.into_values().collect()
    }

    /// The settings under plainsite's names, then the user's own.
    pub fn settings(&self) -> OldSettings {
        let keys = &self.keys;
        let mut own = language_settings(keys);
        own.extend(given([
            ("url", keys.text("base_url").filter(|url| url.contains("//")).into()),
            ("author", keys.first_text(&["author", "extra.author", "extra.author.name"]).into()),
            ("lang", self.default_code().into()),
            ("extra", keys.at("extra").cloned().into()),
        ]));
        let flavour = Flavour {
            smart_punctuation: keys.is_on("markdown.smart_punctuation"),
            emoji: keys.is_on("markdown.render_emoji"),
            autolinks: true,
            ..Flavour::default()
        };
        let mut settings =
            OldSettings { original: self.original.clone(), keys: own, flavour, ..OldSettings::default() };
        // Each theme has its own key for the menu.
        let extra = keys.section("extra");
        let menus =
            extra.iter().filter(|(key, _)| (key.contains("menu") || key.contains("nav")) && !key.contains("footer"));
        let links = menus.map(|(_, menu)| links_in(menu)).find(|links| !links.is_empty()).unwrap_or_default();
        let address = keys.text("base_url").unwrap_or_default();
        settings.set_menu(
            links.into_iter().map(|(name, url)| (name, own_path(&url.replace("$BASE_URL", ""), &address))).collect(),
        );
        settings
    }
}

/// The settings that may differ between languages, under plainsite's names.
pub fn language_settings(keys: &DataMap) -> DataMap {
    given([("name", keys.text("title").into()), ("description", keys.text("description").into())])
}
