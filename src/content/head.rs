//! What is kept of a post's file between builds.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::outlines::{OutlineMap, Outlines};
use crate::diagnostic::{Diagnostic, Origin, Result, count_lines};
use crate::digest::{Digest, HashMap};
use crate::formats::{Data, Document, parse_note, parse_post, stray_switches};
use crate::markup::{Dialect, FileNames, MarkdownOptions, Outline, Syntax, code_in, range_around};
use crate::source::{Source, SourceFile, SourcePath};

/// All that a build needs of a post whose body it does not render.
#[derive(Clone, Serialize, Deserialize)]
pub struct Head {
    pub document: Document,
    /// Of the body and the line that it starts on.
    pub body_digest: Digest,
    /// Whether the header gives no title, and the body may.
    pub may_have_title: bool,
    /// About lines that were not taken for a header's. Files with one text share a head, so each has only its line.
    pub warnings: Vec<(usize, Diagnostic)>,
    /// The offset of a line in the body that would hold the post back, if it were in the header.
    pub stray_switch: Option<usize>,
    pub files: FileNames,
}

/// What has been read off the files of posts, so that none is parsed twice.
#[derive(Default)]
pub struct HeaderCache {
    heads: HashMap<Digest, Head>,
    pub(super) outlines: Arc<Outlines>,
    /// The folders that were written in Obsidian, each with a slash at its end.
    pub(super) vaults: Vec<String>,
}

fn key_of(source: &Source, file: Digest, is_in_vault: bool) -> Digest {
    file.and(source.encoding_name()).and([u8::from(is_in_vault)])
}

impl HeaderCache {
    /// Starts with what an earlier build kept.
    pub fn new(heads: HashMap<Digest, Head>, outlines: OutlineMap) -> Self {
        Self { heads, outlines: Outlines::new(outlines).into(), vaults: Vec::new() }
    }

    /// Without the headers of files that have gone or changed.
    pub fn live(&self, source: &Source) -> HashMap<Digest, &Head> {
        let keys =
            source.known_digests().flat_map(|file| [false, true].map(|is_in_vault| key_of(source, file, is_in_vault)));
        keys.filter_map(|key| Some((key, self.heads.get(&key)?))).collect()
    }

    fn is_in_vault(&self, file: &SourceFile) -> bool {
        self.vaults.iter().any(|vault| file.path.starts_with(vault))
    }

    /// Reads a file that was edited, and gives its head if only its body has changed.
    pub(super) fn with_new_body(&mut self, source: &Source, earlier: &SourceFile) -> Option<&Head> {
        let (file, is_in_vault) = (source.file(&earlier.path)?, self.is_in_vault(earlier));
        let head = Head::of(file, &source.text(file).ok()?, is_in_vault).ok()?;
        head.differs_only_in_body(head_of(source, earlier, self)?).then_some(())?;
        Some(self.heads.entry(key_of(source, file.known_digest()?, is_in_vault)).or_insert(head))
    }
}

/// None for a file that `read_heads` could not read.
pub(super) fn head_of<'a>(source: &Source, file: &SourceFile, headers: &'a HeaderCache) -> Option<&'a Head> {
    headers.heads.get(&key_of(source, file.known_digest()?, headers.is_in_vault(file)))
}

/// Adds to `headers` those that it lacks, on all cores. Returns what is wrong with the others.
pub(super) fn read_heads(
    source: &Source,
    files: &[&SourceFile],
    headers: &mut HeaderCache,
) -> BTreeMap<SourcePath, Diagnostic> {
    let read = |file: &SourceFile| {
        let text = source.text(file)?;
        let is_in_vault = headers.is_in_vault(file);
        let key = key_of(source, source.digest(file)?, is_in_vault);
        let head = Head::of(file, &text, is_in_vault)?;
        // A file that was only touched has its body rendered already.
        if !headers.heads.contains_key(&key) {
            source.keep_text(file, text);
        }
        Ok((key, head))
    };
    let unknown = files.par_iter().filter(|file| head_of(source, file, headers).is_none());
    let results: Vec<_> = unknown.map(|file| read(file).map_err(|fault| (file.path.clone(), fault))).collect();
    let mut faults = BTreeMap::new();
    headers.heads.reserve(results.len());
    for result in results {
        match result {
            Ok((key, head)) => _ = headers.heads.insert(key, head),
            Err((path, fault)) => _ = faults.insert(path, fault),
        }
    }
    faults
}

impl Head {
    fn of(file: &SourceFile, text: &str, is_in_vault: bool) -> Result<Self> {
        let origin = Origin { file: &file.path.shown(), text };
        let (document, warnings) = if is_in_vault { parse_note(origin) } else { parse_post(origin) }?;
        let (above, body) = origin.text.split_at(document.body_start);
        let is_titled = document.meta.get("title").and_then(Data::to_text).is_some_and(|title| !title.is_empty());
        let code = std::cell::LazyCell::new(|| code_in(body, Dialect::Markdown));
        let is_no_code =
            |&line: &usize| range_around(&code, line + body[line..].find([':', '=']).unwrap_or(0)).is_none();
        // Whatever may be a comment is taken for one, as in a vault.
        let syntax =
            Syntax { options: MarkdownOptions { is_in_vault: true, ..MarkdownOptions::USUAL }, ..Syntax::USUAL };
        Ok(Self {
            body_digest: Digest::of(body).and_number(count_lines(above) as u64),
            may_have_title: !is_titled && Outline::may_have_title(body),
            warnings,
            stray_switch: stray_switches(body).find(is_no_code).map(|at| above.len() + at),
            files: FileNames::of(body, syntax),
            document,
        })
    }

    fn differs_only_in_body(&self, other: &Self) -> bool {
        let bytes = |head: &Self| postcard::to_stdvec(&Self { body_digest: Digest::ABSENT, ..head.clone() }).ok();
        bytes(self).is_some_and(|own| Some(own) == bytes(other))
    }
}
