//! `config.yml`.

use std::collections::BTreeMap;
use std::sync::Arc;

use encoding_rs::Encoding;
use jiff::tz::TimeZone;

use super::command::{Command, fences};
use super::ids::LanguageId;
use super::image_settings::{ImageSettings, keeps_location};
use super::languages::Languages;
use super::markdown_settings::MarkdownSettings;
use super::renderers::{CustomType, renderers};
use super::url::BaseUrl;
use crate::diagnostic::{Diagnostic, Origin, Place, Result};
use crate::formats::{CONFIG_KEYS, Data, DataMap, decode, parse_yaml, settings, zone_named};
use crate::limits;
use crate::source::{SOURCE_DIR, Source};

pub use crate::source::CONFIG_FILE;
pub const POST_EXTENSIONS: [&str; 4] = ["md", "markdown", "html", "htm"];

/// The site's `config.yml`: all its keys, and those that plainsite acts on in checked form.
pub struct Config {
    pub keys: DataMap,
    pub url: BaseUrl,
    /// The file's own, which `--base-url` does not change.
    pub typed_url: String,
    pub zone: TimeZone,
    /// Whether a post waits for its date.
    pub holds_future_posts: bool,
    pub languages: Languages,
    pub markdown: MarkdownSettings,
    /// None if images in Markdown are left as they are.
    pub images: Option<Arc<ImageSettings>>,
    pub keeps_location: bool,
    pub warnings: Vec<Diagnostic>,
    /// By content type, in lower case.
    pub renderers: BTreeMap<String, Arc<CustomType>>,
    /// By the language of the fence.
    pub fences: BTreeMap<String, Arc<Command>>,
    pub(super) text: String,
}

impl Config {
    /// Reads and checks the config. Also tells `source` the encoding of the other files.
    pub fn load(source: &Source, base_url: Option<&str>) -> Result<Self> {
        Self::load_with(source, base_url, DataMap::default())
    }

    /// The keys of an old version's config that its texts may rely on: those that are the site's own, and those that say
    /// how a text is read.
    pub fn keys_for_texts(past: &Source) -> Result<DataMap> {
        let mut keys = read_keys(past)?.1;
        keys.retain(|key, _| match key.split('.').next().unwrap_or(key) {
            "markdown" | "renderers" | "fences" | "encoding" | "version" => true,
            other => !CONFIG_KEYS.contains(&other),
        });
        Ok(keys)
    }

    /// As `load`, with some keys in place of the file's.
    pub fn load_with(source: &Source, base_url: Option<&str>, others: DataMap) -> Result<Self> {
        let (text, mut keys) = read_keys(source)?;
        keys.extend(others);
        let origin = Origin { file: &format!("{SOURCE_DIR}/{CONFIG_FILE}"), text: &text };
        let wrong = |key: &str, message: String, help: &str| Diagnostic::new(message).at(origin.key(key)).help(help);
        let word = |key: &str| match keys.get(key).filter(|value| !value.is_none()) {
            None => Ok(None),
            Some(value) => match value.to_text() {
                Some(text) => Ok(Some(text.into_owned())),
                None => {
                    let help = if key == "lang" { "several go under `languages`" } else { "put the value in quotes" };
                    Err(wrong(key, format!("`{key}` must be text, not {}", value.kind()), help))
                }
            },
        };
        for key in ["dest", "theme", "default_layout", "lang"] {
            word(key)?;
        }
        let future = keys.get("future").filter(|value| !value.is_none()).map_or(Some(false), Data::to_flag);
        let holds_future_posts =
            !future.ok_or_else(|| wrong("future", "`future` is a switch".into(), "write true or false"))?;
        if let Some(label) = word("encoding")? {
            let unknown = || {
                wrong("encoding", format!("unknown encoding `{label}`"), "try utf-8, windows-1252, gbk or shift_jis")
            };
            source.set_encoding(encoding_named(&label).ok_or_else(unknown)?);
        }
        let zone = word("timezone")?.map_or(Ok(TimeZone::UTC), |name| {
            zone_named(&name).ok_or_else(|| {
                wrong("timezone", format!("unknown time zone `{name}`"), "write it like Europe/Berlin or +08:00")
            })
        })?;
        let url = match base_url {
            Some(given) => BaseUrl::parse(given).map_err(|fault| fault.note("given as --base-url"))?,
            None => BaseUrl::parse(&word("url")?.unwrap_or_default()).map_err(|fault| fault.at(origin.key("url")))?,
        };
        let typed_url = word("url").ok().flatten().unwrap_or_default();
        keys.insert("url".into(), url.absolute("").into());
        let mut warnings = Vec::new();
        let languages = Languages::read(&mut keys, origin, &mut warnings)?;
        let markdown = MarkdownSettings::read(&keys, origin)?;
        let images = ImageSettings::read(&keys, origin)?.map(Arc::new);
        let keeps_location = keeps_location(&keys, origin)?;
        let renderers = renderers(keys.get("renderers"), origin)?;
        let fences = fences(keys.get("fences"), origin)?;
        Ok(Self {
            keys,
            url,
            typed_url,
            zone,
            holds_future_posts,
            languages,
            markdown,
            images,
            keeps_location,
            warnings,
            renderers,
            fences,
            text,
        })
    }

