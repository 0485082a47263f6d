//! The old site's settings as a `config.yml` that builds.

use super::findings::Findings;
use super::header;
use super::keys::Keys;
use super::original::Original;
use crate::content::{BaseUrl, is_external};
use crate::formats::{Data, DataMap, zone_named};
use crate::locale::LanguageCode;

/// In the built-in look, which an imported site takes.
const WIDTH_OF_TEXT: &str = "(max-width: 44rem) 100vw, 42rem";

/// How the old program read Markdown, where that differs between programs.
#[derive(Clone, Copy, Default)]
pub struct Flavour {
    pub smart_punctuation: bool,
    pub kramdown_dollars: bool,
    pub hard_breaks: bool,
    pub autolinks: bool,
    pub emoji: bool,
    /// Whether `==text==` is marked.
    pub marks: bool,
    /// Whether nothing speaks for maths, so that dollars are only that.
    pub lacks_maths: bool,
}

/// The old site's config.
#[derive(Default)]
pub struct OldSettings {
    pub original: Original,
    /// Under plainsite's names where it has one, and else as they were.
    pub keys: DataMap,
    /// Those for which the reader has worked out what plainsite needs, such as `menu`.
    pub translated: DataMap,
    pub flavour: Flavour,
}

impl Flavour {
    pub const KRAMDOWN: Self = Self {
        smart_punctuation: true,
        kramdown_dollars: true,
        hard_breaks: false,
        autolinks: true,
        emoji: false,
        marks: false,
        lacks_maths: false,
    };

    /// Those options that differ from the usual ones. Obsidian's syntax was plain text in all of these programs.
    fn options(self) -> DataMap {
        let Self { smart_punctuation, kramdown_dollars, hard_breaks, autolinks, emoji, marks, lacks_maths } = self;
        let off_by_default = [
            ("smart_punctuation", smart_punctuation),
            ("kramdown_dollars", kramdown_dollars),
            ("hard_breaks", hard_breaks),
        ];
        let on_by_default = [
            ("math", !lacks_maths),
            ("autolinks", autolinks),
            ("emoji", emoji),
            ("marks", marks),
            ("note_links", false),
            ("comments", false),
        ];
        let changed = off_by_default.into_iter().filter(|(_, is_on)| *is_on);
        let changed = changed.chain(on_by_default.into_iter().filter(|(_, is_on)| !is_on));
        changed.map(|(name, is_on)| (name.into(), is_on.into())).collect()
    }
}

impl OldSettings {
    /// The new `config.yml`. Keys that would do harm here are renamed and reported.
    pub fn config_text(&self, findings: &mut Findings) -> String {
        let mut own = self.keys.clone();
        let mut unfit = header::ACTING_SETTINGS.map(|key| (key, "means something else here")).to_vec();
        if own.text("url").is_none_or(|url| BaseUrl::parse(&url).is_err()) {
            unfit.push(("url", "is not the full address of a site"));
        }
        if header::has_unknown_lang(&own) {
            unfit.push(("lang", "is not the code of a language"));
        }
        if own.text("timezone").and_then(|name| zone_named(&name)).is_none() {
            unfit.push(("timezone", "is not a known time zone"));
        }
        for key in ["name", "author", "description", "lang", "disqus_id"] {
            if own.text(key).is_none() {
                unfit.push((key, "is not text"));
            }
        }
        for (key, why) in unfit {
            header::deactivate_noting(&mut own, key, why, &self.original, findings);
        }
        let mut all = DataMap::default();
        for key in ["url", "name", "description", "author", "lang", "timezone"] {
            all.extend(own.take(key).map(|value| (key.into(), value)));
        }
        all.extend(self.translated.clone());
        all.insert("images.sizes".into(), WIDTH_OF_TEXT.into());
        all.insert("markdown".into(), self.flavour.options().into());
        own.retain(|key, _| !all.contains_key(key));
        all.extend(own);
        header::to_yaml(&all)
    }

    /// Sets the menu from each link's name and URL.
    pub fn set_menu(&mut self, links: Vec<(String, String)>) {
        self.translated.extend(menu(links).map(|menu| ("menu".into(), menu)));
    }
}

/// The value of `menu` for these names and URLs.
pub fn menu(links: Vec<(String, String)>) -> Option<Data> {
    let link = |(name, url): (String, String)| Data::map([("name", name.into()), ("url", url.into())]);
    (!links.is_empty()).then(|| links.into_iter().map(link).collect())
}

/// The links in a list of maps, or in a map from names to URLs. Those of submenus come along.
pub fn links_in(menu: &Data) -> Vec<(String, String)> {
    let mut links = Vec::new();
    for entry in menu.items().iter().filter_map(Data::as_map) {
        if let Some(url) = entry.first_text(&["url", "link", "path", "href"]) {
            links.extend(entry.first_text(&["name", "title", "text", "key"]).map(|name| (name, url)));
            continue;
        }
        for (name, value) in entry.iter() {
            match value.as_str() {
                Some(url) if menu.as_map().is_some() || entry.len() == 1 => links.push((name.to_string(), url.into())),
                _ => links.extend(links_in(value)),
            }
        }
    }
    links
}

/// The code for a language as people name it in a config, which may be a country's.
pub fn language_code(typed: &str) -> Option<String> {
    const COUNTRIES: [(&str, &str); 7] =
        [("cn", "zh"), ("jp", "ja"), ("kr", "ko"), ("tw", "zh-TW"), ("ua", "uk"), ("cz", "cs"), ("gr", "el")];
    let meant =
        COUNTRIES.iter().find(|(country, _)| typed.eq_ignore_ascii_case(country)).map_or(typed, |(_, code)| code);
    LanguageCode::known(meant).map(|code| code.to_string())
}

/// A link to the old site's own address, as a path from its root.
pub fn own_path(link: &str, address: &str) -> String {
    let inside = below(link, address).filter(|_| address.contains("//"));
    match inside.unwrap_or(link) {
        outside if is_external(outside) => outside.to_owned(),
        path => format!("/{}", path.trim_start_matches('/')),
    }
}

/// The rest of a URL that is at or under `address`.
pub fn below<'a>(url: &'a str, address: &str) -> Option<&'a str> {
    url.strip_prefix(address.trim_end_matches('/')).filter(|rest| rest.is_empty() || rest.starts_with(['/', '?', '#']))
}

/// The path of a full URL.
pub fn after_host(url: &str) -> Option<&str> {
    let (_, rest) = url.split_once("//")?;
    Some(rest.find('/').map_or("/", |slash| &rest[slash..]))
}
