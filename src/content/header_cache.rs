//! The heads of all posts, each read once and kept between builds.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::head::Head;
use super::outlines::{OutlineMap, Outlines};
use super::vaults::Vaults;
use crate::diagnostic::Diagnostic;
use crate::digest::{Digest, HashMap};
use crate::source::{Source, SourceFile, SourcePath};

/// What has been read off the files of posts, so that none is parsed twice.
#[derive(Default)]
pub struct HeaderCache {
    heads: HashMap<Digest, Head>,
    pub(super) outlines: Arc<Outlines>,
    pub(super) vaults: Vaults,
    /// The extensions that the site's renderers make posts of.
    pub(super) rendered: Vec<String>,
}

impl HeaderCache {
    /// Starts with what an earlier build kept.
    pub fn new(heads: HashMap<Digest, Head>, outlines: OutlineMap) -> Self {
        Self { heads, outlines: Outlines::new(outlines).into(), ..Self::default() }
    }

    /// Stands for all that the head of the file with this digest is read from.
    fn key_of(&self, source: &Source, file: Digest, is_in_vault: bool) -> Digest {
        file.with(Digest::of_value(&(source.encoding_name(), is_in_vault, &self.rendered)))
    }

    /// Without the headers of files that have gone or changed.
    pub fn live(&self, source: &Source) -> HashMap<Digest, &Head> {
        let keys = source
            .known_digests()
            .flat_map(|file| [false, true].map(|is_in_vault| self.key_of(source, file, is_in_vault)));
        keys.filter_map(|key| Some((key, self.heads.get(&key)?))).collect()
    }

    fn is_in_vault(&self, file: &SourceFile) -> bool {
        self.vaults.around(&file.path).is_some()
    }

    /// Reads a file that was edited, and gives its head if only its body has changed.
    pub(super) fn with_new_body(&mut self, source: &Source, earlier: &SourceFile) -> Option<&Head> {
        let (file, is_in_vault) = (source.file(&earlier.path)?, self.is_in_vault(earlier));
        let head = Head::of(file, &source.text(file).ok()?, is_in_vault, &self.rendered).ok()?;
        head.differs_only_in_body(head_of(source, earlier, self)?).then_some(())?;
        let key = self.key_of(source, file.known_digest()?, is_in_vault);
        Some(self.heads.entry(key).or_insert(head))
    }
}

/// None for a file that `read_heads` could not read.
pub(super) fn head_of<'a>(source: &Source, file: &SourceFile, headers: &'a HeaderCache) -> Option<&'a Head> {
    headers.heads.get(&headers.key_of(source, file.known_digest()?, headers.is_in_vault(file)))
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
        let key = headers.key_of(source, source.digest(file)?, is_in_vault);
        let head = Head::of(file, &text, is_in_vault, &headers.rendered)?;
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