    /// A key's value, if that is text and not empty.
    pub fn text(&self, key: &str) -> Option<&str> {
        self.keys.get(key)?.as_str().filter(|text| !text.is_empty())
    }

    /// A language's own value of a key, else the site's.
    pub fn value(&self, language: LanguageId, key: &str) -> Result<Option<&Data>> {
        Ok(self.languages.get(language)?.keys.get(key).or_else(|| self.keys.get(key)))
    }

    /// The site's keys, and then those that only this language has.
    pub fn key_names(&self, language: LanguageId) -> Result<impl Iterator<Item = Arc<str>>> {
        let own = self.languages.get(language)?.keys.keys().filter(|key| !self.keys.contains_key(*key));
        Ok(self.keys.keys().chain(own).cloned())
    }

    /// The line that sets a key, for a message.
    pub fn place_of(&self, key: &str) -> Place {
        Origin { file: &format!("{SOURCE_DIR}/{CONFIG_FILE}"), text: &self.text }.key(key)
    }

    /// The content type of files with this extension, if they are posts.
    pub fn content_type(&self, extension: &str) -> Option<Arc<str>> {
        (is_post_file(extension) || self.renderers.contains_key(extension)).then(|| extension.into())
    }
}

/// The config's text, and its keys as they were typed.
fn read_keys(source: &Source) -> Result<(String, DataMap)> {
    let shown = format!("{SOURCE_DIR}/{CONFIG_FILE}");
    let bytes = match (source.file(CONFIG_FILE), source.file("config.yaml")) {
        (Some(file), _) => source.bytes(file, limits::HEADER_BYTES)?,
        (None, Some(other)) => {
            return Err(Diagnostic::new("this file is not read")
                .in_file(other.path.shown())
                .help("rename it to config.yml"));
        }
        (None, None) => Vec::new(),
    };
    let declared = declared_encoding(&bytes);
    let text = decode(&bytes, declared, || shown.clone())?;
    let origin = Origin { file: &shown, text: &text };
    let keys = settings(parse_yaml(origin, 0..text.len())?, origin, 0)?;
    Ok((text, keys))
}

/// Whether files with this extension are posts in any site.
pub fn is_post_file(extension: &str) -> bool {
    POST_EXTENSIONS.contains(&extension)
}

fn encoding_named(label: &str) -> Option<&'static Encoding> {
    let spellings = [label.to_owned(), label.replace(['-', '_'], "")];
    spellings.iter().find_map(|label| Encoding::for_label_no_replacement(label.as_bytes()))
}

/// The config may itself be in the encoding that it names.
fn declared_encoding(bytes: &[u8]) -> Option<&'static Encoding> {
    let text = String::from_utf8_lossy(bytes).to_lowercase();
    let value = text.split(['\n', '\r']).find_map(|line| line.strip_prefix("encoding:"))?;
    encoding_named(value.split('#').next()?.trim().trim_matches(['"', '\'']))
}
