//! What is kept of a post's file between builds.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::diagnostic::{Origin, Result};
use crate::digest::{Digest, HashMap};
use crate::formats::{Data, Document, parse_post};
use crate::markup::leading_heading;
use crate::source::{Source, SourceFile};

/// All that a build needs of a post whose body it does not render.
#[derive(Clone, Serialize, Deserialize)]
pub struct Head {
    pub document: Document,
    /// Of the body and the line that it starts on.
    pub body_digest: Digest,
    /// The source of the heading that the body opens with, if the header gives no title.
    pub leading_heading: Option<Arc<str>>,
    /// Whether the body opens with lines that look like a header's.
    pub has_stray_header: bool,
}

/// By the digest of the file, so that no header is parsed twice.
pub type HeaderCache = HashMap<Digest, Head>;

pub fn head_key(source: &Source, file: Digest) -> Digest {
    file.and(source.encoding_name())
}

/// Without the headers of files that have gone or changed.
pub fn live_heads<'a>(headers: &'a HeaderCache, source: &Source) -> HashMap<Digest, &'a Head> {
    let keys = source.under("").iter().filter_map(|file| Some(head_key(source, file.known_digest()?)));
    keys.filter_map(|key| Some((key, headers.get(&key)?))).collect()
}

impl Head {
    pub(super) fn of(file: &SourceFile, text: &str) -> Result<Self> {
        let origin = Origin { file: &file.path.shown(), text };
        let (document, has_stray_header) = parse_post(origin)?;
        let (above, body) = origin.text.split_at(document.body_start);
        let titled = document.meta.get("title").and_then(Data::to_text).is_some_and(|title| !title.is_empty());
        Ok(Self {
            body_digest: Digest::of(body).and_number(crate::diagnostic::count_lines(above) as u64),
            leading_heading: if titled { None } else { leading_heading(body).map(Into::into) },
            has_stray_header,
            document,
        })
    }

    pub(super) fn differs_only_in_body(&self, other: &Self) -> bool {
        let bytes = |head: &Self| postcard::to_stdvec(&Self { body_digest: Digest::ABSENT, ..head.clone() }).ok();
        bytes(self).is_some_and(|own| Some(own) == bytes(other))
    }
}
