//! The section `images` of the config: what becomes of an image in Markdown, and of the position in any file.

use super::markdown_settings::section;
use crate::diagnostic::{Diagnostic, Origin, Result, did_you_mean};
use crate::formats::{Data, DataMap};
use crate::media::{ImageFormat, LARGEST_SIDE, USUAL_QUALITY};

const KEEP_LOCATION: &str = "keep_location";
const KEYS: [&str; 6] = ["widths", "format", "quality", "sizes", "originals", KEEP_LOCATION];

/// What `images` in the config says is to become of an image in Markdown.
#[derive(Hash)]
pub struct ImageSettings {
    /// Rising.
    pub widths: Vec<u32>,
    /// None for each image's own.
    pub format: Option<ImageFormat>,
    pub quality: u8,
    pub sizes: Option<String>,
    /// Whether `src` is the original, and not the largest copy.
    pub publishes_originals: bool,
}

fn number(value: &Data, most: u32) -> Option<u32> {
    value.to_text()?.parse().ok().filter(|number| (1..=most).contains(number))
}

/// Whether files are published with their GPS positions. This is no part of `ImageSettings`, which can be turned off.
pub fn keeps_location(keys: &DataMap, origin: Origin) -> Result<bool> {
    let Some((_, given)) = section(keys, "images").filter(|(key, _)| *key == KEEP_LOCATION).last() else {
        return Ok(false);
    };
    given.to_flag().ok_or_else(|| unreadable(KEEP_LOCATION, "true or false").at(origin.key_in("images", KEEP_LOCATION)))
}

fn unreadable(key: &str, expected: &str) -> Diagnostic {
    Diagnostic::new(format!("`images.{key}` cannot be read")).help(format!("write {expected}"))
}

impl ImageSettings {
    /// Checks the config's `images`. None if they are turned off.
    pub fn read(keys: &DataMap, origin: Origin) -> Result<Option<Self>> {
        if let Some(given) = keys.get("images").filter(|given| !given.is_none() && given.as_map().is_none()) {
            let wrong = || {
                Diagnostic::new(format!("`images` must be a map or a switch, not {}", given.kind()))
                    .at(origin.key("images"))
                    .help("write `images: false`, or keys under it; if the key is your own, rename it")
            };
            if !given.to_flag().ok_or_else(wrong)? {
                return Ok(None);
            }
        }
        let mut settings = Self {
            widths: vec![480, 960, 1440],
            format: Some(ImageFormat::LossyWebp),
            quality: USUAL_QUALITY,
            sizes: None,
            publishes_originals: true,
        };
        for (key, value) in section(keys, "images") {
            settings.set(key, value).map_err(|fault| fault.at(origin.key_in("images", key)))?;
        }
        Ok(Some(settings))
    }

    fn set(&mut self, key: &str, value: &Data) -> Result<()> {
        let wrong = |expected: &str| unreadable(key, expected);
        match key {
            "widths" => {
                let widths: Option<_> = value.items().iter().map(|width| number(width, LARGEST_SIDE)).collect();
                self.widths = widths.ok_or_else(|| wrong(&format!("numbers up to {LARGEST_SIDE}, like [480, 960]")))?;
                self.widths.sort_unstable();
                self.widths.dedup();
            }
            "format" if value.as_str() == Some("original") => self.format = None,
            "format" => {
                let format = value.as_str().and_then(ImageFormat::named);
                self.format = Some(format.ok_or_else(|| wrong("webp, jpeg, png, gif or original"))?.lossy());
            }
            "quality" => self.quality = number(value, 100).ok_or_else(|| wrong("a number from 1 to 100"))? as u8,
            "sizes" => {
                self.sizes = Some(value.as_str().ok_or_else(|| wrong("text, like \"min(100vw, 45rem)\""))?.into())
            }
            "originals" => self.publishes_originals = value.to_flag().ok_or_else(|| wrong("true or false"))?,
            KEEP_LOCATION => {}
            _ => {
                return Err(Diagnostic::new(format!("`{key}` is no option under `images`"))
                    .maybe_help(did_you_mean(key, KEYS))
                    .help(format!("the options are {}", KEYS.join(", "))));
            }
        }
        Ok(())
    }
}
