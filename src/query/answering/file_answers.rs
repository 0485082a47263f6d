//! Answers about files. A file's digest stands for whatever is read from it, so a check reads nothing.

use std::sync::Arc;

use super::language_answers::Phrases;
use crate::content::{Content, FileRef};
use crate::diagnostic::{Origin, Result, did_you_mean};
use crate::digest::{Digest, Memo};
use crate::highlight::{SiteGrammar, SiteGrammars};
use crate::limits;
use crate::media::{ImageFormat, Images, Inspected, PhotoFacts, photo_facts};
use crate::query::answer::{ImageFacts, Reply};
use crate::query::question::{self, Names};
use crate::query::reader::{Reader, Replied};
use crate::query::value::Value;
use crate::source::{Source, SourceFile, SourcePath, extension};

pub const SNIPPETS_DIR: &str = "snippets/";
const SYNTAXES_DIR: &str = "syntaxes/";

/// What has been read of each file, by the digest of its path. All who ask share one copy.
#[derive(Default)]
pub struct FileCache {
    texts: Memo<Arc<str>>,
    data: Memo<Value>,
    grammars: Memo<Arc<SiteGrammars>>,
    photos: Memo<PhotoFacts>,
    pub images: Images,
}

/// None if there is no such file.
fn from_file<'a, T>(
    source: &'a Source,
    path: &str,
    read: impl FnOnce(&'a SourceFile) -> Result<Option<T>> + 'a,
) -> Result<Reply<'a, Option<T>>> {
    let Some(file) = source.file(path) else { return Ok(Reply::Ready(None)) };
    Ok(Reply::deferred(source.text_digest(path)?, move || read(file)))
}

impl FileCache {
    /// A file's text, decoded once a build.
    pub fn text<'a>(&'a self, source: &'a Source, path: &str) -> Replied<'a, question::Text> {
        from_file(source, path, |file| {
            self.texts.get_or_try(file.path.digest(), || source.text(file).map(Arc::from)).map(Some)
        })
    }

    /// A data file's content, parsed once a build.
    pub fn data<'a>(&'a self, content: &'a Content, path: &str) -> Replied<'a, question::Data> {
        from_file(&content.source, path, |file| {
            let read = || content.data_in(file).map(|data| Value::from(&data));
            self.data.get_or_try(file.path.digest(), read).map(Some)
        })
    }

    /// A photo's metadata, read once a build.
    pub fn photo<'a>(&'a self, source: &'a Source, path: &str) -> Replied<'a, question::Photo> {
        let ending = extension(path);
        if ImageFormat::for_copies_of(&ending).is_none() && !matches!(&*ending, "avif" | "tif" | "tiff") {
            return Ok(Reply::Ready(PhotoFacts::default()));
        }
        let file = source.require(path)?;
        let read = move || self.photos.get_or_try(file.path.digest(), || source.open(file).map(photo_facts));
        Ok(Reply::deferred(source.digest(file)?, read))
    }

    /// The site's own grammar for a language, if it has one. All are read once a build, if any code is highlighted.
    pub fn grammar(&self, source: &Source, language: &str) -> Result<Option<SiteGrammar>> {
        let files = || source.under(SYNTAXES_DIR).iter().filter(|file| file.path.ends_with(".sublime-syntax"));
        let read = || {
            let texts = files().map(|file| Ok((file.path.shown(), source.text_up_to(file, limits::GRAMMAR_BYTES)?)));
            let texts = texts.collect::<Result<Vec<_>>>()?;
            SiteGrammars::of(texts.iter().map(|(file, text)| Origin { file, text }).collect())
        };
        match files().next() {
            Some(_) => Ok(self.grammars.get_or_try(Digest::ABSENT, read)?.named(language)),
            None => Ok(None),
        }
    }

    /// The size that an image has after its resizes. The file's digest also stands for the warning about a broken one.
    pub fn image_size<'a>(
        &'a self,
        source: &'a Source,
        asker: &Reader,
        image: &Arc<FileRef>,
    ) -> Replied<'a, question::ImageSize> {
        let (asker, resized) = (asker.clone(), image.clone());
        from_file(source, &image.path, move |file| {
            Ok(match self.images.inspect(source, &file.path, &resized.resizes)? {
                Inspected::Image { size: (width, height), is_animated, fills_its_place } => {
                    Some(ImageFacts { width, height, is_animated, fills_its_place })
                }
                Inspected::NoImage => None,
                Inspected::Broken(warning) => {
                    asker.warn(warning);
                    None
                }
            })
        })
    }
}

/// A file's bytes as text, unless it is binary or too large.
pub fn verbatim<'a>(source: &'a Source, path: &str) -> Replied<'a, question::Verbatim> {
    from_file(source, path, |file| {
        if file.size > limits::TEXT_BYTES as u64 {
            return Ok(None);
        }
        let text = String::from_utf8(source.bytes(file, limits::TEXT_BYTES)?).ok();
        Ok(text.filter(|text| !text.contains('\0')))
    })
}

/// The files that a name without its extension could mean.
pub fn snippet_files(source: &Source, name: &str) -> Arc<[SourcePath]> {
    let sought = [SNIPPETS_DIR, name].concat();
    let fits = |file: &&SourceFile| match file.path[sought.len()..].strip_prefix('.') {
        Some(ending) => !ending.contains(['.', '/']),
        None => file.path.len() == sought.len(),
    };
    source.under(&sought).iter().filter(fits).map(|file| file.path.clone()).collect()
}

/// The words that suggest what a mistyped name could have meant.
pub fn near_names(content: &Content, phrases: &Phrases, names: Names, typed: &str) -> Option<String> {
    let below = |folder: &'static str| content.source.under(folder).iter().map(|file| &file.path[folder.len()..]);
    let without_extension = |file| str::rsplit_once(file, '.').map_or("", |(name, _)| name);
    match names {
        Names::Posts => content.tree.near_names(typed),
        Names::Phrases => phrases.near(content, typed),
        Names::Files => did_you_mean(typed, below("")),
        Names::Snippets => did_you_mean(typed, below(SNIPPETS_DIR).map(without_extension)),
    }
}
