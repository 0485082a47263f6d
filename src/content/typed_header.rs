//! A post's header, read by the type that each key must have. A fault names the key's line.

use std::sync::Arc;

use jiff::tz::TimeZone;

use crate::diagnostic::{Diagnostic, Origin, Place, Result};
use crate::formats::{Data, DataMap, Date, is_post_key};
use crate::source::{Source, SourcePath};

/// The line that sets `key` in a file. It is read again, since headers are cached without their text.
pub fn place_of(source: &Source, path: &SourcePath, key: &str) -> Place {
    let text = source.file(path).and_then(|file| source.text(file).ok()).unwrap_or_default();
    Origin { file: &path.shown(), text: &text }.key(key)
}

/// The keys of one post, with the way to its file for messages.
pub(super) struct TypedHeader<'a> {
    pub keys: &'a DataMap,
    pub path: &'a SourcePath,
    pub source: &'a Source,
}

impl TypedHeader<'_> {
    /// Points a fault at the line that sets a key.
    pub fn blame(&self, key: &str, fault: Diagnostic) -> Diagnostic {
        fault.at(place_of(self.source, self.path, key))
    }

    /// A key's value. An empty one counts as none.
    pub fn given(&self, key: &str) -> Option<&Data> {
        debug_assert!(is_post_key(key), "`{key}` is not in the table of header keys");
        self.keys.get(key).filter(|value| !value.is_none() && value.as_str() != Some(""))
    }

    /// A key's value as text. It fails for a list or a map.
    pub fn text(&self, key: &str) -> Result<Option<Arc<str>>> {
        let Some(value) = self.given(key) else { return Ok(None) };
        if let Data::Text(text) = value {
            return Ok(Some(text.clone()));
        }
        let Some(text) = value.to_text() else {
            let fault = Diagnostic::new(format!("`{key}` must be text, not {}", value.kind()));
            return Err(self.blame(key, fault.help("put the value in quotes")));
        };
        Ok(Some(text.into()))
    }

    /// A key's value as a date in a time zone. It fails for text that is no date.
    pub fn date(&self, key: &str, zone: &TimeZone) -> Result<Option<Date>> {
        let Some(typed) = self.text(key)? else { return Ok(None) };
        // A note may link to its day.
        let day = typed.trim_start_matches("[[").trim_end_matches("]]");
        Date::parse(day, zone).map(Some).map_err(|fault| self.blame(key, fault))
    }

    /// Checks the keys that are read later, where their lines are no longer known.
    pub fn check_others(&self) -> Result<()> {
        self.text("layout")?;

        let tags = self.given("tags").map_or(&[][..], Data::items);
        let Some(odd) = tags.iter().find(|tag| !tag.is_none() && tag.to_text().is_none()) else { return Ok(()) };
        let fault = Diagnostic::new(format!("a tag must be text, not {}", odd.kind()));
        Err(self.blame("tags", fault.help("write `tags: [one, \"two: 2\"]`")))
    }
}
