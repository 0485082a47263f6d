//! What is kept of a post's file between builds.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use crate::diagnostic::{Diagnostic, Origin, Result};
use crate::digest::{Digest, HashMap};
use crate::formats::{Data, Document, parse_post, stray_switches};
use crate::markup::{Dialect, FileNames, code_in, leading_heading, range_around};
use crate::source::{Source, SourceFile, SourcePath};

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
    /// The offset of a line in the body that would hold the post back, if it were in the header.
    pub stray_switch: Option<usize>,
    pub files: FileNames,
}

/// By the digest of the file, so that no header is parsed twice.
pub type HeaderCache = HashMap<Digest, Head>;

pub fn head_key(source: &Source, file: Digest) -> Digest {
    file.and(source.encoding_name())
}

/// Without the headers of files that have gone or changed.
pub fn live_heads<'a>(headers: &'a HeaderCache, source: &Source) -> HashMap<Digest, &'a Head> {
    let keys = source.known_digests().map(|file| head_key(source, file));
    keys.filter_map(|key| Some((key, headers.get(&key)?))).collect()
}

/// None for a file that `read_heads` could not read.
pub(super) fn head_of<'a>(source: &Source, file: &SourceFile, headers: &'a HeaderCache) -> Option<&'a Head> {
    headers.get(&head_key(source, file.known_digest()?))
}

/// Adds to `headers` those that it lacks, on all cores. Returns what is wrong with the others.
pub(super) fn read_heads(
    source: &Source,
    files: &[&SourceFile],
    headers: &mut HeaderCache,
) -> BTreeMap<SourcePath, Diagnostic> {
    let read = |file: &SourceFile| {
        let text = source.text(file)?;
        let key = head_key(source, source.digest(file)?);
        let head = Head::of(file, &text)?;
        // A file that was only touched has its body rendered already.
        if !headers.contains_key(&key) {
            source.keep_text(file, text);
        }
        Ok((key, head))
    };
    let unknown = files.par_iter().filter(|file| head_of(source, file, headers).is_none());
    let results: Vec<_> = unknown.map(|file| read(file).map_err(|fault| (file.path.clone(), fault))).collect();
    let mut faults = BTreeMap::new();
    headers.reserve(results.len());
    for result in results {
        match result {
            Ok((key, head)) => _ = headers.insert(key, head),
            Err((path, fault)) => _ = faults.insert(path, fault),
        }
    }
    faults
}

impl Head {
    pub(super) fn of(file: &SourceFile, text: &str) -> Result<Self> {
        let origin = Origin { file: &file.path.shown(), text };
        let (document, has_stray_header) = parse_post(origin)?;
        let (above, body) = origin.text.split_at(document.body_start);
        let titled = document.meta.get("title").and_then(Data::to_text).is_some_and(|title| !title.is_empty());
        let code = std::cell::LazyCell::new(|| code_in(body, Dialect::PLAIN_MARKDOWN));
        let is_no_code =
            |&line: &usize| range_around(&code, line + body[line..].find([':', '=']).unwrap_or(0)).is_none();
        Ok(Self {
            body_digest: Digest::of(body).and_number(crate::diagnostic::count_lines(above) as u64),
            leading_heading: if titled { None } else { leading_heading(body).map(Into::into) },
            has_stray_header,
            stray_switch: stray_switches(body).find(is_no_code).map(|at| above.len() + at),
            files: FileNames::of(body),
            document,
        })
    }

    pub(super) fn differs_only_in_body(&self, other: &Self) -> bool {
        let bytes = |head: &Self| postcard::to_stdvec(&Self { body_digest: Digest::ABSENT, ..head.clone() }).ok();
        bytes(self).is_some_and(|own| Some(own) == bytes(other))
    }
}
