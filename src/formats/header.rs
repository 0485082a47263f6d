//! The header at the top of a post, snippet or template.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::data::{Data, DataMap};
use super::header_keys::KeyRule;
use super::toml::parse_toml;
use super::yaml::parse_yaml;
use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::limits;

pub struct Split {
    pub header: Range<usize>,
    pub is_toml: bool,
    pub body_start: usize,
}

impl Split {
    pub(super) fn within_limit(self, origin: Origin) -> Result<Self> {
        if self.header.len() <= limits::HEADER_BYTES {
            return Ok(self);
        }
        let message = format!("this header is larger than the limit of {} MiB", limits::HEADER_BYTES / limits::MIB);
        Err(Diagnostic::new(message)
            .at(origin.offset(self.header.start))
            .help("move the data to a file and read it with site.load"))
    }
}

/// Finds the header, if the text starts with one.
pub fn split_header(origin: Origin) -> Result<Option<Split>> {
    let mut end = 0;
    let mut lines = origin.text.split_inclusive('\n').map(|line| {
        end += line.len();
        (line.trim_end(), end - line.len()..end)
    });
    let Some((fence @ ("---" | "+++"), opening)) = lines.find(|(line, _)| !line.is_empty()) else { return Ok(None) };
    let (_, closing) =
        lines.find(|(line, _)| *line == fence || (fence == "---" && *line == "...")).ok_or_else(|| {
            Diagnostic::new("this header is never closed")
                .at(origin.offset(opening.start))
                .help(format!("end it with a line that holds only {fence}"))
        })?;
    let split = Split { header: opening.end..closing.start, is_toml: fence == "+++", body_start: closing.end };
    split.within_limit(origin).map(Some)
}

/// Takes a parsed header or settings file as a map, with the keys that act in lower case.
pub fn settings(value: Data, origin: Origin, start: usize) -> Result<DataMap> {
    let typed = match value {
        Data::None => return Ok(DataMap::default()),
        Data::Map(map) => Arc::unwrap_or_clone(map),
        other => {
            return Err(Diagnostic::new(format!("expected lines of `key: value`, but found {}", other.kind()))
                .at(origin.offset(start))
                .help("put a space after each colon"));
        }
    };
    let mut map = DataMap::with_capacity_and_hasher(typed.len(), Default::default());
    for (key, value) in typed {
        let acts = || KeyRule::AnyCase.holds_for(&key);
        let name = if key.contains(char::is_uppercase) && acts() { key.to_lowercase().into() } else { key.clone() };
        if map.insert(name, value).is_some() {
            let fault = Diagnostic::new(format!("the key `{key}` is given twice, in different letter case"));
            return Err(fault.at(origin.key(&key)).help("keep one of them"));
        }
    }
    Ok(map)
}

/// A file's header and where its body starts.
#[derive(Clone, Serialize, Deserialize)]
pub struct Document {
    pub meta: Arc<DataMap>,
    pub body_start: usize,
}

impl Document {
    pub fn parse(origin: Origin) -> Result<Self> {
        Self::from_split(origin, split_header(origin)?)
    }

    pub(super) fn from_split(origin: Origin, split: Option<Split>) -> Result<Self> {
        let Some(Split { header, is_toml, body_start }) = split else {
            return Ok(Self { meta: Arc::default(), body_start: 0 });
        };
        let value = if is_toml { parse_toml(origin, header.clone()) } else { parse_yaml(origin, header.clone()) }?;
        Ok(Self { meta: settings(value, origin, header.start)?.into(), body_start })
    }
}
