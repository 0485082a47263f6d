//! Answers about files. A file's digest stands for whatever is read from it, so a check reads nothing.

use std::sync::Arc;

use super::language_answers::Phrases;
use crate::content::{Content, FileRef};
use crate::diagnostic::{Result, did_you_mean};
use crate::digest::{Digest, Memo};
use crate::limits;
use crate::media::{Images, Inspected};
use crate::query::answer::{Answer, Reply};
use crate::query::question::Names;
use crate::query::value::Value;
use crate::source::{Source, SourceFile};

pub const SNIPPETS_DIR: &str = "snippets/";

/// What has been read of each file, by the digest of its path. All who ask share one copy.
#[derive(Default)]
pub struct FileCache {
    texts: Memo<Arc<str>>,
    data: Memo<Value>,
    pub images: Images,
}

fn from_file<'a>(
    source: &'a Source,
    path: &str,
    read: impl FnOnce(&'a SourceFile) -> Result<Answer> + 'a,
) -> Result<Reply<'a>> {
    let Some(file) = source.file(path) else { return Ok(Reply::MISSING) };
    Ok(Reply::deferred(source.text_digest(path)?, move || read(file)))
}

impl FileCache {
    pub fn text<'a>(&'a self, source: &'a Source, path: &str) -> Result<Reply<'a>> {
        from_file(source, path, |file| {
            let text = self.texts.get_or_try(file.path.digest(), || source.text(file).map(Arc::from))?;
            Ok(Answer::Value(text.into()))
        })
    }

    pub fn data<'a>(&'a self, content: &'a Content, path: &str) -> Result<Reply<'a>> {
        from_file(&content.source, path, |file| {
            let read = || content.data_in(file).map(|data| Value::from(&data));
            self.data.get_or_try(file.path.digest(), read).map(Answer::Value)
        })
    }

    /// A list of the width, the height and whether it moves; none for a file that is no image, or a warning.
    pub fn image_size<'a>(&'a self, source: &'a Source, image: &'a FileRef) -> Result<Reply<'a>> {
        from_file(source, &image.path, |_| {
            Ok(match self.images.inspect(source, &image.path, &image.resizes)? {
                Inspected::NoImage => Answer::Missing,
                Inspected::Broken(warning) => Answer::Warning(warning),
                Inspected::Image { size: (width, height), is_animated } => Answer::Value(Value::from_iter([
                    Value::Int(width.into()),
                    Value::Int(height.into()),
                    is_animated.into(),
                ])),
            })
        })
    }
}

pub fn verbatim<'a>(source: &'a Source, path: &str) -> Result<Reply<'a>> {
    from_file(source, path, |file| {
        if file.size > limits::TEXT_BYTES as u64 {
            return Ok(Answer::Missing);
        }
        let text = String::from_utf8(source.bytes(file, limits::TEXT_BYTES)?).ok();
        Ok(text.filter(|text| !text.contains('\0')).map_or(Answer::Missing, |text| Answer::Value(text.into())))
    })
}

pub fn bytes(source: &Source, path: &str) -> Result<Digest> {
    source.digest(source.require(path)?)
}

/// The files that a name without its extension could mean.
pub fn snippet_files(source: &Source, name: &str) -> Value {
    let sought = [SNIPPETS_DIR, name].concat();
    let fits = |file: &&SourceFile| match file.path[sought.len()..].strip_prefix('.') {
        Some(ending) => !ending.contains(['.', '/']),
        None => file.path.len() == sought.len(),
    };
    source.under(&sought).iter().filter(fits).map(|file| FileRef::new(file.path.clone())).collect()
}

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
